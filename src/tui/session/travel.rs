//! Moving through a run. A move that takes long is a job, done a slice at a time so that keys still work.

use std::time::{Duration, Instant};

use super::job::Job;
use super::retreat::Retreat;
use super::state::Session;
use super::stride::Stride;
use super::target::Target;
use crate::languages::Viewpoint;
use crate::limits::STEPS;
use crate::present::Growth;
use crate::trace::{Ending, Halt, Process, Run};
use crate::tui::keys::Direction;

/// Most jobs are done within this, before the next key is read.
const FIRST_SLICE: Duration = Duration::from_millis(40);

impl Session {
    pub(super) fn begin(&mut self, job: Job) {
        self.job = Some(job);
        self.work(Instant::now() + FIRST_SLICE);
    }

    /// Goes past a repeat if it must, but not past the limit.
    pub fn go_to(&mut self, position: u64) {
        if self.is_growing() { self.grow_to(position) } else { self.begin(Job::Seek(position)) }
    }

    pub fn step(&mut self, direction: Direction) {
        match direction {
            Direction::Back => self.go_to(self.position().saturating_sub(1)),
            Direction::Forward => {
                self.lift_limit();
                self.go_to(self.position().saturating_add(1));
            }
        }
    }

    pub fn go_to_end(&mut self) {
        self.lift_limit();
        self.go_to(u64::MAX);
    }

    fn lift_limit(&mut self) {
        if matches!(self.halt(), Some(Halt::Ended(Ending::Limit(limit))) if limit.is_of_a_run()) {
            let more = if self.limit == 0 { STEPS } else { self.limit };
            self.recording().resume(more);
        }
    }

    pub fn scan(&mut self, target: Target, direction: Direction) {
        if !self.is_growing() {
            self.begin(Job::Scan { cursor: self.position(), direction, target });
        } else if !self.scan_growth(&target, direction) {
            self.miss(&target, direction);
        }
    }

    /// Goes on until the current statement, iteration or call is done, or back to where the last one began.
    pub fn step_over(&mut self, direction: Direction) {
        const PEEK: u64 = 64;
        let position = self.position();
        if self.is_growing() {
            let over = if direction == Direction::Forward { Growth::over } else { Growth::back_over };
            return self.grow_to(self.growth.as_ref().map_or(position, |growth| over(growth, position)));
        }
        self.recording().extend(|watched| watched.position() >= position + PEEK, Some(Instant::now() + FIRST_SLICE));
        let ahead = (position..=position + PEEK).map_while(|at| self.recording().get(at));
        let mut runs: Vec<Run> = ahead.map(|watched| watched.leader().clone()).collect();
        runs.dedup_by_key(|run| run.steps);
        match Stride::of(&self.setup.program, &runs) {
            _ if direction == Direction::Back => {
                self.scan(Target::Start(Box::new(Retreat::of(&self.setup.program, &runs))), direction)
            }
            Some(stride) => self.scan(Target::Over { stride, has_begun: false }, Direction::Forward),
            None => self.step(Direction::Forward),
        }
    }

    /// How far the job in hand has got.
    pub fn progress(&self) -> Option<u64> {
        self.job.as_ref().map(|job| match job {
            Job::Seek(_) => self.extent().0,
            Job::Scan { cursor, .. } => *cursor,
            Job::Switch(switch) => switch.progress(self),
        })
    }

    /// Gives up the job in hand. A run to the end stays where it has got to.
    pub fn stop(&mut self) {
        if let Some(Job::Seek(_)) = self.job.take() {
            self.arrive(self.extent().0);
        }
    }

    pub fn work(&mut self, deadline: Instant) {
        // Another view may have had the input that this one waits for, and work that was stopped is wanted again.
        for track in self.tracks.iter_mut().filter(|track| track.recording.halt().is_some_and(Halt::is_pause)) {
            track.recording.resume(0);
        }
        self.job = match self.job.take() {
            None => None,
            Some(Job::Seek(target)) => self.seek(target, deadline),
            Some(Job::Scan { cursor, direction, target }) => self.scan_from(cursor, direction, target, deadline),
            Some(Job::Switch(switch)) => self.carry_on(switch, deadline).map(Job::Switch),
        };
        if !self.is_growing() {
            self.look_ahead(deadline.min(Instant::now()));
        }
    }

    fn arrive(&mut self, position: u64) {
        if position != self.position() {
            (self.anchor, self.is_aligned) = (self.viewpoint, Viewpoint::ALL.map(|own| own == self.viewpoint));
        }
        self.settle(position);
    }

    fn seek(&mut self, target: u64, deadline: Instant) -> Option<Job> {
        let is_there = match target {
            u64::MAX => self.recording().extend(|_| false, Some(deadline)),
            _ => self.recording().extend_past_repeats(|watched| watched.position() >= target, deadline),
        };
        if !is_there {
            return Some(Job::Seek(target));
        }
        self.arrive(self.extent().0.min(target));
        self.wanted = matches!(self.halt(), Some(Halt::Input)).then_some(target);
        None
    }

    /// Looks at one step after another. `cursor` is the position that the next one starts or ends at.
    fn scan_from(
        &mut self,
        mut cursor: u64,
        direction: Direction,
        mut target: Target,
        deadline: Instant,
    ) -> Option<Job> {
        let (origin, mut near) = (self.position(), self.recording().get(cursor)?);
        loop {
            let next = if direction == Direction::Forward { Some(cursor + 1) } else { cursor.checked_sub(1) };
            let Some(far) = next.and_then(|next| {
                self.recording().extend(|watched| watched.position() >= next, None);
                self.recording().get(next)
            }) else {
                self.miss(&target, direction);
                return None;
            };
            let (before, after) = if direction == Direction::Forward { (&near, &far) } else { (&far, &near) };
            if let Some(landing) = target.landing(&self.setup.program, before, after).filter(|at| *at != origin) {
                self.arrive(landing);
                return None;
            }
            (cursor, near) = (far.position(), far);
            if cursor.is_multiple_of(16) && Instant::now() >= deadline {
                return Some(Job::Scan { cursor, direction, target });
            }
        }
    }

    /// A search by name stays where it is. The others end where the run does.
    fn miss(&mut self, target: &Target, direction: Direction) {
        let waits = direction == Direction::Forward
            && !self.is_growing()
            && matches!(self.recording().halt(), Some(Halt::Input));
        match target.name() {
            Some(name) if waits => self.notice = Some(format!("No {name} before the run needs input")),
            Some(name) if direction == Direction::Forward => {
                self.notice = Some(format!("No later {name}; N looks back"))
            }
            Some(name) => self.notice = Some(format!("No earlier {name}; n looks forward")),
            None if self.is_growing() => self.grow_to(if direction == Direction::Forward { u64::MAX } else { 0 }),
            None => {
                self.job = self.seek(if direction == Direction::Forward { self.extent().0 } else { 0 }, Instant::now())
            }
        }
    }
}
