//! Steps back over a statement, an iteration or a call: to where a step over it would have started.
//!
//! It is shown the steps one at a time, the latest first.

use rustc_hash::FxHashMap;

use super::stride::{Statements, around, calls, is_joint, is_within, stack_height, way_to_change, work_of};
use super::watched::Watched;
use crate::languages::Program;
use crate::rules::RuleId;
use crate::source::Span;
use crate::term::Place;
use crate::trace::{Process, Run};

/// A rule, and the start and the end of the text that it is used on.
type Work = (RuleId, usize, usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Retreat {
    over: Over,
    /// Where to go if no earlier step belongs to it.
    start: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Over {
    Statement(Statement),
    /// In a language without statements.
    Subterm(Subterm),
    /// On a machine for one, all that was done above this many items of the stack.
    Stack(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Statement {
    all: Statements,
    /// The step that comes next, and its text.
    next: Option<(Work, Span)>,
    /// The steps of any calls beyond this many are passed over.
    calls: usize,
    /// The statement, once the last step has shown which it is.
    span: Option<Span>,
    /// The statement around it that the next step belongs to. If that is a loop, an iteration is over.
    outer: Option<Span>,
    /// Where each piece of work in the statement was last done.
    latest: FxHashMap<Work, u64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Subterm {
    /// The step that comes next, and the way to its redex.
    next: Option<(RuleId, Place)>,
    way: Vec<usize>,
    /// The way to the subterm, once the last step has shown which it is.
    scope: Option<Vec<usize>>,
}

impl Retreat {
    /// From the current configuration and a few after it.
    pub fn of(program: &Program, runs: &[Run]) -> Retreat {
        let statement = |now: &Run| {
            let all = Statements::of(program, &now.view.signature)?;
            let next = runs.iter().skip(1).find_map(|run| work(program, &all, run));
            let latest = FxHashMap::default();
            Some(Over::Statement(Statement { all, next, calls: calls(now), span: None, outer: None, latest }))
        };
        let known = runs.first().and_then(|now| statement(now).or(stack_height(now).map(Over::Stack)));
        let subterm = || {
            let next = runs.get(1).and_then(|after| after.last.as_ref()).map(|mark| (mark.axiom, mark.place));
            let way = if let [now, after, ..] = runs { way_to_change(now, after) } else { Vec::new() };
            Over::Subterm(Subterm { next, way, scope: None })
        };
        Retreat { over: known.unwrap_or_else(subterm), start: None }
    }

    /// The position to go to, if the step from `before` to `after` settles that.
    pub fn landing(&mut self, program: &Program, before: &Watched, after: &Watched) -> Option<u64> {
        let (old, new, position) = (before.leader(), after.leader(), before.position());
        let goes_on = match &mut self.over {
            _ if old.steps == new.steps => true,
            Over::Statement(statement) => statement.take(program, old, new, position, &mut self.start),
            Over::Subterm(subterm) => subterm.take(old, new, position, &mut self.start),
            Over::Stack(height) => {
                self.start = Some(position);
                stack_height(old) > Some(*height)
            }
        };
        self.start.filter(|_| !goes_on || position == 0)
    }
}

fn work(program: &Program, all: &Statements, run: &Run) -> Option<(Work, Span)> {
    work_of(program, &all.joints, run).map(|(mark, span)| ((mark.axiom, span.start, span.end), span))
}

impl Subterm {
    /// Takes in one more step, and says whether an earlier one may still be the start.
    fn take(&mut self, old: &Run, new: &Run, position: u64, start: &mut Option<u64>) -> bool {
        let way = way_to_change(old, new);
        // The step that drops the finished start of a sequence belongs to what follows it, unless that is a loop.
        if is_joint(old, new) && start.is_none() && way != self.way {
            (self.next, self.way) = (None, way);
            return true;
        }
        let shared = way.iter().zip(&self.way).take_while(|(own, its)| own == its).count();
        let is_inside = way.starts_with(self.scope.get_or_insert_with(|| way[..way.len().min(shared + 1)].to_vec()));
        let is_next = way == self.way && new.last.as_ref().map(|mark| (mark.axiom, mark.place)) == self.next;
        if is_inside {
            *start = Some(position);
        }
        is_inside && !is_next
    }
}

impl Statement {
    /// Takes in one more step, and says whether an earlier one may still be the start.
    fn take(&mut self, program: &Program, old: &Run, new: &Run, position: u64, start: &mut Option<u64>) -> bool {
        let Some((work, text)) = work(program, &self.all, new).filter(|_| calls(old) <= self.calls) else {
            return true;
        };
        let is_first = self.span.is_none();
        if is_first {
            self.settle(text, calls(old));
        }
        let is_in = |span: Option<Span>| calls(old) == self.calls && span.is_some_and(|span| is_within(text, span));
        let (is_in_own, is_in_outer) = (is_in(self.span), is_in(self.outer));
        if self.next.is_some_and(|(next, _)| next == work) && (is_in_own || is_in_outer) && !is_first {
            *start = Some(position);
            return false;
        }
        if is_in_own {
            // A loop begins each iteration as it began the first, so this ends as the start of its last iteration.
            *start = Some(*self.latest.entry(work).or_insert(position));
        }
        is_in_own || is_in_outer
    }

    /// Finds the statement from the text of its last step: the largest that is finished, or else the one in progress.
    fn settle(&mut self, last: Span, calls: usize) {
        let (spans, has_entered_call) = (&self.all.spans, calls < self.calls);
        let is_finished = |span: &Span| !has_entered_call && self.next.is_none_or(|(_, next)| !is_within(next, *span));
        let finished = around(spans, last).take_while(is_finished).last();
        let outer = self.next.and_then(|(_, next)| around(spans, next).next());
        self.outer = outer.filter(|outer| finished.is_some_and(|finished| is_within(finished, *outer)));
        self.span = finished.or(around(spans, last).next()).or(Some(last));
        self.calls = calls;
    }
}
