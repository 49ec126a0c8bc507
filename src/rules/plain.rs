//! Recognises the two forms of rule that `engine::direct` can run without a search.

use super::id::JudgementId;
use super::rule::{Claim, Condition, Expr, Requirement, Rule, Slot};
use super::view::View;

/// Neither form can step a final configuration.
#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Plain {
    /// It has at most one premise, an equation. Of the components after the first, it has to match
    /// some, and changes at most two.
    Axiom { needed: Vec<usize>, changed: Vec<usize> },
    /// A part of its subject takes a step. The other components go to that premise, and come back, untouched.
    Congruence { inner: Slot },
}

impl Plain {
    /// `view` has all its rules and clauses.
    pub(super) fn of(view: &View, rule: &Rule) -> Option<Plain> {
        let Claim { judgement: JudgementId::STEP, inputs, outputs } = &rule.conclusion else { return None };
        let mut finals =
            view.rules.iter().map(|clause| &clause.conclusion).filter(|claim| claim.judgement == JudgementId::FINAL);
        if rule.tags.quiet
            || view.components.is_empty()
            || finals.any(|claim| claim.inputs[0].heads().meets(inputs[0].heads()))
        {
            return None;
        }
        let others = 1..inputs.len();
        // Whether a pattern takes whatever the component may be, and none of `users` looks at it.
        let is_idle = |position: usize, pattern: &Expr, users: &[&Expr]| {
            let sort = view.signature.sort(view.components[position].sort);
            matches!(pattern, Expr::Bind(slot, heads) if *heads == sort.heads && !users.iter().any(|user| uses(user, *slot)))
        };
        let equation = match rule.premises.iter().map(|premise| &premise.requirement).collect::<Vec<_>>()[..] {
            [] => Vec::new(),
            [Requirement::Condition(Condition::Equation { value, pattern, .. })] => vec![value, pattern],
            [Requirement::Claim(premise @ Claim { judgement: JudgementId::STEP, .. })] => {
                let users = [&outputs[0], &premise.outputs[0]];
                let is_untouched = |position: usize| {
                    let (given, taken) = (&inputs[position], &premise.outputs[position]);
                    is_idle(position, given, &users)
                        && passes(given, &premise.inputs[position])
                        && (passes(given, taken) || is_idle(position, taken, &users))
                        && taken.slot() == outputs[position].slot()
                };
                let inner = premise.inputs[0].slot().filter(|slot| uses(&inputs[0], *slot))?;
                return others.clone().all(is_untouched).then_some(Plain::Congruence { inner });
            }
            _ => return None,
        };
        let changed: Vec<usize> =
            others.clone().filter(|position| !passes(&inputs[*position], &outputs[*position])).collect();
        let built = changed.iter().chain([&0]).map(|position| &outputs[*position]);
        let users: Vec<&Expr> = built.chain(equation).collect();
        let is_needed = |position: &usize| {
            !is_idle(
                *position,
                &inputs[*position],
                &users.iter().copied().chain(&inputs[position + 1..]).collect::<Vec<_>>(),
            )
        };
        let needed = others.filter(is_needed).collect();
        (changed.len() <= 2).then_some(Plain::Axiom { needed, changed })
    }
}

/// Whether `used` is just what `bound` binds.
fn passes(bound: &Expr, used: &Expr) -> bool {
    matches!(bound, Expr::Bind(slot, _) if used.slot() == Some(*slot))
}

fn uses(expr: &Expr, slot: Slot) -> bool {
    expr.slot() == Some(slot) || expr.parts().iter().any(|part| uses(part, slot))
}
