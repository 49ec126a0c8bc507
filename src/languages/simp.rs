//! The front end of `simp`.

use std::sync::Arc;

use super::builder::{Builder, Tree};
use super::front::{self, Advice, FrontEnd, Parsed};
use super::viewpoint::Viewpoint;
use crate::source::lexer::{self, Dialect, Lexeme, Token};
use crate::source::syntax_error::{Category, Slip};
use crate::source::{Diagnostic, Source};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/simp.rs"
);

pub const FRONT_END: FrontEnd = FrontEnd {
    adopt: front::as_read,
    name: "simp",
    view: Viewpoint::Machine,
    dialect: &DIALECT,
    parse,
    value: Some(value),
};

const DIALECT: Dialect = Dialect {
    keywords: &["if", "then", "else", "while", "do", "skip", "true", "false"],
    symbols: &[":=", ";", "(", ")", "{", "}", "!", "+", "-", "*", "/", "==", "!=", "<", ">", "<=", ">="],
    synonyms: &[("=", "=="), ("/=", "!=")],
    hash_comments: true,
    ..Dialect::PLAIN
};

const ADVICE: Advice = Advice {
    keywords: DIALECT.keywords,
    categories: &[
        Category { words: "a statement", sign: "while", covers: &["Name", "if", "skip", "(", "{"] },
        Category { words: "a condition", sign: "true", covers: &["false", "Number", "!", "-", "("] },
        Category { words: "an expression", sign: "!", covers: &["Number", "-", "("] },
        Category { words: "a comparison", sign: "<", covers: &["==", "!=", ">", "<=", ">="] },
        Category { words: "an operator", sign: "+", covers: &["*", "-", "/"] },
    ],
    hint,
};

fn parse(builder: &Builder<'_>) -> Result<Parsed, Diagnostic> {
    front::in_any_case(&DIALECT, |dialect| {
        let lexemes = front::without_trailing_semicolons(&front::tokens(builder, dialect)?, &["else", ")", "}"]);
        let tree = grammar::ProgramParser::new().parse(builder, builder.feed(&lexemes));
        Ok(tree.map_err(|failure| ADVICE.explain(failure, builder, &lexemes))?.term.into())
    })
}

fn value(builder: &Builder<'_>, lexemes: &[Lexeme<'_>]) -> Option<Tree> {
    grammar::ValueParser::new().parse(builder, builder.feed(lexemes)).ok()
}

fn hint(slip: &Slip<'_, '_>) -> Option<String> {
    match slip.found_name() {
        Some(name) if slip.expects("!") => Some(format!("to read a variable, write `!{name}`")),
        _ if slip.reads(&["%"]) => Some("simp's operators are `+`, `-`, `*` and `/`".to_owned()),
        _ if slip.reads(&["and ", "or ", "&&", "||", "∧", "∨"]) => {
            Some("a condition in simp is one comparison; nest an `if` for more".to_owned())
        }
        Some("end" | "fi" | "od") => {
            Some("simp has no closing words: a body of several statements goes in `{ }`".to_owned())
        }
        _ if slip.expects("else") && (slip.onward.is_empty() || slip.found(&[";", ")", "}"])) => {
            Some("every `if` has an `else`, if only `else ()`; a branch of several statements goes in `{ }`".to_owned())
        }
        _ => None,
    }
}

/// Whether a `!` stands directly before a name, which `while` would read as a negation.
pub fn dereferences(source: &Arc<Source>) -> bool {
    let lexemes = lexer::tokens(source, &DIALECT).unwrap_or_default();
    lexemes.windows(2).any(|pair| {
        pair[0].is_any(&["!"]) && matches!(pair[1].token, Token::Name(_)) && pair[0].span.end == pair[1].span.start
    })
}
