//! The store as an observer sees it, which the panes, JSON and lockstep all use.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::budget::add_work;
use super::machine::{Onward, Wishes};
use super::query::solve;
use super::row::Row;
use super::semantics::Semantics;
use crate::rules::{JudgementId, Role};
use crate::term::{Key, Map, Term, Verified};

/// The variables of a program, of one call or of one thread.
#[derive(Clone, Debug)]
pub struct Memory {
    /// The name of the function or the number of the thread.
    pub label: Option<Key>,
    /// A map, or a list of maps with the innermost first.
    scopes: Term,
    /// If the scopes give locations, the map from those to values.
    pub through: Option<Map>,
}

impl Memory {
    pub fn scopes(&self) -> impl Iterator<Item = &Map> {
        self.scopes
            .as_map()
            .into_iter()
            .chain(self.scopes.items().filter_map(Term::as_map))
            .filter(|scope| !scope.is_empty())
    }

    /// The value behind what a scope holds.
    pub fn resolve<'a>(&'a self, held: &'a Term) -> Option<&'a Term> {
        self.through.as_ref().map_or(Some(held), |store| store.get(Key::of(held)?))
    }

    pub fn get(&self, name: Key) -> Option<&Term> {
        self.resolve(self.scopes().find_map(|scope| scope.get(name))?)
    }

    /// The value that the variable which is now called `name` had in an earlier state of this memory.
    pub fn earlier<'a>(&'a self, name: Key, then: Option<&'a Memory>) -> Option<&'a Term> {
        match self.through {
            Some(_) => then?.resolve(self.scopes().find_map(|scope| scope.get(name))?),
            None => then?.get(name),
        }
    }

    /// The names that are visible, with their values.
    pub fn entries(&self) -> BTreeMap<Key, &Term> {
        let mut entries = BTreeMap::new();
        for (name, value) in
            self.scopes().flat_map(Map::iter).filter_map(|(name, held)| Some((name, self.resolve(held)?)))
        {
            entries.entry(name).or_insert(value);
        }
        entries
    }

    fn same_as(&self, other: &Memory, verified: &mut Verified) -> bool {
        let mut maps = self.scopes().chain(&self.through).zip(other.scopes().chain(&other.through));
        let alike = self.scopes().count() == other.scopes().count()
            && self.through.is_some() == other.through.is_some()
            && maps.all(|(left, right)| verified.same_maps(left, right));
        self.label == other.label && (alike || self.through.is_some() && self.entries() == other.entries())
    }
}

pub fn same_memories(left: &[Memory], right: &[Memory], verified: &mut Verified) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(left, right)| left.same_as(right, verified))
}

/// What the view's `observe` clauses give, outermost or oldest first; without any, its store.
pub fn observe(view: &Semantics, config: &[Term]) -> SmallVec<[Memory; 2]> {
    let mut memories = SmallVec::<[Memory; 2]>::new();
    // The clauses are the language's own. What they cannot reach within the limits is left out.
    let _ = solve(view, JudgementId::OBSERVE, config, Wishes::USUAL, &mut |solution| {
        let Some(Row { subject: label, others: given }) = solution.row() else { return Onward::Continue(()) };
        let through = given.get(1).and_then(|store| store.as_map()).cloned();
        memories.push(Memory { label: Key::of(label), scopes: given[0].clone(), through });
        Onward::Continue(())
    });
    // Each is about to be compared or shown.
    add_work(3 * memories.len().saturating_sub(1) as u64);
    if memories.is_empty() {
        memories.extend(view.position(Role::Store).map(|store| Memory {
            label: None,
            scopes: config[store].clone(),
            through: None,
        }));
    }
    memories
}
