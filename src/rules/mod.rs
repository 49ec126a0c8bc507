//! Rule files: parsed, checked, and put together as the views of a language.

mod ast;
mod compile;
mod draft;
mod findings;
mod id;
mod judgement;
mod lint;
mod parse;
mod reading;
mod rule;
mod set;
mod view;

pub use findings::Findings;
pub use id::{JudgementId, RuleId};
pub use judgement::Judgement;
pub use lint::ambiguities;
pub use parse::RuleFile;

pub use rule::{
    Claim, Condition, Expr, Message, MessagePart, Premise, REDEX_SLOT, Requirement, Rule, Sharing, Slot, Sorting,
};
pub use set::RuleSet;
pub use view::{Component, Role, View, ViewKind};
