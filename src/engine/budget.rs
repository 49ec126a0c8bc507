//! The one count of work that every question to the engine is held to, and the way to stop it early.

use std::cell::RefCell;

use crate::limits::Limit;

/// How much work is done between two looks for an interruption.
const PATIENCE: u64 = 4096;

type Check = Box<dyn FnMut() -> bool>;

thread_local! {
    static IS_INTERRUPTED: RefCell<Option<Check>> = const { RefCell::new(None) };
}

/// From now on, long work on this thread calls `check` now and then, and stops if it answers true.
pub fn interrupt_when(check: impl FnMut() -> bool + 'static) {
    IS_INTERRUPTED.set(Some(Box::new(check)));
}

#[derive(Clone, Copy)]
pub struct Budget {
    /// Before the next look for an interruption.
    soon: u64,
    later: u64,
}

impl Budget {
    #[inline]
    pub fn of(judgements: u64) -> Budget {
        let soon = judgements.min(PATIENCE);
        Budget { soon, later: judgements - soon }
    }

    pub fn left(self) -> u64 {
        self.soon + self.later
    }

    pub fn grant(&mut self, work: u64) {
        self.later += work;
    }

    /// The unit is one judgement tried, or about as much work.
    #[inline]
    pub fn spend(&mut self, work: u64) -> Result<(), Limit> {
        match self.soon.checked_sub(work) {
            Some(left) => self.soon = left,
            None => *self = self.renewed(work)?,
        }
        Ok(())
    }

    #[cold]
    fn renewed(self, work: u64) -> Result<Budget, Limit> {
        if IS_INTERRUPTED.with_borrow_mut(|check| check.as_mut().is_some_and(|check| check())) {
            return Err(Limit::Interrupted);
        }
        (self.soon + self.later).checked_sub(work).map(Budget::of).ok_or(Limit::Size)
    }
}
