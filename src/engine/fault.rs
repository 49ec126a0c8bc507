//! Why an operation has no value.

use crate::limits::Limit;

/// As a whole word, it lets a term or a fault be returned in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(usize)]
pub enum Fault {
    NoEntry,
    DivisionByZero,
    Infinite,
    WrongKind,
    /// It depends on input that has not been given yet.
    AwaitsInput,
    IntegerTooLarge,
    StringTooLong,
    OutOfBudget,
    Interrupted,
}

impl Fault {
    /// Most faults only make a rule fail; these end the run.
    pub fn limit(self) -> Option<Limit> {
        match self {
            Fault::IntegerTooLarge => Some(Limit::Integer),
            Fault::StringTooLong => Some(Limit::String),
            Fault::OutOfBudget => Some(Limit::Size),
            Fault::Interrupted => Some(Limit::Interrupted),
            _ => None,
        }
    }

    /// For the two ways in which a budget ends.
    pub fn of_budget(limit: Limit) -> Fault {
        if limit == Limit::Interrupted { Fault::Interrupted } else { Fault::OutOfBudget }
    }
}
