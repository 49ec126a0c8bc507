//! Which characters may be printed.

use super::ascii;
use super::line::Line;
use super::style::Ink;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Charset {
    #[default]
    Unicode,
    Ascii,
}

impl Charset {
    pub fn apply(self, line: Line) -> Line {
        match self {
            Charset::Unicode => line,
            Charset::Ascii => line.to_ascii(),
        }
    }

    /// For words that have no style.
    pub fn spell(self, prose: &str) -> String {
        match self {
            Charset::Unicode => prose.to_owned(),
            Charset::Ascii => ascii::convert(prose, Ink::Prose).into_owned(),
        }
    }

    pub fn clip(self, line: Line, width: usize) -> Line {
        self.apply(line).clipped(width, if self == Charset::Ascii { "..." } else { "…" })
    }
}
