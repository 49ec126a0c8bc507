//! A step as styled text and trees, with no terminal or file format in it.

mod arrow;
pub mod exercise;
mod figure;
mod filling;
mod fold;
mod forms;
mod judged;
pub mod lockstep;
mod marks;
mod outline;
pub mod panes;
mod printer;
mod proof;
pub mod quiz;
pub mod reason;
mod scene;
pub mod sheet;
pub mod verdict;
mod window;
mod words;

pub use arrow::broken_at_arrow;
pub use fold::Detail;
pub use judged::Judged;
pub use outline::Outline;
pub use printer::Printer;
pub use proof::{Proof, RowId};
pub use scene::{Next, Scene, configuration, rule_names, store};
pub use window::{Excerpt, Window};
pub use words::counted;
