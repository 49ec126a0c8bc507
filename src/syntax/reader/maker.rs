//! What the reader asks of whoever wants a term.

use crate::source::Span;
use crate::syntax::print::Ink;
use crate::syntax::sort::SortId;
use crate::term::{Place, Term};

pub trait Maker {
    fn place(&mut self, span: Span) -> Place;

    /// What some sugar means, or why it has no meaning.
    fn expand(&mut self, sugar: Term) -> Result<Term, String> {
        Ok(sugar)
    }

    /// Whether a name is an abbreviation at all.
    fn defines(&self, _name: &str) -> bool {
        false
    }

    /// The term of a sort that it stands for.
    fn definition(&self, _name: &str, _sort: SortId) -> Option<Term> {
        None
    }

    /// Is told of each word, number, string and symbol, in order, once the text has been read.
    fn note(&mut self, _span: Span, _ink: Ink) {}
}

/// By place, where each term was written.
#[derive(Default)]
pub struct Spans(pub Vec<Span>);

impl Spans {
    pub fn of(&self, term: &Term) -> Span {
        term.place().index().and_then(|index| self.0.get(index)).copied().unwrap_or_default()
    }
}

impl Maker for Spans {
    fn place(&mut self, span: Span) -> Place {
        self.0.push(span);
        Place::numbered(self.0.len() - 1)
    }
}
