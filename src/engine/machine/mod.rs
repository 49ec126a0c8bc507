//! The backtracking machine.
//!
//! A rule that concludes does not return. It hands its outputs on to the rest of the rule that asked, so that terms
//! are borrowed and never copied, and to backtrack is to return. While a solution is being looked at, all the rules
//! that it uses are therefore still in progress, and they are its derivation.

mod assumed;
mod calls;
mod careful;
mod functions;
mod run;
mod scope;
mod splits;
mod state;
mod trail;

pub use state::{Assumed, Keeps, Machine, Onward, Visitor, Wishes};
pub use trail::Solution;
