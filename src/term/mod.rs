//! Terms: immutable, shared, and the one kind of data that rules work on.
//!
//! Every term knows its place in the source, which is no part of its equality, and a fingerprint
//! that is worked out as it is built. Nothing here recurses on the depth of a term.

mod big;
mod equality;
mod facts;
mod hash;
mod head;
mod key;
mod map;
mod node;
mod number;
mod parts;
mod symbol;
mod verified;

pub use facts::{Names, Question};
pub use hash::mix;
pub use head::{Head, HeadSet, Place};
pub use key::Key;
pub use node::{Map, Term, Value};
pub use symbol::Symbol;
pub use verified::Verified;
