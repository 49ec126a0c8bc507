//! What a step's tree does not show: its context, the values of its functions, and the names that it changes.

use crate::engine::Derivation;
use crate::present::filling::Filling;
use crate::present::fold::Detail;
use crate::present::marks::Replacement;
use crate::present::scene::Scene;
use crate::rules::{Condition, Expr, Premise, Requirement};
use crate::syntax::print::{Emphasis, Ink, Line};
use crate::syntax::{marker, plug, typeset};
use crate::term::{Place, Term};

pub fn explanations(scene: &Scene<'_>, step: &Derivation, width: usize) -> Vec<Line> {
    let (view, printer, axiom) = (scene.view(), scene.printer(), step.axiom());
    let equation = |left: Line, right: &Term, sort, room: usize| {
        let left = left.and(" = ", Ink::Symbol);
        let right = printer.fitted(right, sort, room.saturating_sub(left.width()).max(8));
        left.then(&right)
    };
    let mut lines = Vec::new();
    if let Some((instance, slot)) =
        step.spine().find_map(|instance| Some((instance, view.rule(instance.rule).hole()?.0)))
    {
        let (hole, letter) =
            (Term::atom(marker::HOLE, Place::NOWHERE), typeset(&view.rule(instance.rule).metavariables[slot].name));
        let redex = Line::of("   redex ", Ink::Faint)
            .then(&printer.fitted(instance.redex(), None, width / 2 - width / 8).emphasised(Emphasis::Redex));
        let (context, room) =
            (plug(&instance.bindings[slot], hole), width.saturating_sub(redex.width() + letter.len() + 3).max(8));
        let context = Detail::fit(room, |detail| printer.line(&detail.around_hole(&context, None), None));
        lines.push(Line::of(letter, Ink::Meta).and(" = ", Ink::Symbol).then(&context).then(&redex));
    }
    let rule = view.rule(axiom.rule);
    let filling = Filling::of(view, rule, &axiom.bindings, false);
    let values = rule.exprs().filter_map(|expr| {
        let Expr::Call { slot, .. } = expr else { return None };
        let is_in_tree = |premise: &Premise| matches!(&premise.requirement, Requirement::Condition(Condition::Equation { value, .. }) if value == expr);
        let value = axiom.bindings.get(*slot).filter(|_| !rule.premises.iter().any(is_in_tree))?;
        Some(equation(printer.fitted(&filling.term(expr), None, width / 2), value, filling.sort(expr), width))
    });
    lines.extend(values);
    if let Some(Replacement { name, renamed, .. }) = Replacement::of(view, axiom) {
        let mut renamed: Vec<_> =
            renamed.iter().map(|(old, new)| format!("the bound {} becomes {}", old.text(), new.text())).collect();
        renamed.dedup();
        let sentence = format!(
            "So that nothing put in for {} is captured, {}.",
            printer.brief(&name),
            renamed[..renamed.len().min(4)].join(", and ")
        );
        lines.extend((!renamed.is_empty()).then(|| Line::of(sentence, Ink::Good)));
    }
    lines
}
