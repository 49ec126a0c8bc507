//! The well-typed programs that have been met, filed under their types, as parts for larger ones.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::term::{Head, Term};

/// A well-typed program up to this size is kept.
const PART: usize = 14;
const PARTS_OF_A_TYPE: usize = 60;

#[derive(Default)]
pub struct Pantry {
    parts: FxHashMap<Term, Vec<Term>>,
    /// The types in groups, by their outermost form. Each is in the order in which it was met.
    groups: Vec<Vec<Term>>,
    types: FxHashMap<Term, Term>,
    /// By form, how many well-typed programs have had it outermost.
    pub successes: FxHashMap<Head, u32>,
}

/// A number below a bound, and more often a small one.
pub fn early(random: &mut Rng, bound: usize) -> Option<usize> {
    (bound > 0).then(|| ((bound as f64 + 1.0).powf(random.f64()) as usize - 1).min(bound - 1))
}

impl Pantry {
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    /// With `is_new`, it is kept however many there are of its type.
    pub fn keep(&mut self, term: &Term, kind: &Term, is_new: bool) {
        *self.successes.entry(term.head()).or_default() += 1;
        if term.size() > PART || self.types.contains_key(term) {
            return;
        }
        let parts = self.parts.entry(kind.clone()).or_default();
        match self.groups.iter_mut().find(|group| group[0].head() == kind.head()) {
            _ if !parts.is_empty() => {}
            Some(group) => group.push(kind.clone()),
            None => self.groups.push(vec![kind.clone()]),
        }
        if parts.len() < PARTS_OF_A_TYPE || is_new {
            parts.push(term.clone());
            self.types.insert(term.clone(), kind.clone());
        }
    }

    pub fn type_of(&self, term: &Term) -> Option<&Term> {
        self.types.get(term)
    }

    /// Each form of type is as likely as another, however rare its programs are.
    pub fn some_type(&self, random: &mut Rng) -> Option<&Term> {
        let group = random.choice(&self.groups)?;
        group.get(early(random, group.len())?)
    }

    pub fn some_part(&self, kind: &Term, random: &mut Rng) -> Option<Term> {
        let parts = self.parts.get(kind)?;
        parts.get(early(random, parts.len())?).cloned()
    }
}
