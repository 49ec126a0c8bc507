//! A question to the machine, and what it keeps while it works on one.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::rc::Rc;

use super::calls::Calls;
use super::scope::Call;
use super::trail::Solution;
use crate::engine::budget::Budget;
use crate::engine::code::Code;
use crate::engine::derivation::Why;
use crate::engine::fault::Fault;
use crate::engine::notes::Outcome;
use crate::engine::row::Row;
use crate::engine::semantics::Semantics;
use crate::engine::step::Thread;
use crate::limits::{DERIVATION_DEPTH, DERIVATION_SIZE, Limit};
use crate::rules::{Expr, JudgementId, RuleId};
use crate::term::{Place, Term};

/// How often a question that keeps little backtracks before it starts to take notes.
const PATIENCE: u32 = 64;

/// Whether to look for more solutions.
pub type Onward = ControlFlow<()>;

/// What a question wants besides its solutions.
#[derive(Clone, Copy)]
pub struct Wishes {
    /// Confines a step to one thread.
    pub thread: Option<Thread>,
    /// Confines the root to one rule.
    pub rule: Option<RuleId>,
    pub depth: u32,
    pub size: u64,
    pub keeps: Keeps,
    /// Whether it finds all the answers to a premise before it uses the first. The stack then holds one branch of the
    /// derivation, and not all of it, but a premise with endless answers meets a limit.
    pub is_eager: bool,
}

impl Wishes {
    pub const USUAL: Wishes = Wishes {
        thread: None,
        rule: None,
        depth: DERIVATION_DEPTH,
        size: DERIVATION_SIZE,
        keeps: Keeps::Little,
        is_eager: false,
    };

    pub fn of_thread(thread: Option<Thread>) -> Wishes {
        Wishes { thread, ..Wishes::USUAL }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keeps {
    /// It takes notes only once it has had to backtrack a good deal, as few steps do.
    Little,
    /// It takes notes from the start, but forgets the premises of what it has derived.
    Answers,
    Trees,
    /// And, for each judgement that has no derivation, the attempt that came closest.
    Failures,
}

/// What the part of a rule that is being tried last ran into.
pub enum Setback {
    /// With how many of the conclusion's tests had passed.
    Mismatch {
        pattern: Expr,
        term: Term,
        progress: usize,
    },
    Fault(Fault),
    Call(Why),
    Premise {
        judgement: JudgementId,
        subject: Term,
        outcome: Rc<Outcome>,
    },
}

/// The outputs of the premise with an index, if that is a use of this judgement with these inputs.
type Give<'a> = &'a dyn Fn(usize, JudgementId, &[Term]) -> Option<Vec<Term>>;

/// Some premises, which are taken in their order.
pub struct Assumed<'a> {
    /// How many of them the rules in progress have taken.
    pub used: Cell<usize>,
    pub give: Give<'a>,
}

pub type Visitor<'v> = &'v mut dyn FnMut(&Solution<'_>) -> Onward;

pub struct Machine<'m> {
    pub(super) semantics: &'m Semantics,
    pub(super) visit: Visitor<'m>,
    pub(super) wishes: Wishes,
    pub(super) budget: Budget,
    pub limit: Option<Limit>,
    /// The premises of the rule at the root, if they are not to be derived.
    pub assumed: Option<&'m Assumed<'m>>,
    pub(super) calls: Option<Box<Calls>>,
    /// How many more times it may backtrack before it takes notes.
    pub(super) patience: u32,
    /// For each part of a rule that is being tried, whether it has held.
    pub(super) verdicts: Vec<bool>,
    pub(super) setback: Option<Setback>,
    /// Every redex at which a rule came close.
    pub(super) failed_at: Vec<Place>,
    /// Whether the first solution goes to `changes`, and not to the visitor.
    pub(super) is_in_place: bool,
    /// The new subject, and those of the other terms that are new.
    pub changes: (Option<Term>, Vec<(usize, Term)>),
}

impl<'m> Machine<'m> {
    #[inline]
    pub fn new(semantics: &'m Semantics, wishes: Wishes, visit: Visitor<'m>) -> Self {
        let (budget, verdicts, failed_at) = (Budget::of(wishes.size), Vec::new(), Vec::new());
        Machine {
            semantics,
            visit,
            wishes,
            budget,
            limit: None,
            assumed: None,
            calls: None,
            patience: 0,
            verdicts,
            setback: None,
            failed_at,
            is_in_place: false,
            changes: Default::default(),
        }
    }

    /// Gives the visitor each solution in turn. The answer is a break if that is what the visitor's was.
    #[inline(always)]
    pub fn ask(&mut self, judgement: JudgementId, inputs: &Row<'_>) -> Result<Onward, Limit> {
        self.budget = Budget::of(self.wishes.size);
        self.patience = if self.wishes.keeps == Keeps::Little { PATIENCE } else { 0 };
        self.is_in_place = false;
        let flow = self.call(judgement, inputs, Call { caller: None, depth: 0, notes: None });
        self.budget.tally();
        self.limit.map_or(Ok(flow), Err)
    }

    /// Finds the first step by some rules, as if that many rules were in progress, and leaves it in `changes`.
    #[inline(always)]
    pub fn step(&mut self, rules: &[Rc<Code>], inputs: &Row<'_>, depth: u32) -> Result<(), Limit> {
        (self.budget, self.patience, self.is_in_place) = (Budget::of(self.wishes.size), PATIENCE, true);
        (self.changes.0, self.calls) = (None, None);
        self.changes.1.clear();
        _ = self.try_rules(rules, inputs, Call { caller: None, depth, notes: None });
        self.budget.tally();
        self.limit.map_or(Ok(()), Err)
    }

    #[cold]
    pub(super) fn stop(&mut self, limit: Limit) -> Onward {
        self.limit = Some(limit);
        Onward::Break(())
    }

    #[inline]
    pub(super) fn spend(&mut self) -> Onward {
        self.budget.spend(1).map_or_else(|limit| self.stop(limit), Onward::Continue)
    }

    pub(super) fn charge(&mut self, work: usize) -> Onward {
        self.budget.spend(work as u64).map_or_else(|limit| self.stop(limit), Onward::Continue)
    }

    #[inline]
    pub(super) fn backtracked(&mut self) {
        self.patience = self.patience.saturating_sub(1);
    }
}
