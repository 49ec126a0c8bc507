//! Which terms are of a sort. Where the head does not settle that, the term remembers the answer.

use super::signature::Signature;
use smallvec::SmallVec;

use super::sort::{Pattern, Sequence, Shape, Sort, SortId};
use crate::limits::deep;
use crate::term::{Head, Term};

impl Signature {
    /// The sorts of the items of a sort's lists.
    pub fn item_sorts(&self, sort: SortId) -> Vec<SortId> {
        self.sort(sort).included.iter().filter_map(|inner| Some(self.sort(*inner).sequence()?.item)).collect()
    }

    /// Whether the head alone tells if a term of sort `known` is of sort `wanted`.
    pub fn head_decides(&self, known: SortId, wanted: SortId) -> bool {
        self.contents_fit(known, wanted, &mut Vec::new())
    }

    pub fn is_subsort(&self, narrow: SortId, wide: SortId) -> bool {
        self.is_within(narrow, wide, &mut Vec::new())
    }

    /// `assumed` has the pairs that are being asked about already, since sorts may be recursive.
    fn is_within(&self, narrow: SortId, wide: SortId, assumed: &mut Vec<(SortId, SortId)>) -> bool {
        self.sort(narrow).heads.is_within(self.sort(wide).heads) && self.contents_fit(narrow, wide, assumed)
    }

    fn contents_fit(&self, known: SortId, wanted: SortId, assumed: &mut Vec<(SortId, SortId)>) -> bool {
        let (narrow, wide) = (self.sort(known), self.sort(wanted));
        let parents = std::iter::successors(Some(known), |sort| self.sort(*sort).within).take(self.sorts.len());
        if assumed.contains(&(known, wanted))
            || wide.except.is_empty() && parents.into_iter().any(|sort| wide.included.contains(&sort))
            || known == wanted
        {
            return true;
        }
        assumed.push((known, wanted));
        let shapes = |sort: SortId| self.sort(sort).included.iter().map(|inner| &self.sort(*inner).shape);
        let fits = !narrow.heads.meets(wide.partial)
            && shapes(known).all(|shape| match shape {
                Shape::Sequence(Sequence { item, .. }) if wide.heads.contains(Head::CONS) => {
                    self.item_sorts(wanted).into_iter().any(|other| self.is_within(*item, other, assumed))
                }
                Shape::Map { key, value, .. } if wide.heads.contains(Head::MAP) => shapes(wanted).any(|other| {
                    matches!(other, Shape::Map { key: keys, value: values, .. }
                        if self.is_within(*key, *keys, assumed) && self.is_within(*value, *values, assumed))
                }),
                _ => true,
            });
        assumed.pop();
        fits
    }

    /// A node with this head is of none of `sorts` unless its argument is of one of these. None if any argument may do.
    pub fn sorts_of_argument(&self, sorts: &[SortId], head: Head, index: usize) -> Option<SmallVec<[SortId; 2]>> {
        let mut all = SmallVec::new();
        for sort in sorts.iter().flat_map(|sort| &self.sort(*sort).included).map(|inner| self.sort(*inner)) {
            if sort.own.contains(head) {
                return None;
            }
            for pattern in &sort.patterns {
                match pattern {
                    Pattern::Node(own, parts)
                        if *own == head
                            && let Pattern::Sort(inner) = parts[index] =>
                    {
                        all.extend((!all.contains(&inner)).then_some(inner))
                    }
                    Pattern::Node(own, _) if *own != head => {}
                    Pattern::Value(_) | Pattern::List(_) => {}
                    _ => return None,
                }
            }
        }
        Some(all)
    }

    pub fn is_member(&self, term: &Term, sort: SortId) -> bool {
        let (declared, head) = (self.sort(sort), term.head());
        if !declared.heads.contains(head)
            || !(declared.partial.contains(head) || matches!(head, Head::CONS | Head::MAP))
        {
            return declared.heads.contains(head);
        }
        let memory = declared.question.get_or_init(|| self.registry.question()).zip(term.facts());
        memory.and_then(|(question, facts)| facts.answer(question)).unwrap_or_else(|| {
            let is_in = |sort: &Sort| deep(|| sort.included.iter().any(|inner| self.is_own(term, *inner)));
            let answer = is_in(declared) && !declared.except.iter().any(|other| is_in(self.sort(*other)));
            memory.inspect(|(question, facts)| facts.note(*question, answer));
            answer
        })
    }

    /// Whether a term is one of a sort's own alternatives, and not of those that it includes.
    fn is_own(&self, term: &Term, id: SortId) -> bool {
        let sort = self.sort(id);
        let is_declared = match (&sort.shape, term.uncons(), term.as_map()) {
            (Shape::Sequence(sequence), Some((first, rest)), _) => {
                self.is_member(first, sequence.item) && self.is_member(rest, id)
            }
            (Shape::Map { key, value, .. }, _, Some(map)) => {
                map.iter().all(|(known, held)| self.is_member(&known.term(), *key) && self.is_member(held, *value))
            }
            _ => sort.own.contains(term.head()),
        };
        is_declared || sort.patterns.iter().any(|pattern| self.matches(pattern, term))
    }

    /// A hole matches anything.
    pub(super) fn matches(&self, pattern: &Pattern, term: &Term) -> bool {
        match pattern {
            Pattern::Any | Pattern::Hole | Pattern::Context(_) => true,
            Pattern::Sort(sort) => self.is_member(term, *sort),
            Pattern::Value(value) => value == term,
            Pattern::Node(head, parts) => {
                *head == term.head()
                    && parts.iter().zip(term.arguments()).all(|(part, argument)| self.matches(part, argument))
            }
            Pattern::List(items) if let [(Pattern::Sort(sort), true)] = &items[..] => self.is_member(term, *sort),
            Pattern::List(items) => {
                let tails = self.tails_after(items, term);
                tails.iter().any(|(_, tail)| tail.head() == Head::NIL)
            }
        }
    }

    /// What may be left of a list after some items match its start, each with how many of its items that takes.
    pub(super) fn tails_after<'t>(&self, items: &[(Pattern, bool)], list: &'t Term) -> Vec<(usize, &'t Term)> {
        items.iter().fold(vec![(0, list)], |tails, (pattern, is_run)| {
            let item_sorts =
                if let (Pattern::Sort(sort), true) = (pattern, is_run) { self.item_sorts(*sort) } else { Vec::new() };
            let fits = |item: &Term| match pattern {
                Pattern::Sort(_) if *is_run => item_sorts.iter().any(|sort| self.is_member(item, *sort)),
                _ => self.matches(pattern, item),
            };
            let next = |(taken, tail): &(usize, &'t Term)| {
                tail.uncons().filter(|(item, _)| fits(item)).map(|(_, rest)| (taken + 1, rest))
            };
            if !is_run {
                return tails.iter().filter_map(next).collect();
            }
            let mut further: Vec<(usize, &Term)> = Vec::new();
            for start in tails {
                if further.last().is_none_or(|(taken, _)| *taken < start.0) {
                    further.extend(std::iter::successors(Some(start), next));
                }
            }
            further
        })
    }
}
