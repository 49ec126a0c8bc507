//! The five front ends, from text to the terms that a run starts with. No other Rust names a language.

mod builder;
mod ct;
mod front;
mod header;
mod imp;
mod js;
mod rule_files;
pub mod samples;
mod setup;
mod simp;
mod while_;

use std::path::Path;
use std::sync::Arc;

use builder::{Builder, Notes, Tree};
use front::{Entry, Parsed};
pub use rule_files::{Change, lint};
pub use setup::{LoadError, Origin, Request, Setup, parse_input};

use crate::source::lexer::{Dialect, Lexeme};
use crate::source::{Diagnostic, Position, Source, Span};
use crate::syntax::print::Ink;
use crate::term::{Place, Symbol, Term};

pub struct Language {
    /// Its extension too.
    pub name: &'static str,
    /// The view that its handout defines.
    pub view: Viewpoint,
    dialect: &'static Dialect,
    parse: fn(&Builder<'_>) -> Result<Parsed, Diagnostic>,
    /// None if the language declares its variables, and so takes no starting values.
    value: Option<ValueParser>,
}

type ValueParser = fn(&Builder<'_>, &[Lexeme<'_>]) -> Option<Tree>;

/// In the order in which they are tried on a file of unknown language.
pub static ALL: [Language; 5] = [while_::LANGUAGE, simp::LANGUAGE, imp::LANGUAGE, ct::LANGUAGE, js::LANGUAGE];

/// One way of watching a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Viewpoint {
    Sos,
    Machine,
    Compare,
}

impl Viewpoint {
    pub const ALL: [Viewpoint; 3] = [Viewpoint::Sos, Viewpoint::Machine, Viewpoint::Compare];
}

pub struct Program {
    pub language: &'static Language,
    pub source: Arc<Source>,
    pub term: Term,
    /// Whether it asks for input anywhere.
    pub reads: bool,
    pub warnings: Vec<Diagnostic>,
    /// Each token, in order, with what it is. The text between is space and comments.
    pub words: Vec<(Span, Ink)>,
    entry: Option<Entry>,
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

    /// Every name in it, in order and once each.
    pub fn names(&self) -> Vec<&str> {
        let names =
            self.words.iter().filter(|(_, ink)| *ink == Ink::Name).map(|(span, _)| &self.source.text()[span.range()]);
        names.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    /// Whether `--set` can give any variable a starting value.
    pub fn can_set(&self) -> bool {
        self.language.value.is_some() && self.entry.is_none()
    }
}

impl Language {
    pub fn named(name: &str) -> Option<&'static Language> {
        ALL.iter().find(|language| language.name.eq_ignore_ascii_case(name))
    }

    pub fn names() -> [&'static str; 5] {
        ALL.each_ref().map(|language| language.name)
    }

    pub fn parse(&'static self, source: &Arc<Source>) -> Result<Program, Diagnostic> {
        let syntax = self.syntax();
        let builder = Builder::new(&syntax, source);
        let Parsed { term, entry, reads } = (self.parse)(&builder)?;
        let Notes { spans, warnings, words } = builder.finish();
        Ok(Program { language: self, source: source.clone(), term, reads, warnings, words, entry, spans })
    }

    /// The language that a file's name announces, unless its text says otherwise.
    fn of_file(source: &Arc<Source>) -> Option<&'static Language> {
        let language = Language::named(Path::new(source.name()).extension()?.to_str()?)?;
        (language.name != imp::LANGUAGE.name || !imp::is_namesake(source)).then_some(language)
    }

    /// The program in the first language that parses it, or the error of the one that got furthest.
    fn guess(source: &Arc<Source>) -> Result<Program, Diagnostic> {
        let mut order = ALL.each_ref();
        if simp::dereferences(source) {
            order.swap(0, 1);
        }
        let mut errors = Vec::new();
        for language in order {
            match language.parse(source) {
                // Only a file that says it is JavaScript is taken to be the empty program.
                Ok(program) if program.words.is_empty() => {}
                Ok(program) => return Ok(program),
                Err(error) => errors.push((language.name, error)),
            }
        }
        let furthest = errors.into_iter().min_by_key(|(_, error)| std::cmp::Reverse(error.span.end));
        let (name, error) = furthest.expect("a language without an empty program has failed");
        Err(error.hint(format!("no language parses this file; {name} came closest, and `--lang` names another")))
    }
}
