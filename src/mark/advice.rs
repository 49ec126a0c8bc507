//! Why a line is not the step that the rules take, in words that do not give the right line away.

use super::difference::{Difference, are_same, differences};
use super::reading::Reader;
use crate::engine::Derivation;
use crate::limits::deep;
use crate::present::sheet::{Printed, where_clause};
use crate::present::{Printer, reason};
use crate::rules::{Requirement, Role, Rule, View};
use crate::source::{Diagnostic, Span};
use crate::term::{Head, Term};

/// How many differences are looked at, to tell which step is nearest.
pub const MOST_DIFFERENCES: usize = 16;
/// How many nodes are looked at in search of a part.
const SEARCH: usize = 100_000;

pub fn quoted(view: &View, term: &Term) -> String {
    format!("`{}`", Printer::new(view).brief(term))
}

/// A rule as the sheet has it, on one line.
pub fn recited(view: &View, rule: &Rule) -> Vec<String> {
    let Printed { premises, conclusion } = Printed::of(Printer::new(view), rule);
    let formula = format!("{conclusion} {}", where_clause(&premises));
    let sentence =
        (!rule.sentence.is_empty()).then(|| format!("{} says: {}", rule.name, rule.sentence.trim_end_matches('.')));
    sentence.into_iter().chain([format!("{} is {}", rule.name, formula.trim_end())]).collect()
}

/// The smallest written part around a difference.
pub fn pointer(reader: &Reader<'_>, difference: &Difference, within: Span) -> Span {
    difference.places.iter().rev().find_map(|place| reader.span_of(*place, within)).unwrap_or(within)
}

/// What is amiss with a part, where `source` is what the right one comes from: "the program", "what ADD gives".
pub fn contrast(view: &View, difference: &Difference, source: &str) -> String {
    let Difference { written, real, key, .. } = difference;
    let (is_lacking, is_extra, own) =
        (written.head() == Head::ABSENT, real.head() == Head::ABSENT, quoted(view, written));
    // A number for a key is a thread's or a cell's, and says less than the part itself.
    match key.filter(|key| key.term().as_int().is_none() || is_lacking || is_extra) {
        _ if difference.is_capture => format!(
            "{own} is captured here: it has come under a binder of the same name, which has to be renamed first"
        ),
        Some(key) if is_lacking => format!("`{key}` is missing here, though it is in {source}"),
        Some(key) if is_extra => format!("`{key}` is not in {source}"),
        Some(key) => format!("{own} for `{key}` does not match {source}"),
        None if is_lacking => format!("a part of {source} is missing here"),
        None if is_extra => format!("{own} is not in {source}"),
        None => format!("{own} does not match {source}"),
    }
}

/// What is wrong with `written`, given the step from the line before that comes nearest to it.
pub fn of_step(reader: &Reader<'_>, step: &Derivation, written: &[Term], span: Span) -> Diagnostic {
    let (view, page, signature) = (reader.view, reader.page, &reader.view.signature);
    let (before, real, axiom) = (&step.inputs, &step.outputs, step.axiom());
    let (rule, redex) = (view.rule(axiom.rule), quoted(view, axiom.redex()));
    let by_rule = |span, message: String| {
        page.error(span, message).hint(format!("the step is taken at {redex}")).hints(recited(view, rule))
    };
    let is_bare = |config: &[Term]| config[0].head() == Head::ABSENT;
    if are_same(signature, written, before) {
        return by_rule(span, "this is the same as the line before, and a step has to change it".to_owned());
    }
    if is_bare(written) != is_bare(real) {
        let still = if is_bare(real) { "leaves nothing to run" } else { "still leaves something to run" };
        return by_rule(span, format!("this step {still}"));
    }
    let found = differences(signature, written, real, MOST_DIFFERENCES);
    let Some(difference) = found.iter().find(|difference| difference.is_capture).or(found.first()) else {
        return by_rule(span, format!("this is not what {} gives", rule.name));
    };
    let changes = differences(signature, &written[..1], &before[..1], MOST_DIFFERENCES);
    let is_elsewhere = |change: &Difference| {
        change.real.head() != Head::ABSENT && !holds(&change.real, axiom.redex()) && !holds(axiom.redex(), &change.real)
    };
    if let Some(change) =
        changes.first().filter(|_| view.components[0].role != Role::Control && changes.iter().all(is_elsewhere))
    {
        let message = format!("no step can be taken at {} here", quoted(view, &change.real));
        return page
            .error(pointer(reader, change, span), message)
            .hints(barrier(reader, step, &change.real))
            .hint(format!("the rules take their step at {redex}"));
    }
    let (position, name) = (difference.position, &view.components[difference.position].name);
    let part = |config: &'_ [Term]| -> Term {
        let entry = difference
            .key
            .zip(config[position].as_map())
            .map(|(key, map)| map.get(key).unwrap_or(&Term::ABSENT).clone());
        entry.unwrap_or_else(|| config[position].clone())
    };
    let subject = difference
        .key
        .filter(|_| before[position].as_map().is_some())
        .map_or(format!("the {name}"), |key| format!("`{key}` in the {name}"));
    let is_bystander = difference.written.head() != Head::ABSENT
        && holds(&before[0], &difference.real)
        && !holds(axiom.redex(), &difference.real)
        && !holds(&difference.real, axiom.redex());
    let message = match () {
        _ if position == 0 && is_bystander && !difference.is_capture => {
            format!(
                "{} does not match the line before, and the step does not touch this part",
                quoted(view, &difference.written)
            )
        }
        _ if position == 0 || difference.is_capture => contrast(view, difference, &format!("what {} gives", rule.name)),
        _ if before[position] == real[position] => {
            format!("{} leaves the {name} as it is, and this line changes it", rule.name)
        }
        _ if part(before) == part(real) => format!("{} leaves {subject} as it is, and this line does not", rule.name),
        _ if part(before) == part(written) => format!("{} changes {subject}, and this line does not", rule.name),
        _ => contrast(view, difference, &format!("the {name} that {} leaves", rule.name)),
    };
    by_rule(pointer(reader, difference, span), message)
}

/// Whether `part` is in `whole`: that very copy, and not another like it.
fn holds(whole: &Term, part: &Term) -> bool {
    fn find(whole: &Term, part: &Term, budget: &mut usize) -> bool {
        *budget = budget.saturating_sub(1);
        let values = whole.as_map().into_iter().flat_map(|map| map.iter().map(|(_, value)| value));
        whole.place() == part.place() && whole == part
            || *budget > 0 && whole.arguments().iter().chain(values).any(|inner| deep(|| find(inner, part, budget)))
    }
    find(whole, part, &mut { SEARCH })
}

/// Why no rule takes the step down to `part`, at the place where the way to it leaves the way to the redex.
fn barrier(reader: &Reader<'_>, step: &Derivation, part: &Term) -> Option<String> {
    let view = reader.view;
    let subject =
        |node: &'_ Derivation| node.inputs[view.judgement(view.rule(node.rule).conclusion.judgement).subject].clone();
    let fork = step.spine().take_while(|node| holds(&subject(node), part)).last()?;
    let (whole, judgement) = (subject(fork), view.rule(fork.rule).conclusion.judgement);
    let index = whole
        .arguments()
        .iter()
        .position(|argument| holds(argument, part))
        .filter(|_| view.rule(fork.rule).hole().is_none())?;
    let steps_inside = |rule: &Rule| {
        let slot =
            rule.conclusion.inputs[view.judgement(judgement).subject].parts().get(index).and_then(|part| part.slot());
        rule.premises.iter().any(|premise| match &premise.requirement {
            Requirement::Claim(claim) => {
                slot.is_some() && claim.inputs[view.judgement(claim.judgement).subject].slot() == slot
            }
            Requirement::Condition(_) => false,
        })
    };
    let operand = quoted(view, whole.argument(index));
    match view.rules_about(judgement, &fork.inputs).into_iter().find(|id| steps_inside(view.rule(*id))) {
        Some(id) => Some(format!(
            "{} would take a step in {operand}, but {}",
            view.rule(id).name,
            reason::why_not(view, id, fork)?
        )),
        None => Some(format!("no rule for {} takes a step inside {operand}", quoted(view, &whole))),
    }
}
