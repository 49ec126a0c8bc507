//! One language's sorts and constructors, and the notation in which its terms are written.

mod binding;
mod builtin;
mod constructor;
mod declare;
pub mod declared;
pub mod marker;
mod membership;
mod notation;
mod precedence;
pub mod print;
pub mod reader;
mod refine;
mod registry;
mod settle;
mod signature;
mod sort;
mod substitution;

mod context;

pub use builtin::Builtin;
pub use constructor::{Constructor, Parameter, Purpose};
pub use context::{levels, plug};
pub use declare::operation;
pub use notation::{Association, Fixity, Piece, Segment, Template, plain_name, plain_symbol, stem, tokens, typeset};
pub use signature::Signature;
pub use sort::{Generation, Shape, SortId};
pub use substitution::Substitution;
