//! The parts of a rule as terms to show: with its metavariables, or with their values.

use super::naming::lettered;
use crate::rules::{Claim, Expr, Rule, Slot, View};
use crate::syntax::{Builtin, Shape, SortId, marker, plug, typeset};
use crate::term::{Head, Place, Term};

#[derive(Clone)]
pub struct Filling<'a> {
    view: &'a View,
    rule: &'a Rule,
    /// By slot.
    shown: Vec<Term>,
}

/// Where an expression stands, which decides what it could be mistaken for.
#[derive(Clone, Copy)]
enum Setting {
    Judgement(Option<SortId>),
    Condition,
    /// Inside a call or a mark, where nothing is in doubt.
    Plain,
}

impl<'a> Filling<'a> {
    /// Each metavariable as itself.
    pub fn blank(view: &'a View, rule: &'a Rule) -> Self {
        Filling {
            view,
            rule,
            shown: rule.metavariables.iter().map(|known| marker::meta(&typeset(&known.name))).collect(),
        }
    }

    /// Each metavariable that is bound as its value, but stores, stacks and the like only if `ambient`.
    pub fn of(view: &'a View, rule: &'a Rule, bindings: &[Term], ambient: bool) -> Self {
        let mut filling = Filling::blank(view, rule);
        for (slot, (value, metavariable)) in bindings.iter().zip(&rule.metavariables).enumerate() {
            let Some(sort) = metavariable.sort.map(|sort| view.signature.sort(sort)) else { continue };
            match (&sort.shape, value.as_int()) {
                (Shape::Location, Some(number)) => filling.set(slot, Term::location(number)),
                _ if ambient || !sort.is_ambient() => filling.set(slot, value.clone()),
                _ => {}
            }
        }
        filling
    }

    /// Each metavariable that is bound as its value, with stores and the like as letters that remember theirs.
    pub fn lettered(view: &'a View, rule: &'a Rule, bindings: &[Term]) -> Self {
        let mut filling = Filling::of(view, rule, bindings, false);
        for (slot, (value, metavariable)) in bindings.iter().zip(&rule.metavariables).enumerate() {
            let Some(sort) = metavariable.sort.map(|sort| view.signature.sort(sort)) else { continue };
            if sort.is_ambient() {
                let is_named = view.signature.sort_of(&metavariable.name) == metavariable.sort;
                filling.set(slot, lettered(if is_named { &metavariable.name } else { &sort.stem }, value));
            }
        }
        filling
    }

    /// The same rule, with what [`Filling::into_shown`] gave.
    pub fn from_shown(view: &'a View, rule: &'a Rule, shown: Vec<Term>) -> Self {
        Filling { view, rule, shown }
    }

    pub fn into_shown(self) -> Vec<Term> {
        self.shown
    }

    pub fn set(&mut self, slot: Slot, shown: Term) {
        self.shown[slot] = shown;
    }

    /// The expression as a term to show. Its operations and calls are spelt out, not computed.
    pub fn term(&self, expr: &Expr) -> Term {
        self.within(expr, Setting::Plain)
    }

    /// The same in a side condition, where a piece of program that looks like an operation is marked.
    pub fn condition(&self, expr: &Expr) -> Term {
        self.within(expr, Setting::Condition)
    }

    /// The inputs and then the outputs. Here it is an operation that is marked, and a call gives way to its value.
    pub fn claim(&self, claim: &Claim) -> Vec<Term> {
        let judgement = self.view.judgement(claim.judgement);
        let setting = |position, expr: &Expr| {
            let heads = if let Expr::Operation(builtin, _) | Expr::Application { form: builtin, .. } = expr {
                builtin.results()
            } else {
                expr.heads(&self.view.signature)
            };
            if judgement.function().is_some() && position < judgement.inputs {
                Setting::Plain
            } else {
                Setting::Judgement(
                    judgement
                        .sorts_at(position)
                        .into_iter()
                        .find(|sort| self.view.signature.sort(*sort).heads.meets(heads)),
                )
            }
        };
        claim
            .inputs
            .iter()
            .chain(&claim.outputs)
            .enumerate()
            .map(|(position, expr)| self.within(expr, setting(position, expr)))
            .collect()
    }

    fn within(&self, expr: &Expr, setting: Setting) -> Term {
        let signature = &self.view.signature;
        let made = |head, setting| Term::made(head, expr.parts().iter().map(|part| self.within(part, setting)));
        match (expr, setting) {
            (Expr::Bind { slot, .. } | Expr::Bound(slot), _) => self.shown[*slot].clone(),
            (Expr::Call { slot, .. } | Expr::Substitution(.., slot), Setting::Judgement(_))
                if !matches!(self.shown[*slot].head(), marker::META | marker::LETTER) =>
            {
                self.shown[*slot].clone()
            }
            (Expr::Wildcard, _) => marker::meta("_"),
            (Expr::Constant(term), _) => term.clone(),
            (Expr::Node { head, .. }, Setting::Condition) if signature.looks_computed(*head) => {
                Term::made(marker::QUOTED, [made(*head, Setting::Plain)])
            }
            (Expr::Node { head, parts, .. }, Setting::Judgement(own)) => {
                let sort = |index| signature.position_of(&Term::atom(*head, Place::NOWHERE), index, own);
                Term::made(
                    *head,
                    parts.iter().enumerate().map(|(index, part)| self.within(part, Setting::Judgement(sort(index)))),
                )
            }
            (Expr::Node { head, .. }, _) => made(*head, setting),
            (Expr::Call { head, .. }, _) => made(*head, Setting::Plain),
            (Expr::Substitution(..), _) => made(Builtin::Substitute.head(), Setting::Plain),
            (Expr::Operation(Builtin::Plug, parts) | Expr::Split(Builtin::Plug, parts), _)
                if self.term(&parts[0]).head() != marker::META =>
            {
                plug(&self.term(&parts[0]), self.within(&parts[1], setting))
            }
            (Expr::Operation(Builtin::Run, parts) | Expr::Split(Builtin::Run, parts), _) => {
                match (self.within(&parts[0], setting), self.within(&parts[1], setting)) {
                    (run, rest) if matches!(run.head(), Head::CONS | Head::NIL) => {
                        Term::prepend(run.items().cloned().collect(), rest)
                    }
                    (run, rest) => Term::cons(run, rest),
                }
            }
            (
                Expr::Operation(builtin, _) | Expr::Split(builtin, _) | Expr::Application { form: builtin, .. },
                Setting::Judgement(sort),
            ) => {
                let is_rival = |sort: SortId| {
                    // A number is a piece of program too, so a sum in its place could be taken for one.
                    let wider = || signature.sorts().filter(|(_, wide)| wide.included.contains(&sort));
                    signature.constructors().any(|(head, _)| {
                        wider().any(|(_, wide)| wide.heads.contains(head)) && signature.looks_like(head, *builtin)
                    })
                };
                match sort.filter(|sort| is_rival(*sort)) {
                    Some(_) => Term::made(marker::COMPUTED, [made(builtin.head(), Setting::Condition)]),
                    None => made(builtin.head(), Setting::Judgement(sort.filter(|_| *builtin == Builtin::Plug))),
                }
            }
            (Expr::Operation(builtin, _) | Expr::Split(builtin, _) | Expr::Application { form: builtin, .. }, _) => {
                made(builtin.head(), setting)
            }
        }
    }

    pub fn sort(&self, expr: &Expr) -> Option<SortId> {
        let slot = if let Expr::Call { slot, .. } = expr { *slot } else { expr.slot()? };
        self.rule.metavariables[slot].sort
    }
}
