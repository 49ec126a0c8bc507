//! Takes many default steps in a row, and records nothing about them but their number.
//!
//! One step's derivation mostly starts as the last one's did. So the congruence rules at its root are kept in
//! progress, and the machine is asked only about the term in focus. The whole term is put together when it is needed.

use smallvec::SmallVec;

use super::budget::work_done;
use super::code::Congruence;
use super::machine::{Machine, Onward, Solution, Wishes};
use super::row::Row;
use super::semantics::Semantics;
use crate::limits::{DERIVATION_DEPTH, Limit};
use crate::rules::{Expr, JudgementId};
use crate::syntax::SortId;
use crate::term::Term;

/// A congruence rule in progress.
struct Level<'s> {
    parent: Term,
    rule: &'s Congruence,
    /// Whether this rule and all those further out let a step change the other components.
    allows_changes: bool,
    /// How many nodes of the whole term are not in the argument.
    size_around: usize,
    /// The whole term is not final unless the argument is of one of these.
    to_be_final: SmallVec<[SortId; 2]>,
}

struct Hurry<'s> {
    view: &'s Semantics,
    machine: Machine<'s>,
    /// The configuration, with the term in focus for its first component.
    config: &'s mut [Term],
    levels: Vec<Level<'s>>,
}

/// Steps `config` and counts in `steps`, until that is `until`, until the configuration may be `wanted`, until it has done
/// `work`, or until there is anything else to do.
pub fn hurry(
    view: &Semantics,
    config: &mut [Term],
    steps: &mut u64,
    until: u64,
    wanted: &[Term],
    work: u64,
) -> Result<(), Limit> {
    let enough = work_done().saturating_add(work);
    let mut stop = |_: &Solution<'_>| Onward::Break(());
    let mut hurry = Hurry { view, machine: Machine::new(view, Wishes::USUAL, &mut stop), config, levels: Vec::new() };
    let mut outcome = Ok(());
    while *steps < until && work_done() < enough && !hurry.may_be(wanted) {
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
        if self.levels.last().is_some_and(|level| {
            level.to_be_final.iter().any(|sort| self.view.signature.is_member(&self.config[0], *sort))
        }) {
            self.leave_all();
        }
        let may_be_final = self.levels.is_empty() && self.view.final_heads.contains(self.config[0].head());
        if may_be_final && Row::lend(self.config, 0, |inputs| self.machine.ask(JudgementId::FINAL, inputs))?.is_break()
        {
            return Ok(false);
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
                    let fits = |rule: &&Congruence| {
                        rule.others
                            .iter()
                            .all(|(index, sort)| view.signature.is_member(inputs.subject.argument(*index), *sort))
                    };
                    match rules.first().and_then(|code| code.congruence.as_ref()).filter(|rule| may_enter && fits(rule))
                    {
                        Some(rule) => Ok(Some(rule)),
                        None => self.machine.step(rules, inputs, depth).map(|()| None),
                    }
                },
            )?;
            let Some(rule) = entered else { break head };
            let is_free = self.levels.last().map_or(!may_be_final, |level| level.to_be_final.is_empty());
            let Some(to_be_final) = (if is_free { Some(SmallVec::new()) } else { self.needs_to_be_final(rule) }) else {
                self.leave_all();
                return self.step_whole();
            };
            self.enter(rule, to_be_final);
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

    /// The sorts that a rule's argument would need for the whole to be final. None if it could be final with any.
    #[cold]
    fn needs_to_be_final(&self, rule: &Congruence) -> Option<SmallVec<[SortId; 2]>> {
        let (signature, head) = (&self.view.signature, self.config[0].head());
        let own = match self.levels.last() {
            Some(level) => level.to_be_final.clone(),
            None => {
                let patterns = self.view.rules_for(JudgementId::FINAL).map(|(_, clause)| &clause.conclusion.inputs[0]);
                let sort = |pattern: &Expr| if let Expr::Bind { sort, .. } = pattern { Some(*sort) } else { None };
                patterns.filter(|pattern| pattern.heads(signature).contains(head)).map(sort).collect::<Option<_>>()?
            }
        };
        signature.sorts_of_argument(&own, head, rule.argument)
    }

    #[inline]
    fn enter(&mut self, rule: &'s Congruence, to_be_final: SmallVec<[SortId; 2]>) {
        let argument = self.config[0].argument(rule.argument).clone();
        let parent = std::mem::replace(&mut self.config[0], argument);
        let (allowed, around) = self.levels.last().map_or((true, 0), |level| (level.allows_changes, level.size_around));
        let beside = parent.arguments().iter().map(Term::size).sum::<usize>() - self.config[0].size();
        let size_around = around + 1 + beside;
        self.levels.push(Level {
            parent,
            rule,
            allows_changes: allowed && rule.allows_changes,
            size_around,
            to_be_final,
        });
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
