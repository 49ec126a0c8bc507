//! The front end of `simp`.

use std::sync::Arc;

use super::advice::Advice;
use super::builder::{Builder, Tree};
use super::front::{self, FrontEnd, Parsed, Variables};
use super::lacks::{self, Lacks};
use super::viewpoint::Viewpoint;
use super::{bare, pascal};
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
    variables: Variables::Given(value),
};

const DIALECT: Dialect = Dialect {
    keywords: &["if", "then", "else", "while", "do", "skip", "true", "false"],
    symbols: &[":=", ";", "(", ")", "{", "}", "!", "+", "-", "*", "/", "==", "!=", "<", ">", "<=", ">="],
    synonyms: &[("=", "=="), ("/=", "!="), ("<>", "!=")],
    hash_comments: true,
    ml_comments: true,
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
    lacks: Lacks {
        language: "simp",
        tables: &[LACKS, lacks::USUAL],
        update: Some(|name, operator, operand| format!("{name} := !{name} {operator} {operand}")),
    },
    hint,
};

const LACKS: &[lacks::Lack] = &[
    (&["not", "¬", "~"], "write the opposite comparison, such as `!=` for `==`, or swap the branches"),
    (&["and", "or", "&&", "||", "&", "|", "∧", "∨"], "a condition is one comparison; nest an `if` for more"),
    (&["%", "mod", "rem"], "its operators are `+`, `-`, `*` and `/`; subtract in a loop to find a remainder"),
    (&["end", "fi", "od", "done", "endif", "endwhile"], "a body of several statements goes in `{ }`"),
    (&["for", "repeat", "until"], "write a `while` loop"),
    (&["print", "write", "output"], "it has no output: a run ends by showing the memory"),
    (&["read", "input"], "it has no input: give a variable a starting value with `--set x=5`"),
    (&["var", "int", "let", "local", "new"], "a variable needs no declaration: write `x := 0`"),
    (&["abort", "halt", "exit", "stop", "fail"], "to end a run early, put the rest of it under an `if`"),
    (&["spawn", "join", "par"], "it has one thread; imp has `spawn`"),
];

fn parse<'b>(builder: &Builder<'b>) -> Result<Parsed, Diagnostic> {
    front::in_any_case(&DIALECT, |dialect| {
        let mut lexemes = front::tokens(builder, dialect)?;
        read_pascal_brackets(&mut lexemes, dialect.ignore_case, builder.source.text());
        let is_borrowed = read_assignments(&mut lexemes, builder.source.text());
        let lexemes = front::without_trailing_semicolons(&lexemes, &["else", ")", "}"]);
        let parse =
            |kind, lexemes: &[Lexeme<'b>]| grammar::WholeParser::new().parse(builder, builder.feed_as(kind, lexemes));
        let statement = |lexemes: &[Lexeme<'b>]| parse("a program", lexemes);
        let parsed = bare::statement_or_bare(&ADVICE, builder, &lexemes, statement, |lexemes| parse("bare", lexemes))?;
        Ok(Parsed { is_borrowed: is_borrowed || parsed.is_borrowed, ..parsed })
    })
}

/// Makes `:=` of each `=` after a name that is not read. False if there is none.
fn read_assignments(lexemes: &mut [Lexeme<'_>], text: &str) -> bool {
    let assigns = |index: &usize| {
        text[lexemes[*index].span.range()] == *"="
            && lexemes[index - 1].name().is_some()
            && !lexemes[..index - 1].last().is_some_and(|before| before.is_any(&["!"]))
    };
    let signs: Vec<usize> = (1..lexemes.len()).filter(assigns).collect();
    signs.iter().for_each(|index| lexemes[*index].token = Token::Fixed(":="));
    !signs.is_empty()
}

/// In a file that has a `begin`, an `end` that is neither read nor assigned closes one.
fn read_pascal_brackets(lexemes: &mut Vec<Lexeme<'_>>, ignore_case: bool, text: &str) {
    if !(0..lexemes.len()).any(|index| pascal::is_begin(lexemes, index, ignore_case)) {
        return;
    }
    for index in 1..lexemes.len() {
        let is_variable =
            lexemes[index - 1].is_any(&["!"]) || lexemes.get(index + 1).is_some_and(|next| next.is_any(&[":=", "=="]));
        if pascal::is_word(&lexemes[index], "end", ignore_case) && !is_variable {
            lexemes[index].token = Token::Fixed("end");
        }
    }
    pascal::read_as_braces(lexemes, ignore_case, text);
}

fn value(builder: &Builder<'_>, lexemes: &[Lexeme<'_>]) -> Option<Tree> {
    grammar::WholeParser::new().parse(builder, builder.feed_as("a value", lexemes)).ok()
}

fn hint(slip: &Slip<'_, '_>) -> Option<String> {
    match slip.found_name() {
        Some(name) if slip.expects("!") => Some(format!("to read a variable, write `!{name}`")),
        _ if slip.found(&["("]) && slip.before.last().is_some_and(|last| last.is_any(&["!"])) => {
            Some("`!` reads a variable; to negate a condition, write the opposite comparison".to_owned())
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
