//! A rule as the machine runs it.
//!
//! A rule in progress has rows of terms: its inputs, and then what each premise gives. A metavariable is only a path
//! into one of those, so matching copies nothing. A row has its subject apart from its other terms, so the components
//! that pass through a rule are handed on as they stand.

use super::derivation::Site;
use crate::rules::{Expr, JudgementId, RuleId, Sorting};
use crate::syntax::{Builtin, SortId};
use crate::term::{Head, HeadSet, Term};

/// Which row of a rule, counted from its inputs.
pub type RowNumber = u32;

/// A term of a row, and the arguments to take from there on the way down.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Path {
    pub row: RowNumber,
    /// An index among the row's other terms, or [`SUBJECT`].
    pub other: usize,
    pub first: Option<u16>,
    pub further: Box<[u16]>,
}

const SUBJECT: usize = usize::MAX;

impl Path {
    pub fn subject(row: RowNumber) -> Path {
        Path { row, other: SUBJECT, first: None, further: Box::default() }
    }

    /// The term at a position, in a row that has its subject at the position `subject`.
    pub fn position(row: RowNumber, position: usize, subject: usize) -> Path {
        let other = if position == subject { SUBJECT } else { position - usize::from(position > subject) };
        Path { other, ..Path::subject(row) }
    }

    pub fn then(&self, argument: usize) -> Path {
        let further = self.further.iter().copied().chain(self.first.and(Some(argument as u16))).collect();
        Path { first: self.first.or(Some(argument as u16)), further, ..*self }
    }

    /// Its row and its index there, if it leads to the whole of one of the other terms.
    pub fn as_other(&self) -> Option<(RowNumber, usize)> {
        (self.other != SUBJECT && self.first.is_none()).then_some((self.row, self.other))
    }
}

/// How to come by a term. What is made takes the place of the redex, unless it has an `origin`.
#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Build {
    Read(Path),
    Atom(Head),
    /// The commonest node, with no origin.
    Pair(Head, Box<[Build; 2]>),
    Constant(Term),
    Node {
        head: Head,
        parts: Box<[Build]>,
        origin: Option<Path>,
    },
}

/// A term that is only looked at.
#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Operand {
    Read(Path),
    Constant(Term),
}

#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Operation {
    Unary(Builtin, Operand),
    Binary(Builtin, [Operand; 2]),
    Ternary(Builtin, [Operand; 3]),
    /// An operator that the program supplies, and its operands. The meanings are by the operator's head.
    Supplied {
        operator: Operand,
        operands: Box<[Operand]>,
        meanings: Box<[Option<Builtin>]>,
    },
}

/// A row with up to this many other terms needs no allocation.
pub const FEW: usize = 6;

/// The row for a premise's inputs, or for a rule's outputs.
#[derive(Clone, Debug)]
pub struct Handover {
    pub subject: Build,
    pub others: Others,
}

#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Others {
    /// Some of those of a row that is there already.
    Shared(RowNumber, std::ops::Range<usize>),
    /// The same, with the one at an index made anew.
    Patched(RowNumber, std::ops::Range<usize>, usize, Build),
    Listed(Box<[Path]>),
}

/// That the term at a path has one of some heads.
#[derive(Clone, Debug)]
pub struct HeadTest {
    pub path: Path,
    pub heads: Box<HeadSet>,
}

/// Something that a premise holds of in several ways. Each way gives a row.
#[derive(Clone, Copy, Debug)]
pub enum Range {
    /// A map's values, each with its key.
    Entries,
    /// The same, for the map of threads.
    Threads,
    /// The parts of a term that hold a map.
    Parts,
    /// What is in the hole of a context of this sort, with the context. The flag says that it becomes the redex.
    Holes(SortId, bool),
    /// The tails of a list, each with the items before it, all of which a list of this sort can have.
    Tails(Option<SortId>),
}

/// A test, which may make its rule fail.
#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Check {
    Head(HeadTest),
    /// That a premise has left some other terms as they were, each the same as the one in its place in another row.
    Unchanged(RowNumber, std::ops::Range<usize>, RowNumber, usize),
    Member(Path, SortId),
    Equal(Path, Operand),
    Holds(Operation),
    /// In thorough code, the part of the rule that opened this row has held.
    Held(RowNumber),
}

/// What makes the next row.
#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Action {
    Compute(Operation),
    Make(Build),
    Each(Range, Path),
    Call(JudgementId, Handover),
    Conclude(Handover),
    /// Calls a function, and goes on with its one value.
    Apply(JudgementId, Handover),
    /// A context, and the term for its hole.
    Plug(Path, Path),
    Substitute(Box<([Path; 3], Sorting)>),
    /// In thorough code, a part of the rule starts here, and has failed unless it is found to have held.
    Open,
}

/// Some tests on the rows so far, and then an action.
#[derive(Debug)]
pub struct Stage {
    pub checks: Box<[Check]>,
    pub action: Action,
    /// The part of the rule that the action is for.
    pub site: Site,
    /// For each check, the part of the rule that it is for, and in thorough code the conclusion's pattern.
    pub provenance: Box<[(Site, Option<Expr>)]>,
}

/// A step rule that does nothing but pass the step on to one argument of its subject.
#[derive(Debug)]
pub struct Congruence {
    pub argument: usize,
    /// The sorts that some other arguments must be of, where their heads do not tell.
    pub others: Vec<(usize, SortId)>,
    /// Those that the argument may step to.
    pub heads: Box<HeadSet>,
    /// Whether the step may change the other components.
    pub allows_changes: bool,
}

#[derive(Debug)]
pub struct Code {
    pub rule: RuleId,
    /// By the number of the row that each starts from.
    pub stages: Box<[Stage]>,
    /// By slot. The redex's is not used.
    pub slots: Vec<Path>,
    /// Where the redex is, if it is not the subject.
    pub hole: Option<RowNumber>,
    /// The row that has the number of the thread.
    pub thread: Option<RowNumber>,
    pub is_quiet: bool,
    /// Whether it can be the axiom of a step.
    pub does_work: bool,
    /// The name through which other threads can observe it.
    pub shared_name: Option<Path>,
    pub congruence: Option<Congruence>,
}
