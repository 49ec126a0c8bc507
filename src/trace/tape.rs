//! A program's input, which may arrive only as it is asked for.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::term::Term;

/// It only grows, and all its copies are one tape, so an answer holds for every replay and every view.
#[derive(Clone, Default)]
pub struct Tape(Rc<Contents>);

#[derive(Default)]
struct Contents {
    values: RefCell<Vec<Term>>,
    is_closed: Cell<bool>,
}

impl Tape {
    pub fn supply(&self, values: Vec<Term>) {
        self.0.values.borrow_mut().extend(values);
    }

    /// Says that no more will come.
    pub fn close(&self) {
        self.0.is_closed.set(true);
    }

    pub(super) fn is_closed(&self) -> bool {
        self.0.is_closed.get()
    }

    pub(super) fn get(&self, index: usize) -> Option<Term> {
        self.0.values.borrow().get(index).cloned()
    }
}
