//! Terms in their language's own notation, with no more brackets than needed.

mod ascii;
mod fold;
mod forms;
mod line;
mod writer;

pub use fold::{Detail, Focus};
pub use forms::Filling;
pub use line::{Emphasis, Ink, Line, Style};
use writer::Writer;

use super::notation::{Template, typeset};
use super::signature::SortId;
use super::view::View;
use crate::term::{Term, Value};

/// Which characters may be used.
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

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub view: &'a View,
    pub charset: Charset,
}

impl<'a> Printer<'a> {
    pub fn new(view: &'a View) -> Self {
        Printer { view, charset: Charset::Unicode }
    }

    /// A term on one line. Its sort, if known, says how a list is written.
    pub fn line(self, term: &Term, sort: Option<SortId>) -> Line {
        let mut writer = Writer::new(&self.view.signature, None);
        writer.term(term, sort, 0);
        self.charset.apply(writer.into_line())
    }

    pub fn text(self, term: &Term) -> String {
        self.line(term, None).to_string()
    }

    /// A term short enough for a sentence.
    pub fn brief(self, term: &Term) -> String {
        self.text(&Detail::new(12).fold(term))
    }

    /// A term over several indented lines, each at most `width` wide.
    pub fn block(self, term: &Term, width: usize) -> Vec<Line> {
        let mut writer = Writer::new(&self.view.signature, Some(width));
        writer.term(term, None, 0);
        writer.into_lines().into_iter().flat_map(|line| self.charset.apply(line).wrapped(width, 2)).collect()
    }

    /// A term on one line, folded as far as it takes to fit in `width`.
    pub fn fitted(self, term: &Term, sort: Option<SortId>, width: usize) -> Line {
        let line = Detail::fit(width, |detail| self.line(&detail.without_maps().fold(term), sort));
        self.charset.clip(line, width)
    }

    /// The text of an output: values run together, and anything else is a line. Older items are left
    /// out once there are `enough` bytes.
    pub fn output(self, log: &Term, enough: usize) -> String {
        let (mut pieces, mut length) = (Vec::new(), 0);
        for item in log.items() {
            if length >= enough {
                break;
            }
            let piece = match item.value() {
                Value::Text(text) => text.to_owned(),
                Value::Node => self.text(item) + "\n",
                _ => self.text(item),
            };
            length += piece.len().max(1);
            pieces.push(piece);
        }
        pieces.reverse();
        pieces.concat()
    }

    /// A configuration, from terms for its components.
    pub fn configuration(self, components: &[Term]) -> Line {
        self.template(&self.view.template, components, |position| Some(self.view.components[position].sort))
    }

    fn template(self, template: &Template, arguments: &[Term], sort_at: impl Fn(usize) -> Option<SortId>) -> Line {
        let mut writer = Writer::new(&self.view.signature, None);
        writer.fill(template, arguments, |position| (sort_at(position), 0));
        self.charset.apply(writer.into_line())
    }
}

/// The name of a store's location.
pub fn location(number: i64) -> Term {
    Term::meta(&format!("ℓ{}", typeset(&number.to_string())))
}
