//! Builds the term that a text means, and refuses one that means two.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::ambiguity::two_readings;
use super::chart::{Child, ItemId};
use super::forest::{Forest, Way};
use super::maker::Maker;
use super::production::{Action, Part, Yields};
use super::scan::{location_number, unquoted};
use crate::limits::{NESTING, deep};
use crate::source::lexer::{PRIMES, too_deep};
use crate::source::{Diagnostic, Severity, Source, Span};
use crate::syntax::builtin::Builtin;
use crate::syntax::marker;
use crate::syntax::notation::plain_name;
use crate::syntax::sort::SortId;
use crate::term::{Head, Key, Map, Symbol, Term};

#[derive(Clone)]
pub struct Meant {
    pub term: Term,
    /// How deeply forms of one sort nest in it, and how deeply brackets do.
    nesting: u32,
    brackets: u32,
}

pub struct Meaning<'m, 'c> {
    pub forest: Forest<'c>,
    pub source: &'m Arc<Source>,
    pub maker: &'m mut dyn Maker,
    pub known: FxHashMap<(ItemId, bool), Option<Meant>>,
}

impl Meaning<'_, '_> {
    fn span(&self, start: u32, end: u32) -> Span {
        let atoms = &self.forest.chart.scanned.atoms[start as usize..end as usize];
        atoms
            .first()
            .zip(atoms.last())
            .map_or(Span::default(), |(first, last)| Span::new(first.span.start, last.span.end))
    }

    pub fn of(&mut self, item: ItemId, is_in_condition: bool) -> Result<Meant, Diagnostic> {
        let (is_condition, is_shared) =
            (self.forest.is_condition(item, is_in_condition), self.forest.chart.has_alternatives());
        let span = self.span(self.forest.chart.items[item as usize].origin, self.forest.chart.items[item as usize].end);
        match is_shared.then(|| self.known.insert((item, is_condition), None)).flatten() {
            Some(None) => {
                return Err(Diagnostic::error(self.source, span, "some sugar reads this as itself, without end"));
            }
            Some(Some(known)) => return Ok(self.known.entry((item, is_condition)).or_default().insert(known).clone()),
            None => {}
        }
        let ways = self.forest.ways(item, is_condition);
        let first = deep(|| self.by(item, &ways[0], is_condition, span))?;
        for way in &ways[1..] {
            if deep(|| self.by(item, way, is_condition, span))?.term != first.term {
                return Err(two_readings(&mut self.forest, self.source, item, [&ways[0], way], is_condition));
            }
        }
        if first.nesting.max(first.brackets) > NESTING {
            return Err(too_deep(self.source, span));
        }
        if is_shared {
            self.known.insert((item, is_condition), Some(first.clone()));
        }
        Ok(first)
    }

    fn by(&mut self, item: ItemId, way: &Way, is_condition: bool, span: Span) -> Result<Meant, Diagnostic> {
        let (production, signature) = (self.forest.chart.production(item), self.forest.chart.grammar.signature);
        let own = if let Action::Node(head, _) | Action::Sugar(head) = production.action {
            Some(signature.constructor(head))
        } else {
            None
        };
        let (mut arguments, mut nesting, mut brackets): (SmallVec<[Term; 4]>, _, _) =
            (smallvec![Term::ABSENT; production.arity], 0, 0);
        for (part, branch) in production.parts.iter().zip(way) {
            match (*part, branch.child) {
                (Part::Slot(_, argument), Child::Item(child)) => {
                    let meant = self.of(child, is_condition)?;
                    let inner = signature.constructor(meant.term.head());
                    let is_chained = own.is_some_and(|own| own.regroups && std::ptr::eq(own, inner));
                    let is_nested = own.is_none_or(|own| own.sort == inner.sort);
                    nesting = nesting.max(if is_nested {
                        meant.nesting - u32::from(is_chained && meant.nesting > 0)
                    } else {
                        0
                    });
                    brackets = brackets.max(meant.brackets);
                    arguments[argument] = match (self.forest.chart.production(child).yields, &production.action) {
                        (Yields::Joined(list), action) if !matches!(action, Action::Join) => {
                            self.joined(meant.term, list)
                        }
                        _ => meant.term,
                    };
                }
                (Part::Slot(_, argument), _) => arguments[argument] = Term::NIL,
                (Part::Token(_), _) => {}
            }
        }
        let last = way.last().map_or(span, |last| self.span(last.start, last.end));
        let term = self.make(item, arguments, span, &self.source.text()[last.range()])?;
        let is_level = own.is_some_and(|own| !own.parameters.is_empty() && own.edges != (Some(0), Some(0)));
        Ok(Meant {
            term,
            nesting: nesting + u32::from(is_level),
            brackets: brackets + u32::from(matches!(production.action, Action::Group)),
        })
    }

    /// In a rule, the pieces of a list stay apart, since some may be metavariables.
    fn joined(&self, pieces: Term, list: SortId) -> Term {
        let grammar = self.forest.chart.grammar;
        if grammar.reading.has_metavariables() {
            return pieces;
        }
        let (is_log, mut items) = (grammar.signature.sort(list).is_log(), Vec::new());
        for piece in last_first(&pieces) {
            let start = items.len();
            items.extend(piece.items().cloned());
            if !is_log {
                items[start..].reverse();
            }
        }
        if !is_log {
            items.reverse();
        }
        Term::list(items)
    }

    /// `word` is the text of the production's last part.
    fn make(
        &mut self,
        item: ItemId,
        mut arguments: SmallVec<[Term; 4]>,
        span: Span,
        word: &str,
    ) -> Result<Term, Diagnostic> {
        let (production, grammar) = (self.forest.chart.production(item), self.forest.chart.grammar);
        let refuse = |message: String| Diagnostic::error(self.source, span, message);
        let in_rule = grammar.reading.has_metavariables();
        let term = match &production.action {
            Action::Pass | Action::Group => return Ok(arguments.remove(0)),
            Action::Abbreviation(sort) => return Ok(self.maker.definition(word, *sort).unwrap_or(Term::ABSENT)),
            Action::Node(head, operator) => {
                let place = self.maker.place(span);
                operator.inspect(|(index, operator)| arguments[*index] = Term::atom(*operator, place));
                let parameters = grammar.signature.constructor(*head).parameters.iter().filter(|_| !in_rule);
                let is_unfit = |(sort, argument): &(SortId, &Term)| {
                    grammar.signature.sort(*sort).partial.contains(argument.head())
                        && !grammar.signature.is_member(argument, *sort)
                };
                return match parameters.filter_map(|parameter| parameter.sort).zip(&arguments).find(is_unfit) {
                    Some((sort, _)) => {
                        Err(refuse(format!("a part of this has to be {}", grammar.signature.sort(sort).description)))
                    }
                    None => Ok(Term::node(*head, place, arguments)),
                };
            }
            Action::Sugar(head) => {
                let sugar = Term::node(*head, self.maker.place(span), arguments);
                return self.maker.expand(sugar).map_err(refuse);
            }
            Action::Phrase(number) => {
                Term::made(marker::PHRASE, [Term::int(*number as i64)].into_iter().chain(arguments))
            }
            Action::Constant(term) => term.clone(),
            Action::Number(head, is_negative) => number(*head, if *is_negative { "-" } else { "" }, word)
                .map_err(|(message, severity)| refuse(message).severity(severity))?,
            Action::Text => Term::text(unquoted(word)),
            Action::Name => Term::name(Symbol::new(&word.trim_matches(['‹', '›', '`']).replace(PRIMES, "'"))),
            Action::Metavariable => marker::meta(&plain_name(word)),
            Action::Single => Term::list(arguments.into_vec()),
            Action::Join => Term::made(Builtin::Run.head(), arguments),
            Action::Listing(head) => {
                // Only the first item is a list of one already.
                let mut items: Vec<Term> = last_first(&arguments[0]).cloned().collect();
                let first = items.pop();
                items.extend(first.map(|first| first.top().clone()));
                if in_rule || !matches!(production.yields, Yields::List(list) if grammar.signature.sort(list).is_log())
                {
                    items.reverse();
                }
                if *head == Head::ARRAY { Term::array(items) } else { Term::list(items) }
            }
            Action::Entry => {
                let or =
                    |term: &Term, otherwise: Term| if term.head() == Head::ABSENT { otherwise } else { term.clone() };
                let (map, value) =
                    (or(&arguments[2], Term::map(Map::default())), or(&arguments[1], arguments[0].clone()));
                match map.as_map().zip(Key::of(&arguments[0])) {
                    _ if in_rule => Term::made(Builtin::Update.head(), [map, arguments[0].clone(), value]),
                    Some((map, key)) => Term::map(map.with(key, value)),
                    None => return Err(refuse("a key of a map is a name, a number or a location".into())),
                }
            }
        };
        Ok(term.at(self.maker.place(span)))
    }
}

/// The pieces of a list that has been joined from the left.
pub fn last_first(joined: &Term) -> impl Iterator<Item = &Term> {
    let is_joined = |term: &&Term| term.head() == Builtin::Run.head();
    let spine =
        std::iter::successors(Some(joined), move |term| Some(*term).filter(is_joined).map(|term| term.argument(0)));
    spine.map(move |term| if is_joined(&term) { term.argument(1) } else { term })
}

fn number(head: Head, sign: &str, digits: &str) -> Result<Term, (String, Severity)> {
    let text = [sign, digits].concat();
    let decimal = text.parse().ok().filter(|decimal: &f64| decimal.is_finite() || head == Head::DOUBLE);
    let value = match (head, location_number(digits)) {
        (Head::LOCATION, number) => number.map(Term::location),
        (Head::INTEGER, Some(number)) => Some(Term::int(number)),
        (Head::INTEGER, None) => {
            Term::parse_integer(&text).transpose().map_err(|limit| (limit.to_string(), Severity::Limit))?
        }
        (Head::DOUBLE, _) => decimal.map(Term::double),
        _ => decimal.map(Term::float),
    };
    value.ok_or(("this is not a finite decimal number".to_owned(), Severity::Error))
}
