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
    IntegerTooLarge,
    StringTooLong,
}

impl Fault {
    /// Most faults only make a rule fail; these end the run.
    pub fn limit(self) -> Option<Limit> {
        match self {
            Fault::IntegerTooLarge => Some(Limit::Integer),
            Fault::StringTooLong => Some(Limit::String),
            _ => None,
        }
    }
}
