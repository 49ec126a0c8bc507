//! What a careful machine remembers of each judgement that it is working on.
//!
//! The rules for one conclusion share the premises that they have in common, and a conclusion is given once however
//! many derivations it has. Nested conditions therefore take linear time. Neither changes any answer.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::derivation::{Closeness, Derivation};
use super::row::Row;
use super::step::fingerprint;
use crate::rules::JudgementId;
use crate::term::{Term, mix};

/// A table is for the few rules of one conclusion, and not for a range over many threads.
const RECENT: usize = 64;

/// All that came of one judgement.
#[derive(Default)]
pub struct Outcome {
    pub answers: Vec<Rc<Derivation>>,
    /// The failure that explains best why there is no answer.
    pub closest: Option<Rc<Derivation>>,
}

#[derive(Default)]
pub struct Notes {
    pub outcome: Outcome,
    /// By fingerprint, the index of each answer but the first.
    seen: FxHashMap<u64, usize>,
    tabled: Vec<Tabled>,
    /// Whether some rule was about the subject, but did not match the inputs.
    pub has_mismatch: bool,
}

struct Tabled {
    judgement: JudgementId,
    /// The subject first.
    inputs: Vec<Term>,
    outcome: Rc<Outcome>,
}

impl Notes {
    /// False if it has this answer already. Two steps by different axioms are different answers.
    pub fn add_answer(&mut self, answer: &Rc<Derivation>) -> bool {
        let work = |answer: &Derivation| answer.work.map(|work| (work.rule, work.place));
        let is_same = |known: &Rc<Derivation>| {
            known.outputs == answer.outputs && known.thread == answer.thread && work(known) == work(answer)
        };
        let answers = &mut self.outcome.answers;
        if let Some(first) = answers.first() {
            let axiom = work(answer).map_or(0, |(rule, place)| mix(rule.into(), place.index().unwrap_or(0) as u64));
            let key = mix(fingerprint(&answer.outputs), axiom ^ answer.thread.unwrap_or(0).cast_unsigned());
            if is_same(first) || answers.get(*self.seen.entry(key).or_insert(answers.len())).is_some_and(is_same) {
                return false;
            }
        }
        answers.reserve_exact(usize::from(answers.is_empty()));
        answers.push(answer.clone());
        self.outcome.closest = None;
        true
    }

    pub fn is_closer(&self, closeness: Closeness) -> bool {
        let best = self.outcome.closest.as_ref().and_then(|closest| closest.failure.as_ref());
        self.outcome.answers.is_empty() && best.is_none_or(|best| best.closeness < closeness)
    }

    pub fn table(&mut self, judgement: JudgementId, inputs: &Row<'_>, outcome: Rc<Outcome>) {
        self.tabled.push(Tabled { judgement, inputs: inputs.terms(0).cloned().collect(), outcome });
    }

    /// Equal terms from two places in the source are kept apart, so that a derivation points at the right one.
    pub fn recall(&self, judgement: JudgementId, inputs: &Row<'_>) -> Option<Rc<Outcome>> {
        let is_same = |known: &&Tabled| {
            known.judgement == judgement
                && known.inputs[0].top().place() == inputs.subject.top().place()
                && known.inputs.iter().eq(inputs.terms(0))
        };
        self.tabled.iter().rev().take(RECENT).find(is_same).map(|known| known.outcome.clone())
    }
}
