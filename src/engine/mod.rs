//! Runs the rules of a view, whatever its language.
//!
//! Each rule is translated into a few instructions (`code`), and a decision tree picks the rules that fit some
//! inputs (`tree`). One backtracking machine runs them (`machine`), and gives its solutions one at a time. A step,
//! all the steps, a derivation and the closest failure are each read off that machine (`query`).

mod arithmetic;
mod budget;
mod code;
mod congruence;
mod derivation;
mod fault;
mod flow;
mod hurry;
mod machine;
mod notes;
mod observe;
mod operations;
mod query;
mod row;
mod semantics;
mod step;
mod stepping;
mod stuck;
mod translate;
mod tree;

pub use budget::{interrupt_when, work_done};
pub use derivation::{Derivation, Site, Why};
pub use fault::Fault;
pub use hurry::hurry;
pub use machine::{Assumed, Wishes};
pub use observe::{Memory, observe, same_memories};
pub use operations::substitute;
pub use query::{Extent, Goal, NoStart, attempt, conclude_from, derive_goal, expand, start, why_stuck};
pub use semantics::{Rules, Semantics};
pub use step::{Config, Mark, Step, Thread, fingerprint};
pub use stepping::{Finality, Stepper, all_steps};
pub use stuck::Stuck;
