//! A question about the next step: which rule does its work?

use super::reason::why_not;
use crate::engine::{Derivation, Semantics};
use crate::rules::RuleId;
use crate::term::mix;
use crate::trace::Run;

const OPTIONS: usize = 4;

pub struct Answer {
    pub rule: RuleId,
    /// Why the rule does not apply here. None for the right answer.
    pub objection: Option<String>,
}

/// The right rule among a few plausible ones: those for the same construct, then those for the same
/// sort of term, and then those nearest to it in the file.
pub fn answers(run: &Run, derivation: &Derivation) -> Vec<Answer> {
    let view: &Semantics = &run.view;
    let axiom = derivation.axiom();
    let concluded = view.rule(axiom.rule).conclusion.judgement;
    let same_construct = view.rules_about(concluded, &axiom.inputs);
    // A rule that is part of any possible step would not be a wrong answer.
    let choices = run.choices(16).derivations;
    let in_use: Vec<RuleId> = choices
        .iter()
        .map(AsRef::as_ref)
        .chain([derivation])
        .flat_map(Derivation::nodes)
        .map(|node| node.rule)
        .collect();
    let mut others: Vec<_> = view.rules().filter(|(id, rule)| !rule.tags.quiet && !in_use.contains(id)).collect();
    let sort = view.signature.constructor(axiom.redex().head()).sort.map(|sort| view.signature.sort(sort).heads);
    others.sort_by_key(|(id, rule)| {
        let subject = rule.conclusion.inputs[view.judgement(rule.conclusion.judgement).subject].top();
        let is_same_construct = rule.conclusion.judgement == concluded && same_construct.contains(id);
        (
            !is_same_construct,
            sort.is_some_and(|heads| !heads.meets(subject.heads(&view.signature))),
            id.abs_diff(axiom.rule),
        )
    });
    let wrong =
        others.iter().filter_map(|(id, _)| Some(Answer { rule: *id, objection: Some(why_not(view, *id, axiom)?) }));
    let mut answers: Vec<Answer> =
        wrong.take(OPTIONS - 1).chain([Answer { rule: axiom.rule, objection: None }]).collect();
    // File order would put the right answer in the middle of its neighbours.
    answers.sort_by_key(|answer| mix(answer.rule.into(), run.steps));
    answers
}
