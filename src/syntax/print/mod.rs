//! Terms in their language's own notation, with no more brackets than needed.

mod ascii;
mod brackets;
mod charset;
mod collections;
mod layout;
mod line;
mod show;
mod style;
mod writer;

pub use charset::Charset;
pub use line::Line;
pub use style::{Emphasis, Ink, Style};
pub use writer::quoted;
