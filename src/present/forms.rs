//! The parts of a rule as text: as printed, or with values in place of its metavariables.

use super::fold::Detail;
use super::printer::Printer;
use crate::rules::{Claim, Condition, Expr, Judgement, Premise, Requirement, Rule, Slot, View};
use crate::syntax::print::{Ink, Line, location};
use crate::syntax::{Builtin, Segment, Shape, SortId, Template, marker, typeset};
use crate::term::{Head, Term};

/// What to show for each metavariable of a rule.
#[derive(Clone)]
pub struct Filling<'a> {
    rule: &'a Rule,
    shown: Vec<Term>,
}

impl<'a> Filling<'a> {
    /// Each metavariable as itself.
    pub fn blank(rule: &'a Rule) -> Self {
        Filling { rule, shown: rule.metavariables.iter().map(|known| marker::meta(&typeset(&known.name))).collect() }
    }

    /// Each metavariable that is bound as its value, but stores, stacks and the like only if `ambient`.
    pub fn of(view: &View, rule: &'a Rule, bindings: &[Term], ambient: bool) -> Self {
        let mut filling = Filling::blank(rule);
        for (slot, (value, metavariable)) in bindings.iter().zip(&rule.metavariables).enumerate() {
            let Some(sort) = metavariable.sort.map(|sort| view.signature.sort(sort)) else { continue };
            match (&sort.shape, value.as_int()) {
                (Shape::Location, Some(number)) => filling.set(slot, location(number)),
                _ if ambient || !sort.is_ambient() => filling.set(slot, value.clone()),
                _ => {}
            }
        }
        filling
    }

    /// The same rule, with what [`Filling::into_shown`] gave.
    pub fn from_shown(rule: &'a Rule, shown: Vec<Term>) -> Self {
        Filling { rule, shown }
    }

    pub fn into_shown(self) -> Vec<Term> {
        self.shown
    }

    pub fn set(&mut self, slot: Slot, shown: Term) {
        self.shown[slot] = shown;
    }

    /// The expression as a term to show. Its operations are spelt out, not computed.
    pub fn term(&self, expr: &Expr) -> Term {
        let parts = || expr.parts().iter().map(|part| self.term(part));
        match expr {
            Expr::Bind { slot, .. } | Expr::Bound(slot) => self.shown[*slot].clone(),
            Expr::Wildcard => marker::meta("_"),
            Expr::Constant(term) => term.clone(),
            Expr::Node { head, .. } => Term::made(*head, parts()),
            Expr::Operation(builtin, _) | Expr::Application { form: builtin, .. } => {
                Term::made(builtin.head(), parts())
            }
        }
    }

    /// The inputs and then the outputs.
    pub fn claim(&self, claim: &Claim) -> Vec<Term> {
        claim.inputs.iter().chain(&claim.outputs).map(|expr| self.term(expr)).collect()
    }

    fn sort(&self, expr: &Expr) -> Option<SortId> {
        self.rule.metavariables[expr.slot()?].sort
    }
}

impl Printer<'_> {
    /// A judgement, from terms for its inputs and outputs.
    pub fn judgement(self, judgement: &Judgement, positions: &[Term]) -> Line {
        self.template(&judgement.template, positions, |position| judgement.sort_at(position))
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
            Requirement::Condition(Condition::Test(test)) => side(filling.term(test), None),
            Requirement::Condition(Condition::Equation { value, pattern, pattern_first }) => {
                let sort = filling.sort(value).or(filling.sort(pattern));
                let is_comparison = matches!(value, Expr::Operation(builtin, parts) | Expr::Application { form: builtin, parts, .. } if parts.len() > 1 && builtin.results().contains(Head::TRUE) && *builtin != Builtin::Lookup);
                let shown = filling.term(pattern);
                let mut value = side(filling.term(value), sort);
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
