//! Stops a process that repeats itself or meets a limit.

use rustc_hash::FxHashMap;

use super::account::Account;
use super::halt::{Ending, Halt};
use super::process::Process;
use super::run::Run;
use crate::engine::{Config, fingerprint};
use crate::limits::Limit;

/// Each of this many steps is compared with all those before it.
const EXACT: u64 = 4096;

pub struct Watch<P> {
    /// The limit on steps.
    pub limit: u64,
    account: Account,
    /// One for each run of the process. Empty once the user has gone past a repeat.
    repeats: Vec<Repeats<P>>,
}

/// Finds the first repeat in a short run exactly. In a long one it keeps a single configuration, and
/// moves it on at doubling intervals (Brent's method).
struct Repeats<P> {
    /// Which run of the process it watches.
    side: usize,
    /// The process at the start of the run's epoch. Early configurations are not kept, but found again from here.
    origin: P,
    epoch: u64,
    /// How many configurations have been noted in this epoch, and the step of the last.
    kept: u64,
    kept_at: Option<u64>,
    /// By fingerprint, the step of each early configuration.
    early: FxHashMap<u64, u64>,
    anchor: Config,
    /// The step at which the anchor moves on.
    anchored_until: u64,
}

impl<P: Process> Repeats<P> {
    fn new(process: &P, side: usize, run: &Run) -> Self {
        let (origin, early, anchor) = (process.clone(), FxHashMap::default(), Config::new());
        Repeats { side, origin, epoch: run.epoch, kept: 0, kept_at: None, early, anchor, anchored_until: 0 }
    }

    /// The earlier step at which the run was in the configuration that it is in now.
    #[inline]
    fn earlier(&mut self, process: &P, run: &Run) -> Option<u64> {
        if run.epoch != self.epoch {
            *self = Repeats::new(process, self.side, run);
        }
        if run.steps >= self.anchored_until {
            return self.keep(run);
        }
        self.kept_at.filter(|at| *at < run.steps && self.anchor == run.config)
    }

    fn keep(&mut self, run: &Run) -> Option<u64> {
        // One side of a lockstep is looked at again and again while it waits.
        self.kept += u64::from(self.kept_at.replace(run.steps) != Some(run.steps));
        let Some(doublings) = self.kept.checked_sub(EXACT) else {
            let first = *self.early.entry(fingerprint(&run.config)).or_insert(run.steps);
            return Some(first)
                .filter(|first| *first < run.steps && self.replayed(*first).as_ref() == Some(&run.config));
        };
        (self.anchor, self.anchored_until) = (run.config.clone(), run.steps.saturating_add(EXACT << doublings.min(40)));
        self.early = FxHashMap::default();
        None
    }

    #[cold]
    fn replayed(&self, step: u64) -> Option<Config> {
        let mut process = self.origin.clone();
        while process.runs().nth(self.side)?.steps < step {
            process.advance().ok()?;
        }
        process.runs().nth(self.side).map(|run| run.config.clone())
    }
}

impl Watch<Run> {
    /// Advances a run by `steps`, with the same outcome as one at a time, but faster.
    pub fn advance_by(&mut self, run: &mut Run, steps: u64) -> Result<(), Halt> {
        let until = run.steps.saturating_add(steps);
        while run.steps < until {
            self.advance(run)?;
            if let [repeats] = &self.repeats[..]
                && repeats.epoch == run.epoch
            {
                let until = until.min(self.limit).min(repeats.anchored_until).min(self.account.next_audit);
                let (most, work) = (until.saturating_sub(run.steps), self.account.work_left());
                self.account.spend(|| run.hurry(most, &repeats.anchor, work))?;
            }
        }
        Ok(())
    }

    /// The same as [`Watch::finish`], but faster.
    pub fn hurry_to_end(&mut self, run: &mut Run) -> Halt {
        loop {
            if let Err(halt) = self.advance_by(run, u64::MAX) {
                return halt;
            }
        }
    }
}

impl<P: Process> Watch<P> {
    pub fn new(process: &P, limit: u64) -> Self {
        Watch {
            limit,
            account: Account::default(),
            repeats: process.runs().enumerate().map(|(side, run)| Repeats::new(process, side, run)).collect(),
        }
    }

    pub fn ignore_repeats(&mut self) {
        self.repeats.clear();
    }

    /// Advances the process, unless it has come back to where it was or has had its steps.
    #[inline]
    pub fn advance(&mut self, process: &mut P) -> Result<(), Halt> {
        for (repeats, run) in self.repeats.iter_mut().zip(process.runs()) {
            if let Some(first) = repeats.earlier(process, run) {
                return Err(Halt::Ended(Ending::Diverges { first, again: run.steps }));
            }
        }
        if process.runs().any(|run| run.steps >= self.limit) {
            return self.advance_at_limit(process);
        }
        self.account.check(process, self.limit)?;
        self.account.spend(|| process.advance())
    }

    /// A run that is done or stuck at the limit has not met it.
    #[cold]
    fn advance_at_limit(&self, process: &mut P) -> Result<(), Halt> {
        let mut trial = process.clone();
        match trial.advance() {
            Ok(()) if trial.runs().all(|run| run.steps <= self.limit) => *process = trial,
            Ok(()) | Err(Halt::Input) => return Err(Limit::Steps(self.limit).into()),
            Err(halt) => return Err(halt),
        }
        Ok(())
    }

    /// Advances the process until it halts.
    pub fn finish(&mut self, process: &mut P) -> Halt {
        loop {
            if let Err(halt) = self.advance(process) {
                return halt;
            }
        }
    }
}
