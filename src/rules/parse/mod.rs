//! From the text of a rule file to its items.

mod chunks;
mod file;
mod lines;
mod tokens;

pub use file::RuleFile;
