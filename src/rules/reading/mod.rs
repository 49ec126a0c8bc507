//! Reads the lines of a `language` file, which are in the notation that it declares.

mod phrases;
mod reader;

pub use reader::RuleReader;
