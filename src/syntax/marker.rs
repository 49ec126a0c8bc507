//! The heads that occur only in terms that are made to be shown.

use crate::term::{Head, Place, Symbol, Term};

const fn marker(offset: usize) -> Head {
    Head::numbered(Head::VALUES + offset)
}

/// A metavariable, or any other letter that stands for a term.
pub const META: Head = marker(0);
/// Stands for a part that is left out.
pub const FOLD: Head = marker(1);
/// Wraps the part that is about to be rewritten.
pub const REDEX: Head = marker(2);
/// Wraps the part that a step produced.
pub const CHANGED: Head = marker(3);
/// A number too long to show, as the text that stands for it.
pub const ABRIDGED: Head = marker(4);
/// The number of the first head that is neither a value's nor a marker.
pub const END: usize = Head::VALUES + 5;

pub const DOTS: Term = Term::atom(FOLD, Place::NOWHERE);

pub fn meta(name: &str) -> Term {
    Term::word(META, Symbol::new(name))
}

pub fn abridged(text: String) -> Term {
    Term::quoted(ABRIDGED, text)
}
