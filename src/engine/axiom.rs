//! A short cut for the steps that need no search, as nearly all of a machine's do.
//!
//! It tries the same rules in the same order with the same matcher. At anything harder than an axiom
//! with one equation, it changes nothing and leaves the step to `search`.

use std::cell::OnceCell;

use smallvec::SmallVec;

use super::Mark;
use super::matching::{build, matches};
use crate::rules::{Condition, JudgementId, Premise, REDEX_SLOT, Requirement, SLOTS, View};
use crate::term::Term;

#[inline]
pub fn advance(view: &View, config: &mut [Term], mark: &mut Mark) -> Option<()> {
    let subject = config.first()?;
    let (value, mut slots) = (OnceCell::new(), [subject.top(); SLOTS]);
    for id in view.judgement(JudgementId::STEP).candidates(subject) {
        let rule = view.rule(*id);
        let changed = rule.plain_changes.as_deref()?;
        if !rule.conclusion.inputs.iter().zip(&*config).all(|(pattern, term)| matches(pattern, term, &mut slots)) {
            continue;
        }
        if let [Premise { requirement: Requirement::Condition(Condition::Equation { value: expr, pattern, .. }), .. }] =
            &rule.premises[..]
        {
            let computed = build(expr, &slots).ok()?;
            matches(pattern, value.get_or_init(|| computed), &mut slots).then_some(())?;
        }
        let (place, output) =
            (slots[REDEX_SLOT].place(), |position: usize| build(&rule.conclusion.outputs[position], &slots).ok());
        match *changed {
            [first] => config[first] = output(first)?,
            [first, second] => (config[first], config[second]) = (output(first)?, output(second)?),
            [first, second, third] => {
                (config[first], config[second], config[third]) = (output(first)?, output(second)?, output(third)?)
            }
            _ => return None,
        }
        mark.rules = SmallVec::from_buf_and_len([*id; 8], 1);
        (mark.place, mark.thread) = (place, None);
        return Some(());
    }
    None
}
