//! `opsem test`: looks for a program on which some rules break a property.
//!
//! `census` numbers every program of each size. `breeder` makes larger ones from those that showed something new.
//! `judge` runs a program and checks it, and `shrink` makes a counterexample small.

mod breeder;
mod campaign;
mod case;
mod census;
mod fate;
mod judge;
mod locus;
mod pantry;
mod shrink;

pub use campaign::{Harvest, Plan};
pub use case::{Case, INPUT};
pub use judge::{Breach, Property};
