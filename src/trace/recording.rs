//! A process that can be shown at any position, in either direction.
//!
//! Nothing runs until it is asked for. Only checkpoints are kept, and what lies between two is replayed.

use std::time::{Duration, Instant};

use super::account::bytes;
use super::halt::{Ending, Halt};
use super::process::Process;
use super::run::Run;
use super::watch::Watch;
use crate::limits::{Limit, STEPS};
use crate::rules::Role;
use crate::term::{Map, Term};

/// The most positions between two checkpoints.
const INTERVAL: u64 = 1024;
/// Where steps are slow, checkpoints come sooner, so that a replay fits in a frame.
const REPLAY_TIME: Duration = Duration::from_millis(4);
/// About how many nodes the checkpoints may hold that they do not share with each other, and the window too.
const WEIGHT: usize = 400_000;
/// The clock is read once in this many steps.
const BURST: u64 = 8;

pub struct Recording<P> {
    /// In order; the first is the start.
    checkpoints: Vec<P>,
    /// The furthest position so far.
    frontier: P,
    /// The time spent since the last checkpoint.
    spent: Duration,
    /// The weight of all the checkpoints together.
    weight: usize,
    watch: Watch<P>,
    /// Why the frontier cannot advance, once that is known.
    halt: Option<Halt>,
    /// The positions last replayed, from a checkpoint on. It may run on past the next, since a screen
    /// looks to both sides of its position.
    window: Vec<P>,
}

impl<P: Process> Recording<P> {
    pub fn new(start: P, limit: u64) -> Self {
        let watch = Watch::new(&start, limit);
        Recording {
            checkpoints: vec![start.clone()],
            frontier: start,
            spent: Duration::ZERO,
            weight: 0,
            watch,
            halt: None,
            window: Vec::new(),
        }
    }

    pub fn frontier(&self) -> &P {
        &self.frontier
    }

    pub fn halt(&self) -> Option<&Halt> {
        self.halt.as_ref()
    }

    /// The leader's start, with every choice that has been made since.
    pub fn restart(&self) -> Run {
        let mut start = self.checkpoints[0].leader().clone();
        start.chooser.take_picks_of(&self.frontier.leader().chooser);
        start
    }

    /// Records until the frontier is `far_enough` or halts, which gives true, or until the deadline.
    /// An interruption is a halt, or else the next frame would start the same work again.
    pub fn extend(&mut self, far_enough: impl Fn(&P) -> bool, deadline: Option<Instant>) -> bool {
        let mut clock = Instant::now();
        while self.halt.is_none() && !far_enough(&self.frontier) {
            self.halt = self.watch.advance(&mut self.frontier).err();
            let since = self.frontier.position() - self.checkpoints.last().map_or(0, P::position);
            if !since.is_multiple_of(BURST) {
                continue;
            }
            let now = Instant::now();
            self.spent += now - std::mem::replace(&mut clock, now);
            if since >= INTERVAL || since > 0 && self.spent >= REPLAY_TIME {
                self.add_checkpoint();
            }
            if deadline.is_some_and(|deadline| now >= deadline) {
                return false;
            }
        }
        true
    }

    /// Where a term is very deep, going back is slow rather than costly in memory.
    fn add_checkpoint(&mut self) {
        if self.weight > WEIGHT {
            self.checkpoints = std::mem::take(&mut self.checkpoints).into_iter().step_by(2).collect();
            self.weight = self.checkpoints.iter().map(weight).sum();
        }
        self.checkpoints.push(self.frontier.clone());
        (self.spent, self.weight) = (Duration::ZERO, self.weight + weight(&self.frontier));
    }

    /// The same, but a repeat does not stop it.
    pub fn extend_past_repeats(&mut self, far_enough: impl Fn(&P) -> bool, deadline: Instant) -> bool {
        while self.extend(&far_enough, Some(deadline)) {
            let is_repeat = matches!(self.halt, Some(Halt::Ended(Ending::Diverges { .. })));
            if !is_repeat || far_enough(&self.frontier) {
                return true;
            }
            self.resume(0);
        }
        false
    }

    /// The process at a position, if it has been recorded that far.
    pub fn get(&mut self, position: u64) -> Option<P> {
        if position >= self.frontier.position() {
            return (position == self.frontier.position()).then(|| self.frontier.clone());
        }
        let checkpoint = &self.checkpoints[self.checkpoints.partition_point(|known| known.position() <= position) - 1];
        let held =
            self.window.first().map_or(0..0, |first| first.position()..first.position() + self.window.len() as u64);
        let goes_on = held.end == checkpoint.position() && self.window.len() as u64 <= 2 * INTERVAL;
        if held.is_empty() || position < held.start || held.end <= checkpoint.position() {
            self.window.truncate(if goes_on { usize::MAX } else { 0 });
            let mut start = checkpoint.clone();
            start.leader_mut().chooser.take_picks_of(&self.frontier.leader().chooser);
            self.window.push(start);
        }
        while self.window.last()?.position() < position {
            let mut next = self.window.last()?.clone();
            next.advance().ok()?;
            if weight(&next) * self.window.len() > WEIGHT {
                self.window.drain(..self.window.len() / 2);
            }
            self.window.push(next);
        }
        self.window.get((position - self.window.first()?.position()) as usize).cloned()
    }

    /// The first recorded position at which `holds`, which is false up to some position and then true.
    pub fn first_where(&mut self, holds: impl Fn(&P) -> bool) -> Option<u64> {
        let passed = self.checkpoints.partition_point(|checkpoint| !holds(checkpoint));
        let from = self.checkpoints[passed.saturating_sub(1)].position();
        (from..).map_while(|position| self.get(position)).find(holds).map(|process| process.position())
    }

    /// Takes the leader's step with this index at a position, and forgets what was recorded after it.
    pub fn pick(&mut self, position: u64, index: usize) {
        let Some(mut process) = self.get(position) else { return };
        process.leader_mut().pick(index);
        self.checkpoints.retain(|checkpoint| checkpoint.position() < position);
        self.checkpoints.push(process.clone());
        self.window.clear();
        (self.watch, self.halt) = (Watch::new(&process, self.watch.limit), None);
        self.frontier = process;
    }

    /// Lifts the halt if it can be gone past: input has come, or the user wants another try or `more` steps.
    pub fn resume(&mut self, more: u64) -> bool {
        match self.halt {
            Some(Halt::Input | Halt::Ended(Ending::Limit(Limit::Interrupted))) => {}
            Some(Halt::Ended(Ending::Diverges { .. })) => self.watch.ignore_repeats(),
            Some(Halt::Ended(Ending::Limit(Limit::Steps(_)))) => {
                self.watch.limit = self.watch.limit.saturating_add(more)
            }
            Some(Halt::Ended(Ending::Limit(limit))) if limit.is_of_a_run() => {
                self.watch.limit = self.watch.limit.max(STEPS).saturating_add(more.max(STEPS))
            }
            _ => return false,
        }
        self.halt = None;
        true
    }
}

/// A step builds about one node for each rule in its derivation, and may replace the long numbers in the store.
fn weight(process: &impl Process) -> usize {
    const DIGITS_A_NODE: u64 = 200;
    const LOOKED_AT: usize = 32;
    let own = |run: &Run| {
        let store = run.component(Role::Store).and_then(Term::as_map).into_iter().flat_map(Map::iter);
        let digits: u64 = store.take(LOOKED_AT).map(|(_, value)| bytes(value)).sum();
        run.last.as_ref().map_or(0, |mark| mark.rules.len()) + (digits / DIGITS_A_NODE) as usize
    };
    process.runs().map(own).sum()
}
