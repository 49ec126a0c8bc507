//! What several panes put beside their lines, or in place of them.

use crate::syntax::print::{Ink, Line};
use crate::term::Key;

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

/// A variable, which is the user's own text, or a location, which is not.
pub fn key_name(key: Key) -> Line {
    Line::of(key.to_string(), if matches!(key, Key::Name(_)) { Ink::Name } else { Ink::Meta })
}
