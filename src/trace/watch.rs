//! Stops a process that repeats itself or meets the step limit.

use rustc_hash::FxHashMap;

use super::halt::{Ending, Halt};
use super::process::Process;
use super::run::Run;
use crate::engine::Config;
use crate::limits::Limit;
use crate::term::Term;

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
    /// How many configurations have been kept in this epoch, and the step of the last.
    kept: u64,
    kept_at: Option<u64>,
    early: FxHashMap<Config, u64>,
    anchor: Config,
    /// The fingerprint of its first component.
    anchor_key: u64,
    /// The step at which the anchor moves on.
    anchored_until: u64,
}

impl Repeats {
    /// The earlier step at which the run was in the configuration that it is in now.
    #[inline]
    fn earlier(&mut self, run: &Run) -> Option<u64> {
        if run.steps >= self.anchored_until || run.epoch != self.epoch {
            return self.keep(run);
        }
        self.kept_at.filter(|at| self.looks_like_anchor(&run.config) && *at < run.steps && self.anchor == run.config)
    }

    #[inline]
    fn looks_like_anchor(&self, config: &[Term]) -> bool {
        self.anchor_key == config[0].fingerprint()
            && self.anchor.iter().map(Term::fingerprint).eq(config.iter().map(Term::fingerprint))
    }

    #[inline(never)]
    fn keep(&mut self, run: &Run) -> Option<u64> {
        if self.epoch != run.epoch {
            *self = Repeats { epoch: run.epoch, ..Repeats::default() };
        }
        // One side of a lockstep is looked at again and again while it waits.
        self.kept += u64::from(self.kept_at.replace(run.steps) != Some(run.steps));
        let Some(doublings) = self.kept.checked_sub(EXACT) else {
            return Some(*self.early.entry(run.config.clone()).or_insert(run.steps)).filter(|first| *first < run.steps);
        };
        (self.anchor, self.anchored_until) = (run.config.clone(), run.steps.saturating_add(EXACT << doublings.min(40)));
        (self.anchor_key, self.early) = (run.config[0].fingerprint(), FxHashMap::default());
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
            if let Some(first) = repeats.earlier(run) {
                return Err(Halt::Ended(Ending::Diverges { first, again: run.steps }));
            }
        }
        if process.runs().all(|run| run.steps < self.limit) {
            process.advance()
        } else {
            self.advance_at_limit(process)
        }
    }

    /// Advances a run by `steps`, with the same outcome as one at a time, but faster.
    pub fn advance_by(&mut self, run: &mut Run, steps: u64) -> Result<(), Halt> {
        let until = run.steps.saturating_add(steps);
        while run.steps < until {
            self.advance(run)?;
            if let [repeats] = &self.repeats[..]
                && repeats.epoch == run.epoch
            {
                let most = until.min(self.limit).min(repeats.anchored_until).saturating_sub(run.steps);
                run.hurry(most, |config| repeats.looks_like_anchor(config));
            }
        }
        Ok(())
    }

    /// A run that is done or stuck at the limit has not met it.
    #[cold]
    fn advance_at_limit<P: Process>(&self, process: &mut P) -> Result<(), Halt> {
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
