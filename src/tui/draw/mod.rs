//! Draws the state. The panes' text comes from `present`; here it is given a place and a frame.

mod bars;
mod canvas;
mod compare;
mod frame;
mod growth;
mod layout;
mod overlays;
mod question;
mod samples;
mod writing;

pub use canvas::Canvas;
pub use frame::screen;
pub use samples::samples;
