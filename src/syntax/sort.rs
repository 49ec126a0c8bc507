//! A sort, which is a set of terms.

use std::cell::OnceCell;

use super::notation::Template;
use crate::term::{Head, HeadSet, Question, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SortId(pub(super) usize);

/// Which of a language's files declared something: 0 for its own, and then one for each change.
pub type Generation = usize;

#[derive(Clone, Debug, Default)]
pub struct Sort {
    /// The first of its stems.
    pub stem: String,
    /// With its article: "an integer".
    pub description: String,
    /// The outermost constructors that its terms have.
    pub heads: HeadSet,
    /// Those of the heads for which it has only some of the terms, lists and maps aside.
    pub partial: HeadSet,
    pub brackets: Option<(String, String)>,
    pub shape: Shape,
    pub within: Option<SortId>,
    /// Each of its patterns then has one hole.
    pub is_context: bool,
    pub patterns: Vec<Pattern>,
    /// Itself, and all the sorts that it includes.
    pub included: Vec<SortId>,
    /// A bit for each sort of name among those.
    pub namespaces: u32,
    /// Whether it has names and nothing else.
    pub is_of_names: bool,
    pub(super) generation: Generation,
    /// Whether it has patterns that are still to be read, and meanwhile stands for all of its parent.
    pub(super) is_unread: bool,
    pub(super) own: HeadSet,
    pub(super) includes: Vec<SortId>,
    pub(super) except: Vec<SortId>,
    /// Under which a term remembers whether it is of this sort.
    pub(super) question: OnceCell<Option<Question>>,
}

/// An alternative of a sort within another, or of a context.
#[derive(Clone, Debug)]
pub enum Pattern {
    Any,
    Sort(SortId),
    Value(Term),
    Node(Head, Vec<Pattern>),
    /// Each item, with whether it is a list that stands for a run of items.
    List(Vec<(Pattern, bool)>),
    Hole,
    Context(SortId),
}

impl Pattern {
    pub fn holes(&self) -> usize {
        match self {
            Pattern::Hole | Pattern::Context(_) => 1,
            Pattern::Node(_, parts) => parts.iter().map(Pattern::holes).sum(),
            Pattern::List(items) => items.iter().map(|(item, _)| item.holes()).sum(),
            Pattern::Any | Pattern::Sort(_) | Pattern::Value(_) => 0,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub enum Shape {
    #[default]
    Plain,
    /// Places in a store.
    Location,
    Sequence(Sequence),
    Map {
        key: SortId,
        value: SortId,
        notation: Option<Box<MapNotation>>,
    },
}

/// How a language writes its maps, where that is not `{x ↦ 1, y ↦ 2}`.
#[derive(Clone, Debug)]
pub struct MapNotation {
    /// Its slots are the key and the value.
    pub entry: Template,
    pub separator: String,
    pub empty: Option<String>,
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
    /// The brackets that group terms of this sort.
    pub fn grouping(&self) -> (&str, &str) {
        let own = self.brackets.as_ref().filter(|_| !matches!(self.shape, Shape::Map { .. }));
        own.map_or(("(", ")"), |(open, close)| (open, close))
    }

    /// The brackets around the entries of a map.
    pub fn map_brackets(&self) -> (&str, &str) {
        match (&self.brackets, &self.shape) {
            (Some((open, close)), _) => (open, close),
            (None, Shape::Map { notation: Some(_), .. }) => ("", ""),
            (None, _) => ("{", "}"),
        }
    }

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
