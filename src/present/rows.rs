//! The text of a derivation's rows. What does not fit is named, alike in every row.

use super::arrow::{broken_at_arrow, longer_half};
use super::filling::Filling;
use super::fold::{at, way_to};
use super::legend::Legend;
use super::naming::{Part, Pass, lettered};
use super::proof::{Ambient, Kind, Proof, Row, RowId};
use crate::engine::Site;
use crate::rules::Expr;
use crate::syntax::marker;
use crate::syntax::print::{Emphasis, Ink, Line};
use crate::term::{Head, Term};

/// The space for a row.
#[derive(Clone, Copy)]
pub struct Room {
    pub width: usize,
    /// Whether it may be broken at its arrow sooner than have parts named.
    pub may_break: bool,
}

/// How far a growing tree has got with a judgement.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    /// What it gives is not known yet.
    pub is_open: bool,
    pub is_current: bool,
}

impl Proof {
    /// Draws with no names but those that this drawing needs, each of them in every row where it can stand.
    pub fn afresh<T>(&self, draw: impl Fn() -> T) -> T {
        self.forget_choices();
        draw();
        self.forget_names();
        draw()
    }

    pub fn forget_choices(&self) {
        self.naming.borrow_mut().forget_choices();
    }

    /// Keeps what has been chosen to be named, and starts again with an empty legend.
    pub fn forget_names(&self) {
        self.naming.borrow_mut().forget_names();
    }

    /// What the names in the rows that have been drawn stand for: the first `most` of them.
    pub fn legend(&self, most: usize) -> Legend {
        self.legend_without(most, &|_| false)
    }

    /// The same without the letters for values that are `known`.
    pub fn legend_without(&self, most: usize, known: &dyn Fn(&Term) -> bool) -> Legend {
        self.naming.borrow_mut().legend(&self.view.signature, most, known)
    }

    /// The row on one line, which is within `width` if naming its parts can make it so.
    pub fn line(&self, row: RowId, width: usize) -> Line {
        self.text(row, Room { width, may_break: false }, Progress::default())
    }

    /// The row on as many lines as it takes.
    pub fn lines(&self, row: RowId, room: Room, progress: Progress) -> Vec<Line> {
        broken_at_arrow(&self.text(row, room, progress), room.width.max(1))
    }

    fn text(&self, row: RowId, room: Room, progress: Progress) -> Line {
        let (pattern, parts) = (self.pattern(row), self.parts(row, progress));
        let render = |pass: &mut Pass<'_>| self.written(row, &parts, &mut |part| pass.part(part));
        let length = |line: &Line| if room.may_break { longer_half(line) } else { line.width() };
        let mut naming = self.naming.borrow_mut();
        naming.fit(&self.view.signature, &pattern, room.width, &length, &render);
        let line = naming.show(&self.view.signature, &pattern, &render);
        // In a step, the result is still to come.
        let is_coming = |emphasis| emphasis == Emphasis::Changed && self.axiom.is_some();
        line.restyled(|style| if is_coming(style.emphasis) { style.ink.with(Emphasis::Coming) } else { style })
    }

    /// The row with each of its terms as `show` gives it.
    pub fn written(&self, row: RowId, parts: &[Part], show: &mut dyn FnMut(&Part) -> Term) -> Line {
        let Row { instance, kind, .. } = &self.rows[row];
        let rule = self.view.rule(instance.rule);
        let Kind::Condition { index, .. } = kind else {
            let positions: Vec<Term> = parts.iter().map(show).collect();
            return self.printer().judgement(self.view.judgement(rule.conclusion.judgement), &positions);
        };
        let mut shorten = |term: Term, sort| show(&Part::plain(term, sort));
        let line = self.printer().premise(&rule.premises[*index], &self.filling(row), &mut shorten);
        if self.is_failure(row) { self.charset.apply(line.and(" ✗", Ink::Bad)) } else { line }
    }

    fn filling(&self, row: RowId) -> Filling<'_> {
        let Row { instance, kind, .. } = &self.rows[row];
        let rule = self.view.rule(instance.rule);
        match kind {
            Kind::Condition { of, .. } => self.filling(*of),
            Kind::Conclusion(Ambient::Carried(shown)) => Filling::from_shown(&self.view, rule, shown.clone()),
            Kind::Conclusion(Ambient::Values) => Filling::of(&self.view, rule, &instance.bindings, true),
            Kind::Conclusion(Ambient::Letters) => Filling::lettered(&self.view, rule, &instance.bindings),
        }
    }

    /// The nodes that the row's rule spells out, which show why it applies.
    fn pattern(&self, row: RowId) -> Vec<Term> {
        let Some(claim) = self.rule(row).map(|rule| &rule.conclusion) else { return Vec::new() };
        let (filling, exprs) = (self.filling(row), claim.inputs.iter().chain(&claim.outputs).flat_map(Expr::within));
        exprs.filter(|expr| matches!(expr, Expr::Node { .. })).map(|expr| filling.term(expr)).collect()
    }

    /// The inputs and then the outputs, which are `?` where they are not known. A side condition has none.
    pub fn parts(&self, row: RowId, progress: Progress) -> Vec<Part> {
        let (Row { instance, kind: Kind::Conclusion(ambient), .. }, view) = (&self.rows[row], &self.view) else {
            return Vec::new();
        };
        let claim = &view.rule(instance.rule).conclusion;
        let judgement = view.judgement(claim.judgement);
        let positions = self.filling(row).claim(claim).into_iter().enumerate();
        let mut parts: Vec<Part> = positions.map(|(at, term)| Part::plain(term, judgement.sort_at(at))).collect();
        let is_mismatch = instance.failure.as_ref().is_some_and(|failure| failure.site == Site::Inputs);
        for (at, (part, actual)) in parts.iter_mut().zip(instance.inputs.iter().chain(&instance.outputs)).enumerate() {
            let sort = part.sort.map(|sort| view.signature.sort(sort)).filter(|sort| sort.is_ambient());
            match (ambient, sort) {
                (Ambient::Carried(_), _) if !is_mismatch => {}
                (Ambient::Carried(_), Some(_)) if claim.inputs.get(at).is_some_and(|expr| expr.slot().is_some()) => {}
                (Ambient::Letters, Some(sort)) if actual.head() != Head::NIL => {
                    part.term = lettered(&sort.stem, actual)
                }
                _ => part.term = actual.clone(),
            }
        }
        let (inputs, outputs) = parts.split_at_mut(claim.inputs.len());
        let subject = &mut inputs[judgement.subject];
        if instance.failure.is_some() || progress.is_open {
            let unknown = outputs.iter_mut().filter(|part| part.term.head() != Head::ABSENT);
            unknown.for_each(|part| part.term = marker::meta("?"));
        }
        if progress.is_current {
            (subject.way, subject.mark) = (Some(Vec::new()), Some(marker::REDEX));
            for part in outputs.iter_mut().filter(|part| !progress.is_open && part.term.head() != Head::ABSENT) {
                (part.way, part.mark) = (Some(Vec::new()), Some(marker::CHANGED));
            }
        } else if judgement.is_step() {
            self.mark_step(row, subject, outputs.first_mut());
        }
        parts
    }

    /// Marks the redex in a step's subject, and what takes its place in the result.
    fn mark_step(&self, row: RowId, subject: &mut Part, result: Option<&mut Part>) {
        let Some(axiom) = self.axiom.map(|axiom| &*self.rows[axiom].instance) else { return };
        let is_axiom = self.axiom == Some(row);
        let hole = self.ways.from(axiom).unwrap_or_default();
        let leads = |way: &[usize], term: &Term, target: Option<&Term>| {
            at(term, way).is_some_and(|found| is_axiom || Some(found) == target)
        };
        let known = self.ways.from(&self.rows[row].instance);
        let known = known.filter(|way| leads(way, &subject.term, Some(axiom.redex()))).map(Vec::from);
        subject.way = match known.or_else(|| way_to(&subject.term, axiom.redex())) {
            Some(way) if way.is_empty() && subject.term.head() == Head::CONS => Some(vec![0]),
            way => way,
        };
        subject.mark = Some(marker::REDEX);
        // What a machine leaves on top of its control need not be new.
        let is_term = |part: &&mut Part| {
            !matches!(part.term.head(), Head::CONS | Head::NIL | Head::ABSENT | marker::META | marker::LETTER)
        };
        let Some(result) = result.filter(is_term) else { return };
        let made = axiom.outputs.first().and_then(|output| at(output, hole));
        let same = subject.way.clone().filter(|way| leads(way, &result.term, made));
        result.way = same.or_else(|| way_to(&result.term, made?));
        (result.mark, result.is_result) = (Some(marker::CHANGED), result.way.is_some());
    }
}
