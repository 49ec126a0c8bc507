//! What is known while one rule is read: the view around it, and the metavariables bound so far.

use std::sync::Arc;

use crate::limits::{METAVARIABLES, over_limit};
use crate::rules::judgement::Judgement;
use crate::rules::rule::{Metavariable, Slot};
use crate::rules::view::View;
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::Signature;
use crate::term::Head;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Match,
    Build,
}

pub struct Compiler<'a> {
    pub(super) view: &'a View,
    pub(super) signature: &'a Signature,
    pub(super) judgements: &'a [Judgement],
    pub(super) source: &'a Arc<Source>,
    /// "rule NAME", for messages.
    pub(super) title: String,
    pub(super) metavariables: Vec<Metavariable>,
    /// The constructors matched below the top of the subject, whose places a rebuilt frame keeps.
    pub(super) frames: Vec<(Head, Slot)>,
    /// For a rule in prefix form, the operators that compute where a term of some sort belongs.
    pub(super) operators: Option<Vec<Span>>,
}

pub type Compiled<T> = Result<T, Diagnostic>;

impl<'a> Compiler<'a> {
    pub fn new(view: &'a View, source: &'a Arc<Source>, is_notated: bool) -> Self {
        let (signature, judgements, operators) = (&view.signature, &view.judgements[..], (!is_notated).then(Vec::new));
        let metavariables = vec![Metavariable { name: String::new(), sort: None }];
        Compiler {
            view,
            operators,
            signature,
            judgements,
            source,
            title: "this clause".into(),
            metavariables,
            frames: Vec::new(),
        }
    }

    pub(super) fn error(&self, span: Span, message: impl std::fmt::Display) -> Diagnostic {
        Diagnostic::error(self.source, span, format!("in {}, {message}", self.title))
    }

    pub(super) fn slot(&self, name: &str) -> Option<Slot> {
        self.metavariables.iter().position(|known| !name.is_empty() && known.name == name)
    }

    pub(super) fn new_slot(&mut self, metavariable: Metavariable, span: Span) -> Compiled<Slot> {
        if self.metavariables.len() > METAVARIABLES {
            return Err(self.error(span, over_limit("metavariables", METAVARIABLES)));
        }
        self.metavariables.push(metavariable);
        Ok(self.metavariables.len() - 1)
    }
}
