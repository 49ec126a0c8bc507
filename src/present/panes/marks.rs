//! What several panes put beside their lines, or in place of them.

use crate::syntax::print::{Ink, Line};

/// The two columns before a line: what goes next, what is new, or neither.
pub fn gutter(is_next: bool, is_new: bool) -> Line {
    match (is_next, is_new) {
        (true, _) => Line::of("▶ ", Ink::Rule),
        (_, true) => Line::of("● ", Ink::Good),
        _ => Line::spaces(2),
    }
}

pub fn empty(words: &str) -> Line {
    Line::of(words, Ink::Faint)
}
