//! Rules that can be run, but that no one is likely to have meant.

use super::draft::Section;
use super::id::{ClauseKind, JudgementId};
use super::rule::{Expr, Rule};
use super::view::{View, ViewKind};
use crate::source::{Diagnostic, Severity, Span};
use crate::syntax::{Constructor, Parameter, Signature, SortId};
use crate::term::Head;

pub fn doubts<'r>(
    view: &View,
    earlier: &[Rule],
    clauses: impl Iterator<Item = &'r Rule>,
    rule: &Rule,
    conclusion: Span,
) -> Option<Diagnostic> {
    let claim = &rule.conclusion;
    let judgement = view.judgement(claim.judgement);
    let mut finals =
        clauses.filter(|clause| clause.conclusion.judgement == JudgementId::FINAL && clause.premises.is_empty());
    // With premises, a rule that merely could match a final configuration may never apply to one.
    let reaches = if rule.premises.is_empty() { overlaps } else { covers };
    let signature = &view.signature;
    let (fault, hint) =
        if judgement.is_symmetric() && all(signature, &claim.inputs[judgement.subject..], &claim.outputs, same) {
            ("steps a term to itself", "a run that takes this step takes it for ever")
        } else if judgement.is_step()
            && claim.judgement == JudgementId::STEP
            && finals.any(|clause| all(signature, &clause.conclusion.inputs, &claim.inputs, reaches))
        {
            ("steps a final configuration", "a run is done when it gets there, so the step is never taken")
        } else {
            return misspelt_replacement(view, earlier, rule, conclusion);
        };
    Some(
        Diagnostic::error(&rule.source, conclusion, format!("rule {} {fault}", rule.name))
            .hint(hint)
            .severity(Severity::Warning),
    )
}

/// A new rule that is one letter from an old one in name, and matches just what that does.
fn misspelt_replacement(view: &View, earlier: &[Rule], rule: &Rule, conclusion: Span) -> Option<Diagnostic> {
    let is_twin = |old: &&Rule| {
        let (new, known) = (&rule.conclusion, &old.conclusion);
        let is_slip =
            strsim::osa_distance(&old.name, &rule.name) == 1 && old.name.chars().last() == rule.name.chars().last();
        is_slip
            && !old.changed
            && new.judgement == known.judgement
            && all(&view.signature, &new.inputs, &known.inputs, covers)
            && all(&view.signature, &known.inputs, &new.inputs, covers)
    };
    let is_new = rule.changed && earlier.iter().all(|old| old.name != rule.name);
    let old = earlier.iter().filter(|_| is_new).find(is_twin)?;
    let doubt = Diagnostic::error(
        &rule.source,
        conclusion,
        format!("rule {} is new, so {} still goes first", rule.name, old.name),
    );
    Some(doubt.hint(format!("did you mean to replace `{}`?", old.name)).severity(Severity::Warning))
}

type Relation = fn(&Signature, &Expr, &Expr) -> bool;

fn all(signature: &Signature, left: &[Expr], right: &[Expr], related: Relation) -> bool {
    left.iter().zip(right).all(|(left, right)| related(signature, left, right))
}

fn same(signature: &Signature, pattern: &Expr, built: &Expr) -> bool {
    match (pattern, built) {
        (Expr::Constant(left), Expr::Constant(right)) => left == right,
        (Expr::Node { head: left, .. }, Expr::Node { head: right, .. }) => {
            left == right && all(signature, pattern.parts(), built.parts(), same)
        }
        _ => pattern.slot().is_some() && pattern.slot() == built.slot(),
    }
}

/// Whether some term matches both patterns.
fn overlaps(signature: &Signature, left: &Expr, right: &Expr) -> bool {
    let is_plain = |pattern: &Expr| match pattern {
        Expr::Bind { sort, .. } => {
            !signature.sort(*sort).partial.meets(left.heads(signature).common(right.heads(signature)))
        }
        pattern => !matches!(pattern, Expr::Split(..)),
    };
    is_plain(left)
        && is_plain(right)
        && left.heads(signature).meets(right.heads(signature))
        && all(signature, left.parts(), right.parts(), overlaps)
}

/// Whether every term that matches `narrow` matches `wide`.
fn covers(signature: &Signature, wide: &Expr, narrow: &Expr) -> bool {
    overlaps(signature, wide, narrow)
        && narrow.heads(signature).is_within(wide.heads(signature))
        && wide.parts().len() <= narrow.parts().len()
        && all(signature, wide.parts(), narrow.parts(), covers)
}

/// What a view cannot be run without.
pub fn lack(kind: ViewKind, sections: &[Section<'_>]) -> Option<Diagnostic> {
    use super::ast::Declaration::{Clause, UnreadClause};
    let is_goal = |(declaration, _)| {
        matches!(
            declaration,
            &UnreadClause(ClauseKind::Goal, _) | &Clause(super::ast::Clause { kind: ClauseKind::Goal, .. })
        )
    };
    let (has_it, wanted, example) = match kind {
        ViewKind::Sos | ViewKind::Machine => {
            (sections.iter().any(|section| section.configuration().is_some()), "configuration", "<program e, store s>")
        }
        ViewKind::Typing | ViewKind::BigStep => {
            (sections.iter().flat_map(Section::declarations).any(is_goal), "goal", "<e> gives v where e => v")
        }
    };
    let refusal = || {
        Diagnostic::error(sections[0].source, sections[0].items[0].1, format!("view {} has no `{wanted}`", kind.name()))
    };
    (!has_it && (sections[0].is_notated || wanted != "goal"))
        .then(|| refusal().hint(format!("add a line such as `{wanted} {example}`")))
}

/// The forms that would make some programs ambiguous.
pub fn ambiguities(signature: &Signature) -> Vec<Diagnostic> {
    let (_, reached) = signature.reach();
    let forms: Vec<_> =
        signature.constructors().filter(|(head, form)| reached.contains(*head) && form.is_form()).collect();
    let doubt = |(index, (head, constructor)): (usize, &(Head, &Constructor))| {
        let ((source, span), form) = (constructor.written.as_ref()?, signature.form(*head, None));
        let holds_itself = |edge: &usize| {
            signature.can_hold(&constructor.parameters[*edge], form) && constructor.parameters[*edge].level.is_none()
        };
        let is_twin = |(_, other): &&(Head, &Constructor)| {
            let overlap = |(mine, theirs): (&Parameter, &Parameter)| {
                mine.sort.zip(theirs.sort).is_some_and(|(mine, theirs)| share_a_text(signature, mine, theirs))
            };
            let meet = signature.sorts().any(|(_, sort)| {
                sort.heads.contains(*head) && other.sort.is_some_and(|own| sort.included.contains(&own))
            });
            other.template.reads_like(&constructor.template)
                && meet
                && constructor.parameters.iter().zip(&other.parameters).all(overlap)
        };
        let (message, hint) =
            if constructor.fixity.is_none() && form.edges.0.iter().chain(&form.edges.1).any(holds_itself) {
                (
                    "this form has its own sort at an edge and no level, so some programs are ambiguous",
                    "give it one, such as `left 6` or `prefix 2`",
                )
            } else {
                forms[..index].iter().find(is_twin)?;
                (
                    "an earlier form has the same notation, so a program that uses it is ambiguous",
                    "give one of the two another notation",
                )
            };
        Some(Diagnostic::error(source, *span, message).hint(hint).severity(Severity::Warning))
    };
    forms.iter().enumerate().filter_map(doubt).collect()
}

fn share_a_text(signature: &Signature, left: SortId, right: SortId) -> bool {
    let meet = |left: SortId, right: SortId| signature.sort(left).heads.meets(signature.sort(right).heads);
    match signature.sort(left).sequence().zip(signature.sort(right).sequence()) {
        Some((left, right)) => left.empty == right.empty || meet(left.item, right.item),
        None => meet(left, right),
    }
}
