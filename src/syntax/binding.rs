//! The names that are free in a term, and equality up to the names that are bound.
//!
//! A name belongs to the sort of name that its position admits, so a variable never captures a label or a type
//! variable. A map is taken to be closed.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::constructor::Binder;
use super::signature::Signature;
use super::sort::SortId;
use crate::limits::deep;
use crate::term::{Head, Names, Symbol, Term};

/// The sorts of a name whose position is not known yet.
pub const ANY_NAMESPACE: u32 = u32::MAX;
/// The bit for a name that stands where none belongs.
const NO_NAMESPACE: u32 = 1 << 31;

impl Signature {
    pub fn namespaces(&self, position: Option<SortId>) -> u32 {
        let Some(sort) = position else { return ANY_NAMESPACE };
        let items = self.sort(sort).included.iter().filter_map(|inner| self.sort(*inner).sequence());
        let bits = items.fold(self.sort(sort).namespaces, |bits, sequence| bits | self.sort(sequence.item).namespaces);
        if bits == 0 { NO_NAMESPACE } else { bits }
    }

    /// The sort of an argument's position. A list's cells, and a marker, pass on their own.
    pub fn position_of(&self, term: &Term, index: usize, own: Option<SortId>) -> Option<SortId> {
        match (term.head(), index) {
            (Head::CONS, 0) => own.and_then(|list| self.item_sorts(list).first().copied()),
            (head, _) => self.constructor(head).parameters.get(index).map_or(own, |parameter| parameter.sort),
        }
    }

    /// In the order of their numbers. A node works that out once, and shares the answer with its arguments if it can.
    pub fn free_names(&self, term: &Term) -> Names {
        match (term.as_name(), term.arguments()) {
            (Some(name), _) => Rc::new([(name, ANY_NAMESPACE)]),
            (None, []) => Rc::default(),
            _ => term
                .facts()
                .map_or_else(Rc::default, |facts| facts.free.get_or_init(|| deep(|| self.find_free(term))).clone()),
        }
    }

    fn find_free(&self, term: &Term) -> Names {
        let binders = &self.constructor(term.head()).binders;
        let (mut all, mut largest) = (Vec::new(), None::<Names>);
        for (index, argument) in term.arguments().iter().enumerate() {
            if binders.iter().any(|binder| binder.names == index) {
                continue;
            }
            let (own, bound) = (self.free_names(argument), self.bound_in(term, index));
            let here = if term.head() == Head::CONS {
                ANY_NAMESPACE
            } else {
                self.namespaces(self.position_of(term, index, None))
            };
            let placed =
                own.iter().map(|(name, spaces)| (*name, if *spaces == ANY_NAMESPACE { here } else { *spaces }));
            all.extend(
                placed.filter(|(name, spaces)| !bound.iter().any(|(other, its)| other == name && its & spaces != 0)),
            );
            largest = largest.filter(|largest| largest.len() >= own.len()).or(Some(own));
        }
        all.sort_unstable_by_key(|(name, spaces)| (name.number(), *spaces));
        all.dedup();
        largest.filter(|largest| largest[..] == all[..]).unwrap_or_else(|| all.into())
    }

    /// The names that a node binds in one of its arguments.
    pub fn bound_in(&self, term: &Term, index: usize) -> Vec<(Symbol, u32)> {
        let binders = self.constructor(term.head()).binders.iter().filter(|binder| binder.scope.contains(&index));
        binders.flat_map(|binder| self.names_of(term, binder)).collect()
    }

    /// In the order in which they are written.
    pub(super) fn names_of(&self, term: &Term, binder: &Binder) -> Vec<(Symbol, u32)> {
        let (mut names, mut pending) =
            (Vec::new(), vec![(term.argument(binder.names), self.position_of(term, binder.names, None))]);
        while let Some((part, position)) = pending.pop() {
            names.extend(part.as_name().map(|name| (name, self.namespaces(position))));
            pending.extend(
                part.arguments()
                    .iter()
                    .enumerate()
                    .rev()
                    .map(|(index, inner)| (inner, self.position_of(part, index, position))),
            );
        }
        names
    }

    pub fn is_free(&self, name: Symbol, namespaces: u32, term: &Term) -> bool {
        term.as_name() == Some(name)
            || !term.arguments().is_empty()
                && self.free_names(term).iter().any(|(free, its)| *free == name && its & namespaces != 0)
    }

    /// A term that is the same for all those that differ only in the names of their bound variables.
    pub fn nameless(&self, term: &Term) -> Term {
        Nameless { signature: self, bound: Vec::new(), known: FxHashMap::default() }.of(term, None)
    }

    pub fn are_alike(&self, left: &Term, right: &Term) -> bool {
        left == right || self.has_binders() && self.nameless(left) == self.nameless(right)
    }
}

struct Nameless<'s> {
    signature: &'s Signature,
    /// The innermost last.
    bound: Vec<(Symbol, u32)>,
    /// Earlier results. The key is a shared part, with the distance to the binder of each of its free names.
    known: FxHashMap<(Option<usize>, Vec<Option<usize>>), Term>,
}

impl Nameless<'_> {
    fn distance(&self, name: Symbol, namespaces: u32) -> Option<usize> {
        self.bound.iter().rev().position(|(other, its)| *other == name && its & namespaces != 0)
    }

    fn of(&mut self, term: &Term, position: Option<SortId>) -> Term {
        const WORTH_REMEMBERING: usize = 32;
        if let Some(name) = term.as_name() {
            // No store has a location with a negative number.
            let distance = self.distance(name, self.signature.namespaces(position));
            return distance.map_or_else(|| term.clone(), |distance| Term::location(-1 - distance as i64));
        }
        if let Some(map) = term.as_map().filter(|_| term.head() == Head::MAP) {
            return Term::map(map.iter().map(|(key, value)| (key, deep(|| self.signature.nameless(value)))).collect());
        }
        if term.size() < WORTH_REMEMBERING {
            return self.node(term, position);
        }
        let key = (
            term.address(),
            self.signature.free_names(term).iter().map(|(name, its)| self.distance(*name, *its)).collect(),
        );
        self.known.get(&key).cloned().unwrap_or_else(|| {
            let nameless = deep(|| self.node(term, position));
            self.known.entry(key).or_insert(nameless).clone()
        })
    }

    fn node(&mut self, term: &Term, position: Option<SortId>) -> Term {
        let (signature, outer) = (self.signature, self.bound.len());
        let arguments = term.arguments().iter().enumerate().map(|(index, argument)| {
            let binder = signature.constructor(term.head()).binders.iter().find(|binder| binder.names == index);
            self.bound.extend(
                binder.map_or_else(|| signature.bound_in(term, index), |binder| signature.names_of(term, binder)),
            );
            let nameless = self.of(argument, signature.position_of(term, index, position));
            self.bound.truncate(outer);
            nameless
        });
        if term.arguments().is_empty() { term.clone() } else { term.rebuilt(arguments) }
    }
}
