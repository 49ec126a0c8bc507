//! The panes of a scene. Which ones there are follows from the roles in its configuration.

mod explanation;
mod history;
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
pub use program::{code_width, source};
pub use rule::{filled_axiom, legend_of_step, printed_rule, rule_text, tree_and_legend};
