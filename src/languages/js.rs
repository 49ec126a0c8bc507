//! The front end of `js`.

use dashu_int::UBig;

use super::builder::{Builder, Tree};
use super::front::{self, Advice, FrontEnd, Parsed};
use super::viewpoint::Viewpoint;
use crate::source::Diagnostic;
use crate::source::lexer::{self, Apostrophe, Dialect, Lexeme, Token};
use crate::source::syntax_error::{Category, Slip};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/js.rs"
);

pub const FRONT_END: FrontEnd =
    FrontEnd { adopt: front::as_read, name: "js", view: Viewpoint::Sos, dialect: &DIALECT, parse, value: Some(value) };

const DIALECT: Dialect = Dialect {
    keywords: &["var", "true", "false", "undefined", "null"],
    symbols: &["=", ";", ",", "(", ")", "{", "}", "-"],
    dollar_names: true,
    apostrophe: Apostrophe::Quote,
    ..Dialect::PLAIN
};

const VALUES: &[&str] = &["Name", "Number", "Text", "true", "false", "undefined", "null", "-", "(", "{"];

const ADVICE: Advice = Advice {
    keywords: DIALECT.keywords,
    categories: &[
        Category { words: "a statement", sign: "var", covers: VALUES },
        Category { words: "an expression", sign: "null", covers: VALUES },
    ],
    hint,
};

fn parse(builder: &Builder<'_>) -> Result<Parsed, Diagnostic> {
    let lexemes = with_semicolons(lexer::tokens(builder.source, &DIALECT)?);
    let tree = grammar::ProgramParser::new().parse(builder, builder.feed(&lexemes));
    Ok(tree.map_err(|failure| ADVICE.explain(failure, builder, &lexemes))?.term.into())
}

fn value(builder: &Builder<'_>, lexemes: &[Lexeme<'_>]) -> Option<Tree> {
    grammar::ValueParser::new().parse(builder, builder.feed(lexemes)).ok()
}

/// The nearest double to a literal in any of the bases that the lexer knows.
pub fn number(literal: &str) -> f64 {
    let in_other_base = || {
        UBig::from_str_with_radix_prefix(&literal.to_ascii_lowercase()).ok().map(|(whole, _)| whole.to_f64().value())
    };
    literal.parse().ok().or_else(in_other_base).unwrap_or(f64::NAN)
}

/// Adds a `;` after a group, and at each line break where the statement cannot go on.
fn with_semicolons(lexemes: Vec<Lexeme<'_>>) -> Vec<Lexeme<'_>> {
    let mut all: Vec<Lexeme<'_>> = Vec::new();
    for next in lexemes {
        if let [earlier @ .., last] = &all[..] {
            let is_complete = !last.is_any(&["var", "=", ";", ",", "(", "{", "-"]);
            let is_declared_name = earlier.last().is_some_and(|before| before.is_any(&["var", ","]));
            // JavaScript would read a `(` as a call, and a `-` as a subtraction.
            let goes_on = next.is_any(&["=", ",", ")"])
                || next.is_any(&["(", "-"]) && !is_declared_name
                || next.token == Token::Stray;
            if !next.is_any(&[";", "}"]) && (last.is_any(&["}"]) || next.starts_line && is_complete && !goes_on) {
                all.push(last.implying(";"));
            }
        }
        all.push(next);
    }
    all
}

fn hint(slip: &Slip<'_, '_>) -> Option<String> {
    if matches!(slip.last_name(), Some("let" | "const")) {
        return Some("a variable is declared with `var`".to_owned());
    }
    let is_beyond = slip.found(&["-", "("]) || slip.onward.first().is_some_and(|found| found.token == Token::Stray);
    is_beyond.then(|| {
        "this fragment of JavaScript has values, variables and assignments, and no operators or calls".to_owned()
    })
}
