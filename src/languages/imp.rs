//! The front end of `imp`.

use std::sync::Arc;

use super::advice::Advice;
use super::builder::Builder;
use super::front::{self, FrontEnd, Parsed, Variables};
use super::lacks::{self, Lacks};
use super::viewpoint::Viewpoint;
use crate::source::lexer::{self, Dialect, Lexeme};
use crate::source::syntax_error::{Category, Slip};
use crate::source::{Diagnostic, Source};
use crate::term::Term;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/imp.rs"
);

pub const FRONT_END: FrontEnd = FrontEnd {
    adopt,
    name: "imp",
    view: Viewpoint::Sos,
    dialect: &DIALECT,
    parse,
    variables: Variables::Declared(|name| format!("int {name};")),
};

#[rustfmt::skip]
const DIALECT: Dialect = Dialect {
    keywords: &["if", "else", "while", "int", "print", "read", "halt", "spawn", "true", "false"],
    symbols: &[
        "=", ";", ",", "(", ")", "{", "}", "++", "+", "-", "*", "/", "%", "==", "!=", "<", ">", "<=", ">=", "!", "&&",
        "||", ":=",
    ],
    synonyms: &[("¬", "!"), ("∧", "&&"), ("∨", "||"), ("~", "!"), ("&", "&&"), ("|", "||")],
    ml_comments: true,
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
    lacks: Lacks {
        language: "imp",
        tables: &[LACKS, lacks::USUAL],
        update: Some(|name, operator, operand| format!("{name} = {name} {operator} {operand};")),
    },
    hint,
};

const LACKS: &[lacks::Lack] = &[
    (&["join"], "to wait for a thread, have it set a flag, and loop until it has: `while (flag == 0) {}`"),
    (
        &["acquire", "release", "lock", "unlock", "atomic", "rendezvous"],
        "threads share only variables; the sample peterson.imp makes a lock of them",
    ),
    (&["abort", "exit", "stop"], "`halt;` ends a thread"),
    (&["skip"], "write `{}`"),
    (&["mod", "rem"], "write `%`"),
    (&["not", "and", "or"], "write `!`, `&&` or `||`"),
    (&["for", "do", "repeat"], "a loop is written `while (…) { … }`"),
    (&["then", "begin", "end"], "a body is one statement, or several in `{ }`"),
    (&["var", "let", "bool", "string", "float", "double"], "every variable is an integer, declared as `int x;`"),
    (&["write", "printf", "println"], "write `print(x);`"),
    (&["input", "scanf"], "write `x = read();`"),
    (&["#"], "a comment starts with `//`"),
];

fn parse(builder: &Builder<'_>) -> Result<Parsed, Diagnostic> {
    let lexemes = front::tokens(builder, &DIALECT)?;
    let tree = ADVICE
        .parse(builder, &lexemes, |lexemes| grammar::ProgramParser::new().parse(builder, builder.feed(lexemes)))?;
    adopt(builder, tree.term)
}

fn adopt(builder: &Builder<'_>, term: Term) -> Result<Parsed, Diagnostic> {
    Ok(Parsed { reads: builder.has_keyword("read"), ..term.into() })
}

fn hint(slip: &Slip<'_, '_>) -> Option<String> {
    if let Some(name) = slip.last_name().filter(|_| slip.found(&["="]) && slip.expects(",") && !slip.expects("*")) {
        return Some(format!("a declaration gives no value: write `int {name};` and then `{name} = …;`"));
    }
    let hint = if slip.found(&[";"]) && slip.expects("{") {
        "an empty body is written `{}`"
    } else if slip.expects("(") && slip.before.last().is_some_and(|last| last.is_any(&["if", "while"])) {
        "a condition goes in brackets"
    } else if slip.found(&["="]) && slip.expects("==") {
        "a comparison is written with `==`"
    } else if slip.found(&[":="]) {
        "an assignment is written with `=`"
    } else if slip.found(&["++"]) {
        "`++x` is an expression, as in `y = ++x;`; as a statement, write `x = x + 1;`"
    } else if slip.expects(";") && !slip.expects("while") && (slip.onward.is_empty() || slip.found(&["}"])) {
        "a statement ends with `;`"
    } else {
        return None;
    };
    Some(hint.to_owned())
}

/// Many courses call their while language IMP, and save it as `.imp`. It assigns with `:=`, or has a `do`,
/// a `then` or a `skip` where no variable could stand, and it declares nothing.
pub fn is_namesake(source: &Arc<Source>) -> bool {
    let lexemes = lexer::tokens(source, &Dialect { hash_comments: true, ..DIALECT }).unwrap_or_default();
    let is_foreign = |pair: &[Lexeme<'_>]| {
        matches!(pair[0].name(), Some("do" | "then"))
            && (pair[1].name().is_some() || pair[1].is_any(&["if", "while", "(", "{"]))
    };
    let is_ours = lexemes.iter().any(|lexeme| lexeme.is_any(&["int", "print", "spawn"]));
    let mut statements = lexemes.split(|lexeme| lexeme.is_any(&[";", "{", "}"]));
    if statements.any(|statement| matches!(statement, [int, name, ..] if int.is_any(&["int"]) && name.name().is_some()))
    {
        return false;
    }
    let is_skip = matches!(&lexemes[..], [first, rest @ ..] if first.name() == Some("skip") && rest.first().is_none_or(|next| next.is_any(&[";"])));
    lexemes.iter().any(|lexeme| lexeme.is_any(&[":="])) || !is_ours && (is_skip || lexemes.windows(2).any(is_foreign))
}
