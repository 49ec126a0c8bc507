//! A form that terms can have, or that is only written: a function's call, or sugar.

use super::builtin::Builtin;
use super::notation::{Association, Fixity, Piece, Template};
use super::sort::{Generation, SortId};
use crate::source::{Source, Span};
use crate::term::Head;

#[derive(Clone, Debug, Default)]
pub struct Constructor {
    /// Empty if it has only its notation.
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub template: Template,
    /// How an operator is written where it stands alone, if that is not as it is written between operands.
    pub alone: Option<Template>,
    pub fixity: Option<Fixity>,
    pub sort: Option<SortId>,
    /// The operation that an operator stands for.
    pub means: Option<Builtin>,
    pub purpose: Purpose,
    pub binders: Vec<Binder>,
    /// Whether it is a sequence operator, whose grouping a reader need not get right.
    pub regroups: bool,
    /// The parameters that its notation starts and ends with.
    pub edges: (Option<usize>, Option<usize>),
    /// The parameter that is an operator, such as `op` in `a1 op a2`.
    pub operator: Option<usize>,
    /// Whether another notation starts with all of this one, as `if … else` does with `if`.
    pub is_extensible: bool,
    pub generation: Generation,
    /// Where it is declared.
    pub written: Option<(std::sync::Arc<Source>, Span)>,
}

impl Constructor {
    /// Whether it puts one statement after another.
    pub fn is_sequence(&self) -> bool {
        let is_unbracketed = self.fixity.is_some_and(|fixity| fixity.association == Association::Both);
        self.parameters.len() == 2 && (self.regroups || is_unbracketed)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Purpose {
    /// It is no constructor of this view: a kind of value, a marker, or one of another view's.
    #[default]
    None,
    Program,
    /// No program may hold it.
    Runtime,
    Operation,
    Function,
    /// Sugar, with the constructor that it stands for, if that is known.
    Sugar(Option<Head>),
}

#[derive(Clone, Debug, Default)]
pub struct Parameter {
    /// As it is declared: `a1`.
    pub name: String,
    pub sort: Option<SortId>,
    /// The precedence below which the argument needs brackets, if the fixity does not decide it.
    pub level: Option<u8>,
}

#[derive(Clone, Debug)]
pub struct Binder {
    /// The parameter that has the names.
    pub names: usize,
    pub scope: Vec<usize>,
}

impl Constructor {
    pub fn is_form(&self) -> bool {
        matches!(self.purpose, Purpose::Program | Purpose::Runtime)
    }

    pub fn write_as(&mut self, template: Template) {
        let slot = |piece: Option<Piece<'_>>| if let Some(Piece::Slot(index)) = piece { Some(index) } else { None };
        self.edges = (slot(template.pieces().next()), slot(template.pieces().last()));
        self.template = template;
    }
}
