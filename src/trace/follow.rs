//! Carries the choices of a run over to the other view, which has other steps and so other choices.

use std::time::Instant;

use super::chooser::{Chooser, Pick};
use super::run::Run;
use crate::engine::all_steps;

/// How far past the point of interest the leader's choices are still carried over, in steps.
const LOOKAHEAD: u64 = 10_000;
/// How many configurations are tried in search of one step's counterpart.
const TRIES: u32 = 10_000;

pub struct Follower {
    leader: Run,
    follower: Run,
    /// The leader's step that is of interest.
    until: u64,
    picks: Vec<Pick>,
}

pub struct Following {
    /// Makes the follower's start take the leader's way.
    pub chooser: Chooser,
    /// The events that both have in common, if the follower falls short of the point of interest.
    pub parted_after: Option<u64>,
}

impl Follower {
    /// Both runs are at their start.
    pub fn new(leader: Run, follower: Run, until: u64) -> Follower {
        Follower { leader, follower, until, picks: Vec::new() }
    }

    pub fn steps_done(&self) -> u64 {
        self.leader.steps
    }

    /// None if the deadline comes first.
    pub fn work(&mut self, deadline: Instant) -> Option<Following> {
        let parted = loop {
            let steps = self.leader.steps;
            let is_enough =
                steps >= self.until && (steps - self.until >= LOOKAHEAD || self.leader.chooser.is_default_from(steps));
            if is_enough && self.leader.moment.since == 0
                || steps > self.until + 2 * LOOKAHEAD
                || self.leader.advance().is_err()
            {
                break false;
            }
            if self.leader.moment.since == 0 && !self.follow_event() {
                break steps < self.until;
            }
            if Instant::now() >= deadline {
                return None;
            }
        };
        Some(Following {
            chooser: Chooser::picking(std::mem::take(&mut self.picks)),
            parted_after: parted.then_some(self.follower.moment.events),
        })
    }

    /// Searches, depth first, for structural steps and then one like the leader's last.
    fn follow_event(&mut self) -> bool {
        let (Some(mark), Some(axiom)) = (&self.leader.last, self.leader.last_axiom()) else { return false };
        let mut pending = vec![(self.follower.clone(), Vec::new())];
        for _ in 0..TRIES {
            let Some((run, picks)) = pending.pop() else { break };
            let steps = all_steps(&run.view, &run.config, None).unwrap_or_default();
            for (index, step) in steps.into_iter().enumerate().rev().filter(|(_, step)| step.mark.thread == mark.thread)
            {
                let rule = run.view.rule(step.mark.axiom);
                let is_counterpart =
                    rule.corresponds_to(axiom) && (step.mark.place == mark.place || !run.view.keeps_places);
                let (mut next, mut picks) = (run.clone(), picks.clone());
                next.chooser = Chooser::picking(vec![Pick { at: run.steps, index, keeps_thread: false }]);
                if !(is_counterpart || rule.tags.structural) || next.advance().is_err() {
                    continue;
                }
                picks.extend((index > 0).then_some(Pick { at: run.steps, index, keeps_thread: false }));
                if is_counterpart {
                    self.follower = next;
                    self.picks.append(&mut picks);
                    return true;
                }
                pending.push((next, picks));
            }
        }
        false
    }
}
