//! The parts of a rule as text: as printed, or with values in place of its metavariables.

use super::filling::Filling;
use super::fold::Detail;
use super::printer::Printer;
use crate::rules::{Claim, Condition, Expr, Judgement, Premise, Requirement};
use crate::syntax::print::{Ink, Line};
use crate::syntax::{Builtin, Segment, Template, marker};
use crate::term::{Head, Term};

impl Printer<'_> {
    /// A judgement, from terms for its inputs and outputs.
    pub fn judgement(self, judgement: &Judgement, positions: &[Term]) -> Line {
        let ending = judgement
            .ending
            .as_ref()
            .filter(|_| positions.iter().any(|term| marker::unmarked(term).head() == Head::ABSENT));
        self.template(ending.unwrap_or(&judgement.template), positions, |position| judgement.sort_at(position))
    }

    /// A step without the letters that it passes through unchanged, which one `…` stands for.
    pub fn terse_step(self, judgement: &Judgement, positions: &[Term]) -> Line {
        let count = (positions.len() - judgement.subject) / 2;
        let is_idle = |position: usize| {
            let before = position.checked_sub(judgement.subject).map(|offset| judgement.subject + offset % count);
            before.is_some_and(|before| {
                positions[before].head() == marker::META && positions[before] == positions[before + count]
            })
        };
        let (mut segments, mut has_dots) = (Vec::new(), false);
        for segment in &judgement.template.0 {
            match segment {
                Segment::Slot(position)
                    if is_idle(*position)
                        && segments.pop_if(|last| *last == Segment::Symbol(", ".into())).is_some() =>
                {
                    has_dots = true
                }
                Segment::Symbol(text) if text != ", " && std::mem::take(&mut has_dots) => {
                    segments.push(Segment::Symbol(format!(", …{text}")))
                }
                _ => segments.push(segment.clone()),
            }
        }
        self.template(&Template(segments), positions, |position| judgement.sort_at(position))
    }

    pub fn claim(self, claim: &Claim, filling: &Filling<'_>, detail: Detail) -> Line {
        let positions: Vec<Term> = filling.claim(claim).iter().map(|term| detail.fold(term)).collect();
        self.judgement(self.view.judgement(claim.judgement), &positions)
    }

    pub fn premise(self, premise: &Premise, filling: &Filling<'_>, detail: Detail) -> Line {
        let side = |term: Term, sort| self.line(&detail.fold(&term), sort);
        let related =
            |left: Line, sign: &str, right: Line| self.charset.apply(left.and(sign, Ink::Symbol).then(&right));
        match &premise.requirement {
            Requirement::Claim(claim) => self.claim(claim, filling, detail),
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
