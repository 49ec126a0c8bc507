//! A rule file, parsed as far as it can be before its language is known.

use crate::rules::ast::{Heading, Item};
use std::sync::Arc;

use super::chunks;
use super::tokens::{DIALECT, promote, with_line_ends};
use crate::rules::findings::TO_USE_NOTATION;
use crate::source::lexer::{self, Lexeme, Token};
use crate::source::syntax_error::{Category, Slip, feed};
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::declared::Word;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/rules.rs"
);

pub struct RuleFile {
    pub source: Arc<Source>,
    pub heading: Heading,
    pub(in crate::rules) items: Vec<(Item, Span)>,
}

#[rustfmt::skip]
const CATEGORIES: &[Category] = &[
    Category {
        words: "`rule`, `view`, `drop` or a declaration",
        sign: "rule",
        covers: &["extends", "view", "drop", "sort", "configuration", "judgement", "notation", "start", "final", "observe", "goal", "language", "function", "sugar", "spelling", "comment", "program", "extension", "context"],
    },
    Category { words: "a name", sign: "label", covers: &["Name"] },
    Category { words: "a term", sign: "unread", covers: &["Name", "Number", "Text", "(", "[", "-", "!", "{", "<", "|-"] },
    Category { words: "a notation in quotes", sign: "notated", covers: &[] },
    Category { words: "a term", sign: "{", covers: &["Name", "Number", "Text", "(", "[", "-", "!"] },
    Category {
        words: "an operator",
        sign: "*",
        covers: &["+", "++", "-", "/", "%", "::", "`", "[", "(", "<", "<=", ">=", "==", "!=", "in", "notin", "&&", "||"],
    },
];

impl RuleFile {
    pub fn parse(source: Arc<Source>) -> Result<RuleFile, Diagnostic> {
        let is_notated = chunks::starts_language(&source);
        let lexemes = if is_notated { chunks::lexemes(&source)? } else { in_prefix_form(&source)? };
        if lexemes.is_empty() {
            return Err(Diagnostic::error(&source, Span::default(), "this rule file is empty"));
        }
        let mut items =
            grammar::FileParser::new().parse(&source, feed(&lexemes)).map_err(|failure| {
                match Slip::of(failure, &source, &lexemes) {
                    Ok(slip) => slip.diagnostic(CATEGORIES).hints(hint(&slip, is_notated)),
                    Err(diagnostic) => diagnostic,
                }
            })?;
        let mut headings = items.extract_if(.., |(item, _)| matches!(item, Item::Heading(_)));
        let heading =
            if let Some((Item::Heading(heading), _)) = headings.next() { heading } else { Heading::default() };
        if let Some((_, span)) = headings.last().filter(|_| is_notated) {
            return Err(Diagnostic::error(&source, span, "a file has one `language` line, and that is its first"));
        }
        Ok(RuleFile { source, heading, items })
    }

    /// Whether its terms are in the language's notation, and not in prefix form.
    pub fn is_notated(&self) -> bool {
        self.heading.name.is_some()
    }

    /// The name of the language that it starts.
    pub fn starts(&self) -> Option<&Word> {
        self.heading.name.as_ref().filter(|_| self.heading.base.is_none())
    }
}

fn in_prefix_form(source: &Arc<Source>) -> Result<Vec<Lexeme<'_>>, Diagnostic> {
    let mut lexemes = with_line_ends(lexer::tokens(source, &DIALECT)?);
    lexemes.split_mut(|lexeme| lexeme.is_any(&["\n"])).for_each(promote);
    match lexemes.iter().find(|lexeme| lexeme.is_any(&["function", "sugar"])) {
        Some(word) => {
            Err(Diagnostic::error(source, word.span, "functions and sugar are written in the language's notation")
                .hint(TO_USE_NOTATION))
        }
        None => Ok(lexemes),
    }
}

fn hint(slip: &Slip<'_, '_>, is_notated: bool) -> Option<String> {
    let line = slip.before.rsplit(|lexeme| lexeme.is_any(&["\n"])).next().unwrap_or_default();
    let unclosed = || Some(format!("{} is not closed", slip.cite(slip.never_closed()?)));
    let fits = |index: usize, keyword: &str| match slip.before.get(index) {
        Some(earlier) => slip.text(earlier).to_lowercase().starts_with(&keyword[..1]),
        None => slip.expects(keyword),
    };
    if line.iter().any(|lexeme| lexeme.is_any(&["::=", "+="])) {
        const QUOTES: &str = "an alternative is a sort, or its notation in quotes, such as `\"e1 + e2\" left 6`";
        return slip
            .misspelt_keyword(&[DIALECT.keywords, &["binds", "runtime", "regroups"]].concat(), fits)
            .or(Some(QUOTES.to_owned()));
    }
    let is_concrete = slip.expects(">") && (slip.found(&[":=", "{"]) || slip.found_name().is_some())
        || slip.onward.first().is_some_and(|found| found.token == Token::Stray);
    if is_concrete && !is_notated {
        return Some(format!("terms in this file are in prefix form, such as `name(x, y)`; {TO_USE_NOTATION}"));
    }
    let notation = || (!is_notated && slip.expects("*")).then(|| TO_USE_NOTATION.to_owned());
    slip.misspelt_keyword(DIALECT.keywords, fits).or_else(unclosed).or_else(notation)
}
