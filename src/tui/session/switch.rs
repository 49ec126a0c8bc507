//! Going to another view, at the point that matches this one.
//!
//! Two runs match when they have had the same number of steps that are not structural. Where there
//! are choices, those of the view that the user moved in are carried over first.

use std::time::Instant;

use super::job::{Aim, Job, Switch};
use super::state::{Session, Track};
use crate::languages::Viewpoint;
use crate::present::verdict;
use crate::rules::Role;
use crate::trace::{Chooser, Follower, Halt, Moment, Process};

impl Switch {
    pub fn progress(&self, session: &Session) -> u64 {
        self.follower.as_ref().map_or(session.tracks[self.to].recording.frontier().position(), Follower::steps_done)
    }
}

impl Session {
    pub fn switch(&mut self, to: Viewpoint) {
        if to == Viewpoint::BigStep {
            (self.viewpoint, self.job) = (to, None);
            return;
        }
        if let Some(lack) = self.tracks.lack(to).or(self.tracks.lack(self.anchor)) {
            self.notice = Some(verdict::sentence(lack));
            return;
        }
        if self.is_aligned[to as usize] {
            (self.viewpoint, self.job) = (to, None);
            return;
        }
        let Track { recording, position, .. } = &mut self.tracks[self.anchor];
        let Some(here) = recording.get(*position) else { return };
        let has_ended = *position == recording.frontier().position()
            && matches!(recording.halt(), Some(Halt::Ended(ending)) if !ending.is_open());
        let (leader, sos_moment) = (here.leader(), here.runs().next().map(|run| run.moment).unwrap_or_default());
        let aim = match (self.anchor, to) {
            _ if has_ended && *position > 0 => Aim::End,
            (Viewpoint::Sos, Viewpoint::Machine) => Aim::Moment(Moment { since: 0, ..sos_moment }),
            (Viewpoint::Machine, Viewpoint::Sos) if leader.moment.since > 0 => Aim::Eve(leader.moment.events),
            (Viewpoint::Sos, _) | (_, Viewpoint::Sos) => Aim::Moment(sos_moment),
            _ => Aim::MachineStep(leader.steps),
        };
        let start = recording.restart();
        let mut follower = None;
        if self.anchor != Viewpoint::Sos && to != Viewpoint::Sos {
            self.choose_for(to, start.chooser);
        } else if start.chooser.is_default_from(0) && start.view.position(Role::Threads).is_none() {
            self.choose_for(to, Chooser::default());
        } else {
            let mut other = self.tracks[to].recording.restart();
            other.chooser = Chooser::default();
            follower = Some(Follower::new(start, other, leader.steps));
        }
        self.begin(Job::Switch(Box::new(Switch { to, aim, follower, has_parted: false })));
    }

    /// What is recorded is kept if it was, and still is, the default run.
    fn choose_for(&mut self, viewpoint: Viewpoint, chooser: Chooser) {
        let track = &mut self.tracks[viewpoint];
        if !(chooser.is_default_from(0) && track.recording.restart().chooser.is_default_from(0))
            && let Ok(fresh) = Track::new(&self.setup, viewpoint, chooser, &self.tape, self.limit)
        {
            *track = fresh;
        }
    }

    /// Gives the switch back if the deadline comes first.
    pub(super) fn carry_on(&mut self, mut switch: Box<Switch>, deadline: Instant) -> Option<Box<Switch>> {
        if let Some(follower) = &mut switch.follower {
            let Some(following) = follower.work(deadline) else { return Some(switch) };
            self.choose_for(switch.to, following.chooser);
            if let Some(events) = following.parted_after {
                (switch.aim, switch.has_parted) = (Aim::Moment(Moment { events, since: 0 }), true);
            }
            switch.follower = None;
        }
        let (aim, recording) = (switch.aim, &mut self.tracks[switch.to].recording);
        let is_there = match aim {
            Aim::End => recording.extend(|_| false, Some(deadline)),
            _ => recording.extend_past_repeats(|watched| aim.is_reached(watched), deadline),
        };
        if !is_there {
            return Some(switch);
        }
        let first = recording.first_where(|watched| aim.is_reached(watched));
        let falls_short = match aim {
            Aim::End => false,
            Aim::Eve(events) => recording.frontier().leader().moment.events < events,
            _ => first.is_none(),
        };
        let position =
            first.map_or(recording.frontier().position(), |first| first - u64::from(matches!(aim, Aim::Eve(_))));
        let other = if self.anchor == Viewpoint::Sos { "machine" } else { "SOS" };
        if switch.has_parted {
            self.notice = Some(format!("The {other} cannot follow that choice: this is the last common point"));
        } else if falls_short {
            self.notice = Some("This view does not get that far: this is the last common point".to_owned());
        }
        (self.viewpoint, self.is_aligned[switch.to as usize]) = (switch.to, true);
        self.settle(position);
        None
    }
}
