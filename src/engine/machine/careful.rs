//! Takes notes: the answers to each judgement, and the failure that came closest where it has none.

use std::cell::RefCell;
use std::rc::Rc;

use super::scope::{Call, Frame, Origin, Scope};
use super::state::{Keeps, Machine, Onward, Setback};
use super::trail::{attempted, concluded};
use crate::engine::code::{Action, Check, Code, HeadTest, Path, Range};
use crate::engine::derivation::{Closeness, Derivation, Failure, Kind, Site, Why};
use crate::engine::fault::Fault;
use crate::engine::notes::{Notes, Outcome};
use crate::engine::row::Row;
use crate::limits::PREMISES;
use crate::rules::{Expr, JudgementId};
use crate::syntax::{Builtin, levels};
use crate::term::{Place, Term};

/// Ranks a premise that says why it matters above any that only tells two rules apart.
const EXPLAINS: usize = PREMISES + 1;

impl Machine<'_> {
    #[cold]
    #[inline(never)]
    pub(super) fn call_with_notes(&mut self, judgement: JudgementId, inputs: &Row<'_>, call: Call<'_>) -> Onward {
        if let Some(assumed) = self.assumed.filter(|_| call.caller.is_some()) {
            return self.assume(assumed, judgement, inputs, call);
        }
        let table = call.caller.and_then(|caller| caller.frame.call.notes);
        let outcome = match table.and_then(|table| table.borrow().recall(judgement, inputs)) {
            Some(outcome) => {
                self.repeat(call, &outcome)?;
                outcome
            }
            None => {
                let notes = Box::<RefCell<Notes>>::default();
                let rules = match (self.wishes.rule.filter(|_| call.caller.is_none()), self.wishes.keeps) {
                    (Some(rule), _) => std::slice::from_ref(self.semantics.thorough(rule)),
                    (None, Keeps::Failures) => self.semantics.topical(judgement, inputs),
                    (None, _) => self.semantics.may_apply(judgement, inputs),
                };
                self.try_rules(rules, inputs, Call { notes: Some(&notes), ..call })?;
                let outcome = self.close(notes.take(), inputs);
                table.inspect(|table| table.borrow_mut().table(judgement, inputs, outcome.clone()));
                if self.holds_back(call) {
                    self.repeat(call, &outcome)?;
                }
                outcome
            }
        };
        self.setback = Some(Setback::Premise { judgement, subject: inputs.subject.top().clone(), outcome });
        Onward::Continue(())
    }

    fn holds_back(&self, call: Call<'_>) -> bool {
        self.wishes.is_eager && call.caller.is_some()
    }

    #[inline(never)]
    fn close(&mut self, notes: Notes, inputs: &Row<'_>) -> Rc<Outcome> {
        if notes.outcome.answers.is_empty() && notes.has_mismatch {
            self.failed_at.push(inputs.subject.top().place());
        }
        Rc::new(notes.outcome)
    }

    /// Gives the answers that an earlier rule found to the same premise.
    #[inline(never)]
    fn repeat(&mut self, call: Call<'_>, outcome: &Outcome) -> Onward {
        let height = call.caller.map_or(0, |caller| caller.height);
        outcome.answers.iter().enumerate().try_for_each(|(index, answer)| {
            if index > 0 {
                self.spend()?;
            }
            Row::lend(&answer.outputs, 0, |outputs| self.deliver(call, outputs, Origin::Noted(answer), height))
        })
    }

    /// A premise with endless solutions hands each one all the way down, so each after its first counts as work.
    #[cold]
    #[inline(never)]
    pub(super) fn conclude_with_notes(&mut self, scope: &Scope<'_>, outputs: &Row<'_>) -> Onward {
        let call = scope.frame.call;
        if call.notes.is_none_or(|notes| !notes.borrow().outcome.answers.is_empty()) {
            self.spend()?;
        }
        let Some(notes) = call.notes else { return self.deliver(call, outputs, Origin::Premise(scope), scope.height) };
        let Some(answer) = self.note_answer(scope, outputs, notes).filter(|_| !self.holds_back(call)) else {
            return Onward::Continue(());
        };
        self.deliver(call, outputs, Origin::Noted(&answer), scope.height)
    }

    /// None if the rule has only found an answer again.
    #[inline(never)]
    fn note_answer(&self, scope: &Scope<'_>, outputs: &Row<'_>, notes: &RefCell<Notes>) -> Option<Rc<Derivation>> {
        let mut answer = concluded(self.semantics, scope, outputs);
        if self.wishes.keeps == Keeps::Answers {
            (answer.premises, answer.work) = (Vec::new(), None);
        }
        Some(Rc::new(answer)).filter(|answer| notes.borrow_mut().add_answer(answer))
    }

    pub(super) fn note_setback(&mut self, scope: &Scope<'_>, check: Option<usize>, fault: Option<Fault>) {
        let stage = scope.stage();
        let Some(index) = check else { return self.setback = fault.map(Setback::Fault) };
        // That a hole has some other form in it says nothing, since most holes do.
        let is_in_hole =
            scope.outer.is_some_and(|outer| matches!(outer.stage().action, Action::Each(Range::Holes(..), _)));
        if is_in_hole && matches!(&stage.checks[index], Check::Head(test) if test.path == Path::subject(scope.number)) {
            return;
        }
        self.setback = match (&stage.checks[index], &stage.provenance[index].1) {
            (Check::Head(HeadTest { path, .. }) | Check::Member(path, _) | Check::Equal(path, _), Some(pattern)) => {
                let earlier: usize = scope.chain().skip(1).map(|scope| scope.stage().checks.len()).sum();
                Some(Setback::Mismatch {
                    pattern: pattern.clone(),
                    term: scope.read(path).clone(),
                    progress: earlier + index,
                })
            }
            _ => fault.map(Setback::Fault),
        };
    }

    /// Tries the part of a rule that starts here, and weighs its failure if it never holds.
    #[inline(never)]
    pub(super) fn open(&mut self, scope: &Scope<'_>) -> Onward {
        let index = self.verdicts.len();
        self.verdicts.push(false);
        self.setback = None;
        let flow = self.go_on(scope, Row::of(&Term::int(index as i64)));
        if self.verdicts.pop() == Some(false) && flow.is_continue() && self.wishes.keeps == Keeps::Failures {
            self.judge(scope);
        }
        flow
    }

    pub(super) fn note_held(&mut self, opened: &Row<'_>) {
        opened.subject.as_int().inspect(|index| self.verdicts[*index as usize] = true);
    }

    #[inline(never)]
    fn judge(&mut self, scope: &Scope<'_>) {
        let (Frame { code, call, place }, site) = (scope.frame, scope.stage().site);
        let Some(notes) = call.notes.filter(|_| site != Site::Inputs || !code.is_quiet) else { return };
        let fits_no_hole = || {
            self.semantics
                .rule(code.rule)
                .conclusion
                .inputs
                .iter()
                .any(|input| matches!(input, Expr::Split(Builtin::Plug, _)))
        };
        if site == Site::Inputs && self.setback.is_none() && fits_no_hole() {
            return;
        }
        let ((why, mut closeness, above), mut notes) = (self.diagnose(code, site), notes.borrow_mut());
        if let Some(row) = code.hole.filter(|row| *row <= scope.number && above.is_some()) {
            closeness.progress = levels(scope.row(row).others[0]).count();
        }
        match (site, &above) {
            (Site::Inputs, _) => notes.has_mismatch = true,
            (_, None) if closeness.kind > Kind::NoRule => self.failed_at.push(*place),
            _ => {}
        }
        if notes.is_closer(closeness) {
            let mut attempt = attempted(self.semantics, scope, Failure { site, why, closeness });
            attempt.premises.extend(above);
            notes.outcome.closest = Some(Rc::new(attempt));
        }
    }

    /// Why a part failed, how well that explains things, and the attempt at a premise if the cause is in there.
    fn diagnose(&mut self, code: &Code, site: Site) -> (Why, Closeness, Option<Rc<Derivation>>) {
        let rule = self.semantics.rule(code.rule);
        let index = if let Site::Premise(index) = site { index } else { rule.premises.len() };
        let has_message = rule.premises.get(index).is_some_and(|premise| premise.otherwise.is_some());
        let own = |why, kind, progress| {
            let (does_work, is_begun) = (!rule.tags.structural, site != Site::Inputs);
            (why, Closeness { inside: false, kind, does_work, progress, is_begun }, None)
        };
        match self.setback.take() {
            Some(Setback::Mismatch { pattern, term, progress }) => {
                own(Why::Mismatch { pattern, term }, Kind::Mismatch, progress)
            }
            _ if site == Site::Inputs => own(Why::False, Kind::Mismatch, 0),
            Some(Setback::Call(why)) => own(why, Kind::Condition, index + EXPLAINS),
            Some(Setback::Fault(fault)) => own(Why::Undefined(fault), Kind::Condition, index + EXPLAINS),
            Some(Setback::Premise { outcome, .. }) if !outcome.answers.is_empty() => {
                own(Why::False, Kind::Condition, index)
            }
            Some(Setback::Premise { judgement, subject, outcome }) => {
                let judgement = self.semantics.judgement(judgement);
                match outcome.closest.as_ref().and_then(|closest| Some((closest, closest.failure.as_ref()?.closeness)))
                {
                    Some((closest, closeness))
                        if (closeness.kind > Kind::NoRule || !judgement.is_step()) && !judgement.is_helper() =>
                    {
                        // A quiet rule only passes its subject on, so a failure above it is no deeper for that.
                        let deeper = if rule.tags.quiet {
                            closeness
                        } else {
                            Closeness { inside: true, progress: 0, ..closeness }
                        };
                        (Why::Above, Closeness { is_begun: true, ..deeper }, Some(closest.clone()))
                    }
                    _ => own(Why::NoRule(subject), if has_message { Kind::Condition } else { Kind::NoRule }, index),
                }
            }
            _ => own(Why::False, Kind::Condition, index + if has_message { EXPLAINS } else { 0 }),
        }
    }

    /// Once there are no more solutions: the attempt that came closest, and every redex at which one came close.
    pub fn failures(&mut self) -> (Option<Rc<Derivation>>, Vec<Place>) {
        let closest = match self.setback.take() {
            Some(Setback::Premise { outcome, .. }) => outcome.closest.clone(),
            _ => None,
        };
        (closest, std::mem::take(&mut self.failed_at))
    }
}
