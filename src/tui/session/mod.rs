//! One program in the visualiser: a recording for each of the three views, and the position in each.

mod find;
mod job;
mod scenes;
mod state;
mod switch;
mod target;
mod travel;
mod watched;

pub use scenes::{Comparison, Sight};
pub use state::Session;
pub use target::Target;
