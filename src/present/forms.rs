//! The parts of a rule as text: as printed, or with values in place of its metavariables.

use super::filling::Filling;
use super::printer::Printer;
use crate::rules::{Claim, Condition, Expr, Judgement, Premise, Requirement};
use crate::syntax::print::{Ink, Line};
use crate::syntax::{Builtin, SortId, marker};
use crate::term::{Head, Term};

/// Gives a term of some sort as it is to be shown.
pub type Shorten<'s> = &'s mut dyn FnMut(Term, Option<SortId>) -> Term;

impl Printer<'_> {
    /// A judgement, from terms for its inputs and outputs.
    pub fn judgement(self, judgement: &Judgement, positions: &[Term]) -> Line {
        let ending = judgement
            .ending
            .as_ref()
            .filter(|_| positions.iter().any(|term| marker::unmarked(term).head() == Head::ABSENT));
        self.template(ending.unwrap_or(&judgement.template), positions, |position| judgement.sort_at(position))
    }

    pub fn claim(self, claim: &Claim, filling: &Filling<'_>, shorten: Shorten<'_>) -> Line {
        let judgement = self.view.judgement(claim.judgement);
        let positions = filling.claim(claim).into_iter().enumerate();
        let positions: Vec<Term> = positions.map(|(at, term)| shorten(term, judgement.sort_at(at))).collect();
        self.judgement(judgement, &positions)
    }

    pub fn premise(self, premise: &Premise, filling: &Filling<'_>, shorten: Shorten<'_>) -> Line {
        let mut side = |term: Term, sort| self.line(&shorten(term, sort), sort);
        let related =
            |left: Line, sign: &str, right: Line| self.charset.apply(left.and(sign, Ink::Symbol).then(&right));
        match &premise.requirement {
            Requirement::Claim(claim) => self.claim(claim, filling, shorten),
            Requirement::Condition(Condition::Test(test)) => side(filling.condition(test), None),
            Requirement::Condition(Condition::Equation { value, pattern, pattern_first }) => {
                let sort = filling.sort(value).or(filling.sort(pattern));
                let is_comparison = matches!(value, Expr::Operation(builtin, parts) | Expr::Application { form: builtin, parts, .. } if parts.len() > 1 && builtin.results().contains(Head::TRUE) && *builtin != Builtin::Lookup);
                let shown = filling.condition(pattern);
                let mut value = side(filling.condition(value), sort);
                if is_comparison && matches!(shown.head(), Head::TRUE | Head::FALSE) {
                    value = Line::of("(", Ink::Symbol).then(&value).and(")", Ink::Symbol);
                }
                if *pattern_first {
                    related(side(shown, sort), " = ", value)
                } else {
                    related(value, " = ", side(shown, sort))
                }
            }
            Requirement::Condition(Condition::Entry { map, key, value }) => {
                let lookup = Term::made(Builtin::Lookup.head(), [filling.term(map), filling.term(key)]);
                related(side(lookup, None), " = ", side(filling.term(value), None))
            }
            Requirement::Condition(Condition::Part { pattern, whole }) => {
                related(side(filling.term(pattern), None), " ∈ ", side(filling.term(whole), None))
            }
        }
    }
}
