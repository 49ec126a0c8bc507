//! A rule as the engine runs it and the screen shows it: the same object for both.

use std::sync::Arc;

use super::id::JudgementId;
use crate::source::{Source, Span};
use crate::syntax::{Builtin, Signature, SortId};
use crate::term::{Head, HeadSet, Key, Term};

/// Where a rule keeps what one metavariable matched.
pub type Slot = usize;

/// The slot that holds the term a rule acts on. What the rule builds takes that term's place.
pub const REDEX_SLOT: Slot = 0;

/// A pattern to match or a term to build, according to where it stands.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    /// The first use of a metavariable.
    Bind {
        slot: Slot,
        sort: SortId,
        /// Whether a term that stands here can have one of the sort's heads and yet not be of the sort.
        looks_inside: bool,
    },
    /// A later use.
    Bound(Slot),
    Wildcard,
    Constant(Term),
    /// As a pattern it saves what it matched in `origin`, unless that is [`REDEX_SLOT`]. As a term it
    /// takes the place of what `origin` holds.
    Node {
        head: Head,
        parts: Vec<Expr>,
        origin: Slot,
    },
    Operation(Builtin, Vec<Expr>),
    /// An operator that the program supplies, among its operands. `meanings` is by the operator's head.
    Application {
        form: Builtin,
        parts: Vec<Expr>,
        meanings: Box<[Option<Builtin>]>,
    },
    /// A use of a function, whose value is kept in `slot`.
    Call {
        function: JudgementId,
        head: Head,
        parts: Vec<Expr>,
        slot: Slot,
    },
    /// A term, a name, and what goes in its place. The result is kept in the slot.
    Substitution(Vec<Expr>, Sorting, Slot),
    /// A pattern that matches each way of cutting a term in two: a context and its hole, or a run and the rest.
    Split(Builtin, Vec<Expr>),
}

/// The sorts that are declared for the three parts of a substitution.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sorting {
    pub term: Option<SortId>,
    pub name: Option<SortId>,
    pub value: Option<SortId>,
}

impl Expr {
    /// Itself, and all that is inside it.
    pub fn within(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|expr| pending.extend(expr.parts().iter().rev())))
    }

    pub fn slot(&self) -> Option<Slot> {
        match self {
            Expr::Bind { slot, .. } | Expr::Bound(slot) => Some(*slot),
            _ => None,
        }
    }

    pub fn parts(&self) -> &[Expr] {
        match self {
            Expr::Node { parts, .. } | Expr::Operation(_, parts) | Expr::Application { parts, .. } => parts,
            Expr::Call { parts, .. } | Expr::Substitution(parts, ..) | Expr::Split(_, parts) => parts,
            _ => &[],
        }
    }

    /// The first item of a list, or the expression itself.
    pub fn top(&self) -> &Expr {
        match self {
            Expr::Node { head: Head::CONS, parts, .. } => &parts[0],
            _ => self,
        }
    }

    /// The heads that a term must have to match.
    pub fn heads(&self, signature: &Signature) -> HeadSet {
        match self {
            Expr::Bind { sort, .. } => signature.sort(*sort).heads,
            Expr::Constant(term) => HeadSet::of(&[term.head()]),
            Expr::Node { head, .. } => HeadSet::of(&[*head]),
            Expr::Split(form, _) => form.results(),
            _ => HeadSet::ALL,
        }
    }
}

/// A use of a judgement, as a premise or a conclusion.
#[derive(Clone, Debug, PartialEq)]
pub struct Claim {
    pub judgement: JudgementId,
    pub inputs: Vec<Expr>,
    pub outputs: Vec<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    /// `value` is computed and matched against `pattern`.
    Equation {
        value: Expr,
        pattern: Expr,
        pattern_first: bool,
    },
    Test(Expr),
    /// `map(key) = value` with `key` unknown, which holds once for each entry that matches.
    Entry {
        map: Expr,
        key: Expr,
        value: Expr,
    },
    /// `pattern in whole`, which holds once for each part that holds a map and matches.
    Part {
        pattern: Expr,
        whole: Expr,
    },
}

impl Condition {
    /// The term that it computes, as against those that it matches.
    pub fn built(&self) -> &Expr {
        match self {
            Condition::Equation { value: built, .. }
            | Condition::Test(built)
            | Condition::Entry { map: built, .. }
            | Condition::Part { whole: built, .. } => built,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Requirement {
    Claim(Claim),
    Condition(Condition),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Premise {
    pub requirement: Requirement,
    /// How many slots are bound by the time it is tried. Slots are numbered in the order of binding.
    pub bound: usize,
    pub otherwise: Option<Message>,
}

/// What a rule says when part of it fails.
#[derive(Clone, Debug, PartialEq)]
pub struct Message(pub Vec<MessagePart>);

#[derive(Clone, Debug, PartialEq)]
pub enum MessagePart {
    Words(String),
    Value(Slot),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Metavariable {
    /// As typed: `a1'`. Empty for a slot that only remembers a place.
    pub name: String,
    pub sort: Option<SortId>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tags {
    /// The names of the SOS axioms that this machine rule does the work of.
    pub mirrors: Vec<String>,
    /// It only rearranges the term.
    pub structural: bool,
    /// It is left out of derivations.
    pub quiet: bool,
    pub sharing: Sharing,
}

/// Which other threads can observe a rule's work, or do work that it observes.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Sharing {
    #[default]
    None,
    /// Only by threads whose code has the name that this metavariable stands for.
    Through(String),
    All,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub sentence: String,
    pub tags: Tags,
    pub premises: Vec<Premise>,
    pub conclusion: Claim,
    /// What to say when the conclusion does not fit.
    pub otherwise: Option<Message>,
    /// By slot.
    pub metavariables: Vec<Metavariable>,
    pub source: Arc<Source>,
    pub span: Span,
    /// Whether a variant or a user's file supplied it.
    pub changed: bool,
    /// If it is written in prefix form, where an operator computes that a notation could be taken for.
    pub operators: Option<Vec<Span>>,
}

impl Rule {
    /// Whether it says just what another does, however the two are written. `shared x` only refines `shared`.
    pub fn is_copy_of(&self, other: &Rule) -> bool {
        let tags = |rule: &Rule| {
            (rule.tags.mirrors.clone(), rule.tags.structural, rule.tags.quiet, rule.tags.sharing == Sharing::None)
        };
        (&self.sentence, tags(self), &self.premises, &self.conclusion, &self.otherwise, &self.metavariables)
            == (
                &other.sentence,
                tags(other),
                &other.premises,
                &other.conclusion,
                &other.otherwise,
                &other.metavariables,
            )
    }

    /// Every pattern and term in it.
    pub fn exprs(&self) -> impl Iterator<Item = &Expr> {
        let premises = self.premises.iter().flat_map(|premise| match &premise.requirement {
            Requirement::Claim(claim) => claim.inputs.iter().chain(&claim.outputs).collect(),
            Requirement::Condition(Condition::Equation { value, pattern, .. }) => vec![value, pattern],
            Requirement::Condition(condition) => vec![condition.built()],
        });
        self.conclusion.inputs.iter().chain(premises).chain(&self.conclusion.outputs).flat_map(Expr::within)
    }

    /// The context and the pattern in its hole, if the rule rewrites what is there and keeps the rest.
    pub fn hole(&self) -> Option<(Slot, &Expr)> {
        let (context, hole) = self.conclusion.inputs.iter().find_map(|input| match input {
            Expr::Split(Builtin::Plug, parts) => Some((parts[0].slot()?, &parts[1])),
            _ => None,
        })?;
        let refills =
            |output: &Expr| matches!(output, Expr::Operation(Builtin::Plug, parts) if parts[0].slot() == Some(context));
        self.conclusion.outputs.iter().any(refills).then_some((context, hole))
    }

    pub fn slot_named(&self, name: &str) -> Option<Slot> {
        self.metavariables.iter().position(|known| known.name == name)
    }

    /// The index of the array cell that an instance with these bindings reads or writes.
    pub fn cell_touched(&self, bindings: &[Term]) -> Option<Key> {
        let value = |expr: &Expr| bindings.get(expr.slot()?);
        self.exprs().find_map(|expr| match expr {
            Expr::Operation(Builtin::Lookup | Builtin::Update, parts) if value(&parts[0])?.head() == Head::ARRAY => {
                Key::of(value(&parts[1])?)
            }
            _ => None,
        })
    }

    /// Whether a step by `self` on one side is the same work as a step by `other` on either.
    pub fn corresponds_to(&self, other: &Rule) -> bool {
        self.tags.mirrors.contains(&other.name) || other.tags.mirrors.contains(&self.name) || std::ptr::eq(self, other)
    }
}
