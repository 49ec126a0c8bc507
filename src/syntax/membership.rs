//! Which terms are of a sort. The head settles that, but for a list or a map, whose contents count too.

use super::signature::Signature;
use super::sort::{Sequence, Shape, SortId};
use crate::limits::deep;
use crate::term::{Head, Term};

impl Signature {
    /// A sort and all those that it includes.
    pub fn included(&self, sort: SortId) -> Vec<SortId> {
        let mut all = vec![sort];
        let mut next = 0;
        while let Some(known) = all.get(next).copied() {
            for inner in &self.sort(known).includes {
                if !all.contains(inner) {
                    all.push(*inner);
                }
            }
            next += 1;
        }
        all
    }

    /// The sorts of the items of a sort's lists.
    pub fn item_sorts(&self, sort: SortId) -> Vec<SortId> {
        self.included(sort).into_iter().filter_map(|inner| Some(self.sort(inner).sequence()?.item)).collect()
    }

    /// Whether the head alone tells if a term of sort `known` is of sort `wanted`.
    pub fn head_decides(&self, known: SortId, wanted: SortId) -> bool {
        self.contents_fit(known, wanted, &mut Vec::new())
    }

    /// `assumed` has the pairs that are being asked about already, since sorts may be recursive.
    fn is_subsort(&self, narrow: SortId, wide: SortId, assumed: &mut Vec<(SortId, SortId)>) -> bool {
        self.sort(narrow).heads.is_within(self.sort(wide).heads) && self.contents_fit(narrow, wide, assumed)
    }

    fn contents_fit(&self, known: SortId, wanted: SortId, assumed: &mut Vec<(SortId, SortId)>) -> bool {
        if known == wanted || assumed.contains(&(known, wanted)) {
            return true;
        }
        assumed.push((known, wanted));
        let shapes = |sort| self.included(sort).into_iter().map(|inner| &self.sort(inner).shape);
        let heads = &self.sort(wanted).heads;
        let fits = shapes(known).all(|shape| match shape {
            Shape::Sequence(Sequence { item, .. }) if heads.contains(Head::CONS) => {
                self.item_sorts(wanted).into_iter().any(|other| self.is_subsort(*item, other, assumed))
            }
            Shape::Map { key, value } if heads.contains(Head::MAP) => shapes(wanted).any(|other| {
                matches!(other, Shape::Map { key: keys, value: values }
                    if self.is_subsort(*key, *keys, assumed) && self.is_subsort(*value, *values, assumed))
            }),
            _ => true,
        });
        assumed.pop();
        fits
    }

    pub fn is_member(&self, term: &Term, sort: SortId) -> bool {
        let declared = self.sort(sort);
        if !declared.heads.contains(term.head()) || !matches!(term.head(), Head::CONS | Head::MAP) {
            return declared.heads.contains(term.head());
        }
        let memory = declared.question.get_or_init(|| self.registry.question()).zip(term.facts());
        memory.and_then(|(question, facts)| facts.answer(question)).unwrap_or_else(|| {
            let answer = deep(|| self.included(sort).into_iter().any(|inner| self.has_shape(term, inner)));
            memory.inspect(|(question, facts)| facts.note(*question, answer));
            answer
        })
    }

    fn has_shape(&self, term: &Term, sort: SortId) -> bool {
        match (&self.sort(sort).shape, term.uncons(), term.as_map()) {
            (Shape::Sequence(sequence), Some((first, rest)), _) => {
                self.is_member(first, sequence.item) && self.is_member(rest, sort)
            }
            (Shape::Map { key, value }, _, Some(map)) => {
                map.iter().all(|(known, held)| self.is_member(&known.term(), *key) && self.is_member(held, *value))
            }
            _ => false,
        }
    }
}
