//! A sort, which is a set of terms.

use std::cell::OnceCell;

use crate::term::{HeadSet, Question};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SortId(pub(super) usize);

#[derive(Clone, Debug)]
pub struct Sort {
    /// The first of its stems.
    pub stem: String,
    /// With its article: "an integer".
    pub description: String,
    /// The outermost constructors that its terms have.
    pub heads: HeadSet,
    pub brackets: (String, String),
    pub shape: Shape,
    pub(super) own: HeadSet,
    pub(super) includes: Vec<SortId>,
    pub(super) except: Vec<SortId>,
    /// Under which a term remembers whether it is of this sort.
    pub(super) question: OnceCell<Option<Question>>,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Plain,
    /// Places in a store.
    Location,
    Sequence(Sequence),
    Map {
        key: SortId,
        value: SortId,
    },
}

#[derive(Clone, Debug)]
pub struct Sequence {
    pub kind: SequenceKind,
    pub item: SortId,
    pub separator: String,
    pub empty: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SequenceKind {
    /// Part of a program, such as the arguments of a call.
    List,
    Stack,
    /// It grows at its end, and so is held newest first.
    Log,
}

impl Sort {
    pub fn sequence(&self) -> Option<&Sequence> {
        match &self.shape {
            Shape::Sequence(sequence) => Some(sequence),
            _ => None,
        }
    }

    pub fn is_log(&self) -> bool {
        self.sequence().is_some_and(|sequence| sequence.kind == SequenceKind::Log)
    }

    /// Whether it is part of the state around a term, which a rule that is filled in leaves as a letter.
    pub fn is_ambient(&self) -> bool {
        matches!(self.shape, Shape::Map { .. })
            || self.sequence().is_some_and(|sequence| sequence.kind != SequenceKind::List)
    }
}
