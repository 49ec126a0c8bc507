//! One semantics of a language, ready to run: its judgements, rules and kind of configuration.

use super::id::{JudgementId, RuleId};
use super::judgement::Judgement;
use super::rule::Rule;
use crate::syntax::{Signature, SortId, Template, typeset};
use crate::term::Head;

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
    /// Any other, which gets a plain pane of its name.
    Other,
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

#[derive(Clone, Debug)]
pub struct Component {
    pub role: Role,
    /// The word that its role is declared with.
    pub name: String,
    pub sort: SortId,
}

#[derive(Clone, Debug)]
pub struct View {
    pub kind: ViewKind,
    pub signature: Signature,
    /// The one that holds the code comes first, wherever it is written.
    pub components: Vec<Component>,
    pub(super) code_written_at: usize,
    /// The component in which a step may end. The others are then absent.
    pub bare: Option<usize>,
    /// Whether its redexes keep their places in the source well enough to be matched with another view's.
    pub keeps_places: bool,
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

    /// The positions of the components, in the order in which they are written.
    pub fn written_order(&self) -> impl Iterator<Item = usize> {
        (1..=self.code_written_at).chain([0]).chain(self.code_written_at + 1..self.components.len())
    }

    pub fn function(&self, head: Head) -> Option<JudgementId> {
        self.judgements.iter().position(|judgement| judgement.function() == Some(head)).map(JudgementId)
    }

    /// The sort of the map that its `start` or its `goal` takes the starting values as.
    pub fn sort_of_settings(&self) -> Option<SortId> {
        let mut clauses = self.rules_for(JudgementId::START).chain(self.rules_for(JudgementId::GOAL));
        clauses.find_map(|(_, clause)| clause.metavariables[clause.conclusion.inputs[1].slot()?].sort)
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
