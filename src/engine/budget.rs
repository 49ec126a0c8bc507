//! Limits the work that one question to the engine may take, and lets the keyboard stop it early.

use std::cell::{Cell, RefCell};

use crate::limits::Limit;

/// How much work is done between two looks for an interruption.
const PATIENCE: u64 = 4096;

type Check = Box<dyn FnMut() -> bool>;

thread_local! {
    static IS_INTERRUPTED: RefCell<Option<Check>> = const { RefCell::new(None) };
    static WORK_DONE: Cell<u64> = const { Cell::new(0) };
}

/// All the work of the questions that this thread has asked. The same questions always add the same amount.
#[inline]
pub fn work_done() -> u64 {
    WORK_DONE.get()
}

/// From now on, long work on this thread calls `check` now and then, and stops if it answers true.
pub fn interrupt_when(check: impl FnMut() -> bool + 'static) {
    IS_INTERRUPTED.set(Some(Box::new(check)));
}

/// For work that takes time, but is not held against the budget of one question.
#[inline]
pub fn add_work(work: u64) {
    WORK_DONE.set(WORK_DONE.get() + work);
}

#[derive(Clone, Copy)]
pub struct Budget {
    /// The work that is left before the next look for an interruption.
    soon: u64,
    later: u64,
    /// What it started with, and has been granted since.
    whole: u64,
}

impl Budget {
    #[inline]
    pub fn of(judgements: u64) -> Budget {
        let soon = judgements.min(PATIENCE);
        Budget { soon, later: judgements - soon, whole: judgements }
    }

    pub fn left(self) -> u64 {
        self.soon + self.later
    }

    pub fn grant(&mut self, work: u64) {
        (self.later, self.whole) = (self.later + work, self.whole + work);
    }

    /// Adds what has been spent, and the asking itself, to the work done.
    #[inline]
    pub fn tally(self) {
        add_work(self.whole - self.left() + 1);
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
        self.left().checked_sub(work).map(|left| Budget { whole: self.whole, ..Budget::of(left) }).ok_or(Limit::Size)
    }
}
