//! Every outcome of a program, over all its choices.
//!
//! The search is breadth first, so schedules are short. It keeps only the configurations at which
//! it has to branch; the steps from one to the next are a single edge.

mod explore;
mod graph;
mod reduction;

pub use explore::{Outcome, Search};
