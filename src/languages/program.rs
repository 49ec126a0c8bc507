//! A program that has been parsed.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use super::builder::{Builder, Notes};
use super::front::{Entry, Parsed, Variables};
use super::language::Language;
use super::reading::read;
use crate::source::{Diagnostic, Position, Source, Span};
use crate::syntax::print::Ink;
use crate::syntax::reader::Defining;
use crate::term::{Place, Symbol, Term};

pub struct Program {
    pub language: Rc<Language>,
    pub source: Arc<Source>,
    pub term: Term,
    /// Whether it asks for input anywhere.
    pub reads: bool,
    /// Each token, in order, with what it is. The text between is space and comments.
    pub words: Vec<(Span, Ink)>,
    pub(super) entry: Option<Entry>,
    pub(super) is_borrowed: bool,
    /// By place.
    spans: Vec<Span>,
}

impl Program {
    pub fn span(&self, place: Place) -> Option<Span> {
        self.spans.get(place.index()?).copied()
    }

    /// Where a place starts.
    pub fn position(&self, place: Place) -> Option<Position> {
        self.span(place).map(|span| self.source.position(span.start))
    }

    /// The file's name without its folders.
    pub fn file_name(&self) -> &str {
        Path::new(self.source.name()).file_name().and_then(|name| name.to_str()).unwrap_or_default()
    }

    /// The function that a run starts in.
    pub fn entry(&self) -> Option<Symbol> {
        self.entry.as_ref().map(|entry| entry.name)
    }

    /// The parameters of the function that a run starts in.
    pub fn parameters(&self) -> Option<Vec<Symbol>> {
        Some(self.entry.as_ref()?.parameters.iter().map(|(name, _)| *name).collect())
    }

    /// Every name in it, in order and once each.
    pub fn names(&self) -> Vec<&str> {
        let names =
            self.words.iter().filter(|(_, ink)| *ink == Ink::Name).map(|(span, _)| &self.source.text()[span.range()]);
        names.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    /// Whether `--set` can give any variable a starting value.
    pub fn can_set(&self) -> bool {
        self.language.front.is_none_or(|front| matches!(front.variables, Variables::Given(_))) && self.entry.is_none()
    }

    /// The statement that would declare a name, if the language needs one.
    pub fn declaration(&self, name: &str) -> Option<String> {
        if let Variables::Declared(write) = self.language.front?.variables { Some(write(name)) } else { None }
    }
}

impl Language {
    pub fn parse(self: &Rc<Self>, source: &Arc<Source>) -> Result<Program, Diagnostic> {
        self.parse_given(source, &[])
    }

    /// `given` are the names that have starting values. Where both the reader and a front end are tried, the error is
    /// that of the one that got further.
    pub(super) fn parse_given(self: &Rc<Self>, source: &Arc<Source>, given: &[&str]) -> Result<Program, Diagnostic> {
        let Some(front) = self.front else { return self.read(source) };
        let builder = Builder::new(&self.syntax.signature, source).giving(given);
        let parse = || Ok(self.program(source, (front.parse)(&builder)?, builder.finish()));
        if self.syntax.added.is_empty() && Defining::of(source).definitions.is_empty() {
            return parse();
        }
        self.read(source).or_else(|own| {
            parse().map_err(|other: Diagnostic| if other.span.start > own.span.start { other } else { own })
        })
    }

    /// Parses with the reader alone, and never with a front end.
    pub fn read(self: &Rc<Self>, source: &Arc<Source>) -> Result<Program, Diagnostic> {
        let (term, notes) = read(&self.syntax, source)?;
        let builder = Builder::after(&self.syntax.signature, source, notes);
        let parsed = self.front.map_or(Ok(term.clone().into()), |front| (front.adopt)(&builder, term))?;
        Ok(self.program(source, parsed, builder.finish()))
    }

    fn program(
        self: &Rc<Self>,
        source: &Arc<Source>,
        Parsed { term, entry, reads, is_borrowed }: Parsed,
        Notes { spans, words }: Notes,
    ) -> Program {
        Program { language: self.clone(), source: source.clone(), term, reads, words, entry, is_borrowed, spans }
    }
}
