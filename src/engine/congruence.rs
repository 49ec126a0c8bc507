//! Recognises the rules that only pass a step on to one argument of their subject.

use super::code::{Action, Build, Check, Congruence, Handover, Others, Path, Stage};
use super::flow::{Flow, Spot};
use crate::rules::{Expr, JudgementId, Premise, Requirement, Rule, RuleId, View};
use crate::term::{Head, HeadSet};

impl Congruence {
    /// None too if some rule for the same constructor looks at more than the heads of its arguments, since then
    /// a step further in could change which rule comes first.
    pub fn of(view: &View, flow: &Flow, rule: &Rule, stages: &[Stage]) -> Option<Congruence> {
        let ([premise, conclusion], Expr::Node { head, parts, .. }) = (stages, &rule.conclusion.inputs[0]) else {
            return None;
        };
        let (Action::Call(JudgementId::STEP, inputs), Action::Conclude(outputs)) =
            (&premise.action, &conclusion.action)
        else {
            return None;
        };
        let (subject, others) = (Path::subject(0), 0..rule.conclusion.inputs.len() - 1);
        let is_read = |built: &Build, path: &Path| matches!(built, Build::Read(read) if read == path);
        let is_all_of = |terms: &Handover, row| matches!(&terms.others, Others::Shared(from, range) if *range == others && (*from == row || range.is_empty()));
        let argument = (0..parts.len()).find(|index| is_read(&inputs.subject, &subject.then(*index)))?;
        let rebuilt = match &outputs.subject {
            Build::Pair(built, parts) if built == head => &parts[..],
            Build::Node { head: built, parts, origin: None } if built == head => parts,
            _ => return None,
        };
        let source = |index| if index == argument { Path::subject(1) } else { subject.then(index) };
        let of_other = |check: &Check| match check {
            Check::Member(path, sort) => {
                (0..parts.len()).find(|index| *index != argument && *path == subject.then(*index)).zip(Some(*sort))
            }
            _ => None,
        };
        let mut congruence = Congruence {
            others: premise.checks.iter().map(of_other).collect::<Option<_>>()?,
            argument,
            heads: Box::new(HeadSet::ALL),
            allows_changes: true,
        };
        for check in &conclusion.checks {
            match check {
                Check::Head(test) if test.path == Path::subject(1) => congruence.heads.clone_from(&test.heads),
                Check::Unchanged(1, range, 0, first) if range.start == *first => congruence.allows_changes = false,
                _ => return None,
            }
        }
        congruence.allows_changes &= is_all_of(outputs, 1);
        let is_shallow = |(_, rival): (RuleId, &Rule)| {
            !rival.conclusion.inputs[0].heads(&view.signature).contains(*head)
                || looks_only_near_the_top(view, flow, rival)
        };
        (rule.conclusion.judgement == JudgementId::STEP
            && *head != Head::CONS
            && is_all_of(inputs, 0)
            && rebuilt.iter().enumerate().all(|(index, part)| is_read(part, &source(index)))
            && passes_others(&outputs.others, others.len())
            && view.rules_for(JudgementId::STEP).all(is_shallow))
        .then_some(congruence)
    }
}

/// Whether the decision tree tests nothing for a rule but the heads of its subject and of that one's arguments.
fn looks_only_near_the_top(view: &View, flow: &Flow, rule: &Rule) -> bool {
    let takes_any = |spot, pattern: &Expr| {
        pattern.parts().is_empty() && flow.heads_at(view, spot).is_within(pattern.heads(&view.signature))
    };
    let is_flat = |pattern: &Expr| match pattern {
        Expr::Node { head, parts, .. } => {
            parts.iter().enumerate().all(|(index, part)| takes_any(Spot::Argument(*head, index), part))
        }
        _ => pattern.parts().is_empty(),
    };
    let inputs = &rule.conclusion.inputs;
    let steps_a_component = |premise: &Premise| match &premise.requirement {
        Requirement::Claim(claim) => {
            let subject = claim.inputs[view.judgement(claim.judgement).subject].slot();
            subject.is_some() && inputs[1..].iter().any(|input| input.slot() == subject)
        }
        Requirement::Condition(_) => false,
    };
    !matches!(inputs[0], Expr::Split(..))
        && inputs[0].parts().iter().all(is_flat)
        && inputs
            .iter()
            .enumerate()
            .skip(1)
            .all(|(position, input)| takes_any(Spot::of(view, JudgementId::STEP, position, true), input))
        && !rule.premises.first().is_some_and(steps_a_component)
}

/// Whether each of the other outputs is the premise's, or the rule's own input, in the same position.
fn passes_others(others: &Others, count: usize) -> bool {
    let is_in_place = |index, path: &Path| path.as_other().is_some_and(|(_, other)| other == index);
    match others {
        Others::Shared(_, range) => *range == (0..count),
        Others::Patched(_, range, index, Build::Read(path)) => *range == (0..count) && is_in_place(*index, path),
        Others::Patched(..) => false,
        Others::Listed(paths) => paths.iter().enumerate().all(|(index, path)| is_in_place(index, path)),
    }
}
