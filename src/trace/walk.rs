//! Goes through part of a run once, in order, and keeps nothing.

use std::ops::RangeInclusive;

use super::halt::Halt;
use super::run::Run;
use super::watch::Watch;

/// One configuration and its neighbours.
pub struct Stop {
    pub before: Option<Run>,
    pub now: Run,
    pub after: Result<Run, Halt>,
}

pub struct Walk {
    pub watch: Watch<Run>,
    /// The configuration that comes next, or else the last.
    pub run: Run,
    /// Why the run went no further, if the walk got that far.
    pub halt: Option<Halt>,
    before: Option<Run>,
    steps: RangeInclusive<u64>,
}

impl Walk {
    pub fn new(start: Run, limit: u64, steps: RangeInclusive<u64>) -> Walk {
        Walk { watch: Watch::new(&start, limit), run: start, halt: None, before: None, steps }
    }
}

impl Iterator for Walk {
    type Item = Stop;

    fn next(&mut self) -> Option<Stop> {
        while self.halt.is_none() && self.run.steps <= *self.steps.end() {
            let now = (self.run.steps + 1 >= *self.steps.start()).then(|| self.run.clone());
            self.halt = self.watch.advance(&mut self.run).err();
            let before = std::mem::replace(&mut self.before, now.clone());
            if let Some(now) = now.filter(|now| self.steps.contains(&now.steps)) {
                return Some(Stop { before, now, after: self.halt.clone().map_or_else(|| Ok(self.run.clone()), Err) });
            }
        }
        None
    }
}
