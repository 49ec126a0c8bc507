//! What a program will need room for, as far as can be told before it runs.

use crate::languages::Setup;
use crate::rules::{Expr, Requirement, Rule, View, ViewKind};
use crate::syntax::Purpose;
use crate::term::{Head, HeadSet, Term};

#[derive(Clone, Copy)]
pub struct Needs {
    pub writes: bool,
    pub has_types: bool,
    /// Whether that is one type for the program, and not one for each variable.
    pub has_one_type: bool,
    /// The reason takes more room than a type.
    pub is_ill_typed: bool,
    pub variables: usize,
    pub longest_name: usize,
    /// The columns of the longest array that the program has, or is given.
    pub longest_array: usize,
}

impl Needs {
    pub fn of(setup: &Setup) -> Needs {
        let (given, mut longest_array) = (setup.given(), 0);
        let (mut heads, mut pending) = (HeadSet::default(), vec![&setup.program.term, &given[1]]);
        while let Some(term) = pending.pop() {
            heads.insert(term.head());
            let cells = term.as_map().filter(|_| term.head() == Head::ARRAY);
            longest_array = cells.map_or(0, |cells| "0, ".len() * cells.len()).max(longest_array);
            pending.extend(
                term.arguments()
                    .iter()
                    .chain(term.as_map().into_iter().flat_map(|map| map.iter().map(|(_, held)| held))),
            );
        }
        let may_write = |view: &View| {
            let can_occur =
                |head: Head| heads.contains(head) || view.signature.constructor(head).purpose != Purpose::Program;
            view.rules().filter(|(_, rule)| writes(view, rule)).any(|(_, rule)| {
                match rule.conclusion.inputs[view.judgement(rule.conclusion.judgement).subject].top() {
                    Expr::Node { head, .. } => can_occur(*head),
                    _ => true,
                }
            })
        };
        let (names, settings) = (setup.program.names(), Term::as_map(&given[1]).map_or(0, |map| map.len()));
        Needs {
            writes: setup.rules.views().next().is_some_and(|view| may_write(view)),
            has_types: setup.rules.view(ViewKind::Typing).is_some(),
            has_one_type: setup.rules.syntax.signature.has_binders(),
            is_ill_typed: false,
            variables: names.len().max(settings),
            longest_name: names.iter().map(|name| name.chars().count()).max().unwrap_or(1),
            longest_array,
        }
    }
}

/// Whether a rule may give an output that it works out itself, in its conclusion or in a side condition.
fn writes(view: &View, rule: &Rule) -> bool {
    let (claim, judgement) = (&rule.conclusion, view.judgement(rule.conclusion.judgement));
    let is_computed = |expr: &Expr| {
        let equations = rule.premises.iter().filter(|premise| matches!(premise.requirement, Requirement::Condition(_)));
        expr.slot()
            .is_none_or(|slot| equations.map(|premise| premise.bound).any(|bound| bound <= slot) && !rule.tags.quiet)
    };
    claim.outputs.iter().enumerate().any(|(index, expr)| {
        let sort = judgement.sort_at(claim.inputs.len() + index);
        sort.is_some_and(|sort| view.signature.sort(sort).is_log()) && is_computed(expr)
    })
}
