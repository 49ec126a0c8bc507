//! The questions that the rest of opsem asks of a view, apart from its steps.

use std::rc::Rc;

use super::derivation::Derivation;
use super::machine::{Assumed, Keeps, Machine, Onward, Solution, Visitor, Wishes};
use super::row::Row;
use super::semantics::Semantics;
use super::step::{Config, Thread};
use super::stuck::Stuck;
use crate::limits::{FILE_BYTES, Limit};
use crate::rules::{JudgementId, RuleId, ViewKind};
use crate::term::Term;

/// Gives `visit` each solution of a judgement or a clause in turn.
#[inline(never)]
pub fn solve(
    view: &Semantics,
    judgement: JudgementId,
    inputs: &[Term],
    wishes: Wishes,
    visit: Visitor<'_>,
) -> Result<(), Limit> {
    let subject = view.judgement(judgement).subject;
    Row::lend(inputs, subject, |inputs| Machine::new(view, wishes, visit).ask(judgement, inputs)).map(drop)
}

fn first_derivation(
    view: &Semantics,
    judgement: JudgementId,
    inputs: &[Term],
    wishes: Wishes,
) -> Result<Option<Rc<Derivation>>, Limit> {
    let mut first = None;
    solve(view, judgement, inputs, wishes, &mut |solution| {
        first = solution.row().map(|_| solution.derivation());
        Onward::Break(())
    })?;
    Ok(first)
}

pub fn start(view: &Semantics, given: &[Term; 3]) -> Result<Config, NoStart> {
    let mut first = None;
    let mut take = |solution: &Solution<'_>| {
        first = solution.row().map(|_| solution.outputs());
        Onward::Break(())
    };
    solve(view, JudgementId::START, given, Wishes::USUAL, &mut take).map_err(NoStart::Limit)?;
    first.ok_or_else(|| {
        explain(view, JudgementId::START, given, Wishes::USUAL)
            .map_or_else(NoStart::Limit, |stuck| NoStart::Stuck(Box::new(stuck)))
    })
}

/// Why a run has no first configuration.
#[derive(Debug)]
pub enum NoStart {
    Stuck(Box<Stuck>),
    Limit(Limit),
}

/// What some sugar means. None if a function that it calls has no value.
pub fn expand(view: &Semantics, sugar: &Term) -> Result<Option<Term>, Limit> {
    let (Some(function), mut ignore) = (view.function(sugar.head()), |_: &Solution<'_>| Onward::Break(())) else {
        return Ok(None);
    };
    let mut machine = Machine::new(view, Wishes::USUAL, &mut ignore);
    let meaning = machine.value_of(function, &Row::of(sugar), 0);
    machine.limit.map_or(Ok(meaning.ok().flatten()), Err)
}

/// Goes through every way of deriving a judgement, and says how they failed.
fn explain(view: &Semantics, judgement: JudgementId, inputs: &[Term], wishes: Wishes) -> Result<Stuck, Limit> {
    let mut go_on = |_: &Solution<'_>| Onward::Continue(());
    let mut machine = Machine::new(view, Wishes { keeps: Keeps::Failures, ..wishes }, &mut go_on);
    _ = Row::lend(inputs, view.judgement(judgement).subject, |inputs| machine.ask(judgement, inputs))?;
    let (attempt, failed_at) = machine.failures();
    Ok(Stuck::new(view, inputs[0].top(), attempt, failed_at))
}

/// Why `config`, or one thread of it, takes no step.
pub fn why_stuck(view: &Semantics, config: &[Term], thread: Option<Thread>) -> Result<Stuck, Limit> {
    explain(view, JudgementId::STEP, config, Wishes::of_thread(thread))
}

/// How far one rule gets with these inputs. None if it applies.
pub fn attempt(view: &Semantics, rule: RuleId, inputs: &[Term]) -> Option<Rc<Derivation>> {
    explain(view, view.rule(rule).conclusion.judgement, inputs, Wishes { rule: Some(rule), ..Wishes::USUAL })
        .ok()?
        .attempt
}

/// Gives `visit` what one rule concludes from premises that are taken as given, for as long as it answers true. The
/// answer is the failure that came closest, if there was one.
pub fn conclude_from(
    view: &Semantics,
    rule: RuleId,
    inputs: &[Term],
    assumed: &Assumed<'_>,
    visit: &mut dyn FnMut(Config) -> bool,
) -> Result<Option<Rc<Derivation>>, Limit> {
    let judgement = view.rule(rule).conclusion.judgement;
    let mut take =
        |solution: &Solution<'_>| if visit(solution.outputs()) { Onward::Continue(()) } else { Onward::Break(()) };
    let mut machine =
        Machine::new(view, Wishes { rule: Some(rule), keeps: Keeps::Failures, ..Wishes::USUAL }, &mut take);
    machine.assumed = Some(assumed);
    _ = Row::lend(inputs, view.judgement(judgement).subject, |inputs| machine.ask(judgement, inputs))?;
    Ok(machine.failures().0)
}

/// What a view's `goal` comes to. Its derivation is the root of the trees to show.
pub enum Goal {
    Derived(Rc<Derivation>),
    Failed(Rc<Stuck>),
}

/// How much of a goal's derivation is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Trees,
    /// Only its outputs, or the way to its failure.
    Verdict,
    /// Its trees, if they are small. Why a program has no type is not worked out.
    Glance,
}

pub fn derive_goal(view: &Semantics, given: &[Term; 3], extent: Extent) -> Result<Goal, Limit> {
    let mut wishes = match extent {
        Extent::Trees => Wishes { keeps: Keeps::Trees, ..Wishes::USUAL },
        Extent::Verdict => Wishes { keeps: Keeps::Answers, ..Wishes::USUAL },
        Extent::Glance => Wishes { depth: 200, size: 4_000, ..Wishes::USUAL },
    };
    // A sequence of statements is not nesting, and its typing is as high as it is long.
    let size = given[0].size().min(2 * FILE_BYTES);
    wishes.depth += if view.kind == ViewKind::Typing { size as u32 } else { 0 };
    wishes.size += if extent == Extent::Verdict { 16 * size as u64 } else { 0 };
    let mut first = first_derivation(view, JudgementId::GOAL, given, wishes);
    if matches!(first, Err(Limit::Stack(_))) {
        wishes.is_eager = true;
        first = first_derivation(view, JudgementId::GOAL, given, wishes);
    }
    Ok(match first? {
        Some(derivation) => Goal::Derived(derivation),
        None if extent == Extent::Glance && view.kind == ViewKind::Typing => {
            Goal::Failed(Rc::new(Stuck::new(view, &given[0], None, Vec::new())))
        }
        // This goes through every way of deriving the goal in any case.
        None => Goal::Failed(Rc::new(explain(view, JudgementId::GOAL, given, Wishes { is_eager: true, ..wishes })?)),
    })
}
