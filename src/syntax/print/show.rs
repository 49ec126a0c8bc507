//! The ways to ask for a term's text.

use super::line::Line;
use super::writer::{Position, Writer};
use crate::syntax::notation::Template;
use crate::syntax::signature::Signature;
use crate::syntax::sort::SortId;
use crate::term::{Term, Value};

impl Signature {
    /// A term on one line. Its sort, if known, says how a list is written.
    pub fn line(&self, term: &Term, sort: Option<SortId>) -> Line {
        self.line_beside(None, term, sort)
    }

    /// The same, but it groups with `( )` where its own brackets are those that open the notation `beside`.
    pub fn line_beside(&self, beside: Option<&Template>, term: &Term, sort: Option<SortId>) -> Line {
        let mut writer = Writer::new(self, beside, None);
        writer.term(term, Position::of(sort));
        writer.into_line()
    }

    /// A term over several indented lines, which keep within `width` where its notation lets them.
    pub fn block(&self, beside: &Template, term: &Term, sort: Option<SortId>, width: usize) -> Vec<Line> {
        let mut writer = Writer::new(self, Some(beside), Some(width));
        writer.term(term, Position::of(sort));
        writer.into_lines()
    }

    /// A notation that is no constructor's, such as a judgement's, with terms in its slots.
    pub fn filled(&self, template: &Template, arguments: &[Term], sort_at: impl Fn(usize) -> Option<SortId>) -> Line {
        let mut writer = Writer::new(self, Some(template), None);
        writer.fill(template, arguments, |position| Position::of(sort_at(position)));
        writer.into_line()
    }

    /// The text of an output: values run together, and anything else is a line. Older items are left
    /// out once there are `enough` bytes.
    pub fn output(&self, log: &Term, enough: usize) -> String {
        let (mut pieces, mut length) = (Vec::new(), 0);
        for item in log.items() {
            if length >= enough {
                break;
            }
            let piece = match item.value() {
                Value::Text(text) => text.to_owned(),
                Value::Node => self.line(item, None).to_string() + "\n",
                _ => self.line(item, None).to_string(),
            };
            length += piece.len().max(1);
            pieces.push(piece);
        }
        pieces.reverse();
        pieces.concat()
    }
}
