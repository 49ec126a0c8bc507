//! The heads that occur in no configuration, but in what is read from a rule or made to be shown.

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
/// A number or a string too long to show, as the text that stands for it.
pub const ABRIDGED: Head = marker(4);
/// Wraps a name that is about to be replaced, or its binder.
pub const BOUND: Head = marker(5);
/// Wraps an operation where it could be taken for a piece of program.
pub const COMPUTED: Head = marker(6);
/// Wraps a piece of program where it could be taken for an operation.
pub const QUOTED: Head = marker(7);
/// The hole of a context.
pub const HOLE: Head = marker(8);
/// One level of a context: a node, the index of the argument that has the hole, and the levels around it.
pub const FRAME: Head = marker(9);
/// Something read that is no term, such as a judgement: its number, and then its parts.
pub const PHRASE: Head = marker(10);
/// A store or the like that is shown by a letter. It wraps a map from that letter to the value.
pub const LETTER: Head = marker(11);
/// The number of the first head that is neither a value's nor a marker.
pub const END: usize = Head::VALUES + 12;

/// A term without the wrappers that only make it stand out.
pub fn unmarked(mut term: &Term) -> &Term {
    while let (REDEX | CHANGED | BOUND, [inner]) = (term.head(), term.arguments()) {
        term = inner;
    }
    term
}

pub const DOTS: Term = Term::atom(FOLD, Place::NOWHERE);

pub fn meta(name: &str) -> Term {
    Term::word(META, Symbol::new(name))
}

pub fn abridged(text: String) -> Term {
    Term::quoted(ABRIDGED, text)
}
