//! One semantics of a language, ready to run: its judgements, rules and kind of configuration.

use super::id::{JudgementId, RuleId};
use super::judgement::Judgement;
use super::rule::Rule;
use crate::syntax::{Signature, SortId, Template, typeset};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ViewKind {
    Sos,
    Machine,
    Typing,
    BigStep,
}

impl ViewKind {
    pub const ALL: [ViewKind; 4] = [ViewKind::Sos, ViewKind::Machine, ViewKind::Typing, ViewKind::BigStep];

    /// As rule files and JSON spell it.
    pub fn name(self) -> &'static str {
        ["sos", "machine", "typing", "big-step"][self as usize]
    }

    pub fn title(self) -> &'static str {
        ["SOS", "Machine", "Typing", "Big-step"][self as usize]
    }
}

/// What a component of a configuration is for. The panes follow from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Program,
    Control,
    Stack,
    /// A map from numbers to threads, each a constructor whose first argument is its code.
    Threads,
    Store,
    Input,
    Output,
    Counter,
    Definitions,
}

impl Role {
    pub const NAMES: [(&str, Role); 9] = [
        ("program", Role::Program),
        ("control", Role::Control),
        ("stack", Role::Stack),
        ("threads", Role::Threads),
        ("store", Role::Store),
        ("input", Role::Input),
        ("output", Role::Output),
        ("counter", Role::Counter),
        ("definitions", Role::Definitions),
    ];
}

#[derive(Clone, Copy, Debug)]
pub struct Component {
    pub role: Role,
    pub sort: SortId,
}

#[derive(Debug)]
pub struct View {
    pub kind: ViewKind,
    pub signature: Signature,
    pub components: Vec<Component>,
    /// How a configuration is written.
    pub template: Template,
    pub judgements: Vec<Judgement>,
    /// The named rules in file order, and then the clauses.
    pub(super) rules: Vec<Rule>,
    /// The names of the language's own rules that a later file dropped.
    pub dropped: Vec<String>,
    /// The text of the language's own declarations for this view.
    pub declared: Vec<String>,
    /// The text of the declarations that later files added.
    pub added: Vec<String>,
}

impl View {
    #[inline]
    pub fn judgement(&self, id: JudgementId) -> &Judgement {
        &self.judgements[id.0]
    }

    #[inline]
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[usize::from(id)]
    }

    /// The rules that have names, in file order.
    pub fn rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        (0..).zip(&self.rules).filter(|(_, rule)| !rule.name.is_empty())
    }

    /// The clauses too.
    pub fn rules_and_clauses(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        (0..).zip(&self.rules)
    }

    /// In file order.
    pub fn rules_for(&self, judgement: JudgementId) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.rules_and_clauses().filter(move |(_, rule)| rule.conclusion.judgement == judgement)
    }

    /// The position of the component with this role.
    pub fn position(&self, role: Role) -> Option<usize> {
        self.components.iter().position(|component| component.role == role)
    }

    /// The metavariable that a component is declared with.
    pub fn letter(&self, position: usize) -> String {
        typeset(&self.judgement(JudgementId::STEP).forms[0].positions[position].0)
    }

    pub fn sort_of(&self, role: Role) -> Option<SortId> {
        self.position(role).map(|position| self.components[position].sort)
    }

    /// Whether any file has altered the language's own rules or declarations.
    pub fn is_changed(&self) -> bool {
        !self.dropped.is_empty() || !self.added.is_empty() || self.rules.iter().any(|rule| rule.changed)
    }
}
