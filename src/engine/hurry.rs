//! Takes many default steps in a row, with no account of them but their number.
//!
//! One step's derivation mostly starts as the last one's did. So the congruence rules at its root are kept in
//! progress, and the machine is asked only about the term in focus. The whole term is put together when it is needed.

use super::code::Congruence;
use super::machine::{Machine, Onward, Solution, Wishes};
use super::row::Row;
use super::semantics::Semantics;
use crate::limits::{DERIVATION_DEPTH, Limit};
use crate::rules::JudgementId;
use crate::term::Term;

/// A congruence rule in progress.
struct Level<'s> {
    parent: Term,
    rule: &'s Congruence,
    /// Whether this rule and all those further out let a step change the other components.
    allows_changes: bool,
    /// How many nodes of the whole term are not in the argument.
    size_around: usize,
}

struct Hurry<'s> {
    view: &'s Semantics,
    machine: Machine<'s>,
    /// The configuration, with the term in focus for its first component.
    config: &'s mut [Term],
    levels: Vec<Level<'s>>,
}

/// Steps `config` and counts in `steps`, until that is `until`, until the configuration may be `wanted`, or until
/// there is anything else to do.
pub fn hurry(view: &Semantics, config: &mut [Term], steps: &mut u64, until: u64, wanted: &[Term]) -> Result<(), Limit> {
    let mut stop = |_: &Solution<'_>| Onward::Break(());
    let mut hurry = Hurry { view, machine: Machine::new(view, Wishes::USUAL, &mut stop), config, levels: Vec::new() };
    let mut outcome = Ok(());
    while *steps < until && !hurry.may_be(wanted) {
        match hurry.step() {
            Ok(true) => *steps += 1,
            other => {
                outcome = other.map(drop);
                break;
            }
        }
    }
    hurry.leave_all();
    outcome
}

impl<'s> Hurry<'s> {
    #[inline]
    fn may_be(&mut self, wanted: &[Term]) -> bool {
        let are_alike =
            |old: &[Term], new: &[Term]| old.iter().zip(new).all(|(old, new)| old.fingerprint() == new.fingerprint());
        let size = self.config[0].size() + self.levels.last().map_or(0, |level| level.size_around);
        if wanted[0].size() != size.min(u32::MAX as usize) || !are_alike(&wanted[1..], &self.config[1..]) {
            return false;
        }
        self.leave_all();
        are_alike(wanted, self.config)
    }

    /// Puts the term in focus back in its parent, which is then in focus.
    #[inline]
    fn leave(&mut self) {
        if let Some(Level { parent, rule, .. }) = self.levels.pop() {
            let argument = std::mem::replace(&mut self.config[0], Term::NIL);
            self.config[0] = parent.with_argument(rule.argument, argument);
        }
    }

    fn leave_all(&mut self) {
        while !self.levels.is_empty() {
            self.leave();
        }
    }

    #[inline]
    fn step(&mut self) -> Result<bool, Limit> {
        if self.levels.is_empty() && self.view.final_heads.contains(self.config[0].head()) {
            let is_final = Row::lend(self.config, 0, |inputs| self.machine.ask(JudgementId::FINAL, inputs))?.is_break();
            return Ok(!is_final && self.step_whole()?);
        }
        let head = loop {
            let (view, depth, head) = (self.view, self.levels.len() as u32, self.config[0].head());
            let may_enter =
                self.levels.last().is_none_or(|level| level.rule.heads.contains(head)) && depth < DERIVATION_DEPTH;
            let entered = Row::lend(
                self.config,
                0,
                #[inline(always)]
                |inputs| {
                    let rules = view.may_apply(JudgementId::STEP, inputs);
                    match rules.first().and_then(|code| code.congruence.as_ref()).filter(|_| may_enter) {
                        Some(rule) => Ok(Some(rule)),
                        None => self.machine.step(rules, inputs, depth).map(|()| None),
                    }
                },
            )?;
            let Some(rule) = entered else { break head };
            self.enter(rule);
        };
        let fits = |level: &Level<'_>, (subject, changes): &(Option<Term>, Vec<_>)| {
            subject.as_ref().is_some_and(|subject| level.rule.heads.contains(subject.head()))
                && (level.allows_changes || changes.is_empty())
        };
        if self.levels.last().is_some_and(|level| !fits(level, &self.machine.changes)) {
            // A rule in progress fails after all, and the machine has to backtrack into it.
            self.leave_all();
            return self.step_whole();
        }
        let has_stepped = self.commit();
        if self.config[0].head() != head {
            self.leave();
        }
        Ok(has_stepped)
    }

    #[inline]
    fn enter(&mut self, rule: &'s Congruence) {
        let argument = self.config[0].argument(rule.argument).clone();
        let parent = std::mem::replace(&mut self.config[0], argument);
        let (allowed, around) = self.levels.last().map_or((true, 0), |level| (level.allows_changes, level.size_around));
        let beside = parent.arguments().iter().map(Term::size).sum::<usize>() - self.config[0].size();
        let size_around = around + 1 + beside;
        self.levels.push(Level { parent, rule, allows_changes: allowed && rule.allows_changes, size_around });
    }

    #[inline(never)]
    fn step_whole(&mut self) -> Result<bool, Limit> {
        Row::lend(self.config, 0, |inputs| {
            self.machine.step(self.view.may_apply(JudgementId::STEP, inputs), inputs, 0)
        })?;
        Ok(self.commit())
    }

    #[inline(always)]
    fn commit(&mut self) -> bool {
        let (subject, changes) = &mut self.machine.changes;
        let Some(subject) = subject.take() else { return false };
        self.config[0] = subject;
        while let Some((index, term)) = changes.pop() {
            self.config[index + 1] = term;
        }
        true
    }
}
