//! What a run has used besides steps: work, threads and output. Raising the limit on steps raises these limits too.

use super::process::Process;
use super::run::Run;
use crate::engine::work_done;
use crate::limits::{Limit, OUTPUT, STEP_WORK, STEPS, THREADS, WORK, scaled};
use crate::rules::Role;
use crate::term::{Term, Value};

/// The limits are looked at once in this many steps, and whenever the work reaches what is allowed.
const AUDIT: u64 = 1024;

#[derive(Default)]
pub struct Account {
    work: u64,
    /// The limit on work, as it stood at the last audit.
    work_allowed: u64,
    pub next_audit: u64,
    output_bytes: u64,
    /// The size of the output, as a term, when its bytes were last counted.
    output_counted: usize,
}

impl Account {
    #[inline]
    pub fn spend<T>(&mut self, task: impl FnOnce() -> T) -> T {
        let before = work_done();
        let outcome = task();
        self.work += work_done() - before;
        outcome
    }

    pub fn work_left(&self) -> u64 {
        self.work_allowed.saturating_sub(self.work)
    }

    /// `steps` is the limit on those.
    #[inline]
    pub fn check(&mut self, process: &impl Process, steps: u64) -> Result<(), Limit> {
        let run = process.leader();
        if run.steps < self.next_audit && self.work < self.work_allowed {
            return Ok(());
        }
        self.audit(run, steps, if process.runs().count() == 1 { STEP_WORK * run.steps } else { 0 })
    }

    #[cold]
    fn audit(&mut self, run: &Run, steps: u64, earned: u64) -> Result<(), Limit> {
        let [work, threads, output] = [WORK, THREADS, OUTPUT].map(|usual| scaled(usual, steps, STEPS));
        self.work_allowed = work.saturating_add(earned);
        if let Some(log) = run.component(Role::Output) {
            let tails = std::iter::successors(log.uncons().map(|_| log), |log| Some(log.uncons()?.1));
            let new = tails.take_while(|tail| tail.size() > self.output_counted).filter_map(Term::uncons);
            self.output_bytes += new.map(|(item, _)| bytes(item)).sum::<u64>();
            self.output_counted = log.size();
        }
        if self.work >= self.work_allowed {
            Err(Limit::Work(work))
        } else if run.component(Role::Threads).and_then(Term::as_map).is_some_and(|all| all.len() as u64 > threads) {
            Err(Limit::Threads(threads))
        } else if self.output_bytes >> 20 >= output {
            Err(Limit::Output(output))
        } else {
            self.next_audit = run.steps + AUDIT;
            Ok(())
        }
    }
}

/// About how many bytes it takes to print a value, or a node of values. It errs on the low side.
pub fn bytes(item: &Term) -> u64 {
    let own = |term: &Term| match term.value() {
        Value::Text(text) => text.len() as u64,
        Value::Big(big) => big.digits() as u64,
        _ => 1,
    };
    own(item) + item.arguments().iter().map(own).sum::<u64>()
}
