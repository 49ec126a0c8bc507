//! A derivation as it is shown: its rows, root first, each a judgement or a side condition.
//!
//! Quiet rules are left out. In a step, the store and the like are letters, as in a textbook, and what
//! the axiom does to one (`m[x ↦ 3]`) is carried down to the root.

use std::rc::Rc;

use super::arrow::broken_at_arrow;
use super::filling::Filling;
use super::fold::{Detail, Focus};
use super::printer::Printer;
use crate::engine::{Derivation, Semantics, Site, Why};
use crate::limits::deep;
use crate::rules::{Condition, Expr, Premise, Requirement, Rule, View, ViewKind};
use crate::syntax::marker;
use crate::syntax::print::{Charset, Ink, Line};
use crate::term::{Head, Term};

pub type RowId = usize;

pub struct Proof {
    pub view: Rc<Semantics>,
    pub charset: Charset,
    rows: Vec<Row>,
    /// In a step, the instance that does the work.
    axiom: Option<RowId>,
    /// What each letter stands for that is the same all through a tree.
    pub legend: Vec<Line>,
}

struct Row {
    instance: Rc<Derivation>,
    kind: Kind,
    depth: u32,
    /// The first row that is not above this one.
    end: RowId,
}

enum Kind {
    Conclusion(Ambient),
    /// The premise with this index, of the rule that concludes the row `of`.
    Condition {
        of: RowId,
        index: usize,
    },
}

/// How stores, stacks and the like are shown.
#[derive(Clone)]
enum Ambient {
    Values,
    Letters,
    /// As letters that are carried through the tree. It holds what each metavariable shows.
    Carried(Vec<Term>),
}

/// A step with more components than this leaves out the idle ones where room is short.
const MANY_COMPONENTS: usize = 4;
const ROOMY: usize = 120;

impl Proof {
    /// The derivation of a step, or the attempt at one.
    pub fn of_step(view: &Rc<Semantics>, derivation: &Rc<Derivation>, charset: Charset) -> Proof {
        let mut proof = Proof { view: view.clone(), charset, rows: Vec::new(), axiom: None, legend: Vec::new() };
        let axiom = derivation.axiom();
        proof.add(derivation, &Ambient::Carried(Vec::new()), &[], 0, axiom.failure.is_none().then_some(axiom));
        proof.axiom = proof.rows.iter().position(|row| std::ptr::eq(&*row.instance, axiom));
        proof
    }

    /// The premises of a view's goal, each a tree. The last comes first, since the others only prepare for it.
    pub fn of_goal(view: &Rc<Semantics>, goal: &Derivation, charset: Charset) -> Proof {
        let mut proof = Proof { view: view.clone(), charset, rows: Vec::new(), axiom: None, legend: Vec::new() };
        for root in goal.premises.iter().rev() {
            let claim = &view.rule(root.rule).conclusion;
            let judgement = view.judgement(claim.judgement);
            // A judgement without outputs only checks, and so keeps its context.
            let is_check = claim.outputs.is_empty();
            proof.add(root, if is_check { &Ambient::Letters } else { &Ambient::Values }, &[], 0, None);
            for (position, value) in root.inputs[..judgement.subject].iter().enumerate().filter(|_| is_check) {
                let letter = Filling::blank(view, view.rule(root.rule)).term(&claim.inputs[position]);
                let value = proof.printer().line(&Detail::new(400).fold(value), judgement.sort_at(position));
                proof.legend.push(proof.printer().line(&letter, None).and(" = ", Ink::Symbol).then(&value));
            }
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
            matches!(ambient, Ambient::Carried(_)).then(|| Filling::of(&view, rule, &instance.bindings, false));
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

    pub fn printer(&self) -> Printer<'_> {
        Printer { view: &self.view, charset: self.charset }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn axiom(&self) -> Option<RowId> {
        self.axiom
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

    fn filling(&self, row: RowId) -> Filling<'_> {
        let Row { instance, kind, .. } = &self.rows[row];
        let rule = self.view.rule(instance.rule);
        match kind {
            Kind::Condition { of, .. } => self.filling(*of),
            Kind::Conclusion(Ambient::Carried(shown)) => Filling::from_shown(&self.view, rule, shown.clone()),
            Kind::Conclusion(ambient) => {
                Filling::of(&self.view, rule, &instance.bindings, matches!(ambient, Ambient::Values))
            }
        }
    }

    /// The row's text, folded to fit in `width`.
    pub fn line(&self, row: RowId, width: usize) -> Line {
        self.charset.clip(self.folded(row, width), width)
    }

    /// The same, but on two lines where one would have to be cut.
    pub fn lines(&self, row: RowId, width: usize) -> Vec<Line> {
        let line = self.folded(row, width);
        if line.width() <= width {
            return vec![line];
        }
        let halves = broken_at_arrow(&self.folded(row, width * 4 / 3), width);
        if halves.len() == 2 { halves } else { vec![self.charset.clip(line, width)] }
    }

    fn folded(&self, row: RowId, width: usize) -> Line {
        let (Row { instance, kind, .. }, filling) = (&self.rows[row], self.filling(row));
        match kind {
            Kind::Conclusion(_) => {
                let positions = self.positions(row, &filling);
                Detail::fit(width, |detail| self.conclusion(row, &positions, detail, width))
            }
            Kind::Condition { index, .. } => {
                let premise = &self.view.rule(instance.rule).premises[*index];
                let line = Detail::fit(width, |detail| self.printer().premise(premise, &filling, detail));
                if self.is_failure(row) { line.and(" ✗", Ink::Bad) } else { line }
            }
        }
    }

    /// The inputs and then the outputs, which are `?` where the attempt failed.
    fn positions(&self, row: RowId, filling: &Filling<'_>) -> Vec<Term> {
        let instance = &self.rows[row].instance;
        let claim = &self.view.rule(instance.rule).conclusion;
        let mut positions = filling.claim(claim);
        if let Kind::Conclusion(Ambient::Values) = self.rows[row].kind {
            positions
                .iter_mut()
                .zip(instance.inputs.iter().chain(&instance.outputs))
                .for_each(|(shown, value)| *shown = value.clone());
        }
        let Some(failure) = &instance.failure else { return positions };
        positions[claim.inputs.len()..]
            .iter_mut()
            .filter(|shown| shown.head() != Head::ABSENT)
            .for_each(|shown| *shown = marker::meta("?"));
        if failure.site == Site::Inputs {
            let judgement = self.view.judgement(claim.judgement);
            for (position, (pattern, actual)) in claim.inputs.iter().zip(&instance.inputs).enumerate() {
                let is_ambient =
                    judgement.sort_at(position).is_some_and(|sort| self.view.signature.sort(sort).is_ambient());
                if !is_ambient || pattern.slot().is_none() {
                    positions[position] = actual.clone();
                }
            }
        }
        positions
    }

    fn conclusion(&self, row: RowId, positions: &[Term], detail: Detail, width: usize) -> Line {
        let instance = &self.rows[row].instance;
        let judgement = self.view.judgement(self.view.rule(instance.rule).conclusion.judgement);
        let (subject, result) = (judgement.subject, instance.inputs.len());
        let axiom = self.axiom.filter(|_| judgement.is_step()).map(|axiom| &*self.rows[axiom].instance);
        let is_axiom = self.axiom == Some(row);
        let fold = |(position, term): (usize, &Term)| {
            let focus = match axiom {
                Some(axiom) if position == subject => {
                    Some(Focus::redex(if is_axiom && self.view.rule(axiom.rule).hole().is_none() {
                        term.top()
                    } else {
                        axiom.redex()
                    }))
                }
                // What a machine leaves on top of its control need not be new.
                Some(axiom)
                    if position == result && !matches!(term.head(), Head::CONS | Head::ABSENT | marker::META) =>
                {
                    if is_axiom {
                        Some(Focus::changed(term))
                    } else {
                        axiom.outputs.first().map(Focus::changed)
                    }
                }
                _ => None,
            };
            let shrinkage =
                axiom.zip(focus).map_or(0, |(axiom, focus)| axiom.redex().size().saturating_sub(focus.target.size()));
            let detail = if is_axiom { detail } else { detail.less(shrinkage) };
            if axiom.is_some() { detail.without_maps().around(term, focus) } else { detail.fold(term) }
        };
        let positions: Vec<Term> = positions.iter().enumerate().map(fold).collect();
        let is_crowded = if self.view.kind == ViewKind::Sos { width < ROOMY } else { width < ROOMY / 2 };
        if judgement.is_symmetric()
            && judgement.ending.is_none()
            && result - subject > MANY_COMPONENTS
            && is_crowded
            && instance.failure.is_none()
        {
            self.printer().terse_step(judgement, &positions)
        } else {
            self.printer().judgement(judgement, &positions)
        }
    }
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
