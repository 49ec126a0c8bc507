//! A derivation, or an attempt at one that went as far as it could.

use std::rc::Rc;

use super::fault::Fault;
use super::step::{Mark, Thread};
use crate::limits::deep;
use crate::rules::{Expr, JudgementId, REDEX_SLOT, RuleId, Sharing, View};
use crate::term::{Place, Term};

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
    pub(super) work: Option<Work>,
    /// How many of its rule instances are not quiet.
    pub size: u64,
}

/// The deepest instance of a step judgement that is not quiet. Of several, it is the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Work {
    pub rule: RuleId,
    pub place: Place,
    /// How far above the root it is.
    pub height: u32,
    /// The premise that it is in, unless it is the root.
    pub premise: Option<usize>,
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
    /// A function has no value for these inputs. The attempt is at the equation that came closest.
    Call {
        function: JudgementId,
        inputs: Vec<Term>,
        attempt: Option<Rc<Derivation>>,
    },
    /// The attempt that is last among the premises failed.
    Above,
}

/// Orders failures by how well they explain why nothing applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Closeness {
    /// The cause is in a subterm.
    pub inside: bool,
    pub kind: Kind,
    pub does_work: bool,
    pub progress: usize,
    /// It got past its own conclusion.
    pub is_begun: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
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
    pub fn axiom(&self) -> &Derivation {
        self.spine().last().unwrap_or(self)
    }

    /// What a step with this derivation did.
    pub fn mark(&self, view: &View) -> Mark {
        let axiom = self.axiom();
        let rule = view.rule(axiom.rule);
        let is_shown = |node: &&Derivation| std::ptr::eq(*node, axiom) || !view.rule(node.rule).tags.quiet;
        let shared_name = match &rule.tags.sharing {
            Sharing::Through(name) => rule.slot_named(name).and_then(|slot| axiom.bindings.get(slot)?.as_name()),
            Sharing::None | Sharing::All => None,
        };
        let rules = self.nodes().filter(is_shown).map(|node| node.rule).collect();
        Mark { rules, axiom: axiom.rule, place: axiom.redex().place(), thread: self.thread, shared_name }
    }

    /// The instances from the root to that one.
    pub fn spine(&self) -> impl Iterator<Item = &Derivation> {
        std::iter::successors(Some(self), |node| match &node.failure {
            Some(Failure { why: Why::Above, .. }) => node.premises.last().map(Rc::as_ref),
            Some(_) => None,
            None => Some(&node.premises[node.work?.premise?]),
        })
    }
}

impl Drop for Derivation {
    fn drop(&mut self) {
        if let Some(failure) = self.failure.take() {
            deep(|| drop(failure));
        }
        let mut pending = std::mem::take(&mut self.premises);
        while let Some(premise) = pending.pop() {
            if let Some(mut unshared) = Rc::into_inner(premise) {
                pending.append(&mut unshared.premises);
            }
        }
    }
}
