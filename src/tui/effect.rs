//! What the state asks of the terminal.

use std::path::PathBuf;

use crate::rules::ViewKind;

/// What only the owner of the terminal can do.
#[derive(Debug, PartialEq, Eq)]
pub enum Effect {
    Quit,
    Suspend,
    Redraw,
    Edit(PathBuf),
    /// Call `App::derive`, and watch the keyboard meanwhile.
    Derive(ViewKind),
}
