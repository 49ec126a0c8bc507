//! One program in the visualiser: a recording or a derivation for each view, and the position in each.

mod find;
mod growing;
mod job;
mod retreat;
mod scenes;
mod state;
mod stride;
mod switch;
mod target;
mod travel;
mod watched;

pub use scenes::{Comparison, Sight};
pub use state::Session;
pub use target::Target;
