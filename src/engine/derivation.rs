//! A derivation, or an attempt at one that went as far as it could.

use std::rc::Rc;

use super::fault::Fault;
use super::{Mark, Step, Thread};
use crate::rules::{Expr, REDEX_SLOT, RuleId, View};
use crate::term::Term;

#[derive(Debug)]
pub struct Derivation {
    pub rule: RuleId,
    pub inputs: Vec<Term>,
    /// None if it failed.
    pub outputs: Vec<Term>,
    /// By slot, as far as the rule got.
    pub bindings: Vec<Term>,
    /// One for each premise that is a judgement, as far as the rule got.
    pub premises: Vec<Rc<Derivation>>,
    pub thread: Option<Thread>,
    pub failure: Option<Failure>,
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub site: Site,
    pub why: Why,
    pub(super) closeness: Closeness,
}

/// The part of a rule that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    Inputs,
    Premise(usize),
    Outputs,
}

#[derive(Clone, Debug)]
pub enum Why {
    /// A pattern or a side condition does not hold, or a judgement has other outputs than the rule wants.
    False,
    /// The first part of the conclusion's inputs that does not match.
    Mismatch {
        pattern: Expr,
        term: Term,
    },
    Undefined(Fault),
    /// No rule is about this subject of a premise.
    NoRule(Term),
    /// The attempt that is last among the premises failed.
    Above,
}

/// Orders failures by how well they explain why nothing applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Closeness {
    /// The cause is in a subterm.
    pub inside: bool,
    pub kind: Kind,
    pub does_work: bool,
    pub progress: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    NoRule,
    Mismatch,
    Condition,
}

impl Derivation {
    /// The term that the rule acts on.
    pub fn redex(&self) -> &Term {
        &self.bindings[REDEX_SLOT]
    }

    /// Every rule instance in it, root first.
    pub fn nodes(&self) -> impl Iterator<Item = &Derivation> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.premises.iter().rev().map(Rc::as_ref));
            Some(node)
        })
    }

    /// The instance that does the work of a step, or at which an attempt failed.
    pub fn axiom(&self, view: &View) -> &Derivation {
        let mut node = self;
        while let (Some(Failure { why: Why::Above, .. }), Some(last)) = (&node.failure, node.premises.last()) {
            node = last;
        }
        if node.failure.is_some() {
            node
        } else {
            self.nodes().filter(|node| !view.rule(node.rule).tags.quiet).last().unwrap_or(self)
        }
    }

    pub(super) fn step(&self, view: &View) -> Step {
        let axiom = self.axiom(view);
        let shown = self.nodes().filter(|node| std::ptr::eq(*node, axiom) || !view.rule(node.rule).tags.quiet);
        let mark =
            Mark { rules: shown.map(|node| node.rule).collect(), place: axiom.redex().place(), thread: self.thread };
        Step { next: self.outputs.iter().cloned().collect(), mark }
    }
}

impl Drop for Derivation {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.premises);
        while let Some(premise) = pending.pop() {
            if let Some(mut unshared) = Rc::into_inner(premise) {
                pending.append(&mut unshared.premises);
            }
        }
    }
}
