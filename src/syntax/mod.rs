//! One language's sorts and constructors, and the notation in which its terms are written.

mod builtin;
mod declare;
pub mod declared;
pub mod marker;
mod membership;
mod notation;
pub mod print;
mod registry;
mod signature;
mod sort;

pub use builtin::Builtin;
pub use declare::operation;
pub use notation::{Association, Fixity, Segment, Template, stem, typeset};
pub use signature::Signature;
pub use sort::{Shape, SortId};
