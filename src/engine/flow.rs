//! Works out which constructors can turn up at each position of each judgement, whatever the program. A rule's test
//! that all of them pass is left out of the code that takes steps.
//!
//! The declared sorts do not settle that alone, since a rule may compute a float where an integer belongs.

use rustc_hash::FxHashMap;

use crate::limits::deep;
use crate::rules::{Claim, Expr, JudgementId, Requirement, Rule, View};
use crate::syntax::Builtin;
use crate::term::{Head, HeadSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Spot {
    /// An input or an output of a judgement, counted from the first input.
    Position(usize, usize),
    Argument(Head, usize),
    /// The hole of any context.
    Hole,
    /// Anything may be here.
    Computed,
}

/// What the rules put at each spot.
pub struct Flow(FxHashMap<Spot, HeadSet>);

impl Spot {
    /// What a step gives, the next step takes, and so do the clauses that look at a configuration.
    pub fn of(view: &View, judgement: JudgementId, position: usize, is_input: bool) -> Spot {
        match (judgement, is_input) {
            (JudgementId::START | JudgementId::GOAL, true) => Spot::Computed,
            (JudgementId::STEP, _)
            | (JudgementId::START, false)
            | (JudgementId::FINAL | JudgementId::OBSERVE, true) => Spot::Position(JudgementId::STEP.0, position),
            _ if view.judgement(judgement).function().is_some() => Spot::Computed,
            (_, true) => Spot::Position(judgement.0, position),
            (_, false) => Spot::Position(judgement.0, view.judgement(judgement).inputs + position),
        }
    }
}

impl Flow {
    pub fn of(view: &View) -> Flow {
        let mut flow = Flow(FxHashMap::default());
        for (_, rule) in view.rules_and_clauses() {
            let Claim { judgement, outputs, .. } = &rule.conclusion;
            for (position, output) in outputs.iter().enumerate() {
                flow.put(view, rule, output, Spot::of(view, *judgement, position, false));
            }
            for premise in &rule.premises {
                match &premise.requirement {
                    Requirement::Claim(Claim { judgement, inputs, .. }) => {
                        for (position, input) in inputs.iter().enumerate() {
                            flow.put(view, rule, input, Spot::of(view, *judgement, position, true));
                        }
                    }
                    Requirement::Condition(condition) => flow.put(view, rule, condition.built(), Spot::Computed),
                }
            }
        }
        flow
    }

    fn put(&mut self, view: &View, rule: &Rule, built: &Expr, spot: Spot) {
        let known = self.0.entry(spot).or_default();
        *known = known.union(heads_of(view, rule, built, &mut Vec::new()));
        for (index, part) in built.parts().iter().enumerate() {
            let inner = match built {
                Expr::Node { head, .. } => Spot::Argument(*head, index),
                Expr::Operation(Builtin::Plug, _) if index == 1 => Spot::Hole,
                _ => Spot::Computed,
            };
            self.put(view, rule, part, inner);
        }
    }

    pub fn heads_at(&self, view: &View, spot: Spot) -> HeadSet {
        let sorts = match spot {
            Spot::Computed | Spot::Hole | Spot::Argument(Head::CONS, 0) => return HeadSet::ALL,
            Spot::Argument(Head::CONS, _) => Vec::new(),
            Spot::Argument(head, index) => Vec::from_iter(view.signature.constructor(head).parameters[index].sort),
            Spot::Position(judgement, position) => view.judgements[judgement].sorts_at(position),
        };
        let lists = if sorts.is_empty() { LISTS } else { &[] };
        let at = |spot| self.0.get(&spot).copied().unwrap_or_default();
        let put = at(spot).union(at(Spot::Hole)).union(HeadSet::of(lists));
        sorts.into_iter().fold(put, |all, sort| all.union(view.signature.sort(sort).heads))
    }
}

const LISTS: &[Head] = &[Head::CONS, Head::NIL, Head::AWAITED];

/// `seen` has the functions whose values are being counted already.
fn heads_of(view: &View, rule: &Rule, built: &Expr, seen: &mut Vec<JudgementId>) -> HeadSet {
    match built {
        Expr::Bound(slot) => {
            rule.metavariables[*slot].sort.map_or(HeadSet::ALL, |sort| view.signature.sort(sort).heads)
        }
        Expr::Operation(builtin @ (Builtin::Update | Builtin::Remove), parts)
            if !matches!(parts[0], Expr::Call { .. }) =>
        {
            builtin.results().common(heads_of(view, rule, &parts[0], seen))
        }
        Expr::Substitution(parts, ..) => {
            heads_of(view, rule, &parts[0], seen).union(heads_of(view, rule, &parts[2], seen))
        }
        Expr::Call { function, .. } if seen.contains(function) => HeadSet::default(),
        Expr::Call { function, .. } => {
            seen.push(*function);
            let values = view
                .rules_for(*function)
                .map(|(_, equation)| deep(|| heads_of(view, equation, &equation.conclusion.outputs[0], seen)));
            values.fold(HeadSet::default(), HeadSet::union)
        }
        Expr::Operation(Builtin::Collect, _) => HeadSet::of(&[Head::MAP]),
        Expr::Operation(Builtin::Join | Builtin::Append, parts)
            if parts.iter().any(|part| {
                !matches!(part, Expr::Call { .. })
                    && !heads_of(view, rule, part, &mut seen.clone()).contains(Head::STRING)
            }) =>
        {
            HeadSet::of(LISTS)
        }
        Expr::Operation(builtin, _) => builtin.results(),
        _ => built.heads(&view.signature),
    }
}
