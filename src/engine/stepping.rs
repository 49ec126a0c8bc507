//! The steps that a configuration can take.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::derivation::Derivation;
use super::machine::{Onward, Solution, Wishes};
use super::query::solve;
use super::semantics::Semantics;
use super::step::{Mark, Step, Thread, fingerprint};
use crate::limits::Limit;
use crate::rules::JudgementId;
use crate::term::{Place, Term};

/// Among this many steps, a repeat is found by looking at each.
const FEW_STEPS: usize = 16;

/// Whether a run is over.
pub enum Finality {
    /// With its result, if it has one.
    Final(Option<Term>),
    NotFinal,
    AwaitsInput,
}

#[derive(Clone, Copy)]
pub struct Stepper<'a> {
    view: &'a Semantics,
    config: &'a [Term],
}

impl<'a> Stepper<'a> {
    pub fn new(view: &'a Semantics, config: &'a [Term]) -> Self {
        Stepper { view, config }
    }

    pub fn finality(self) -> Result<Finality, Limit> {
        let mut finality = Finality::NotFinal;
        if self.view.final_heads.contains(self.config[0].head()) {
            solve(self.view, JudgementId::FINAL, self.config, Wishes::USUAL, &mut |solution| {
                finality = if solution.row().is_some() {
                    Finality::Final(
                        solution
                            .outputs()
                            .pop()
                            .or_else(|| self.config.first().filter(|_| self.config.len() == 1).cloned()),
                    )
                } else {
                    Finality::AwaitsInput
                };
                Onward::Break(())
            })?;
        }
        Ok(finality)
    }

    /// The first thing that `pick` makes of a step. They come in file order, and two rules may give the same one.
    pub fn find_map<T>(
        self,
        thread: Option<Thread>,
        mut pick: impl FnMut(Step, &Solution<'_>) -> Option<T>,
    ) -> Result<Option<T>, Limit> {
        let mut picked = None;
        solve(self.view, JudgementId::STEP, self.config, Wishes::of_thread(thread), &mut |solution| {
            picked = pick(solution.step(), solution);
            if picked.is_some() { Onward::Break(()) } else { Onward::Continue(()) }
        })?;
        Ok(picked)
    }

    /// The default step, of any thread or of one.
    pub fn first(self, thread: Option<Thread>) -> Result<Option<Step>, Limit> {
        self.find_map(thread, |step, _| Some(step))
    }

    /// Adds every step to `steps`, the default first, and each once. At a limit, it has added those before it.
    pub fn all(self, thread: Option<Thread>, steps: &mut Vec<Step>) -> Result<(), Limit> {
        self.all_while(Wishes::of_thread(thread), steps, |_, _| true)
    }

    /// The same, for as long as `visit` answers true to each new step.
    pub fn all_while(
        self,
        wishes: Wishes,
        steps: &mut Vec<Step>,
        mut visit: impl FnMut(&Step, &Solution<'_>) -> bool,
    ) -> Result<(), Limit> {
        let (start, mut seen) = (steps.len(), FxHashMap::default());
        solve(self.view, JudgementId::STEP, self.config, wishes, &mut |solution| {
            let (step, count) = (solution.step(), steps.len());
            let is_same = |known: &Step| {
                known.mark.thread == step.mark.thread
                    && known.next == step.next
                    && (!step.awaits_input() || known.mark.place == step.mark.place)
            };
            let key = || (step.mark.thread, fingerprint(&step.next));
            if steps[start..].iter().take(FEW_STEPS).any(is_same)
                || count >= start + FEW_STEPS && steps.get(*seen.entry(key()).or_insert(count)).is_some_and(is_same)
            {
                return Onward::Continue(());
            }
            steps.push(step);
            if visit(&steps[count], solution) { Onward::Continue(()) } else { Onward::Break(()) }
        })
    }

    /// The derivation of a step that it takes.
    pub fn derive(self, next: &[Term], mark: &Mark) -> Option<Rc<Derivation>> {
        let if_same = |step: Step, solution: &Solution<'_>| {
            let is_there = step.mark.place == mark.place || step.mark.place == Place::NOWHERE;
            (is_there && step.mark.rules == mark.rules && step.next[..] == *next).then(|| solution.derivation())
        };
        self.find_map(mark.thread, if_same).ok()?
    }
}

/// Every step that is possible, of any thread or of one, with the default first.
pub fn all_steps(view: &Semantics, config: &[Term], thread: Option<Thread>) -> Result<Vec<Step>, Limit> {
    let mut steps = Vec::new();
    Stepper::new(view, config).all(thread, &mut steps)?;
    Ok(steps)
}
