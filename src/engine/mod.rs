//! Runs the rules of a view, whatever its language.
//!
//! There are three ways through the same matcher. `search` backtracks and records nothing, which is
//! what a run needs, and `direct` is a short cut for its plainest steps. `prove` tables its premises
//! and keeps each derivation, or the failure that came closest, which is what a screen needs.

mod arithmetic;
mod derivation;
mod direct;
mod fault;
mod matching;
mod observe;
mod operations;
mod prove;
mod search;
mod stuck;

use smallvec::SmallVec;

pub use derivation::{Derivation, Site, Why};
pub use direct::Direct;
pub use fault::Fault;
pub use observe::{Memory, observe, same_memories};
pub use prove::{Extent, Goal, attempt, derive_goal, derive_step, why_stuck};
pub use stuck::Stuck;

use crate::limits::Limit;
use crate::rules::{JudgementId, RuleId, View};
use crate::term::{Place, Term};

/// The components of a configuration, in the order of its declaration.
pub type Config = SmallVec<[Term; 5]>;

/// A thread's number. The lower, the older.
pub type Thread = i64;

/// How many rules a [`Mark`] holds without allocating.
const INLINE_RULES: usize = 12;

/// What a step did, short of its derivation.
#[derive(Clone, Debug)]
pub struct Mark {
    /// The rules of its derivation, root first, without the quiet ones. There is at least one.
    pub rules: SmallVec<[RuleId; INLINE_RULES]>,
    /// Where the redex is in the source.
    pub place: Place,
    pub thread: Option<Thread>,
}

impl Mark {
    /// The rule at the top of the derivation, which does the work.
    #[inline]
    pub fn axiom(&self) -> RuleId {
        self.rules[self.rules.len() - 1]
    }
}

#[derive(Clone, Debug)]
pub struct Step {
    pub next: Config,
    pub mark: Mark,
}

/// The first step in file order, of any thread or of one.
#[inline]
pub fn first_step(view: &View, config: &[Term], thread: Option<Thread>) -> Result<Option<Step>, Limit> {
    let mut first = None;
    search::each(view, JudgementId::STEP, config, thread, &mut |step| {
        first = Some(step);
        false
    })?;
    Ok(first)
}

/// Every step that is possible, of any thread or of one, with the default first.
pub fn all_steps(view: &View, config: &[Term], thread: Option<Thread>) -> Result<Vec<Step>, Limit> {
    let mut steps: Vec<Step> = Vec::new();
    search::each(view, JudgementId::STEP, config, thread, &mut |step| {
        let mut of_thread = steps.iter().rev().take_while(|known| known.mark.thread == step.mark.thread);
        if !of_thread.any(|known| known.next == step.next) {
            steps.push(step);
        }
        true
    })?;
    Ok(steps)
}

/// What the first clause of a kind that applies gives.
fn clause(view: &View, kind: JudgementId, inputs: &[Term]) -> Result<Option<Config>, Limit> {
    let mut given = None;
    search::each(view, kind, inputs, None, &mut |step| {
        given = Some(step.next);
        false
    })?;
    Ok(given)
}

/// The first configuration, from the program, the starting values and the input.
pub fn start(view: &View, given: &[Term; 3]) -> Config {
    let config = clause(view, JudgementId::START, given).ok().flatten();
    config.expect("a language's own `start` takes whatever its front end makes, and no other file can declare one")
}

/// A final configuration, with its result if it has one.
pub struct Final(pub Option<Term>);

pub fn as_final(view: &View, config: &[Term]) -> Result<Option<Final>, Limit> {
    if view.judgement(JudgementId::FINAL).candidates(&config[0]).is_empty() {
        return Ok(None);
    }
    Ok(clause(view, JudgementId::FINAL, config)?.map(|mut given| Final(given.pop())))
}
