//! What the five front ends have in common.

use super::builder::{Builder, Tree};
use super::viewpoint::Viewpoint;
use crate::source::lexer::{self, Dialect, Lexeme, Token};
use crate::source::syntax_error::{Category, Failure, Slip};
use crate::source::{Diagnostic, Span};
use crate::term::{Symbol, Term};

/// A parser of one language's own, with its dialects and its hints.
pub struct FrontEnd {
    pub name: &'static str,
    /// The view that its handout defines.
    pub view: Viewpoint,
    pub dialect: &'static Dialect,
    pub parse: fn(&Builder<'_>) -> Result<Parsed, Diagnostic>,
    /// Makes a program of what the reader has read.
    pub adopt: fn(&Builder<'_>, Term) -> Result<Parsed, Diagnostic>,
    /// None if the language declares its variables, and so takes no starting values.
    pub value: Option<ValueParser>,
}

type ValueParser = fn(&Builder<'_>, &[Lexeme<'_>]) -> Option<Tree>;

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
}

pub struct Entry {
    pub name: Symbol,
    pub span: Span,
    pub parameters: Vec<(Symbol, Span)>,
}

impl From<Term> for Parsed {
    fn from(term: Term) -> Parsed {
        Parsed { term, entry: None, reads: false }
    }
}

/// How one language puts a syntax error into words.
pub struct Advice {
    pub keywords: &'static [&'static str],
    pub categories: &'static [Category],
    /// A hint for the language's own usual slips.
    pub hint: fn(&Slip<'_, '_>) -> Option<String>,
}

const COMPARISONS: &[&str] = &["<", "<=", ">", ">=", "=", "==", "!="];

impl Advice {
    pub fn explain<'s>(&self, failure: Failure<'s>, builder: &Builder<'_>, lexemes: &[Lexeme<'s>]) -> Diagnostic {
        match Slip::of(failure, builder.source, lexemes) {
            Ok(slip) => {
                let hint = slip
                    .misspelt_keyword(self.keywords)
                    .or_else(|| (self.hint)(&slip))
                    .or_else(|| self.usual_hint(&slip));
                slip.diagnostic(self.categories).hints(hint)
            }
            Err(diagnostic) => diagnostic,
        }
    }

    fn usual_hint(&self, slip: &Slip<'_, '_>) -> Option<String> {
        let found = slip.onward.first();
        let starts_statement = slip.found_name().is_some() || slip.found(self.keywords);
        if slip.expects(":=") && slip.found(&["=", "=="]) {
            Some("an assignment is written with `:=`".to_owned())
        } else if let Some(word @ ("for" | "repeat" | "print" | "elif" | "input" | "var" | "int" | "return")) =
            slip.last_name().filter(|_| slip.expects(":=") || slip.expects("="))
        {
            Some(format!("this language has no `{word}`"))
        } else if slip.found(COMPARISONS) && slip.before.iter().rev().take(3).any(|earlier| earlier.is_any(COMPARISONS))
        {
            Some("comparisons do not chain".to_owned())
        } else if slip.expects(";") && starts_statement {
            Some(format!("a `;` may be missing after {}", slip.cite(slip.before.last()?)))
        } else if slip.expects(")") || slip.expects("}") || slip.expects("]") {
            let open = slip
                .unclosed(&["(", "{", "["], &[")", "}", "]"])
                .filter(|open| found.is_none() || !open.is_any(&["{"]))?;
            Some(format!("{} is not closed", slip.cite(open)))
        } else if slip.expects("Name")
            && slip.found(self.keywords)
            && slip.onward.get(1).is_some_and(|next| next.is_any(&[":=", "="]))
        {
            Some("a keyword cannot be the name of a variable".to_owned())
        } else {
            None
        }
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
