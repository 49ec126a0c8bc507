//! Says why nothing applies, or why one rule does not.

use std::rc::Rc;

use super::Thread;
use super::derivation::{Derivation, Site, Why};
use super::matching::{Slots, matches};
use super::operations::Fault;
use super::prove::Prover;
use crate::limits::Limit;
use crate::rules::print::{Detail, Filling, Printer};
use crate::rules::{
    Builtin, Condition, Expr, JudgementId, Message, MessagePart, Requirement, Rule, RuleId, SLOTS, View, typeset,
};
use crate::term::{Head, Place, Symbol, Term};

#[derive(Debug)]
pub struct Stuck {
    /// The term that cannot be reduced, or has no type.
    pub redex: Term,
    pub thread: Option<Thread>,
    /// The rule that came closest.
    pub closest: Option<RuleId>,
    /// Which part of that rule failed, in words.
    pub reason: String,
    /// The premise that failed, with its values, unless the reason already quotes it.
    pub premise: Option<String>,
    /// The variable that a store was asked for and lacks.
    pub unset: Option<Symbol>,
    /// The derivation, as far as it goes.
    pub attempt: Option<Rc<Derivation>>,
    /// Every redex at which a rule came close.
    pub failed_at: Vec<Place>,
}

/// Why `config`, or one thread of it, takes no step.
pub fn why_stuck(view: &View, config: &[Term], thread: Option<Thread>) -> Result<Stuck, Limit> {
    let mut prover = Prover::new(view, thread);
    let attempt = prover.root(JudgementId::STEP, config)?.closest;
    Ok(Stuck::new(view, config[0].top(), attempt, prover.failed_at))
}

/// Why a rule does not conclude what `instance` does. None if it could.
pub fn why_not(view: &View, id: RuleId, instance: &Derivation) -> Option<String> {
    let judgement = view.rule(instance.rule).conclusion.judgement;
    let inputs: Vec<&Term> = instance.inputs.iter().collect();
    let rule = view.rule(id);
    if rule.conclusion.judgement != judgement {
        let subject =
            Filling::blank(rule).term(rule.conclusion.inputs[view.judgement(rule.conclusion.judgement).subject].top());
        let printer = Printer::new(view);
        return Some(format!(
            "`{}` does not have the form `{}`",
            printer.brief(instance.redex()),
            printer.brief(&subject)
        ));
    }
    let attempt = Prover::new(view, None).by_rules(judgement, &[id], &inputs, false).ok()?.closest?;
    Some(reason(view, attempt.axiom(view)))
}

impl Stuck {
    pub(super) fn new(view: &View, subject: &Term, attempt: Option<Rc<Derivation>>, failed_at: Vec<Place>) -> Stuck {
        let thread = attempt.as_ref().and_then(|attempt| attempt.thread);
        let mut stuck = Stuck {
            redex: subject.clone(),
            thread,
            closest: None,
            reason: String::new(),
            premise: None,
            unset: None,
            attempt: attempt.clone(),
            failed_at,
        };
        let failed = attempt.as_ref().map(|attempt| attempt.axiom(view));
        match failed.map(|failed| (failed, failed.failure.as_ref().map(|failure| &failure.why))) {
            Some((failed, Some(Why::NoRule(subject)))) if view.rule(failed.rule).tags.quiet => {
                stuck.redex = subject.clone()
            }
            Some((failed, _)) => {
                (stuck.redex, stuck.closest) = (failed.redex().clone(), Some(failed.rule));
                (stuck.reason, stuck.unset) = (reason(view, failed), unset(view.rule(failed.rule), failed));
                stuck.premise = failed_premise(view, failed).filter(|premise| !stuck.reason.contains(premise));
            }
            None => {}
        }
        if stuck.closest.is_none() {
            stuck.reason = format!("no rule is about `{}`", Printer::new(view).brief(&stuck.redex));
        }
        stuck
    }
}

fn failed_premise(view: &View, failed: &Derivation) -> Option<String> {
    let Site::Premise(index) = failed.failure.as_ref()?.site else { return None };
    let rule = view.rule(failed.rule);
    let filling = Filling::of(view, rule, &failed.bindings, false);
    Some(Printer::new(view).premise(&rule.premises[index], &filling, Detail::new(12)).to_string())
}

fn reason(view: &View, failed: &Derivation) -> String {
    let (printer, rule) = (Printer::new(view), view.rule(failed.rule));
    let Some(failure) = &failed.failure else { return String::new() };
    let premise = match failure.site {
        Site::Inputs => return describe_mismatch(printer, rule, failed),
        Site::Premise(index) => Some(&rule.premises[index]),
        Site::Outputs => None,
    };
    if let Some(message) = premise.map_or(&rule.otherwise, |premise| &premise.otherwise) {
        return say(printer, rule, message, &failed.bindings);
    }
    let part = failed_premise(view, failed).map_or("the conclusion".to_owned(), |premise| format!("`{premise}`"));
    let judgement = premise.and_then(|premise| match &premise.requirement {
        Requirement::Claim(claim) => Some(view.judgement(claim.judgement)).filter(|judgement| !judgement.is_helper()),
        Requirement::Condition(_) => None,
    });
    match &failure.why {
        Why::Undefined(Fault::DivisionByZero) => "division by zero".to_owned(),
        Why::Undefined(Fault::Infinite) => "the result is too large for a float: it would be infinite".to_owned(),
        Why::Undefined(Fault::NoEntry) => format!("{part} looks up a key that has no value"),
        Why::Undefined(_) => format!("an operation in {part} has an operand of the wrong kind"),
        Why::NoRule(subject) if judgement.is_some_and(|judgement| judgement.is_step()) => {
            format!("`{}` takes no step", printer.brief(subject))
        }
        Why::NoRule(subject) if judgement.is_some() => format!("no rule is about `{}`", printer.brief(subject)),
        Why::False | Why::NoRule(_) | Why::Above => format!("{part} does not hold"),
    }
}

fn say(printer: Printer<'_>, rule: &Rule, message: &Message, bindings: &[Term]) -> String {
    let parts = message.0.iter().map(|part| match part {
        MessagePart::Words(words) => words.clone(),
        MessagePart::Value(slot) => format!(
            "`{}`",
            bindings.get(*slot).map_or_else(|| typeset(&rule.metavariables[*slot].name), |value| printer.brief(value))
        ),
    });
    parts.collect()
}

fn describe_mismatch(printer: Printer<'_>, rule: &Rule, failed: &Derivation) -> String {
    let inputs: Vec<&Term> = failed.inputs.iter().collect();
    let Some(Mismatch { pattern, term, .. }) = mismatch(&rule.conclusion.inputs, &inputs, &mut [failed.redex(); SLOTS])
    else {
        return String::new();
    };
    let wanted = Filling::blank(rule).term(pattern);
    let found =
        if term.head() == Head::NIL { "an empty list".to_owned() } else { format!("`{}`", printer.brief(term)) };
    match (pattern, pattern.slot().and_then(|slot| rule.metavariables[slot].sort)) {
        (Expr::Bind(..), Some(sort)) => format!("{found} is not {}", printer.view.signature.sort(sort).description),
        _ if pattern.parts().is_empty() => format!("{found} is not `{}`", printer.brief(&wanted)),
        _ => format!("{found} does not have the form `{}`", printer.brief(&wanted)),
    }
}

/// The name that a failed lookup in a store asked for.
fn unset(rule: &Rule, failed: &Derivation) -> Option<Symbol> {
    let failure = failed.failure.as_ref().filter(|failure| matches!(failure.why, Why::Undefined(Fault::NoEntry)))?;
    let Site::Premise(index) = failure.site else { return None };
    let Requirement::Condition(Condition::Equation { value: Expr::Operation(Builtin::Lookup, parts), .. }) =
        &rule.premises[index].requirement
    else {
        return None;
    };
    failed.bindings.get(parts[1].slot()?)?.as_name()
}

pub(super) struct Mismatch<'p, 't> {
    pattern: &'p Expr,
    term: &'t Term,
    /// How many nodes matched before it.
    pub progress: usize,
}

/// The first place at which patterns and terms part.
pub(super) fn mismatch<'p, 't>(
    patterns: &'p [Expr],
    terms: &[&'t Term],
    slots: &mut Slots<'t>,
) -> Option<Mismatch<'p, 't>> {
    let mut pending: Vec<(&Expr, &Term)> = patterns.iter().zip(terms.iter().copied()).rev().collect();
    let mut progress = 0;
    while let Some((pattern, term)) = pending.pop() {
        match pattern {
            Expr::Node { head, parts, .. } if *head == term.head() => {
                pending.extend(parts.iter().zip(term.arguments()).rev())
            }
            _ if matches(pattern, term, slots) => {}
            _ => return Some(Mismatch { pattern, term, progress }),
        }
        progress += 1;
    }
    None
}
