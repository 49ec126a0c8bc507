//! The front end of `js`.

use dashu_int::UBig;

use super::advice::Advice;
use super::builder::{Builder, Tree};
use super::front::{self, FrontEnd, Parsed, Variables};
use super::lacks::Lacks;
use super::viewpoint::Viewpoint;
use crate::source::Diagnostic;
use crate::source::lexer::{self, Apostrophe, Dialect, Lexeme, Token};
use crate::source::syntax_error::{Category, Slip};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/js.rs"
);

pub const FRONT_END: FrontEnd = FrontEnd {
    adopt: front::as_read,
    name: "js",
    view: Viewpoint::Sos,
    dialect: &DIALECT,
    parse,
    variables: Variables::Given(value),
};

const DIALECT: Dialect = Dialect {
    keywords: &["var", "true", "false", "undefined", "null"],
    symbols: &["=", ";", ",", "(", ")", "{", "}", "-"],
    dollar_names: true,
    apostrophe: Apostrophe::Quote,
    ..Dialect::PLAIN
};

const VALUES: &[&str] = &["Name", "Number", "Text", "true", "false", "undefined", "null", "-", "(", "{", "ε"];

const ADVICE: Advice = Advice {
    keywords: DIALECT.keywords,
    categories: &[
        Category { words: "a statement", sign: "var", covers: VALUES },
        Category { words: "an expression", sign: "null", covers: VALUES },
    ],
    lacks: Lacks {
        language: "this fragment of JavaScript",
        tables: &[&[
            (&["let", "const"], "a variable is declared with `var`"),
            (&["if", "while", "for", "do", "function", "return", "try", "throw", "new", "typeof"], HAS),
        ]],
        update: None,
    },
    hint,
};

const HAS: &str = "it has values, variables and assignments, and no operators or calls";

fn parse(builder: &Builder<'_>) -> Result<Parsed, Diagnostic> {
    let mut lexemes = with_semicolons(lexer::tokens(builder.source, &DIALECT)?);
    for spelling in ["ε", "ϵ"].into_iter().filter(|spelling| !builder.given.contains(spelling)) {
        read_empty_statements(&mut lexemes, spelling);
    }
    let parse = |lexemes: &_| grammar::WholeParser::new().parse(builder, builder.feed_as("a program", lexemes));
    Ok(ADVICE.parse(builder, &lexemes, parse)?.term.into())
}

/// A typed ε is the empty statement if the program uses it as nothing but a whole statement.
fn read_empty_statements(lexemes: &mut [Lexeme<'_>], spelling: &str) {
    let uses: Vec<usize> = (0..lexemes.len()).filter(|index| lexemes[*index].name() == Some(spelling)).collect();
    let is_whole = |index: &usize| {
        lexemes[..*index].last().into_iter().chain(lexemes.get(index + 1)).all(|beside| beside.is_any(&[";", "{", "}"]))
    };
    if uses.iter().all(is_whole) {
        uses.into_iter().for_each(|index| lexemes[index].token = Token::Fixed("ε"));
    }
}

fn value(builder: &Builder<'_>, lexemes: &[Lexeme<'_>]) -> Option<Tree> {
    grammar::WholeParser::new().parse(builder, builder.feed_as("a value", lexemes)).ok()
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
    let is_beyond = slip.found(&["-", "("]) || slip.onward.first().is_some_and(|found| found.token == Token::Stray);
    is_beyond.then(|| format!("this is a fragment of JavaScript: {HAS}"))
}
