//! Where what is written differs from what the rules give, up to the names of bound variables and the grouping of
//! sequences.
//!
//! The two are walked side by side, so the work depends on what is written, however large the other has grown.

use crate::limits::deep;
use crate::syntax::{Signature, SortId};
use crate::term::{Head, Key, Place, Symbol, Term};

pub struct Difference {
    /// Which of the terms of the configuration or the judgement it is in.
    pub position: usize,
    /// Either is absent if it is an entry of a map, or an item, that only the other has.
    pub written: Term,
    pub real: Term,
    /// Of the innermost entry of a map that it is in.
    pub key: Option<Key>,
    /// Whether the name is the right one, and has come under a binder that it does not belong to.
    pub is_capture: bool,
    /// The places of the written part and of all around it, the innermost last.
    pub places: Vec<Place>,
}

/// The first `most` of the smallest parts that differ.
pub fn differences(signature: &Signature, written: &[Term], real: &[Term], most: usize) -> Vec<Difference> {
    let mut walk =
        Walk { signature, most, position: 0, key: None, places: Vec::new(), bound: Vec::new(), found: Vec::new() };
    for (position, (written, real)) in written.iter().zip(real).enumerate() {
        walk.position = position;
        walk.terms(written, real, None);
    }
    walk.found
}

pub fn are_same(signature: &Signature, written: &[Term], real: &[Term]) -> bool {
    written.len() == real.len()
        && written.iter().zip(real).all(|(written, real)| written.size() == real.size())
        && differences(signature, written, real, 1).is_empty()
}

/// The parts of a sequence, however it is grouped.
pub fn members(sequence: &Term) -> impl Iterator<Item = &Term> {
    let mut pending = vec![sequence];
    std::iter::from_fn(move || {
        let mut term = pending.pop()?;
        while term.head() == sequence.head() {
            pending.push(term.argument(1));
            term = term.argument(0);
        }
        Some(term)
    })
}

struct Walk<'s> {
    signature: &'s Signature,
    most: usize,
    position: usize,
    key: Option<Key>,
    places: Vec<Place>,
    /// The written name and the real one for each binder around, with its sorts of name.
    bound: Vec<([Symbol; 2], u32)>,
    found: Vec<Difference>,
}

impl Walk<'_> {
    fn note(&mut self, written: &Term, real: &Term, is_capture: bool) {
        let places = self.places.iter().copied().chain([written.place()]).collect();
        let (position, key, written, real) = (self.position, self.key, written.clone(), real.clone());
        if self.found.len() < self.most {
            self.found.push(Difference { position, written, real, key, is_capture, places });
        }
    }

    fn terms(&mut self, written: &Term, real: &Term, sort: Option<SortId>) {
        if self.found.len() >= self.most || written == real && self.bound.iter().all(|([own, other], _)| own == other) {
            return;
        }
        if let Some((own, other)) = written.as_name().zip(real.as_name()) {
            let spaces = self.signature.namespaces(sort);
            let binder = |side: usize, name| {
                self.bound.iter().rposition(|(names, its)| names[side] == name && its & spaces != 0)
            };
            let (inner, outer) = (binder(0, own), binder(1, other));
            if inner != outer || inner.is_none() && own != other {
                self.note(written, real, own == other && inner > outer);
            }
            return;
        }
        self.places.push(written.place());
        deep(|| self.parts(written, real, sort));
        self.places.pop();
    }

    fn parts(&mut self, written: &Term, real: &Term, sort: Option<SortId>) {
        let (signature, head) = (self.signature, written.head());
        let is_list = |term: &Term| matches!(term.head(), Head::CONS | Head::NIL);
        let sequence = [written, real].into_iter().find(|term| signature.constructor(term.head()).is_sequence());
        if is_list(written) && is_list(real) {
            let item = signature.position_of(&Term::atom(Head::CONS, Place::NOWHERE), 0, sort);
            let own: Vec<&Term> = written.items().collect();
            self.items(&own, &real.items().take(2 * own.len() + 2).collect::<Vec<_>>(), item);
        } else if let Some(sequence) = sequence {
            let own: Vec<&Term> = if head == sequence.head() { members(written).collect() } else { vec![written] };
            let other: Vec<&Term> = if real.head() == sequence.head() {
                members(real).take(2 * own.len() + 2).collect()
            } else {
                vec![real]
            };
            self.items(&own, &other, signature.position_of(sequence, 0, sort));
        } else if head != real.head() || written.arguments().len() != real.arguments().len() {
            self.note(written, real, false);
        } else if let Some((own, other)) = written.as_map().zip(real.as_map()) {
            // A map is closed: no binder outside it reaches in.
            let (outer, bound) = (self.key, std::mem::take(&mut self.bound));
            let lacking = other.iter().map(|(key, _)| key).filter(|key| own.get(*key).is_none()).take(self.most);
            for key in own.iter().map(|(key, _)| key).chain(lacking) {
                self.key = Some(key);
                match (own.get(key), other.get(key)) {
                    (Some(own), Some(other)) => self.terms(own, other, None),
                    (own, other) => self.note(own.unwrap_or(&Term::ABSENT), other.unwrap_or(&Term::ABSENT), false),
                }
            }
            (self.key, self.bound) = (outer, bound);
        } else if !written.arguments().is_empty() {
            self.arguments(written, real, sort);
        } else if written != real {
            self.note(written, real, false);
        }
    }

    fn arguments(&mut self, written: &Term, real: &Term, sort: Option<SortId>) {
        let (signature, outer) = (self.signature, self.bound.len());
        let binders = &signature.constructor(written.head()).binders;
        for (index, (own, other)) in written.arguments().iter().zip(real.arguments()).enumerate() {
            // The names of a binder are compared as if they stood in its own scope.
            let scope = binders.iter().find(|binder| binder.names == index).and_then(|binder| binder.scope.first());
            let [mine, theirs] = [written, real].map(|term| signature.bound_in(term, *scope.unwrap_or(&index)));
            self.bound.extend(mine.iter().zip(&theirs).map(|((own, spaces), (other, _))| ([*own, *other], *spaces)));
            self.terms(own, other, signature.position_of(written, index, sort));
            self.bound.truncate(outer);
        }
    }

    /// Where one has more items, those that they start and end with alike are set aside first.
    fn items(&mut self, written: &[&Term], real: &[&Term], sort: Option<SortId>) {
        if written.len() == real.len() {
            return written.iter().zip(real).for_each(|(own, other)| self.terms(own, other, sort));
        }
        let start = written.iter().zip(real).take_while(|(own, other)| own == other).count();
        let ends = written[start..].iter().rev().zip(real[start..].iter().rev());
        let end = ends.take_while(|(own, other)| own == other).count();
        let [own, other] = [written, real].map(|items| items[start..items.len() - end].first().copied());
        self.note(own.unwrap_or(&Term::ABSENT), other.unwrap_or(&Term::ABSENT), false);
    }
}
