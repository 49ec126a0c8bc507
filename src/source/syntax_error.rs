//! Turns a lalrpop error into a diagnostic that says, in words, what was expected.

use std::sync::Arc;

use lalrpop_util::ParseError;

use super::diagnostic::{Diagnostic, closest};
use super::lexer::{Lexeme, Token};
use super::text::{Source, Span};

pub type Failure<'s> = ParseError<usize, Token<'s>, Diagnostic>;

/// The tokens in the form that a generated parser takes.
pub fn feed<'s>(lexemes: &[Lexeme<'s>]) -> impl Iterator<Item = Result<(usize, Token<'s>, usize), Diagnostic>> {
    lexemes.iter().map(|lexeme| Ok((lexeme.span.start, lexeme.token.clone(), lexeme.span.end)))
}

/// A name for a set of expected tokens: it is used when `sign` is expected, and then stands for
/// all of `covers` as well.
pub struct Category {
    pub words: &'static str,
    pub sign: &'static str,
    pub covers: &'static [&'static str],
}

/// Where a parser stopped, for a grammar's own hints to look at.
pub struct Slip<'a, 's> {
    pub source: &'a Arc<Source>,
    pub all: &'a [Lexeme<'s>],
    /// The tokens that were accepted.
    pub before: &'a [Lexeme<'s>],
    /// The tokens from the offending one on; none at the end of the file.
    pub onward: &'a [Lexeme<'s>],
    expected: Vec<String>,
}

impl<'a, 's> Slip<'a, 's> {
    /// The slip behind a failure, unless the grammar has already put it into words.
    pub fn of(failure: Failure<'s>, source: &'a Arc<Source>, lexemes: &'a [Lexeme<'s>]) -> Result<Self, Diagnostic> {
        let index_of =
            |start, end| lexemes.partition_point(|lexeme| (lexeme.span.start, lexeme.span.end) < (start, end));
        let (index, expected) = match failure {
            ParseError::User { error } => return Err(error),
            ParseError::UnrecognizedEof { expected, .. } => (lexemes.len(), expected),
            ParseError::UnrecognizedToken { token: (start, _, end), expected } => (index_of(start, end), expected),
            ParseError::ExtraToken { token: (start, _, end) } => (index_of(start, end), Vec::new()),
            ParseError::InvalidToken { location } => (index_of(location, location), Vec::new()),
        };
        let (before, onward) = lexemes.split_at(index);
        let expected = expected.iter().map(|token| token.trim_matches('"').to_owned()).collect();
        Ok(Slip { source, all: lexemes, before, onward, expected })
    }

    pub fn expects(&self, token: &str) -> bool {
        self.expected.iter().any(|expected| expected == token)
    }

    pub fn found(&self, spellings: &[&str]) -> bool {
        self.onward.first().is_some_and(|lexeme| lexeme.is_any(spellings))
    }

    pub fn found_name(&self) -> Option<&'s str> {
        self.onward.first()?.name()
    }

    /// The name just before the offending token.
    pub fn last_name(&self) -> Option<&'s str> {
        self.before.last()?.name()
    }

    /// Whether the text at the offending token starts with one of these.
    pub fn reads(&self, starts: &[&str]) -> bool {
        self.onward
            .first()
            .is_some_and(|found| starts.iter().any(|start| self.source.text()[found.span.start..].starts_with(start)))
    }

    /// A keyword that the offending name, or the name before it, is probably a slip for. `fits` says whether a keyword
    /// could stand at an index in place of the name.
    pub fn misspelt_keyword(
        &self,
        keywords: &[&'static str],
        fits: impl Fn(usize, &'static str) -> bool,
    ) -> Option<String> {
        let is_lone = |name: &&str| self.before.iter().filter(|lexeme| lexeme.name() == Some(name)).count() == 1;
        let earlier = self.last_name().filter(|_| !self.found(&["=", ":="])).filter(is_lone);
        let suspects = [(self.found_name(), self.before.len()), (earlier, self.before.len().saturating_sub(1))];
        suspects.into_iter().find_map(|(name, index)| {
            let name = name.filter(|name| name.chars().count() > 1)?;
            let is_likely = |keyword: &&'static str| closest(name, [*keyword]).is_some() && fits(index, keyword);
            let keyword = closest(name, keywords.iter().copied().filter(is_likely))?;
            Some(format!("did you mean `{keyword}` for `{name}`?"))
        })
    }

    /// The innermost of `openers` that none of `closers` has closed, or that indentation says has lost its own.
    pub fn unclosed(&self, openers: &[&str], closers: &[&str]) -> Option<&Lexeme<'s>> {
        let (mut open, mut robbed) = (Vec::new(), None);
        for lexeme in self.before {
            if lexeme.is_any(openers) {
                open.push(lexeme);
            } else if lexeme.is_any(closers) {
                let column = |lexeme: &Lexeme<'_>| self.source.position(lexeme.span.start).column;
                let is_outdented =
                    |opener: &&Lexeme<'_>| opener.starts_line && lexeme.starts_line && column(lexeme) < column(opener);
                robbed = robbed.or(open.pop().filter(is_outdented));
            }
        }
        open.pop().map(|innermost| robbed.unwrap_or(innermost))
    }

    /// The innermost bracket that is open here, if the rest of the file does not close it either.
    pub fn never_closed(&self) -> Option<&Lexeme<'s>> {
        const PAIRS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];
        let open = self.unclosed(&PAIRS.map(|[opener, _]| opener), &PAIRS.map(|[_, closer]| closer))?;
        let count = |spelling| self.all.iter().filter(|lexeme| lexeme.is_any(&[spelling])).count();
        let [opener, closer] = PAIRS.into_iter().find(|[opener, _]| open.is_any(&[opener]))?;
        (count(opener) > count(closer)).then_some(open)
    }

    pub fn text(&self, lexeme: &Lexeme<'_>) -> &'a str {
        &self.source.text()[lexeme.span.range()]
    }

    /// "the `(` on line 3".
    pub fn cite(&self, lexeme: &Lexeme<'_>) -> String {
        format!("the `{}` on line {}", self.text(lexeme), self.source.line_of(lexeme.span.start))
    }

    pub fn diagnostic(&self, categories: &[Category]) -> Diagnostic {
        let end_of_tokens = self.before.last().map_or(0, |lexeme| lexeme.span.end);
        let span = self.onward.first().map_or(Span::new(end_of_tokens, end_of_tokens), |lexeme| lexeme.span);
        let spelling: String = self.source.text()[span.range()].chars().take(30).collect();
        let found = match self.onward.first() {
            None => "the end of the file".to_owned(),
            Some(_) if spelling.is_empty() => "the end of the line".to_owned(),
            Some(_) => format!("`{spelling}`"),
        };
        Diagnostic::error(self.source, span, format!("expected {}, but found {found}", self.wanted(categories)))
    }

    fn wanted(&self, categories: &[Category]) -> String {
        let mut left: Vec<&str> = self.expected.iter().map(String::as_str).collect();
        let mut named: Vec<String> = Vec::new();
        for category in categories {
            if left.contains(&category.sign) {
                left.retain(|token| *token != category.sign && !category.covers.contains(token));
                named.push(category.words.to_owned());
            }
        }
        let mut choices: Vec<String> = left
            .into_iter()
            .map(|token| match token {
                "Name" => "a name".to_owned(),
                "Number" => "a number".to_owned(),
                "Text" => "a string".to_owned(),
                "LineEnd" => "the end of the line".to_owned(),
                _ => format!("`{token}`"),
            })
            .collect();
        choices.append(&mut named);
        let mut seen = std::collections::HashSet::new();
        choices.retain(|choice| seen.insert(choice.clone()));
        one_of(&choices)
    }
}

/// "`a`, `b` or a name".
pub fn one_of(choices: &[String]) -> String {
    match choices.split_last() {
        None => "the end of the file".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}
