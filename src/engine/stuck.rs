//! Why nothing applies, as data.

use std::rc::Rc;

use super::derivation::{Derivation, Why};
use super::step::Thread;
use crate::rules::{RuleId, View};
use crate::term::{Place, Term};

#[derive(Debug)]
pub struct Stuck {
    /// The term that cannot be reduced, or has no type.
    pub redex: Term,
    pub thread: Option<Thread>,
    /// The rule that came closest.
    pub closest: Option<RuleId>,
    /// The derivation, as far as it goes.
    pub attempt: Option<Rc<Derivation>>,
    /// Every redex at which a rule came close.
    pub failed_at: Vec<Place>,
}

impl Stuck {
    pub(super) fn new(view: &View, subject: &Term, attempt: Option<Rc<Derivation>>, failed_at: Vec<Place>) -> Stuck {
        let failed = attempt.as_ref().map(|attempt| attempt.axiom());
        let (redex, closest) = match failed.map(|failed| (failed, failed.failure.as_ref().map(|failure| &failure.why)))
        {
            Some((failed, Some(Why::NoRule(subject)))) if view.rule(failed.rule).tags.quiet => (subject, None),
            Some((failed, _)) => (failed.redex(), Some(failed.rule)),
            None => (subject, None),
        };
        let (redex, thread) = (redex.clone(), attempt.as_ref().and_then(|attempt| attempt.thread));
        Stuck { redex, thread, closest, attempt, failed_at }
    }

    /// The instance of the closest rule.
    pub fn failed(&self) -> Option<&Derivation> {
        self.closest.and(self.attempt.as_ref()).map(|attempt| attempt.axiom())
    }
}
