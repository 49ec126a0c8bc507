//! The productions that a text is read by.

use super::vocabulary::TerminalId;
use crate::syntax::builtin::Builtin;
use crate::syntax::precedence::{Grip, Need};
use crate::syntax::sort::{Generation, SortId};
use crate::term::{Head, Term};

/// What kind of text a grammar is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    Program,
    /// A configuration or a judgement, with whatever a run can put in it.
    State,
    /// The alternatives of a sort within another, or of a context.
    Patterns,
    /// The rules of a file. What later files declare is not known there.
    Rules(Generation),
}

impl Reading {
    pub fn has_metavariables(self) -> bool {
        matches!(self, Reading::Patterns | Reading::Rules(_))
    }
}

/// What a slot takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Sort(SortId),
    /// The same, as an item of a list: it is not itself a list, unless it has brackets.
    Item(SortId),
    /// A list that has no separator outside brackets.
    Piece(SortId),
    /// A metavariable, or something computed, that is declared to have just this sort.
    Exactly(SortId),
    /// Items with commas between them.
    Items(Option<SortId>),
    Entries(SortId),
    Any,
    /// The operands of the built-in operations.
    Number,
    Truth,
    Text,
    Map,
    Operator,
    /// Any of those operations.
    Operation,
    /// Something that is no term, of a kind that the grammar's user numbers.
    Phrase(usize),
}

impl Class {
    pub fn sort(self) -> Option<SortId> {
        if let Class::Sort(sort) | Class::Item(sort) | Class::Piece(sort) = self { Some(sort) } else { None }
    }
}

/// What a production gives, which decides the slots that it can fill.
#[derive(Clone, Copy, Debug)]
pub enum Yields {
    Head(Head),
    Operation(Builtin),
    /// Some term of a sort.
    Sort(SortId),
    /// A list of this sort, which is one item, or pieces with a separator, or anything else.
    Single(SortId),
    Joined(SortId),
    List(SortId),
    Only(Class),
    Anything,
    /// It is where a reading starts.
    Nothing,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// A constructor over its arguments, of which one may be an operator that the production has as a token.
    Node(Head, Option<(usize, Head)>),
    Phrase(usize),
    Sugar(Head),
    /// The one argument, as it is.
    Pass,
    Group,
    Constant(Term),
    /// A number under a head, with whether it has a minus sign.
    Number(Head, bool),
    Text,
    Name,
    Metavariable,
    Abbreviation(SortId),
    Single,
    Join,
    /// Some items in square brackets: a list, or an array.
    Listing(Head),
    /// A key and a value, added to the map that comes third or else to the empty one.
    Entry,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Opening {
    /// An index among the grammar's classes.
    pub class: usize,
    pub need: Need,
    /// Whether it takes a list that is written as nothing when it is empty.
    pub may_be_empty: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Part {
    Token(TerminalId),
    /// An index among the grammar's slots, and one among the action's arguments.
    Slot(usize, usize),
}

/// `n1 + n2` is a sum in a side condition, and a piece of program anywhere else, if it can be either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leaning {
    None,
    Operation,
    Notation,
    /// What is inside is a side condition, or is not.
    Sets(bool),
}

#[derive(Clone, Debug)]
pub struct Production {
    pub parts: Vec<Part>,
    pub arity: usize,
    pub yields: Yields,
    pub grip: Grip,
    pub action: Action,
    pub cost: u32,
    pub leaning: Leaning,
}
