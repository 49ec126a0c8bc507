//! Resolves the names in one rule, checks it, and gives its metavariables their slots.
//!
//! A rule is read in the order in which it runs: the conclusion's inputs bind metavariables, each
//! premise may bind more, and the conclusion's outputs use them.

mod conditions;
mod lists;
mod rule;
mod scope;
mod sorts;
mod terms;

pub use scope::Compiler;
