//! One language's sorts and constructors, and the notation in which its terms are written.

mod builtin;
pub mod declared;
pub mod marker;
mod notation;
pub mod print;
mod signature;

pub use builtin::Builtin;
pub use notation::{Association, Fixity, Segment, Template, stem, typeset};
pub use signature::{Shape, Signature, SortId, operation};
