//! Runs: taken a step at a time, recorded, compared in lockstep, and searched.

mod chooser;
mod follow;
mod lockstep;
mod recording;
mod run;
mod schedule;
mod search;
mod tape;
mod walk;
mod watch;

use std::rc::Rc;

pub use chooser::Chooser;
pub use follow::Follower;
pub use lockstep::{Beat, Difference, Lockstep};
pub use recording::Recording;
pub use run::{Moment, Run};
pub use schedule::Schedule;
pub use search::{Outcome, Search};
pub use tape::Tape;
pub use walk::{Stop, Walk};
pub use watch::Watch;

use crate::engine::Stuck;
use crate::limits::Limit;
use crate::term::Term;

/// How a run ended.
#[derive(Clone, Debug)]
pub enum Ending {
    /// With its result, if the language has results.
    Done(Option<Term>),
    Stuck(Rc<Stuck>),
    /// The configuration at step `again` is the one at step `first`.
    Diverges {
        first: u64,
        again: u64,
    },
    Limit(Limit),
}

impl Ending {
    /// As JSON spells it.
    pub fn status(&self) -> &'static str {
        match self {
            Ending::Done(_) => "done",
            Ending::Stuck(_) => "stuck",
            Ending::Diverges { .. } => "diverges",
            Ending::Limit(_) => "limit",
        }
    }

    pub fn result(&self) -> Option<&Term> {
        if let Ending::Done(result) = self { result.as_ref() } else { None }
    }

    /// Whether the run was cut short, and has no end of its own.
    pub fn is_open(&self) -> bool {
        matches!(self, Ending::Diverges { .. } | Ending::Limit(_))
    }
}

/// Why there is no next step.
#[derive(Clone, Debug)]
pub enum Halt {
    Ended(Ending),
    /// The step reads, and the [`Tape`] has nothing yet.
    Input,
    Misfit(Misfit),
    /// The two views of a [`Lockstep`] have parted.
    Differs(Rc<Difference>),
}

#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("the schedule does not fit this run: after step {step} it takes choice {wanted} of {possible}")]
pub struct Misfit {
    step: u64,
    wanted: usize,
    possible: usize,
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Halt {
        Halt::Ended(Ending::Limit(limit))
    }
}

/// One run, or two in lockstep. It is cheap to copy, and a copy takes the same steps.
pub trait Process: Clone {
    /// How many times it has advanced.
    fn position(&self) -> u64;

    /// Leaves it as it was if it halts.
    fn advance(&mut self) -> Result<(), Halt>;

    fn runs(&self) -> impl Iterator<Item = &Run>;

    /// The run that makes the choices.
    fn leader(&self) -> &Run;

    fn leader_mut(&mut self) -> &mut Run;
}
