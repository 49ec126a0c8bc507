//! The moves that may take longer than a frame.

use super::target::Target;
use super::watched::Watched;
use crate::languages::Viewpoint;
use crate::trace::{Follower, Moment, Process};
use crate::tui::keys::Direction;

pub(super) enum Job {
    Seek(u64),
    Scan { cursor: u64, direction: Direction, target: Target },
    Switch(Box<Switch>),
}

pub(super) struct Switch {
    pub to: Viewpoint,
    pub aim: Aim,
    pub follower: Option<Follower>,
    /// The other view could not follow a choice.
    pub has_parted: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Aim {
    MachineStep(u64),
    /// The first position at which the SOS, or else the only run, has come this far.
    Moment(Moment),
    /// Just before the event that comes after this many.
    Eve(u64),
    End,
}

impl Aim {
    pub fn is_reached(self, watched: &Watched) -> bool {
        match self {
            Aim::MachineStep(step) => watched.leader().steps >= step,
            Aim::Moment(moment) => watched.runs().next().is_some_and(|run| run.moment >= moment),
            Aim::Eve(events) => watched.leader().moment.events > events,
            Aim::End => false,
        }
    }
}
