//! Runs the code of one rule after another.

use std::rc::Rc;

use crate::syntax::plug;

use super::scope::{Call, Frame, Origin, Scope};
use super::state::{Keeps, Machine, Onward};
use super::trail::Solution;
use crate::engine::budget::add_work;
use crate::engine::code::{Action, Check, Code, Handover, HeadTest, Operation, Others, Range, Stage};
use crate::engine::fault::Fault;
use crate::engine::operations::are_equal;
use crate::engine::row::Row;
use crate::limits::{Limit, STACK_ALLOWED, deep, stack_in_use};
use crate::rules::JudgementId;
use crate::term::{Head, Key, Term};

/// There is room on the stack for this many scopes without a look at it.
const UNGUARDED: u32 = 32;

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn call(&mut self, judgement: JudgementId, inputs: &Row<'_>, call: Call<'_>) -> Onward {
        if call.depth > self.wishes.depth {
            return self.stop(Limit::Depth);
        }
        self.spend()?;
        if self.patience == 0 {
            return self.call_with_notes(judgement, inputs, call);
        }
        self.try_rules(self.semantics.may_apply(judgement, inputs), inputs, call)
    }

    #[inline(always)]
    pub(super) fn try_rules(&mut self, rules: &[Rc<Code>], inputs: &Row<'_>, call: Call<'_>) -> Onward {
        let (place, height) = (inputs.subject.top().place(), call.caller.map_or(0, |caller| caller.height) + 1);
        for code in rules {
            let frame = Frame { code, call, place };
            self.run(&Scope { frame: &frame, row: *inputs, number: 0, height, outer: None, origin: Origin::Rule })?;
            self.backtracked();
        }
        Onward::Continue(())
    }

    #[inline(always)]
    pub(super) fn run(&mut self, scope: &Scope<'_>) -> Onward {
        if scope.height.is_multiple_of(UNGUARDED) { self.run_deeply(scope) } else { self.run_stage(scope) }
    }

    #[cold]
    #[inline(never)]
    fn run_deeply(&mut self, scope: &Scope<'_>) -> Onward {
        // Far up the stack, nothing is in the processor's cache.
        add_work(if scope.height > 16 * UNGUARDED { UNGUARDED.into() } else { 0 });
        // A question that is not eager gives up sooner, since it can be asked again as one that is.
        let allowed = STACK_ALLOWED.get();
        if stack_in_use() > if self.wishes.is_eager { allowed } else { allowed / 3 } {
            return self.stop(Limit::Stack(allowed));
        }
        deep(|| self.run_stage(scope))
    }

    #[inline(always)]
    fn run_stage(&mut self, scope: &Scope<'_>) -> Onward {
        let stage = scope.stage();
        if stage.checks.is_empty() { self.act(scope, &stage.action) } else { self.check_and_act(scope, stage) }
    }

    #[inline(never)]
    fn check_and_act(&mut self, scope: &Scope<'_>, stage: &Stage) -> Onward {
        for (index, check) in stage.checks.iter().enumerate() {
            let holds = match check {
                Check::Head(HeadTest { path, heads }) => heads.contains(scope.read(path).head()),
                Check::Unchanged(new, range, old, first) => {
                    scope.row(*new).others.as_ptr().wrapping_add(range.start)
                        == scope.row(*old).others.as_ptr().wrapping_add(*first)
                }
                _ => false,
            };
            if !holds {
                match self.check_fully(scope, check) {
                    Ok(true) => {}
                    Ok(false) if self.wishes.keeps != Keeps::Failures => return Onward::Continue(()),
                    outcome => return self.fail(scope, Some(index), outcome.err()),
                }
            }
        }
        self.act(scope, &stage.action)
    }

    #[inline(never)]
    fn check_fully(&mut self, scope: &Scope<'_>, check: &Check) -> Result<bool, Fault> {
        match check {
            Check::Head(HeadTest { path, heads }) => match scope.read(path).head() {
                Head::AWAITED if heads.contains(Head::CONS) != heads.contains(Head::NIL) => Err(Fault::AwaitsInput),
                head => Ok(heads.contains(head)),
            },
            Check::Unchanged(new, range, old, first) => {
                let mut pairs = scope.row(*new).others[range.clone()].iter().zip(&scope.row(*old).others[*first..]);
                pairs.try_fold(true, |holds, (new, old)| Ok(holds && self.are_same(new, old)?))
            }
            Check::Member(path, sort) => Ok(self.semantics.signature.is_member(scope.read(path), *sort)),
            Check::Equal(path, value) => self.are_same(scope.read(path), scope.look(value)),
            Check::Holds(test) => Ok(scope.compute(test, &mut self.budget)?.head() == Head::TRUE),
            Check::Held(row) => {
                self.note_held(scope.row(*row));
                Ok(true)
            }
        }
    }

    /// Up to the names of bound variables, as two polymorphic types are.
    fn are_same(&self, left: &Term, right: &Term) -> Result<bool, Fault> {
        let could_be = || left.head() == right.head() && left.size() == right.size() && left.size() > 2;
        Ok(are_equal(left, right)? || could_be() && self.semantics.signature.are_alike(left, right))
    }

    #[inline(always)]
    fn act(&mut self, scope: &Scope<'_>, action: &Action) -> Onward {
        match action {
            Action::Call(judgement, inputs) => self.premise(scope, *judgement, inputs),
            Action::Conclude(outputs) if self.is_in_place && scope.frame.call.caller.is_none() => {
                self.change(scope, outputs)
            }
            Action::Conclude(outputs) => self.conclude(scope, outputs),
            Action::Compute(operation) => self.compute(scope, operation),
            _ => self.act_otherwise(scope, action),
        }
    }

    #[inline(never)]
    fn premise(&mut self, scope: &Scope<'_>, judgement: JudgementId, inputs: &Handover) -> Onward {
        let call = Call { caller: Some(scope), depth: scope.frame.call.depth + 1, notes: None };
        scope.hand_over(
            inputs,
            self,
            #[inline(always)]
            |machine, inputs| machine.call(judgement, inputs, call),
        )
    }

    #[inline(never)]
    fn conclude(&mut self, scope: &Scope<'_>, outputs: &Handover) -> Onward {
        scope.hand_over(
            outputs,
            self,
            #[inline(always)]
            |machine, outputs| match machine.patience {
                0 => machine.conclude_with_notes(scope, outputs),
                _ => machine.deliver(scope.frame.call, outputs, Origin::Premise(scope), scope.height),
            },
        )
    }

    /// Concludes in place: only the components that change are touched.
    #[inline(never)]
    fn change(&mut self, scope: &Scope<'_>, outputs: &Handover) -> Onward {
        let (subject, changes) = &mut self.changes;
        let mut note = |index: usize, term: &Term| {
            if !std::ptr::eq(term, scope.row(0).others[index]) {
                changes.push((index, term.clone()));
            }
        };
        match &outputs.others {
            Others::Shared(0, _) => {}
            Others::Patched(0, _, index, patch) => changes.push((*index, scope.build(patch))),
            Others::Listed(paths) => paths.iter().enumerate().for_each(|(index, path)| note(index, scope.read(path))),
            Others::Shared(row, range) => {
                (0..).zip(&scope.row(*row).others[range.clone()]).for_each(|(index, term)| note(index, term))
            }
            Others::Patched(row, range, changed, patch) => {
                let kept = (0..).zip(&scope.row(*row).others[range.clone()]).filter(|(index, _)| index != changed);
                kept.for_each(|(index, term)| note(index, term));
                note(*changed, &scope.build(patch));
            }
        }
        *subject = Some(scope.build(&outputs.subject));
        Onward::Break(())
    }

    #[inline(always)]
    pub(super) fn deliver(&mut self, call: Call<'_>, outputs: &Row<'_>, origin: Origin<'_>, height: u32) -> Onward {
        match call.caller {
            Some(caller) => self.run(&caller.with(*outputs, origin, height)),
            None => (self.visit)(&Solution::Found { view: self.semantics, outputs, origin }),
        }
    }

    #[inline(never)]
    fn compute(&mut self, scope: &Scope<'_>, operation: &Operation) -> Onward {
        match scope.compute(operation, &mut self.budget) {
            Ok(value) => self.go_on(scope, Row::of(&value)),
            Err(fault) => self.fail(scope, None, Some(fault)),
        }
    }

    #[inline(always)]
    pub(super) fn go_on(&mut self, scope: &Scope<'_>, row: Row<'_>) -> Onward {
        self.run(&scope.with(row, Origin::Rule, scope.height))
    }

    #[inline(never)]
    fn act_otherwise(&mut self, scope: &Scope<'_>, action: &Action) -> Onward {
        match action {
            Action::Make(value) => self.go_on(scope, Row::of(&scope.build(value))),
            Action::Each(Range::Parts, whole) => {
                scope.read(whole).parts_with_maps().try_for_each(|part| self.try_way(scope, Row::of(part)))
            }
            Action::Each(Range::Holes(context, is_redex), whole) => {
                self.holes(scope, *context, *is_redex, scope.read(whole))
            }
            Action::Each(Range::Tails(sort), list) => self.tails(scope, *sort, scope.read(list)),
            Action::Apply(function, inputs) => self.apply(scope, *function, inputs),
            Action::Plug(context, term) => {
                self.go_on(scope, Row::of(&plug(scope.read(context), scope.read(term).clone())))
            }
            Action::Substitute(parts) => {
                self.substitute(scope, parts.0.each_ref().map(|path| scope.read(path)), parts.1)
            }
            Action::Each(range, map) => self.entries(scope, *range, scope.read(map)),
            Action::Open => self.open(scope),
            Action::Call(..) | Action::Conclude(_) | Action::Compute(_) => self.act(scope, action),
        }
    }

    #[inline(never)]
    fn entries(&mut self, scope: &Scope<'_>, range: Range, map: &Term) -> Onward {
        let Some(map) = map.as_map() else { return self.fail(scope, None, Some(Fault::WrongKind)) };
        let is_confined = matches!(range, Range::Threads) && scope.frame.call.caller.is_none();
        let only = self.wishes.thread.filter(|_| is_confined).map(Key::Int);
        let mut entry = only.map_or_else(|| map.after(None), |key| Some((key, map.get(key)?)));
        while let Some((key, value)) = entry {
            self.try_way(scope, Row { subject: value, others: &[&key.term()] })?;
            entry = if only.is_none() { map.after(Some(key)) } else { None };
        }
        Onward::Continue(())
    }

    #[inline]
    pub(super) fn try_way(&mut self, scope: &Scope<'_>, row: Row<'_>) -> Onward {
        self.spend()?;
        self.go_on(scope, row)?;
        self.backtracked();
        Onward::Continue(())
    }

    /// The check with this index has failed, or else the stage's action.
    #[cold]
    #[inline(never)]
    pub(super) fn fail(&mut self, scope: &Scope<'_>, check: Option<usize>, fault: Option<Fault>) -> Onward {
        if let Some(limit) = fault.and_then(Fault::limit) {
            return self.stop(limit);
        }
        match self.wishes.keeps {
            Keeps::Little if fault == Some(Fault::AwaitsInput) => {
                let site = check.map_or(scope.stage().site, |check| scope.stage().provenance[check].0);
                return (self.visit)(&Solution::Awaited { view: self.semantics, scope, site });
            }
            Keeps::Failures => self.note_setback(scope, check, fault),
            _ => {}
        }
        Onward::Continue(())
    }
}
