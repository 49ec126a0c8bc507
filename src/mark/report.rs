//! What marking finds.

use crate::rules::ViewKind;
use crate::source::{Diagnostic, Severity};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Skipped,
    Wrong,
    Rule,
    Premises,
    Ended,
    Start,
    Unreadable,
    Unfinished,
}

impl Kind {
    pub fn name(self) -> &'static str {
        ["skipped", "wrong", "rule", "premises", "ended", "start", "unreadable", "unfinished"][self as usize]
    }
}

#[derive(Clone, Debug)]
pub struct Mistake {
    pub kind: Kind,
    /// Where the configuration or the judgement starts. The part that is pointed at may be on a later line.
    pub line: usize,
    pub diagnostic: Diagnostic,
    /// Whether the line cannot be read only because it calls its store by a name that is not defined.
    pub(super) lacks_definition: bool,
}

impl Mistake {
    pub(super) fn new(kind: Kind, diagnostic: Diagnostic) -> Mistake {
        let line = diagnostic.source.line_of(diagnostic.span.start);
        Mistake { kind, line, lacks_definition: false, diagnostic: diagnostic.severity(Severity::Mistake(kind.name())) }
    }

    /// For a mistake in something that starts at this offset.
    pub(super) fn in_part_at(self, start: usize) -> Mistake {
        Mistake { line: self.diagnostic.source.line_of(start), ..self }
    }

    /// With its hints, on one line.
    pub fn message(&self) -> String {
        [std::slice::from_ref(&self.diagnostic.message), &self.diagnostic.hints].concat().join("; ")
    }
}

#[derive(Debug)]
pub struct Report {
    pub view: ViewKind,
    pub is_tree: bool,
    /// The arrows of a sequence, or the nodes of a tree.
    pub steps: usize,
    pub right: usize,
    /// Whether a sequence ends where no step is possible, or a tree has no open leaf.
    pub is_complete: bool,
    /// In the order of their lines.
    pub mistakes: Vec<Mistake>,
}

impl Report {
    pub(super) fn empty(view: ViewKind, is_tree: bool) -> Report {
        Report { view, is_tree, steps: 0, right: 0, is_complete: false, mistakes: Vec::new() }
    }

    pub fn is_ok(&self) -> bool {
        self.mistakes.is_empty()
    }
}
