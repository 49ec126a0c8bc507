//! Reads a program by its language's declarations, with its sugar and its abbreviations.

use std::sync::Arc;

use super::builder::Notes;
use crate::engine::{Semantics, expand};
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::print::Ink;
use crate::syntax::reader::{Abbreviations, Class, Defining, Grammar, Maker, Reading};
use crate::term::{Place, Term};

struct Reader<'s> {
    syntax: &'s Semantics,
    notes: Notes,
}

impl Maker for Reader<'_> {
    fn place(&mut self, span: Span) -> Place {
        self.notes.spans.push(span);
        Place::numbered(self.notes.spans.len() - 1)
    }

    fn expand(&mut self, sugar: Term) -> Result<Term, String> {
        Nowhere(self.syntax).expand(sugar)
    }

    fn note(&mut self, span: Span, ink: Ink) {
        self.notes.words.push((span, ink));
    }
}

pub fn read(syntax: &Semantics, source: &Arc<Source>) -> Result<(Term, Notes), Diagnostic> {
    let (grammar, Defining { definitions, rest }) =
        (Grammar::new(&syntax.signature, Reading::Program), Defining::of(source));
    if source.text().trim().is_empty() {
        return Err(Diagnostic::error(source, Span::default(), "the file is empty: there is no program in it"));
    }
    let mut reader = Reader { syntax, notes: Notes::default() };
    let class = syntax.signature.program.map_or(Class::Any, Class::Sort);
    let term = Abbreviations::new(&grammar, source, &definitions, &mut reader)?.read(&rest, class)?;
    reader.notes.words.sort_by_key(|(span, _)| span.start);
    reader.notes.words.dedup_by_key(|(span, _)| span.start);
    Ok((term, reader.notes))
}

/// A maker for text that is not the program's, and so has no places. It holds the syntax, for its sugar.
pub struct Nowhere<'s>(pub &'s Semantics);

impl Maker for Nowhere<'_> {
    fn place(&mut self, _: Span) -> Place {
        Place::NOWHERE
    }

    fn expand(&mut self, sugar: Term) -> Result<Term, String> {
        let meaning = expand(self.0, &sugar).map_err(|limit| format!("in working out what this means, {limit}"))?;
        meaning
            .ok_or_else(|| "this has no meaning: no equation of the function that its sugar calls applies".to_owned())
    }
}
