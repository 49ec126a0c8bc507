//! A derivation as it is shown: its rows, root first, each a judgement or a side condition.
//!
//! Quiet rules are left out. In a step, the store and the like are letters, as in a textbook, and what
//! the axiom does to one (`m[x ↦ 3]`) is carried down to the root. `rows` gives their text.

use std::cell::RefCell;
use std::rc::Rc;

use super::filling::Filling;
use super::marks::Ways;
use super::naming::Naming;
use super::printer::Printer;
use crate::engine::{Derivation, Semantics, Site, Why};
use crate::limits::deep;
use crate::rules::{Condition, Expr, Premise, Requirement, Rule, View, ViewKind};
use crate::syntax::print::{Charset, Ink, Line};
use crate::syntax::typeset;
use crate::term::{Head, Term};

pub type RowId = usize;

pub struct Proof {
    pub view: Rc<Semantics>,
    pub charset: Charset,
    pub(super) rows: Vec<Row>,
    /// In a step, the instance that does the work.
    pub(super) axiom: Option<RowId>,
    pub(super) ways: Ways,
    pub(super) naming: RefCell<Naming>,
}

pub(super) struct Row {
    pub instance: Rc<Derivation>,
    pub kind: Kind,
    depth: u32,
    /// The first row that is not above this one.
    end: RowId,
}

pub(super) enum Kind {
    Conclusion(Ambient),
    /// The premise with this index, of the rule that concludes the row `of`.
    Condition {
        of: RowId,
        index: usize,
    },
}

/// How stores, stacks and the like are shown.
#[derive(Clone)]
pub(super) enum Ambient {
    Values,
    Letters,
    /// As letters that are carried through the tree. It holds what each metavariable shows.
    Carried(Vec<Term>),
}

/// A part with more nodes than this is named whatever the room.
const LARGEST: usize = 200;

impl Proof {
    fn empty(view: &Rc<Semantics>, charset: Charset) -> Proof {
        let mut naming = Naming::new(LARGEST);
        (naming.names_maps, naming.likes_contexts) = (view.kind != ViewKind::Typing, true);
        Proof {
            view: view.clone(),
            charset,
            rows: Vec::new(),
            axiom: None,
            ways: Ways::default(),
            naming: RefCell::new(naming),
        }
    }

    /// The derivation of a step, or the attempt at one.
    pub fn of_step(view: &Rc<Semantics>, derivation: &Rc<Derivation>, charset: Charset) -> Proof {
        let (mut proof, axiom) = (Proof::empty(view, charset), derivation.axiom());
        proof.add(derivation, &Ambient::Carried(Vec::new()), &[], 0, axiom.failure.is_none().then_some(axiom));
        proof.axiom = proof.rows.iter().position(|row| std::ptr::eq(&*row.instance, axiom));
        proof.ways = Ways::of(view, derivation);
        let (rule, naming) = (view.rule(axiom.rule), proof.naming.get_mut());
        naming.remember(axiom.redex());
        let filling = Filling::of(view, rule, &axiom.bindings, true);
        let nodes =
            rule.conclusion.inputs.iter().flat_map(Expr::within).filter(|expr| matches!(expr, Expr::Node { .. }));
        naming.kept = nodes.map(|expr| filling.term(expr)).filter(|_| axiom.failure.is_none()).collect();
        proof
    }

    /// The premises of a view's goal, each a tree. The last comes first, since the others only prepare for it.
    pub fn of_goal(view: &Rc<Semantics>, goal: &Derivation, charset: Charset) -> Proof {
        let mut proof = Proof::empty(view, charset);
        for root in goal.premises.iter().rev() {
            // A judgement without outputs only checks, and so keeps one context throughout.
            let has_letters = view.kind == ViewKind::BigStep || view.rule(root.rule).conclusion.outputs.is_empty();
            proof.add(root, if has_letters { &Ambient::Letters } else { &Ambient::Values }, &[], 0, None);
        }
        if view.kind == ViewKind::BigStep {
            goal.premises.iter().for_each(|root| number_stores(view, root, proof.naming.get_mut()));
        }
        proof
    }

    /// Adds the rows of one instance. `given` is how its parent shows its inputs, and the answer is how it
    /// shows its inputs and outputs itself. `forced` is shown even if it is quiet.
    fn add(
        &mut self,
        instance: &Rc<Derivation>,
        ambient: &Ambient,
        given: &[Term],
        depth: u32,
        forced: Option<&Derivation>,
    ) -> Vec<Term> {
        let view = self.view.clone();
        let rule = view.rule(instance.rule);
        let is_shown = !rule.tags.quiet || forced.is_some_and(|forced| std::ptr::eq(forced, &**instance));
        let (id, above) = (self.rows.len(), depth + u32::from(is_shown));
        if is_shown {
            self.rows.push(Row { instance: instance.clone(), kind: Kind::Conclusion(ambient.clone()), depth, end: id });
        }
        let mut carried =
            matches!(ambient, Ambient::Carried(_)).then(|| Filling::lettered(&view, rule, &instance.bindings));
        carry(&view, rule, &mut carried, &rule.conclusion.inputs, given);
        let mut derived = instance.premises.iter();
        let failed_at = instance.failure.as_ref().map(|failure| failure.site);
        let reached = match failed_at {
            Some(Site::Inputs) => 0,
            Some(Site::Premise(index)) => index + 1,
            Some(Site::Outputs) | None => rule.premises.len(),
        };
        for (index, premise) in rule.premises[..reached].iter().enumerate() {
            if let Requirement::Claim(claim) = &premise.requirement
                && let Some(child) = derived.next()
                && !(view.rule(child.rule).tags.quiet && view.judgement(claim.judgement).is_helper())
            {
                let given = carried.as_ref().map(|filling| filling.claim(claim)).unwrap_or_default();
                let shown = deep(|| self.add(child, ambient, &given, above, forced));
                carry(&view, rule, &mut carried, claim.inputs.iter().chain(&claim.outputs), &shown);
            } else if is_shown && !(only_tests_sort(premise) && failed_at != Some(Site::Premise(index))) {
                self.rows.push(Row {
                    instance: instance.clone(),
                    kind: Kind::Condition { of: id, index },
                    depth: above,
                    end: self.rows.len() + 1,
                });
            }
        }
        let shown = carried.as_ref().map(|filling| filling.claim(&rule.conclusion)).unwrap_or_default();
        if is_shown {
            self.rows[id].end = self.rows.len();
            if let Some(filling) = carried {
                self.rows[id].kind = Kind::Conclusion(Ambient::Carried(filling.into_shown()));
            }
        }
        shown
    }

    /// Gives no part a name that is a metavariable of a rule, which is printed beside the tree.
    pub fn keep_clear_of(&self, rule: &Rule) {
        self.naming.borrow_mut().elsewhere =
            rule.metavariables.iter().map(|known| (typeset(&known.name), None)).collect();
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer { view: &self.view, charset: self.charset }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn axiom(&self) -> Option<RowId> {
        self.axiom
    }

    pub fn instance(&self, row: RowId) -> &Derivation {
        &self.rows[row].instance
    }

    pub fn depth(&self, row: RowId) -> usize {
        self.rows[row].depth as usize
    }

    /// The first row after the tree that `row` is the root of.
    pub fn end(&self, row: RowId) -> RowId {
        self.rows[row].end
    }

    fn siblings(&self, first: RowId, end: RowId) -> impl Iterator<Item = RowId> {
        std::iter::successors(Some(first), |row| self.rows.get(*row).map(|row| row.end))
            .take_while(move |row| *row < end)
    }

    pub fn roots(&self) -> impl Iterator<Item = RowId> {
        self.siblings(0, self.len())
    }

    pub fn premises(&self, row: RowId) -> impl Iterator<Item = RowId> {
        self.siblings(row + 1, self.end(row))
    }

    /// None for a side condition.
    pub fn rule(&self, row: RowId) -> Option<&Rule> {
        let Row { instance, kind, .. } = &self.rows[row];
        matches!(kind, Kind::Conclusion(_)).then(|| self.view.rule(instance.rule))
    }

    /// Whether this is the very condition or rule that failed.
    pub fn is_failure(&self, row: RowId) -> bool {
        let Row { instance, kind, .. } = &self.rows[row];
        instance.failure.as_ref().is_some_and(|failure| match kind {
            Kind::Condition { index, .. } => failure.site == Site::Premise(*index),
            Kind::Conclusion(_) => !matches!(failure.why, Why::Above),
        })
    }

    /// The name of the row's rule, with a cross if it failed.
    pub fn label(&self, row: RowId) -> Line {
        let name = self.rule(row).map_or("", |rule| &rule.name);
        match self.rule(row) {
            Some(_) if self.is_failure(row) => self.charset.apply(Line::of(format!("{name} ✗"), Ink::Bad)),
            _ => Line::of(name, Ink::Rule),
        }
    }
}

/// Numbers the stores and the like in the order in which they are derived.
fn number_stores(view: &View, instance: &Derivation, naming: &mut Naming) {
    let judgement = view.judgement(view.rule(instance.rule).conclusion.judgement);
    let number = |terms: &[Term], first: usize, naming: &mut Naming| {
        for (position, term) in (first..).zip(terms).filter(|(_, term)| term.head() != Head::NIL) {
            let sort = judgement.sort_at(position).map(|sort| view.signature.sort(sort));
            sort.iter().filter(|sort| sort.is_ambient()).for_each(|sort| naming.number(&sort.stem, term));
        }
    };
    number(&instance.inputs, 0, naming);
    instance.premises.iter().for_each(|premise| deep(|| number_stores(view, premise, naming)));
    number(&instance.outputs, instance.inputs.len(), naming);
}

/// Such a premise, filled in, would read `[1, 2] = [1, 2]`.
fn only_tests_sort(premise: &Premise) -> bool {
    matches!(
        premise.requirement,
        Requirement::Condition(Condition::Equation { value: Expr::Bound(_), pattern: Expr::Bind { .. }, .. })
    )
}

/// Shows each of `exprs` that is a lone store or the like as the matching one of `shown`.
fn carry<'e>(
    view: &View,
    rule: &Rule,
    filling: &mut Option<Filling<'_>>,
    exprs: impl IntoIterator<Item = &'e Expr>,
    shown: &[Term],
) {
    let Some(filling) = filling else { return };
    for (slot, term) in exprs.into_iter().zip(shown).filter_map(|(expr, term)| Some((expr.slot()?, term))) {
        if rule.metavariables[slot].sort.is_some_and(|sort| view.signature.sort(sort).is_ambient()) {
            filling.set(slot, term.clone());
        }
    }
}
