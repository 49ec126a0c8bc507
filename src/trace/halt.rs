//! The ways in which a run, or a comparison of two, comes to a stop.

use std::rc::Rc;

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

    /// Whether the user may go on from it all the same.
    pub fn can_be_passed(&self) -> bool {
        matches!(self, Ending::Diverges { .. }) || matches!(self, Ending::Limit(limit) if limit.is_of_a_run())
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
    /// The step reads, and the tape has nothing yet.
    Input,
    Misfit(Misfit),
    /// The two views of a lockstep have parted.
    Differs(Rc<Difference>),
}

#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("the schedule does not fit this run: after step {step} it takes choice {wanted} of {possible}")]
pub struct Misfit {
    pub step: u64,
    pub wanted: usize,
    pub possible: usize,
}

impl Halt {
    /// Whether the same step may yet be taken, if it is tried again.
    pub fn is_pause(&self) -> bool {
        matches!(self, Halt::Input | Halt::Ended(Ending::Limit(Limit::Interrupted)))
    }

    /// Whether it is the end of a long search for a step, which is not to be repeated lightly.
    pub fn is_costly(&self) -> bool {
        matches!(self, Halt::Ended(Ending::Limit(Limit::Depth | Limit::Size | Limit::Stack(_) | Limit::Interrupted)))
    }
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Halt {
        Halt::Ended(Ending::Limit(limit))
    }
}

/// The first thing that the two views disagree on.
#[derive(Clone, Debug)]
pub enum Difference {
    Rules,
    Redexes,
    Store,
    Output,
    Counter,
    /// The results of the SOS and of the machine.
    Result(Option<Term>, Option<Term>),
    /// Each side's ending, or none for the one that can go on.
    Endings {
        sos: Option<Ending>,
        machine: Option<Ending>,
    },
}
