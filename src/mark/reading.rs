//! Reads the configurations and the judgements of a page, in one view.

use std::cell::{LazyCell, RefCell};
use std::rc::Rc;

use super::citation::{OPEN, RuleNames};
use super::notation::{self, CONFIGURATION, JUDGEMENT, Phrase, empty};
use super::page::Page;
use super::report::{Kind, Mistake};
use crate::engine::Semantics;
use crate::languages::Nowhere;
use crate::limits::deep;
use crate::rules::Role;
use crate::source::{Diagnostic, Span};
use crate::syntax::reader::{Abbreviations, Class, Definition, Grammar, Maker};
use crate::syntax::{Shape, SortId};
use crate::term::{Head, Place, Term};

/// After this many definitions that cannot be read, the others are given up too.
const MOST_BROKEN: usize = 20;

pub struct Reader<'r> {
    pub view: &'r Rc<Semantics>,
    pub page: &'r Page,
    pub names: RuleNames<'r>,
    /// The mistakes in the page's definitions.
    pub slips: Vec<Mistake>,
    parse: &'r dyn Fn(Span, Class) -> Result<Term, Diagnostic>,
    /// Replaces the abbreviations in a term of a sort.
    put_in: &'r dyn Fn(Term, Option<SortId>) -> Term,
    /// The names whose definitions cannot be read.
    broken: Vec<&'r str>,
    spans: &'r RefCell<Vec<Span>>,
    /// For the component that holds the program's definitions.
    definitions: Term,
}

pub struct Written {
    pub span: Span,
    pub phrase: Phrase,
    /// The positions that were left out, and have been filled in.
    pub left_out: Vec<usize>,
}

/// Why some text cannot be read. It has no reason of its own if it uses a definition that cannot be.
pub type Unread = Option<Diagnostic>;

struct Placer<'p> {
    spans: &'p RefCell<Vec<Span>>,
    syntax: &'p Semantics,
}

impl Maker for Placer<'_> {
    fn place(&mut self, span: Span) -> Place {
        let mut spans = self.spans.borrow_mut();
        spans.push(span);
        Place::numbered(spans.len() - 1)
    }

    fn expand(&mut self, sugar: Term) -> Result<Term, String> {
        Nowhere(self.syntax).expand(sugar)
    }
}

/// Lends a reader. `definitions` is what the program defines, if the view has a component for that.
pub fn with_reader<T>(view: &Rc<Semantics>, page: &Page, definitions: Term, then: impl FnOnce(&Reader<'_>) -> T) -> T {
    let (grammar, spans, source) = (notation::grammar(view, true), RefCell::default(), &page.source);
    let (mut sound, mut broken, mut slips): (Vec<Definition>, _, _) =
        (page.definitions.clone(), Vec::new(), Vec::new());
    let bracketed = LazyCell::new(|| notation::grammar(view, false));
    loop {
        let mut placer = Placer { spans: &spans, syntax: view };
        let error = match Abbreviations::new(&grammar, source, &sound, &mut placer) {
            Err(error) => error,
            Ok(abbreviations) => {
                let own = view.position(Role::Definitions).and_then(|position| {
                    abbreviations.definition(&view.letter(position), view.components[position].sort)
                });
                let (names, abbreviations) = (RuleNames::of(view), RefCell::new(abbreviations));
                let parse = &|span, class| {
                    let read = |grammar: &Grammar<'_>| {
                        grammar.read(source, &page.lines(span), class, &mut *abbreviations.borrow_mut())
                    };
                    // A machine's control may start with an operator, and in `<=::k, s>` the longest token is `<=`.
                    let is_glued =
                        || page.text(span).split('<').skip(1).any(|after| after.starts_with(['=', '<', '>', '-']));
                    read(&grammar).or_else(|error| is_glued().then(|| read(&bracketed).ok()).flatten().ok_or(error))
                };
                let put_in = &|term, sort| abbreviations.borrow().put_in(term, sort);
                let (spans, definitions) = (&spans, own.unwrap_or(definitions));
                return then(&Reader { view, page, names, slips, parse, put_in, broken, spans, definitions });
            }
        };
        let culprit = sound.iter().rposition(|definition| definition.name.start <= error.span.start).unwrap_or(0);
        let dropped = if broken.len() < MOST_BROKEN { culprit..culprit + 1 } else { 0..sound.len() };
        broken.extend(sound.drain(dropped).map(|definition| &source.text()[definition.name.range()]));
        if error.span.start <= page.whole().end {
            slips.push(Mistake::new(Kind::Unreadable, reworded(error, "a term")));
        }
    }
}

/// The reader's words are for a file, and these are for a part of one.
fn reworded(error: Diagnostic, wanted: &str) -> Diagnostic {
    let message = error.message.replace("the end of the file", "the end of the line");
    Diagnostic { message: message.replace("a judgement or a side condition", wanted), ..error }
}

impl Reader<'_> {
    pub fn configuration(&self, span: Span) -> Result<Written, Unread> {
        self.read(span, CONFIGURATION, "a configuration")
    }

    pub fn judgement(&self, span: Span) -> Result<Written, Unread> {
        self.read(span, JUDGEMENT, "a judgement")
    }

    /// Where a term was written, if that is within a span.
    pub fn span_of(&self, place: Place, within: Span) -> Option<Span> {
        let span = *self.spans.borrow().get(place.index()?)?;
        (within.start <= span.start && span.end <= within.end && span.start < span.end).then_some(span)
    }

    fn read(&self, whole: Span, class: Class, wanted: &str) -> Result<Written, Unread> {
        let (page, view) = (self.page, self.view);
        let Some(span) = page.trimmed(whole) else {
            return Err(Some(page.error(Span::new(whole.start, whole.start), format!("expected {wanted} here"))));
        };
        let text = page.text(span);
        if text == OPEN {
            return Err(Some(page.error(span, format!("the `{OPEN}` is still to be replaced by {wanted}"))));
        }
        let mut words = text.split(|mark: char| !mark.is_alphanumeric() && !"_'′".contains(mark));
        if !self.broken.is_empty() && words.any(|word| self.broken.contains(&word)) {
            return Err(None);
        }
        let read = |span| (self.parse)(span, class);
        let unpunctuated = text.strip_suffix(['.', ',']).map(|text| Span::new(span.start, span.start + text.len()));
        let term = read(span).or_else(|error| unpunctuated.and_then(|span| read(span).ok()).ok_or(error));
        let mut phrase = Phrase::of(&term.map_err(|error| reworded(error, wanted))?, view, class);
        let (judgement, mut left_out) = (view.judgement(phrase.judgement), Vec::new());
        let ending = if class == CONFIGURATION { 0 } else { judgement.inputs };
        for (position, term) in phrase.terms.iter_mut().enumerate() {
            let sorts = judgement.sorts_at(position);
            if term.head() != Head::ABSENT {
                let sort = sorts.iter().find(|sort| view.signature.is_member(term, **sort)).or(sorts.first());
                *term = self.in_full(term, sort.copied());
            } else if !phrase.is_bare || position < ending {
                let is_definitions = view.sort_of(Role::Definitions) == Some(sorts[0]);
                *term =
                    if is_definitions { self.definitions.clone() } else { empty(view, sorts[0]).unwrap_or(Term::NIL) };
                left_out.push(position);
            }
        }
        Ok(Written { span, phrase, left_out })
    }

    /// With each abbreviation replaced, inside maps too.
    fn in_full(&self, term: &Term, sort: Option<SortId>) -> Term {
        if self.page.definitions.is_empty() {
            return term.clone();
        }
        (self.put_in)(self.within_maps(term, sort), sort)
    }

    fn within_maps(&self, term: &Term, sort: Option<SortId>) -> Term {
        let signature = &self.view.signature;
        if let Some(map) = term.as_map().filter(|_| term.head() == Head::MAP) {
            let value = sort.and_then(|sort| match signature.sort(sort).shape {
                Shape::Map { value, .. } => Some(value),
                _ => None,
            });
            let entries = map.iter().map(|(key, own)| (key, deep(|| self.in_full(own, value))));
            return Term::map(entries.collect()).at(term.place());
        }
        if term.arguments().is_empty() || term.alias().is_some() {
            return term.clone();
        }
        let inner = |(index, argument)| deep(|| self.within_maps(argument, signature.position_of(term, index, sort)));
        term.rebuilt(term.arguments().iter().enumerate().map(inner))
    }
}
