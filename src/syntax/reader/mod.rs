//! The reader: one parser for programs, configurations and the lines of rules, driven by a language's declarations.
//!
//! `grammar` makes productions of them, `chart` is Earley's algorithm with Leo's refinement, and `meaning` builds the
//! term. Where a text has several readings, each has a cost. The cheapest is taken, and a tie between two different
//! terms is refused.

mod abbreviations;
mod ambiguity;
mod chart;
mod forest;
mod grammar;
mod maker;
mod operations;
mod production;
mod read;
mod scan;
mod slip;
mod terms;
mod vocabulary;

mod meaning;

pub use abbreviations::{Abbreviations, Defining, Definition};
pub use grammar::{Element, Grammar};
pub use maker::{Maker, Spans};
pub use meaning::last_first;
pub use production::{Class, Leaning, Reading};
