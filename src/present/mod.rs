//! A step as styled text and trees, with no terminal or file format in it.

mod figure;
pub mod lockstep;
mod outline;
pub mod panes;
mod proof;
pub mod quiz;
mod scene;
pub mod sheet;
pub mod verdict;
mod window;

pub use figure::broken_at_arrow;
pub use outline::Outline;
pub use proof::{Proof, RowId};
pub use scene::{Judged, Next, Scene, configuration, rule_names, store};
pub use window::{Excerpt, Window};

use crate::limits::grouped;

/// "1 step", "1,024 steps".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}
