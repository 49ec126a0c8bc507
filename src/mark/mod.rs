//! Marks a student's reduction sequence or derivation tree by a language's rules, and says what is wrong with it.
//!
//! `page` sets aside what is no part of the working. `chain` cuts a sequence into its configurations and `outline` a
//! tree into its nodes, and `reading` makes terms of them. `sequence` and `tree` then judge each by the engine.

mod advice;
mod answer;
mod chain;
mod citation;
mod difference;
mod exercise;
mod node;
mod notation;
mod outline;
mod page;
mod reach;
mod reading;
mod report;
mod sequence;
mod step;
mod tree;

pub use answer::{mark, next_configuration};
pub use exercise::Exercise;
pub use report::{Mistake, Report};
