//! A question about the next step: which rule does its work?

use super::reason::objection;
use crate::engine::{Derivation, Semantics, Site, attempt};
use crate::rules::{Expr, Requirement, Rule, RuleId, View};
use crate::term::{Head, mix};
use crate::trace::Run;

const OPTIONS: usize = 4;
/// How many of the steps to come are looked at, and how many of the terms around the redex.
const NEAR: usize = 12;

pub struct Answer {
    pub rule: RuleId,
    /// Why the rule does not apply here. None for the right answer.
    pub objection: Option<String>,
}

/// The right rule among those that come nearest to applying: first those that fail only in a premise, then those for
/// the same construct, then those that wait for this step to be taken, and then the axioms that are most like it.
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
    let (subject, right) = (view.judgement(concluded).subject, view.rule(axiom.rule));
    let sort = view.signature.constructor(axiom.redex().head()).sort.map(|sort| view.signature.sort(sort).heads);
    let (shape, waiting) = (shape_of(right), waiting(run, derivation));
    let turn = |id: RuleId| waiting.iter().position(|(rule, _)| *rule == id);
    others.sort_by_cached_key(|(id, rule)| {
        let is_rival = rule.conclusion.judgement == concluded;
        let is_same_construct = is_rival && same_construct.contains(id);
        let failed = is_same_construct.then(|| attempt(view, *id, &axiom.inputs)).flatten();
        let fits =
            failed.is_some_and(|failed| failed.failure.as_ref().is_some_and(|failure| failure.site != Site::Inputs));
        let pattern = rule.conclusion.inputs.get(subject).map(Expr::top);
        let is_same_sort = sort.zip(pattern).is_none_or(|(heads, pattern)| heads.meets(pattern.heads(&view.signature)));
        let own = shape_of(rule);
        let unlike = own.iter().filter(|part| !shape.contains(part)).count() + 2 * own.len().abs_diff(shape.len());
        let is_congruence = passes_on(view, rule);
        let turn = turn(*id).unwrap_or(usize::MAX);
        (is_congruence, !fits, !is_same_construct, turn, !(is_rival && is_same_sort), unlike, id.abs_diff(axiom.rule))
    });
    // One congruence rule for the same construct is a fair question. More would leave the only axiom standing out.
    if let Some(index) = others.iter().position(|(id, rule)| same_construct.contains(id) && passes_on(view, rule)) {
        let rule = others.remove(index);
        others.insert(index.min(OPTIONS - 2), rule);
    }
    let wrong = others.iter().filter_map(|(id, _)| {
        let about = turn(*id).filter(|_| !same_construct.contains(id)).map_or(axiom, |turn| waiting[turn].1);
        Some(Answer { rule: *id, objection: Some(objection(view, *id, about)?) })
    });
    let mut answers: Vec<Answer> =
        wrong.take(OPTIONS - 1).chain([Answer { rule: axiom.rule, objection: None }]).collect();
    // File order would put the right answer in the middle of its neighbours.
    answers.sort_by_key(|answer| mix(answer.rule.into(), run.steps));
    answers
}

/// The rules that a class is tempted to use too early, each with the instance that it is to be tried against: those
/// of the steps that follow, and then any others for the terms around the redex.
fn waiting<'d>(run: &Run, derivation: &'d Derivation) -> Vec<(RuleId, &'d Derivation)> {
    let (view, spine) = (&run.view, derivation.spine().collect::<Vec<_>>());
    let about = |instance: &'d Derivation| {
        let rules = view.rules_about(view.rule(instance.rule).conclusion.judgement, &instance.inputs);
        rules.into_iter().map(move |rule| (rule, instance))
    };
    let around: Vec<_> = spine.iter().rev().skip(1).take(NEAR).copied().flat_map(about).collect();
    let (mut later, mut coming) = (run.clone(), Vec::new());
    while coming.len() < NEAR && later.advance().is_ok() {
        coming.extend(later.last.as_ref().map(|mark| mark.axiom));
    }
    let tried =
        |rule: RuleId| around.iter().find(|(own, _)| *own == rule).copied().unwrap_or((rule, derivation.axiom()));
    coming.into_iter().map(tried).chain(around.iter().copied()).collect()
}

/// The constructors in the terms that a rule matches.
fn shape_of(rule: &Rule) -> Vec<Head> {
    let exprs = rule.conclusion.inputs.iter().flat_map(Expr::within);
    exprs.filter_map(|expr| if let Expr::Node { head, .. } = expr { Some(*head) } else { None }).collect()
}

/// Whether a rule leaves the work to a step in its premises.
fn passes_on(view: &View, rule: &Rule) -> bool {
    let is_step = |requirement: &Requirement| matches!(requirement, Requirement::Claim(claim) if view.judgement(claim.judgement).is_step());
    rule.premises.iter().any(|premise| is_step(&premise.requirement))
}
