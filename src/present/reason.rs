//! Why nothing applies, or why one rule does not, in words.

use super::filling::Filling;
use super::fold::Detail;
use super::printer::Printer;
use crate::engine::{Derivation, Fault, Semantics, Site, Stuck, Why, attempt};
use crate::rules::{Expr, Message, MessagePart, Requirement, Rule, RuleId, View};
use crate::syntax::{Builtin, typeset};
use crate::term::{Head, Key, Symbol, Term};

/// Which part of the closest rule failed.
pub fn of_stuck(view: &View, stuck: &Stuck) -> String {
    match stuck.failed() {
        Some(failed) => of_failure(view, failed),
        None => format!("no rule is about `{}`", Printer::new(view).brief(&stuck.redex)),
    }
}

/// Why a rule does not conclude what `instance` does, in the rule's own letters, so that it does not say what the
/// redex is. None if it could.
pub fn objection(view: &Semantics, id: RuleId, instance: &Derivation) -> Option<String> {
    let (rule, printer) = (view.rule(id), Printer::new(view));
    let blank = Filling::blank(view, rule);
    let subject = rule.conclusion.inputs[view.judgement(rule.conclusion.judgement).subject].top();
    let misfit = format!("the redex does not have the form `{}`", printer.brief(&blank.term(subject)));
    if rule.conclusion.judgement != view.rule(instance.rule).conclusion.judgement {
        return Some(misfit);
    }
    let failed = attempt(view, id, &instance.inputs)?;
    Some(match failed.failure.as_ref().map(|failure| (failure.site, &failure.why)) {
        Some((Site::Premise(index), _)) => {
            format!(
                "its premise `{}` does not hold",
                printer.premise(&rule.premises[index], &blank, &mut |term, _| term)
            )
        }
        Some((_, Why::Mismatch { pattern, .. })) if pattern != subject => {
            let wanted = printer.brief(&blank.term(pattern));
            match blank.sort(pattern).map(|sort| &view.signature.sort(sort).description) {
                Some(description) => format!("what stands for `{wanted}` is not {description}"),
                None => format!("it needs `{wanted}`, and something else stands there"),
            }
        }
        Some((Site::Outputs, _)) => "its result is not defined".to_owned(),
        _ => misfit,
    })
}

/// Why a rule does not conclude what `instance` does. None if it could.
pub fn why_not(view: &Semantics, id: RuleId, instance: &Derivation) -> Option<String> {
    let rule = view.rule(id);
    if rule.conclusion.judgement == view.rule(instance.rule).conclusion.judgement {
        return Some(of_failure(view, attempt(view, id, &instance.inputs)?.axiom()));
    }
    let subject = rule.conclusion.inputs[view.judgement(rule.conclusion.judgement).subject].top();
    let (printer, wanted) = (Printer::new(view), Filling::blank(view, rule).term(subject));
    Some(format!("`{}` does not have the form `{}`", printer.brief(instance.redex()), printer.brief(&wanted)))
}

/// The premise that failed, with its values.
pub fn failed_premise(view: &View, failed: &Derivation) -> Option<String> {
    let Site::Premise(index) = failed.failure.as_ref()?.site else { return None };
    let rule = view.rule(failed.rule);
    let filling = Filling::of(view, rule, &failed.bindings, false);
    Some(
        Printer::new(view)
            .premise(&rule.premises[index], &filling, &mut |term, _| Detail::new(12).fold(&term))
            .to_string(),
    )
}

pub fn of_failure(view: &View, failed: &Derivation) -> String {
    let (printer, rule) = (Printer::new(view), view.rule(failed.rule));
    let Some(failure) = &failed.failure else { return String::new() };
    if let Why::Mismatch { pattern, term } = &failure.why {
        return mismatch(printer, rule, pattern, term);
    }
    let premise = match failure.site {
        Site::Premise(index) => Some(&rule.premises[index]),
        Site::Inputs | Site::Outputs => None,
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
        Why::Call { .. } => of_call(view, failed),
        Why::Undefined(Fault::NoEntry) if let Some(name) = unset(view, failed) => {
            format!("`{}` has no value", name.text())
        }
        Why::Undefined(Fault::DivisionByZero) => "division by zero".to_owned(),
        Why::Undefined(Fault::Infinite) => "the result is too large for a float: it would be infinite".to_owned(),
        Why::Undefined(Fault::NoEntry) => format!("{part} looks up a key that has no value"),
        Why::Undefined(_) => format!("an operation in {part} has an operand of the wrong kind"),
        Why::NoRule(subject) if judgement.is_some_and(|judgement| judgement.is_step()) => {
            format!("`{}` takes no step", printer.brief(subject))
        }
        Why::NoRule(subject) if judgement.is_some() => format!("no rule is about `{}`", printer.brief(subject)),
        _ => format!("{part} does not hold"),
    }
}

/// The attempts at the equations of functions, from the outermost call that has no value inwards.
fn inner_attempts(failed: &Derivation) -> impl Iterator<Item = &Derivation> {
    std::iter::successors(Some(failed), |failed| match &failed.failure.as_ref()?.why {
        Why::Call { attempt, .. } => attempt.as_deref(),
        _ => None,
    })
}

fn of_call(view: &View, failed: &Derivation) -> String {
    let innermost = inner_attempts(failed).last().unwrap_or(failed);
    let Some(Why::Call { function, inputs, .. }) = innermost.failure.as_ref().map(|failure| &failure.why) else {
        return of_failure(view, innermost);
    };
    let call = Term::made(view.judgement(*function).function().unwrap_or(Head::NIL), inputs.iter().cloned());
    format!("no equation gives `{}` a value", Printer::new(view).brief(&call))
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

fn mismatch(printer: Printer<'_>, rule: &Rule, pattern: &Expr, term: &Term) -> String {
    let wanted = Filling::blank(printer.view, rule).term(pattern);
    let found =
        if term.head() == Head::NIL { "an empty list".to_owned() } else { format!("`{}`", printer.brief(term)) };
    match (pattern, pattern.slot().and_then(|slot| rule.metavariables[slot].sort)) {
        (Expr::Bind { .. }, Some(sort)) => format!("{found} is not {}", printer.view.signature.sort(sort).description),
        _ if pattern.parts().is_empty() => format!("{found} is not `{}`", printer.brief(&wanted)),
        _ => format!("{found} does not have the form `{}`", printer.brief(&wanted)),
    }
}

pub fn unset(view: &View, failed: &Derivation) -> Option<Symbol> {
    let failed = inner_attempts(failed).last()?;
    let failure = failed.failure.as_ref().filter(|failure| matches!(failure.why, Why::Undefined(Fault::NoEntry)))?;
    let rule = view.rule(failed.rule);
    let computed = match failure.site {
        Site::Premise(index) if let Requirement::Condition(condition) = &rule.premises[index].requirement => {
            std::slice::from_ref(condition.built())
        }
        Site::Outputs => &rule.conclusion.outputs,
        _ => return None,
    };
    let value = |expr: &Expr| failed.bindings.get(expr.slot()?);
    computed.iter().flat_map(Expr::within).find_map(|expr| match expr {
        Expr::Operation(Builtin::Lookup, parts) => value(&parts[1])?.as_name().filter(|name| {
            value(&parts[0]).and_then(Term::as_map).is_none_or(|map| map.get(Key::Name(*name)).is_none())
        }),
        _ => None,
    })
}

/// The variable that a rule failed for want of, with the names that it did know.
pub fn unknown(view: &View, failed: &Derivation) -> Option<(Symbol, Vec<Symbol>)> {
    let (innermost, rule) = (inner_attempts(failed).last()?, view.rule(failed.rule));
    let parts = failed.inputs.iter().chain(&innermost.bindings).flat_map(|input| input.items().chain([input]));
    let keys = parts.filter_map(Term::as_map).flat_map(|map| map.iter().map(|(key, _)| key));
    let known: Vec<Symbol> = keys.filter_map(|key| if let Key::Name(name) = key { Some(name) } else { None }).collect();
    let complained_of = || {
        let Site::Premise(index) = failed.failure.as_ref()?.site else { return None };
        rule.premises[index].otherwise.as_ref()?.0.iter().find_map(|part| match part {
            MessagePart::Value(slot) => Some(failed.bindings.get(*slot)?.as_name()),
            MessagePart::Words(_) => None,
        })?
    };
    let name = unset(view, failed).or_else(complained_of).filter(|name| !known.contains(name))?;
    Some((name, known))
}
