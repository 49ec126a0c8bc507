//! opsem, a terminal visualiser of operational semantics.
//!
//! Each module uses only those listed before it here, and the blank lines keep rustfmt from sorting them.
//! `docs/architecture.md` says how they fit together.

mod limits;

mod source;

mod term;

mod syntax;

mod rules;

mod engine;

mod languages;

mod trace;

mod present;

mod mark;

mod trial;

mod export;

mod tui;

mod cli;

pub use cli::main;

#[cfg(test)]
#[path = "../tests/library/mod.rs"]
mod tests;
