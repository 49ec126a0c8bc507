//! The fixed set of operations that side conditions may use. `engine::operations` computes them.

use super::marker;
use super::notation::{Association, Fixity};
use crate::term::{Head, HeadSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Add,
    Subtract,
    Multiply,
    Quotient,
    Remainder,
    Divide,
    Negate,
    BitAnd,
    BitOr,
    BitXor,
    BitNot,
    ShiftLeft,
    ShiftRight,
    Int32,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    Not,
    And,
    Or,
    In,
    NotIn,
    Join,
    Lookup,
    Update,
    Remove,
    Size,
    Fresh,
    Next,
    Collect,
    /// The location with a number.
    Locate,
    /// `++` on lists that are held newest first.
    Append,
    Infix,
    Prefix,
    Keys,
    Substitute,
    /// A context, with a term in its hole.
    Plug,
    /// A run of items, and then the rest of a list.
    Run,
}

/// How an operation is named and shown. One with no name is what another comes to at some sorts.
/// Its template calls the operands `p`, `q` and `r`.
pub struct Entry {
    pub builtin: Builtin,
    pub name: &'static str,
    pub arity: usize,
    pub template: &'static str,
    pub fixity: Option<Fixity>,
}

const fn entry(builtin: Builtin, name: &'static str, arity: usize, template: &'static str, level: u8) -> Entry {
    let association = match (arity, level) {
        (1, _) => Association::Right,
        // Neither comparisons nor operations on bits have an order that everyone knows.
        (_, 4 | 5) => Association::Neither,
        _ => Association::Left,
    };
    let fixity = if level == 0 { None } else { Some(Fixity { association, level }) };
    Entry { builtin, name, arity, template, fixity }
}

/// In the order of [`Builtin`].
pub const TABLE: &[Entry] = &[
    entry(Builtin::Add, "sum", 2, "p + q", 6),
    entry(Builtin::Subtract, "difference", 2, "p - q", 6),
    entry(Builtin::Multiply, "product", 2, "p * q", 7),
    entry(Builtin::Quotient, "quotient", 2, "p / q", 7),
    entry(Builtin::Remainder, "remainder", 2, "p % q", 7),
    entry(Builtin::Divide, "ratio", 2, "p / q", 7),
    entry(Builtin::Negate, "negative", 1, "-p", 8),
    entry(Builtin::BitAnd, "bit_and", 2, "p & q", 5),
    entry(Builtin::BitOr, "bit_or", 2, "p | q", 5),
    entry(Builtin::BitXor, "bit_xor", 2, "p ^ q", 5),
    entry(Builtin::BitNot, "bit_not", 1, "~p", 8),
    entry(Builtin::ShiftLeft, "shift_left", 2, "p << q", 5),
    entry(Builtin::ShiftRight, "shift_right", 2, "p >> q", 5),
    entry(Builtin::Int32, "int32", 1, "int32(p)", 0),
    entry(Builtin::Less, "less", 2, "p < q", 4),
    entry(Builtin::AtMost, "at_most", 2, "p ≤ q", 4),
    entry(Builtin::Greater, "greater", 2, "p > q", 4),
    entry(Builtin::AtLeast, "at_least", 2, "p ≥ q", 4),
    entry(Builtin::Equal, "equal", 2, "p = q", 4),
    entry(Builtin::Unequal, "unequal", 2, "p ≠ q", 4),
    entry(Builtin::Not, "negation", 1, "¬p", 8),
    entry(Builtin::And, "conjunction", 2, "p ∧ q", 3),
    entry(Builtin::Or, "disjunction", 2, "p ∨ q", 2),
    entry(Builtin::In, "has_key", 2, "p ∈ dom(q)", 4),
    entry(Builtin::NotIn, "lacks_key", 2, "p ∉ dom(q)", 4),
    entry(Builtin::Join, "join", 2, "p ++ q", 6),
    entry(Builtin::Lookup, "lookup", 2, "p(q)", 0),
    entry(Builtin::Update, "update", 3, "p[q ↦ r]", 0),
    entry(Builtin::Remove, "remove", 2, "p/q", 0),
    entry(Builtin::Size, "size", 1, "|p|", 0),
    entry(Builtin::Fresh, "fresh", 1, "fresh(p)", 0),
    entry(Builtin::Next, "next", 1, "next(p)", 0),
    entry(Builtin::Collect, "collect", 3, "collect(p, q, r)", 0),
    entry(Builtin::Locate, "", 1, "p", 0),
    entry(Builtin::Append, "", 2, "p ++ q", 6),
    entry(Builtin::Infix, "apply_infix", 3, "p q r", 4),
    entry(Builtin::Prefix, "apply", 2, "p`q", 8),
    entry(Builtin::Keys, "keys", 1, "keys(p)", 0),
    entry(Builtin::Substitute, "substitute", 3, "p[q := r]", 0),
    entry(Builtin::Plug, "", 2, "p[q]", 0),
    entry(Builtin::Run, "", 2, "p :: q", 5),
];

impl Builtin {
    pub fn of_head(head: Head) -> Option<Builtin> {
        TABLE.get(head.index().checked_sub(marker::END)?).map(|entry| entry.builtin)
    }

    pub fn named(name: &str) -> Option<Builtin> {
        TABLE.iter().find(|entry| entry.name == name).map(|entry| entry.builtin)
    }

    pub fn arity(self) -> usize {
        TABLE[self as usize].arity
    }

    /// The head under which an operation that is not yet computed is shown.
    pub fn head(self) -> Head {
        Head::numbered(marker::END + self as usize)
    }

    /// What kinds of value it can give.
    pub fn results(self) -> HeadSet {
        use Builtin::*;
        match self {
            Add | Subtract | Multiply | Quotient | Remainder | Divide | Negate => {
                HeadSet::of(&[Head::INTEGER, Head::FLOAT])
            }
            BitAnd | BitOr | BitXor | BitNot | ShiftLeft | ShiftRight | Int32 | Size | Fresh | Next => {
                HeadSet::of(&[Head::INTEGER])
            }
            Less | AtMost | Greater | AtLeast | Equal | Unequal | Not | And | Or | In | NotIn => {
                HeadSet::of(&[Head::TRUE, Head::FALSE])
            }
            Locate => HeadSet::of(&[Head::LOCATION]),
            Join | Append => HeadSet::of(&[Head::STRING, Head::CONS, Head::NIL, Head::AWAITED]),
            Update | Remove | Collect => HeadSet::of(&[Head::MAP, Head::ARRAY]),
            Keys | Run => HeadSet::of(&[Head::CONS, Head::NIL, Head::AWAITED]),
            Lookup | Infix | Prefix | Substitute | Plug => HeadSet::ALL,
        }
    }
}

#[test]
fn the_table_is_in_the_order_of_the_enum() {
    assert!(TABLE.iter().enumerate().all(|(index, entry)| entry.builtin as usize == index));
}
