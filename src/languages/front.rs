//! What the five front ends have in common.

use super::builder::{Builder, Tree};
use super::viewpoint::Viewpoint;
use crate::source::lexer::{self, Dialect, Lexeme, Token};
use crate::source::{Diagnostic, Span};
use crate::term::{Symbol, Term};

/// A parser of one language's own, with its dialects and its hints.
pub struct FrontEnd {
    pub name: &'static str,
    /// The view that its source defines.
    pub view: Viewpoint,
    pub dialect: &'static Dialect,
    pub parse: fn(&Builder<'_>) -> Result<Parsed, Diagnostic>,
    /// Makes a program of what the reader has read.
    pub adopt: fn(&Builder<'_>, Term) -> Result<Parsed, Diagnostic>,
    pub variables: Variables,
}

/// How a variable gets its first value.
#[derive(Clone, Copy)]
pub enum Variables {
    /// From `--set`, whose values this parses.
    Given(fn(&Builder<'_>, &[Lexeme<'_>]) -> Option<Tree>),
    /// From a declaration, which this writes for a name.
    Declared(fn(&str) -> String),
}

pub fn as_read(_: &Builder<'_>, term: Term) -> Result<Parsed, Diagnostic> {
    Ok(term.into())
}

/// What a front end makes of a program's text.
pub struct Parsed {
    pub term: Term,
    /// The function that a run starts in, if the language has functions.
    pub entry: Option<Entry>,
    /// Whether the program asks for input anywhere.
    pub reads: bool,
    /// Whether it is written in a way that another language has a better claim to, such as `x = 1`.
    pub is_borrowed: bool,
}

pub struct Entry {
    pub name: Symbol,
    pub span: Span,
    pub parameters: Vec<(Symbol, Span)>,
}

impl From<Term> for Parsed {
    fn from(term: Term) -> Parsed {
        Parsed { term, entry: None, reads: false, is_borrowed: false }
    }
}

/// The tokens of a program, of which there must be one at least.
pub fn tokens<'b>(builder: &Builder<'b>, dialect: &Dialect) -> Result<Vec<Lexeme<'b>>, Diagnostic> {
    let lexemes = lexer::tokens(builder.source, dialect)?;
    if lexemes.is_empty() {
        return Err(builder.error(Span::default(), "the file is empty: there is no program in it"));
    }
    Ok(lexemes)
}

/// Parses as written, and failing that with keywords in any case. The error is the one that got further.
pub fn in_any_case<T>(dialect: &Dialect, parse: impl Fn(&Dialect) -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
    parse(dialect).or_else(|as_written| {
        parse(&Dialect { ignore_case: true, ..*dialect })
            .map_err(|folded| if folded.span.start > as_written.span.start { folded } else { as_written })
    })
}

/// Takes out each `;` that follows a statement and comes before one of `closers` or the end of the file.
pub fn without_trailing_semicolons<'s>(lexemes: &[Lexeme<'s>], closers: &[&str]) -> Vec<Lexeme<'s>> {
    let ends_statement = |lexeme: &Lexeme<'_>| {
        matches!(lexeme.token, Token::Name(_) | Token::Number(_)) || lexeme.is_any(&[")", "}", "end", "skip", "stop"])
    };
    let is_trailing = |index: usize| {
        lexemes[index].is_any(&[";"])
            && lexemes[..index].last().is_some_and(ends_statement)
            && lexemes.get(index + 1).is_none_or(|next| next.is_any(closers))
    };
    (0..lexemes.len()).filter(|index| !is_trailing(*index)).map(|index| lexemes[index].clone()).collect()
}
