//! A short cut for the default step, where that is an axiom under some congruence rules, as most are.
//!
//! It tries the same rules in the same order with the same matcher, but never backtracks into a
//! premise, and touches only the components that it needs. At anything harder, it leaves the step to `search`.

use smallvec::SmallVec;

use super::matching::{build, matches};
use super::{INLINE_RULES, Mark};
use crate::rules::{
    Claim, Condition, Expr, Judgement, JudgementId, Plain, Premise, REDEX_SLOT, Requirement, Rule, RuleId, SLOTS, Slot,
    View,
};
use crate::term::{Place, Term};

/// How many premises are tried for one step, which bounds the stack too.
const PREMISES: u32 = 64;

struct Hard;

/// It takes one step after another, and must not be used again once it has declined one.
pub struct Direct<'a> {
    view: &'a View,
    steps: &'a Judgement,
    /// The new values of those components after the first that change.
    changes: [Option<(usize, Term)>; 2],
    /// The axiom first.
    rules: [RuleId; INLINE_RULES],
    rule_count: usize,
    place: Place,
    premises_left: u32,
}

impl<'a> Direct<'a> {
    #[inline(always)]
    pub fn new(view: &'a View) -> Self {
        let (steps, rules) = (view.judgement(JudgementId::STEP), [0; INLINE_RULES]);
        Direct { view, steps, changes: [None, None], rules, rule_count: 0, place: Place::NOWHERE, premises_left: 0 }
    }

    /// The axiom of the step taken. None if nothing has been changed, as it never is in a final configuration.
    #[inline(always)]
    pub fn advance(&mut self, config: &mut [Term], mark: &mut Mark) -> Option<&'a Rule> {
        (self.rule_count, self.premises_left) = (0, PREMISES);
        config[0] = self.step(config, &config[0]).ok()??;
        for change in &mut self.changes {
            let Some((position, term)) = change.take() else { break };
            config[position] = term;
        }
        let mut rules = self.rules;
        if self.rule_count > 1 {
            rules[..self.rule_count].reverse();
        }
        (mark.rules, mark.place) = (SmallVec::from_buf_and_len(rules, self.rule_count), self.place);
        Some(self.view.rule(self.rules[0]))
    }

    /// What the subject steps to.
    #[inline(always)]
    fn step(&mut self, config: &[Term], subject: &Term) -> Result<Option<Term>, Hard> {
        for id in self.steps.candidates(subject) {
            let rule = self.view.rule(*id);
            let next = match rule.plain.as_ref().ok_or(Hard)? {
                Plain::Axiom { needed, changed } => self.axiom(rule, needed, changed, config, subject)?,
                Plain::Congruence { inner } => self.congruence(rule, *inner, config, subject)?,
            };
            if next.is_some() {
                match self.rule_count {
                    // Written whole, the buffer can be read back whole without a stall.
                    0 => self.rules = [*id; INLINE_RULES],
                    count => *self.rules.get_mut(count).ok_or(Hard)? = *id,
                }
                self.rule_count += 1;
                return Ok(next);
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn axiom(
        &mut self,
        rule: &Rule,
        needed: &[usize],
        changed: &[usize],
        config: &[Term],
        subject: &Term,
    ) -> Result<Option<Term>, Hard> {
        let Claim { inputs, outputs, .. } = &rule.conclusion;
        let computed;
        let mut slots = [subject.top(); SLOTS];
        if !matches(&inputs[0], subject, &mut slots) {
            return Ok(None);
        }
        for position in needed {
            if !matches(&inputs[*position], &config[*position], &mut slots) {
                return Ok(None);
            }
        }
        if let [Premise { requirement: Requirement::Condition(Condition::Equation { value, pattern, .. }), .. }] =
            &rule.premises[..]
        {
            computed = build(value, &slots).map_err(|_| Hard)?;
            if !matches(pattern, &computed, &mut slots) {
                return Ok(None);
            }
        }
        for (change, position) in self.changes.iter_mut().zip(changed) {
            *change = Some((*position, build(&outputs[*position], &slots).map_err(|_| Hard)?));
        }
        self.place = slots[REDEX_SLOT].place();
        build(&outputs[0], &slots).map(Some).map_err(|_| Hard)
    }

    #[inline(never)]
    fn congruence(&mut self, rule: &Rule, inner: Slot, config: &[Term], subject: &Term) -> Result<Option<Term>, Hard> {
        let [Premise { requirement: Requirement::Claim(Claim { outputs, .. }), .. }] = &rule.premises[..] else {
            return Err(Hard);
        };
        self.premises_left = self.premises_left.checked_sub(1).ok_or(Hard)?;
        let mut slots = [subject.top(); SLOTS];
        if !matches(&rule.conclusion.inputs[0], subject, &mut slots) {
            return Ok(None);
        }
        let Some(stepped) = self.step(config, slots[inner])? else { return Ok(None) };
        let may_change = |(position, _): &(usize, Term)| matches!(outputs[*position], Expr::Bind(..));
        if !(self.changes.iter().flatten().all(may_change) && matches(&outputs[0], &stepped, &mut slots)) {
            return Err(Hard);
        }
        build(&rule.conclusion.outputs[0], &slots).map(Some).map_err(|_| Hard)
    }
}
