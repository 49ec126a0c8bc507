//! The front end of `imp`.

use std::sync::Arc;

use super::builder::Builder;
use super::front::{self, Advice, FrontEnd, Parsed};
use super::viewpoint::Viewpoint;
use crate::source::lexer::{self, Dialect};
use crate::source::syntax_error::{Category, Slip};
use crate::source::{Diagnostic, Source};
use crate::term::Term;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/imp.rs"
);

pub const FRONT_END: FrontEnd =
    FrontEnd { adopt, name: "imp", view: Viewpoint::Sos, dialect: &DIALECT, parse, value: None };

#[rustfmt::skip]
const DIALECT: Dialect = Dialect {
    keywords: &["if", "else", "while", "int", "print", "read", "halt", "spawn", "true", "false"],
    symbols: &[
        "=", ";", ",", "(", ")", "{", "}", "++", "+", "-", "*", "/", "%", "==", "!=", "<", ">", "<=", ">=", "!", "&&",
        "||", ":=",
    ],
    synonyms: &[("¬", "!"), ("∧", "&&"), ("∨", "||")],
    ..Dialect::PLAIN
};

const ADVICE: Advice = Advice {
    keywords: DIALECT.keywords,
    categories: &[
        Category {
            words: "a statement",
            sign: "while",
            covers: &["Name", "if", "int", "print", "halt", "spawn", "{", ";"],
        },
        Category {
            words: "a condition",
            sign: "true",
            covers: &["false", "!", "Number", "Name", "Text", "-", "(", "++", "read"],
        },
        Category { words: "an expression", sign: "Number", covers: &["Name", "Text", "-", "(", "++", "read"] },
        Category { words: "a comparison", sign: "<", covers: &["==", "!=", ">", "<=", ">="] },
        Category { words: "an operator", sign: "+", covers: &["*", "-", "/", "%", "&&", "||"] },
    ],
    hint,
};

fn parse(builder: &Builder<'_>) -> Result<Parsed, Diagnostic> {
    let lexemes = front::tokens(builder, &DIALECT)?;
    let tree = grammar::ProgramParser::new().parse(builder, builder.feed(&lexemes));
    let term = tree.map_err(|failure| ADVICE.explain(failure, builder, &lexemes))?.term;
    adopt(builder, term)
}

fn adopt(builder: &Builder<'_>, term: Term) -> Result<Parsed, Diagnostic> {
    Ok(Parsed { term, entry: None, reads: builder.has_keyword("read") })
}

fn hint(slip: &Slip<'_, '_>) -> Option<String> {
    let hint = if slip.expects("{") && !slip.expects(";") {
        "the body of an `if`, `else` or `while` needs braces"
    } else if slip.found(&["="]) && slip.expects(",") && !slip.expects("*") {
        "a declaration gives no value: write `int x; x = 1;`"
    } else if slip.found(&["="]) && slip.expects("==") {
        "a comparison is written with `==`"
    } else if slip.found(&[":="]) {
        "an assignment is written with `=`"
    } else if slip.reads(&["+=", "-=", "*=", "/="]) {
        "an assignment is written in full: `x = x + 1;`"
    } else if slip.found(&["++"]) {
        "`++` goes before a name, inside an expression: `y = ++x;`"
    } else if slip.expects(";") && !slip.expects("while") && (slip.onward.is_empty() || slip.found(&["}"])) {
        "a statement ends with `;`"
    } else {
        return None;
    };
    Some(hint.to_owned())
}

/// Many courses call their while language IMP, and save it as `.imp`. It assigns with `:=`.
pub fn is_namesake(source: &Arc<Source>) -> bool {
    let lexemes = lexer::tokens(source, &Dialect { hash_comments: true, ..DIALECT }).unwrap_or_default();
    lexemes.iter().any(|lexeme| lexeme.is_any(&[":="]))
}
