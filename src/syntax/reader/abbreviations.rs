//! `define NAME = TERM`: an abbreviation, which takes its sort from each use and is put in without capture.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::grammar::Grammar;
use super::maker::Maker;
use super::production::Class;
use super::scan::Kind;
use crate::limits::deep;
use crate::source::lexer::{self, PRIMES};
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::binding::ANY_NAMESPACE;
use crate::syntax::print::Ink;
use crate::syntax::sort::SortId;
use crate::syntax::substitution::Substitution;
use crate::term::{Names, Place, Symbol, Term};

#[derive(Clone, Copy)]
pub struct Definition {
    pub name: Span,
    pub body: Span,
}

/// A text with its definitions taken out.
pub struct Defining {
    pub definitions: Vec<Definition>,
    pub rest: Vec<Span>,
}

impl Defining {
    /// A definition starts at the left margin, and ends before the next line that is not indented.
    pub fn of(source: &Source) -> Defining {
        Defining::until(source, &|_| false)
    }

    /// The same, but it also ends before an indented line that `is_apart` picks out.
    pub fn until(source: &Source, is_apart: &dyn Fn(Span) -> bool) -> Defining {
        let (text, mut definitions, mut rest) = (source.text(), Vec::<Definition>::new(), vec![Span::default()]);
        let (mut is_open, mut in_comment) = (false, false);
        for line in (1..=source.line_count()).map(|line| source.line_span(line)) {
            let words = &text[line.range()];
            if let Some(definition) = Definition::starting(text, line).filter(|_| !in_comment) {
                definitions.push(definition);
                is_open = true;
            } else if let Some(open) = definitions.last_mut().filter(|_| {
                is_open && (in_comment || words.chars().next().is_none_or(lexer::is_space) && !is_apart(line))
            }) {
                open.body.end = line.end;
            } else if std::mem::take(&mut is_open) {
                rest.push(line);
            } else if let Some(last) = rest.last_mut() {
                last.end = line.end;
            }
            let code = if in_comment { words } else { words.split("//").next().unwrap_or(words) };
            in_comment = if code.contains("/*") || code.contains("*/") {
                code.rfind("/*") > code.rfind("*/")
            } else {
                in_comment
            };
        }
        Defining { definitions, rest }
    }
}

impl Definition {
    fn starting(text: &str, line: Span) -> Option<Definition> {
        let named = text[line.range()].strip_prefix("define")?.strip_prefix(lexer::is_space)?.trim_start();
        let after = named[lexer::word_length(named)?..]
            .trim_start_matches(|mark| PRIMES.contains(&mark) || ('₀'..='₉').contains(&mark));
        let body = after.trim_start().strip_prefix('=')?;
        Some(Definition {
            name: Span::new(line.end - named.len(), line.end - after.len()),
            body: Span::new(line.end - body.len(), line.end),
        })
    }
}

/// A maker that knows what the names of a text stand for.
pub struct Abbreviations<'a> {
    grammar: &'a Grammar<'a>,
    source: &'a Arc<Source>,
    pub maker: &'a mut dyn Maker,
    /// By name, the term that it is at each sort at which it can be read.
    terms: FxHashMap<Symbol, Rc<[(SortId, Term)]>>,
}

fn symbol(name: &str) -> Symbol {
    Symbol::new(&name.replace(PRIMES, "'"))
}

impl<'a> Abbreviations<'a> {
    /// A definition may use any other, wherever that stands, but not itself.
    pub fn new(
        grammar: &'a Grammar<'a>,
        source: &'a Arc<Source>,
        definitions: &[Definition],
        maker: &'a mut dyn Maker,
    ) -> Result<Self, Diagnostic> {
        let mut this = Abbreviations { grammar, source, maker, terms: FxHashMap::default() };
        let mut waiting = FxHashMap::default();
        for definition in definitions {
            let name = &source.text()[definition.name.range()];
            if waiting.insert(symbol(name), definition).is_some() {
                return Err(Diagnostic::error(source, definition.name, format!("`{name}` is already defined")));
            }
        }
        definitions.iter().try_for_each(|definition| {
            this.define(symbol(&source.text()[definition.name.range()]), &mut waiting, &mut Vec::new())
        })?;
        Ok(this)
    }

    /// `open` has the names whose definitions need this one.
    fn define(
        &mut self,
        name: Symbol,
        waiting: &mut FxHashMap<Symbol, &Definition>,
        open: &mut Vec<Symbol>,
    ) -> Result<(), Diagnostic> {
        let Some(definition) = waiting.remove(&name) else { return Ok(()) };
        let (grammar, source) = (self.grammar, self.source);
        open.push(name);
        for atom in
            grammar.scan(source, &[definition.body], &|_, _| false)?.atoms.iter().filter(|atom| atom.kind == Kind::Word)
        {
            deep(|| self.define(symbol(&source.text()[atom.span.range()]), waiting, open))?;
        }
        let (mut terms, mut furthest) = (Vec::new(), None::<Diagnostic>);
        for (sort, _) in grammar.signature.sorts().filter(|(sort, _)| grammar.roots.contains_key(&Class::Sort(*sort))) {
            match self.read(&[definition.body], Class::Sort(sort)) {
                Ok(term) => terms.push((sort, term.known_as(Some(name)))),
                Err(error) => {
                    furthest = furthest.filter(|furthest| furthest.span.end >= error.span.end).or(Some(error))
                }
            }
        }
        let is_circular = |term: &Term| open.iter().any(|name| grammar.signature.is_free(*name, ANY_NAMESPACE, term));
        if terms.iter().any(|(_, term)| is_circular(term)) {
            let refusal =
                Diagnostic::error(source, definition.name, format!("`{}` is defined in terms of itself", name.text()));
            return Err(refusal.hint("a definition is only an abbreviation, so it cannot be recursive"));
        }
        open.pop();
        if let Some(error) = furthest.filter(|_| terms.is_empty()) {
            return Err(error);
        }
        self.maker.note(
            Span::new(source.line_span(source.line_of(definition.name.start)).start, definition.name.start),
            Ink::Keyword,
        );
        self.maker.note(Span::new(definition.name.start, definition.body.start), Ink::Verbatim);
        self.terms.insert(name, terms.into());
        Ok(())
    }

    pub fn read(&mut self, parts: &[Span], class: Class) -> Result<Term, Diagnostic> {
        let (grammar, source) = (self.grammar, self.source);
        let term = grammar.read(source, parts, class, self)?;
        Ok(self.put_in(term, class.sort()))
    }

    /// Replaces each abbreviation that was read as a name, and that nothing binds.
    pub fn put_in(&self, term: Term, position: Option<SortId>) -> Term {
        let signature = self.grammar.signature;
        let free = if self.terms.is_empty() { Names::default() } else { signature.free_names(&term) };
        free.iter().filter_map(|(name, _)| Some((*name, self.terms.get(name)?))).fold(term, |term, (name, terms)| {
            let brought = terms.iter().flat_map(|(_, term)| signature.free_names(term).to_vec()).collect();
            let at = |position: Option<SortId>| {
                terms.iter().find(|(sort, _)| position.is_none_or(|own| own == *sort)).map(|(_, term)| term.clone())
            };
            Substitution::new(signature, name, ANY_NAMESPACE, brought, &at).apply(&term, position)
        })
    }
}

impl Maker for Abbreviations<'_> {
    fn place(&mut self, span: Span) -> Place {
        self.maker.place(span)
    }

    fn expand(&mut self, sugar: Term) -> Result<Term, String> {
        self.maker.expand(sugar)
    }

    fn defines(&self, name: &str) -> bool {
        !self.terms.is_empty() && self.terms.contains_key(&symbol(name))
    }

    fn definition(&self, name: &str, sort: SortId) -> Option<Term> {
        self.terms.get(&symbol(name))?.iter().find(|(own, _)| *own == sort).map(|(_, term)| term.clone())
    }

    fn note(&mut self, span: Span, ink: Ink) {
        self.maker.note(span, ink);
    }
}
