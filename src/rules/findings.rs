//! What is wrong with some rule files.

use std::sync::Arc;

use crate::source::{Diagnostic, Source, Span};

#[derive(Default)]
pub struct Findings {
    /// Faults that keep the rules from being run.
    pub errors: Vec<Diagnostic>,
    pub doubts: Vec<Diagnostic>,
}

pub fn no_source_syntax(source: &Arc<Source>, span: Span) -> Diagnostic {
    Diagnostic::error(source, span, "a rule file cannot add source syntax")
        .hint("under a `view` it can declare sorts of its own, and add to those of the machine")
}
