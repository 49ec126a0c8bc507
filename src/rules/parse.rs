//! From the text of a rule file to its items.

use std::sync::Arc;

use super::ast::Item;
use crate::source::lexer::{self, Apostrophe, Dialect, Lexeme, Token};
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
    pub(super) items: Vec<(Item, Span)>,
}

#[rustfmt::skip]
const DIALECT: Dialect = Dialect {
    keywords: &[
        "extends", "view", "drop", "rule", "sort", "configuration", "judgement", "notation", "start", "final",
        "observe", "goal", "mirrors", "structural", "quiet", "shared", "brackets", "except", "is", "left", "right",
        "prefix", "assoc", "nonassoc", "gives", "through", "where", "else", "in", "notin",
    ],
    symbols: &[
        "---", "::=", "+=", "|", "|-", "|->", "->", "=>", ":=", "::", ":", ",", "@", "`", "(", ")", "[", "]", "{", "}",
        "<", "<=", ">", ">=", "==", "!=", "=", "||", "&&", "!", "+", "++", "-", "*", "/", "%",
    ],
    synonyms: &[
        ("judgment", "judgement"), ("⟨", "<"), ("⟩", ">"), ("〈", "<"), ("〉", ">"), ("→", "->"), ("⟶", "->"),
        ("-->", "->"), ("−>", "->"), ("–>", "->"), ("⇓", "=>"), ("⇒", "=>"), ("⊢", "|-"), ("↦", "|->"), ("·", "::"),
        ("↷", "::"), ("∈", "in"), ("∉", "notin"), ("¬", "!"), ("∧", "&&"), ("∨", "||"), ("—", "---"), ("─", "---"),
    ],
    apostrophe: Apostrophe::Prime,
    ..Dialect::PLAIN
};

/// A line that ends in one of these goes on.
const UNFINISHED: &[&str] = &[",", "|", "->", "=>", "|-", "::=", "+=", "::", "=", "gives"];
/// A line that starts with one of these carries on the one before.
const CONTINUING: &[&str] =
    &["|", "->", "=>", "else", "where", "gives", "except", "mirrors", "structural", "quiet", "shared"];
/// A line that starts with one of these is never part of the one before, even if a bracket is open.
const OPENING: &[&str] = &["rule", "view", "drop", "---"];

#[rustfmt::skip]
const CATEGORIES: &[Category] = &[
    Category {
        words: "`rule`, `view`, `drop` or a declaration",
        sign: "rule",
        covers: &["extends", "view", "drop", "sort", "configuration", "judgement", "notation", "start", "final", "observe", "goal"],
    },
    Category { words: "a term", sign: "{", covers: &["Name", "Number", "Text", "(", "[", "-", "!"] },
    Category {
        words: "an operator",
        sign: "*",
        covers: &["+", "++", "-", "/", "%", "::", "`", "[", "(", "<", "<=", ">=", "==", "!=", "in", "notin", "&&", "||"],
    },
];

impl RuleFile {
    pub fn parse(source: Arc<Source>) -> Result<RuleFile, Diagnostic> {
        let lexemes = with_line_ends(lexer::tokens(&source, &DIALECT)?);
        if lexemes.is_empty() {
            return Err(Diagnostic::error(&source, Span::default(), "this rule file is empty"));
        }
        let items = grammar::FileParser::new().parse(&source, feed(&lexemes)).map_err(|failure| {
            match Slip::of(failure, &source, &lexemes) {
                Ok(slip) => slip.diagnostic(CATEGORIES).hints(hint(&slip)),
                Err(diagnostic) => diagnostic,
            }
        })?;
        Ok(RuleFile { source, items })
    }

    /// The name after `extends`.
    pub fn language(&self) -> Option<&Word> {
        self.items.iter().find_map(|(item, _)| match item {
            Item::Extends(language) => Some(language),
            _ => None,
        })
    }
}

fn hint(slip: &Slip<'_, '_>) -> Option<String> {
    const NO_SYNTAX: &str = "a rule file cannot add source syntax";
    let is_concrete = slip.expects(">") && (slip.found(&[":=", "{"]) || slip.found_name().is_some())
        || slip.onward.first().is_some_and(|found| found.token == Token::Stray);
    let mut line = slip.onward.iter().take_while(|lexeme| !lexeme.is_any(&["\n"]));
    let unclosed = || Some(format!("{} is not closed", slip.cite(slip.unclosed(&["(", "["], &[")", "]"])?)));
    if is_concrete {
        return Some(format!("terms in a rule are in prefix form, such as `name(x, y)`, and {NO_SYNTAX}"));
    }
    let declares = || line.any(|lexeme| lexeme.is_any(&["::=", "+="])).then(|| NO_SYNTAX.to_owned());
    slip.misspelt_keyword(DIALECT.keywords).or_else(declares).or_else(unclosed)
}

/// Adds the line ends that separate items and premises, and makes one token of a bar.
fn with_line_ends(lexemes: Vec<Lexeme<'_>>) -> Vec<Lexeme<'_>> {
    let mut lines: Vec<Lexeme<'_>> = Vec::new();
    let mut open_brackets = 0u32;
    for lexeme in lexemes {
        if let Some(last) = lines.last() {
            if last.is_any(&["---"]) && !lexeme.starts_line && lexeme.is_any(&["---", "-"]) {
                continue;
            }
            let goes_on = open_brackets > 0
                || last.is_any(UNFINISHED)
                || lexeme.is_any(CONTINUING)
                || matches!(lexeme.token, Token::Text(_));
            if lexeme.starts_line && (!goes_on || lexeme.is_any(OPENING)) {
                lines.push(last.implying("\n"));
            }
        }
        open_brackets += u32::from(lexeme.is_any(&["(", "["]));
        open_brackets = open_brackets.saturating_sub(lexeme.is_any(&[")", "]"]).into());
        lines.push(lexeme);
    }
    lines.extend(lines.last().map(|last| last.implying("\n")));
    lines
}
