//! Rules that can be run, but that no one is likely to have meant.

use super::id::JudgementId;
use super::rule::{Expr, Rule};
use super::view::View;
use crate::source::{Diagnostic, Severity, Span};
use crate::syntax::Signature;

pub fn doubts(view: &View, clauses: &[Rule], rule: &Rule, conclusion: Span) -> Option<Diagnostic> {
    let claim = &rule.conclusion;
    let judgement = view.judgement(claim.judgement);
    let mut finals =
        clauses.iter().filter(|clause| clause.conclusion.judgement == JudgementId::FINAL && clause.premises.is_empty());
    // With premises, a rule that merely could match a final configuration may never apply to one.
    let reaches = if rule.premises.is_empty() { overlaps } else { covers };
    let signature = &view.signature;
    let (fault, hint) =
        if judgement.is_step() && all(signature, &claim.inputs[judgement.subject..], &claim.outputs, same) {
            ("steps a term to itself", "a run that takes this step takes it for ever")
        } else if judgement.is_step()
            && claim.judgement == JudgementId::STEP
            && finals.any(|clause| all(signature, &clause.conclusion.inputs, &claim.inputs, reaches))
        {
            ("steps a final configuration", "a run is done when it gets there, so the step is never taken")
        } else {
            return misspelt_replacement(view, rule, conclusion);
        };
    Some(
        Diagnostic::error(&rule.source, conclusion, format!("rule {} {fault}", rule.name))
            .hint(hint)
            .severity(Severity::Warning),
    )
}

/// A new rule that is one letter from an old one in name, and matches just what that does.
fn misspelt_replacement(view: &View, rule: &Rule, conclusion: Span) -> Option<Diagnostic> {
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
    let is_new = rule.changed && view.rules.iter().all(|old| old.name != rule.name);
    let old = view.rules.iter().filter(|_| is_new).find(is_twin)?;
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
    left.heads(signature).meets(right.heads(signature)) && all(signature, left.parts(), right.parts(), overlaps)
}

/// Whether every term that matches `narrow` matches `wide`.
fn covers(signature: &Signature, wide: &Expr, narrow: &Expr) -> bool {
    narrow.heads(signature).is_within(wide.heads(signature))
        && wide.parts().len() <= narrow.parts().len()
        && all(signature, wide.parts(), narrow.parts(), covers)
}
