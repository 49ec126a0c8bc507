//! Stops a process that repeats itself or meets the step limit.

use rustc_hash::FxHashMap;

use super::{Ending, Halt, Process, Run};
use crate::engine::Config;
use crate::limits::Limit;

/// Each of this many steps is compared with all those before it.
const EXACT: u64 = 4096;

pub struct Watch {
    pub limit: u64,
    /// One for each run of the process. Empty once the user has gone past a repeat.
    repeats: Vec<Repeats>,
}

/// Finds the first repeat in a short run exactly. In a long one it keeps a single configuration, and
/// moves it on at doubling intervals (Brent's method).
#[derive(Default)]
struct Repeats {
    epoch: u64,
    /// The step last looked at.
    seen_to: Option<u64>,
    remembered: u64,
    early: FxHashMap<Config, u64>,
    anchor: Option<(Config, u64)>,
    interval: u64,
    found: Option<Ending>,
}

impl Repeats {
    #[inline]
    fn note(&mut self, run: &Run) {
        if self.seen_to.replace(run.steps) == Some(run.steps) {
            return;
        }
        if self.epoch != run.epoch {
            (self.epoch, self.remembered, self.anchor, self.early) = (run.epoch, 0, None, FxHashMap::default());
        }
        let first = match &self.anchor {
            Some((config, at)) if run.steps - at <= self.interval => (*config == run.config).then_some(*at),
            _ => self.remember(run),
        };
        if let Some(first) = first {
            self.found = Some(Ending::Diverges { first, again: run.steps });
        }
    }

    fn remember(&mut self, run: &Run) -> Option<u64> {
        self.remembered += 1;
        if self.remembered <= EXACT {
            return self.early.insert(run.config.clone(), run.steps);
        }
        self.interval = if self.anchor.is_some() { self.interval * 2 } else { EXACT };
        (self.anchor, self.early) = (Some((run.config.clone(), run.steps)), FxHashMap::default());
        None
    }
}

impl Watch {
    pub fn new(process: &impl Process, limit: u64) -> Watch {
        Watch { limit, repeats: process.runs().map(|_| Repeats::default()).collect() }
    }

    pub fn ignore_repeats(&mut self) {
        self.repeats.clear();
    }

    /// Advances the process, unless it has come back to where it was or has had its steps.
    #[inline]
    pub fn advance<P: Process>(&mut self, process: &mut P) -> Result<(), Halt> {
        for (repeats, run) in self.repeats.iter_mut().zip(process.runs()) {
            repeats.note(run);
            if let Some(ending) = &repeats.found {
                return Err(Halt::Ended(ending.clone()));
            }
        }
        if process.runs().all(|run| run.steps < self.limit) {
            return process.advance();
        }
        let mut trial = process.clone();
        match trial.advance() {
            Ok(()) if trial.runs().all(|run| run.steps <= self.limit) => *process = trial,
            Ok(()) | Err(Halt::Input) => return Err(Limit::Steps(self.limit).into()),
            Err(halt) => return Err(halt),
        }
        Ok(())
    }

    /// Advances the process until it halts.
    pub fn finish<P: Process>(&mut self, process: &mut P) -> Halt {
        loop {
            if let Err(halt) = self.advance(process) {
                return halt;
            }
        }
    }
}
