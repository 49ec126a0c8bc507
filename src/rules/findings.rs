//! What is wrong with some rule files.

use crate::source::Diagnostic;

#[derive(Default)]
pub struct Findings {
    /// Faults that keep the rules from being run.
    pub errors: Vec<Diagnostic>,
    pub doubts: Vec<Diagnostic>,
}

pub const TO_USE_NOTATION: &str =
    "to write terms in the language's own notation, change the first line to `language NAME extends BASE`";
