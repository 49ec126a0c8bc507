//! Calls a function. It is a question of its own, which ends at its first answer and leaves nothing to go back to.

use std::rc::Rc;

use super::scope::{Call, Scope};
use super::state::{Keeps, Machine, Onward, Setback, Wishes};
use super::trail::Solution;
use crate::engine::code::Handover;
use crate::engine::derivation::{Derivation, Why};
use crate::engine::fault::Fault;
use crate::engine::row::Row;
use crate::limits::{FILE_BYTES, deep};
use crate::rules::JudgementId;
use crate::term::{Term, mix};

/// A call that takes more work than this is remembered, so that equations which ask the same thing do not multiply.
const WORTH_REMEMBERING: u64 = 32;
/// How much work a function may do for each node of its arguments, beyond the budget of a step.
const ALLOWANCE: u64 = 16;

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn apply(&mut self, scope: &Scope<'_>, function: JudgementId, inputs: &Handover) -> Onward {
        let depth = scope.frame.call.depth + 1;
        match scope.hand_over(inputs, &mut *self, |machine, inputs| machine.value_of(function, inputs, depth)) {
            Ok(Some(value)) => self.go_on(scope, Row::of(&value)),
            Ok(None) if self.limit.is_some() => Onward::Break(()),
            Ok(None) => Onward::Continue(()),
            Err(fault) => self.fail(scope, None, Some(fault)),
        }
    }

    /// None if no equation gives one, or a limit is met.
    pub fn value_of(&mut self, function: JudgementId, inputs: &Row<'_>, depth: u32) -> Result<Option<Term>, Fault> {
        let mut calls = self.calls.take().unwrap_or_default();
        let place = inputs.subject.top().place().index().unwrap_or(0) as u64;
        let key = || inputs.terms(0).fold(mix(function.0 as u64, place), |key, term| mix(key, term.fingerprint()));
        let known = (!calls.known.is_empty()).then(|| calls.known.get(&key())).flatten();
        let is_it = |(own, terms, value): &&(JudgementId, Vec<Term>, Option<Term>)| {
            *own == function
                && terms.iter().eq(inputs.terms(0))
                && (value.is_some() || self.wishes.keeps != Keeps::Failures)
        };
        if let Some(value) = known.filter(is_it).map(|(.., value)| value.clone()) {
            self.calls = Some(calls);
            return Ok(value);
        }
        let (was_open, mut wishes) =
            (std::mem::replace(&mut calls.is_open, true), Wishes { rule: None, thread: None, ..self.wishes });
        if !was_open {
            // A function that goes through a whole program is as deep as the program is long.
            let size = inputs.terms(0).map(Term::size).fold(0, usize::saturating_add).min(FILE_BYTES) as u64;
            self.budget.grant(ALLOWANCE * size.saturating_sub(calls.allowed));
            (calls.allowed, wishes.depth) = (calls.allowed.max(size), wishes.depth + size as u32);
        }
        let (mut answer, before) = (Ok(None), self.budget.left());
        let mut take = |solution: &Solution<'_>| {
            answer = solution.row().map(|row| Some(row.subject.clone())).ok_or(Fault::AwaitsInput);
            Onward::Break(())
        };
        let is_explaining = wishes.keeps == Keeps::Failures;
        let mut inner = Machine::new(
            self.semantics,
            Wishes { keeps: if is_explaining { wishes.keeps } else { Keeps::Little }, ..wishes },
            &mut take,
        );
        (inner.budget, inner.calls, inner.patience) =
            (self.budget, Some(calls), if is_explaining { 0 } else { u32::MAX });
        _ = deep(|| inner.call(function, inputs, Call { caller: None, depth, notes: None }));
        let attempt: Option<Rc<Derivation>> = inner.failures().0;
        (self.budget, self.limit, self.calls) = (inner.budget, inner.limit, inner.calls);
        if let Some(calls) = &mut self.calls {
            calls.is_open = was_open;
            if let (Ok(value), true) = (&answer, before.saturating_sub(self.budget.left()) > WORTH_REMEMBERING) {
                calls.known.insert(key(), (function, inputs.terms(0).cloned().collect(), value.clone()));
            }
        }
        if is_explaining && answer == Ok(None) {
            self.setback =
                Some(Setback::Call(Why::Call { function, inputs: inputs.terms(0).cloned().collect(), attempt }));
        }
        answer
    }
}
