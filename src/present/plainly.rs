//! Spells out the empty things that a reader would overlook or mistake. Text that is to be read back has none of this.

use crate::limits::deep;
use crate::syntax::{Piece, Signature, marker};
use crate::term::{Head, Term};

/// An empty map is `∅` unless the language has a notation for it, since `{}` may be a statement. An empty list that
/// would leave a gap, as in `int ;`, is `ε`.
pub fn plainly(signature: &Signature, term: &Term) -> Term {
    let has_empty_braces = || {
        let braces = [Piece::Token("{"), Piece::Token("}")];
        signature.constructors().any(|(_, form)| form.is_form() && form.template.pieces().eq(braces))
    };
    // A map that is folded has its entries as arguments.
    let is_empty = term.as_map().map_or(term.arguments().is_empty(), |map| map.is_empty());
    if term.head() == Head::MAP && is_empty && has_empty_braces() {
        return marker::meta("∅");
    }
    if term.arguments().is_empty() {
        return term.clone();
    }
    let form = signature.constructor(term.head());
    let leaves_gap = |index: usize| {
        let sequence = form.parameters.get(index).and_then(|parameter| signature.sort(parameter.sort?).sequence());
        let before = form.template.pieces().take_while(|piece| *piece != Piece::Slot(index)).last();
        sequence.is_some_and(|sequence| sequence.empty.is_empty())
            && matches!(before, Some(Piece::Token(word)) if word.chars().all(char::is_alphabetic))
    };
    let argument = |(index, argument): (usize, &Term)| match argument.head() {
        Head::NIL if leaves_gap(index) => marker::meta("ε"),
        _ => deep(|| plainly(signature, argument)),
    };
    Term::made(term.head(), term.arguments().iter().enumerate().map(argument))
}
