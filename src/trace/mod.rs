//! Runs: taken a step at a time, recorded, compared in lockstep, and searched.

mod account;
mod chooser;
mod follow;
mod halt;
mod lockstep;
mod process;
mod recording;
mod run;
mod schedule;
mod search;
mod tape;
mod walk;
mod watch;

pub use chooser::Chooser;
pub use follow::Follower;
pub use halt::{Difference, Ending, Halt};
pub use lockstep::{Beat, Lockstep};
pub use process::Process;
pub use recording::Recording;
pub use run::{Moment, Run};
pub use schedule::Schedule;
pub use search::{Outcome, Search};
pub use tape::Tape;
pub use walk::{Stop, Walk};
pub use watch::Watch;
