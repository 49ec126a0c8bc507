//! The panes of a scene. Which ones there are follows from the roles in its configuration.

mod explanation;
mod lists;
mod marks;
mod output;
mod pane;
mod plain;
mod program;
mod rule;
mod small;
mod store;
mod term;
mod threads;

pub use pane::Pane;
pub use program::code_width;
pub use rule::{filled_axiom, rule_text};
