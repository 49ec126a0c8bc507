//! Finds what the rules conclude by backtracking, without building a derivation.
//!
//! Each premise hands its outputs to a continuation, so that they can be borrowed and never copied.

use std::ops::ControlFlow::{self, Break, Continue};

use smallvec::SmallVec;

use super::fault::Fault;
use super::matching::{Slots, all_match, satisfy, with_terms};
use super::{Mark, Step, Thread, prove};
use crate::limits::{DERIVATION_DEPTH, Limit, deep};
use crate::rules::{
    ARITY, Claim, Condition, Expr, JudgementId, Premise, REDEX_SLOT, Requirement, Role, Rule, RuleId, SLOTS, View,
};
use crate::term::{Place, Term};

enum Stop {
    Enough,
    /// A value grew past a limit.
    Fault(Fault),
    /// The rules recurse deeply or retry their premises, and need the care of `prove`.
    Hard,
}

type Flow = ControlFlow<Stop>;
type Then<'a, 'v> = &'a mut dyn FnMut(&mut Search<'v>, &[&Term]) -> Flow;

struct Search<'v> {
    view: &'v View,
    /// The rules in use, root first, each with the place of its subject.
    path: SmallVec<[(RuleId, Place); 16]>,
    thread: Option<Thread>,
    only: Option<Thread>,
    attempts: u32,
    nesting: u32,
}

/// Gives `visit` each conclusion in turn, for as long as it answers true. It may see one twice.
pub fn each(
    view: &View,
    judgement: JudgementId,
    inputs: &[Term],
    only: Option<Thread>,
    visit: &mut dyn FnMut(Step) -> bool,
) -> Result<(), Limit> {
    let flow = Search::run(view, judgement, inputs, only, &mut |search, outputs| {
        let step = Step { next: outputs.iter().copied().cloned().collect(), mark: search.mark() };
        if visit(step) { Continue(()) } else { Break(Stop::Enough) }
    });
    match flow {
        Continue(()) | Break(Stop::Enough) => Ok(()),
        Break(Stop::Fault(fault)) => fault.limit().map_or(Ok(()), Err),
        Break(Stop::Hard) => {
            prove::all(view, judgement, inputs, only)?
                .derivations
                .iter()
                .all(|derivation| visit(derivation.step(view)));
            Ok(())
        }
    }
}

#[inline]
fn unless_undefined(outcome: Result<Flow, Fault>) -> Flow {
    outcome.unwrap_or_else(|fault| if fault.limit().is_some() { Break(Stop::Fault(fault)) } else { Continue(()) })
}

impl<'v> Search<'v> {
    #[inline]
    fn run(view: &'v View, judgement: JudgementId, inputs: &[Term], only: Option<Thread>, then: Then<'_, 'v>) -> Flow {
        let mut borrowed = [&inputs[0]; ARITY];
        borrowed.iter_mut().zip(inputs).for_each(|(borrowed, input)| *borrowed = input);
        let mut search = Search { view, path: SmallVec::new(), thread: None, only, attempts: 0, nesting: 0 };
        search.solve(judgement, &borrowed[..inputs.len()], then)
    }

    /// Describes the conclusion that has just been reached.
    #[inline]
    fn mark(&self) -> Mark {
        let path = &self.path[..];
        let mut mark = Mark { rules: SmallVec::new(), place: path[0].1, thread: self.thread };
        for (rule, place) in path.iter().filter(|(rule, _)| !self.view.rule(*rule).tags.quiet) {
            mark.rules.push(*rule);
            mark.place = *place;
        }
        if mark.rules.is_empty() {
            mark.rules.push(path[0].0);
        }
        mark
    }

    fn solve(&mut self, judgement: JudgementId, inputs: &[&Term], then: Then<'_, 'v>) -> Flow {
        let judgement = self.view.judgement(judgement);
        let subject = inputs[judgement.subject];
        let candidates = judgement.candidates(subject);
        if candidates.is_empty() {
            return Continue(());
        }
        self.attempts += 1;
        if self.attempts > DERIVATION_DEPTH {
            return Break(Stop::Hard);
        }
        let mut slots = [subject.top(); SLOTS];
        for id in candidates {
            let rule = self.view.rule(*id);
            if all_match(&rule.conclusion.inputs, inputs, &mut slots) && !self.is_hopeless(rule, &slots) {
                self.path.push((*id, slots[REDEX_SLOT].place()));
                self.premises(rule, &rule.premises, &slots, then)?;
                self.path.pop();
            }
        }
        Continue(())
    }

    #[inline]
    fn premises(&mut self, rule: &'v Rule, premises: &'v [Premise], slots: &Slots<'_>, then: Then<'_, 'v>) -> Flow {
        self.nesting += 1;
        let flow = if self.nesting.is_multiple_of(32) {
            self.go_on_deeply(rule, premises, slots, then)
        } else {
            self.go_on(rule, premises, slots, then)
        };
        self.nesting -= 1;
        flow
    }

    #[cold]
    fn go_on_deeply(&mut self, rule: &'v Rule, premises: &'v [Premise], slots: &Slots<'_>, then: Then<'_, 'v>) -> Flow {
        deep(|| self.go_on(rule, premises, slots, then))
    }

    #[inline(always)]
    fn go_on(&mut self, rule: &'v Rule, premises: &'v [Premise], slots: &Slots<'_>, then: Then<'_, 'v>) -> Flow {
        match premises.split_first().map(|(premise, rest)| (&premise.requirement, rest)) {
            None => self.conclude(rule, slots, then),
            Some((Requirement::Claim(claim), rest)) => self.claim(claim, rule, rest, slots, then),
            Some((Requirement::Condition(condition), rest)) => self.condition(condition, rule, rest, slots, then),
        }
    }

    /// Whether no rule is about the subject of a rule's first premise, as none is about a value.
    #[inline]
    fn is_hopeless(&self, rule: &Rule, slots: &Slots<'_>) -> bool {
        let Some(Premise { requirement: Requirement::Claim(claim), .. }) = rule.premises.first() else { return false };
        let judgement = self.view.judgement(claim.judgement);
        matches!(claim.inputs[judgement.subject], Expr::Bound(slot) if judgement.candidates(slots[slot]).is_empty())
    }

    #[inline(never)]
    fn conclude(&mut self, rule: &Rule, slots: &Slots<'_>, then: Then<'_, 'v>) -> Flow {
        unless_undefined(with_terms(&rule.conclusion.outputs, slots, |outputs| then(self, outputs)))
    }

    #[inline(never)]
    fn claim(
        &mut self,
        claim: &Claim,
        rule: &'v Rule,
        rest: &'v [Premise],
        slots: &Slots<'_>,
        then: Then<'_, 'v>,
    ) -> Flow {
        unless_undefined(with_terms(&claim.inputs, slots, |inputs| {
            self.solve(claim.judgement, inputs, &mut |search, outputs| {
                let mut slots = *slots;
                if all_match(&claim.outputs, outputs, &mut slots) {
                    search.premises(rule, rest, &slots, then)
                } else {
                    Continue(())
                }
            })
        }))
    }

    #[inline(never)]
    fn condition(
        &mut self,
        condition: &Condition,
        rule: &'v Rule,
        rest: &'v [Premise],
        slots: &Slots<'_>,
        then: Then<'_, 'v>,
    ) -> Flow {
        let picks_thread =
            self.path.len() == 1 && self.view.components.first().is_some_and(|first| first.role == Role::Threads);
        unless_undefined(satisfy(condition, slots, self.only.filter(|_| picks_thread), |slots, key| {
            if picks_thread && key.is_some() {
                self.thread = key;
            }
            self.premises(rule, rest, slots, then)
        }))
    }
}
