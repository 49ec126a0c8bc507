//! The front end of `while`.

use super::advice::Advice;
use super::builder::{Builder, Tree};
use super::front::{self, FrontEnd, Parsed, Variables};
use super::lacks::{self, Lacks};
use super::viewpoint::Viewpoint;
use super::{bare, pascal};
use crate::source::Diagnostic;
use crate::source::lexer::{Dialect, Lexeme, Token};
use crate::source::syntax_error::{Category, Slip};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/while.rs"
);

pub const FRONT_END: FrontEnd = FrontEnd {
    adopt: front::as_read,
    name: "while",
    view: Viewpoint::Sos,
    dialect: &DIALECT,
    parse,
    variables: Variables::Given(value),
};

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "end", "if", "then", "else", "while", "do", "skip", "stop", "read", "from", "write", "to", "true", "false", "not",
    "and", "or",
];

/// These are names to the lexer, since a program may assign to one.
const CLOSING_WORDS: &[&str] = &["end", "fi", "od", "done", "endif", "endwhile"];

#[rustfmt::skip]
const DIALECT: Dialect = Dialect {
    keywords: KEYWORDS.split_at(1).1,
    symbols: &[":=", ";", "(", ")", "{", "}", "+", "-", "*", "/", "%", "=", "!=", "<", ">", "<=", ">="],
    synonyms: &[
        ("==", "="), ("<>", "!="), ("!", "not"), ("¬", "not"), ("&&", "and"), ("∧", "and"), ("||", "or"), ("∨", "or"),
        ("~", "not"), ("∼", "not"), ("&", "and"), ("|", "or"), ("/\\", "and"), ("\\/", "or"),
    ],
    hash_comments: true,
    ml_comments: true,
    ..Dialect::PLAIN
};

const ADVICE: Advice = Advice {
    keywords: KEYWORDS,
    categories: &[
        Category {
            words: "a command",
            sign: "while",
            covers: &["Name", "if", "skip", "stop", "read", "write", "(", "{"],
        },
        Category { words: "a condition", sign: "true", covers: &["false", "not", "Number", "Name", "-", "("] },
        Category { words: "an expression", sign: "Number", covers: &["Name", "-", "("] },
        Category { words: "a comparison", sign: "<", covers: &["=", "!=", ">", "<=", ">="] },
        Category { words: "an operator", sign: "+", covers: &["*", "-", "/", "%", "and", "or"] },
    ],
    lacks: Lacks {
        language: "while",
        tables: &[LACKS, lacks::USUAL],
        update: Some(|name, operator, operand| format!("{name} := {name} {operator} {operand}")),
    },
    hint,
};

const LACKS: &[lacks::Lack] = &[
    (&["mod", "rem"], "write `%`"),
    (
        &["elif", "elsif", "elseif"],
        "write `else if`; if the file closes its bodies, that `if` needs an `end` or `fi` too",
    ),
    (&["for"], "count with a `while` loop, or add `for x := a1 to a2 do c end` with `--rules for`"),
    (&["repeat", "until"], "write a `while` loop, or add `repeat c until b` with `--rules repeat`"),
    (&["print", "output"], "write `write x to out`"),
    (&["input"], "write `read x from in`, and give the channel a value with `--set in=5`"),
    (&["var", "int", "let", "local", "new"], "a variable needs no declaration: write `x := 0`"),
    (&["abort", "halt", "exit", "fail"], "to end a run early, put the rest of it under an `if`"),
    (&["spawn", "join", "par"], "it has one thread; imp has `spawn`"),
    (&["<-", "←"], "an assignment is written with `:=`"),
];

fn parse<'b>(builder: &Builder<'b>) -> Result<Parsed, Diagnostic> {
    front::in_any_case(&DIALECT, |dialect| {
        let mut lexemes = front::tokens(builder, dialect)?;
        mark_closing_words(&mut lexemes, dialect.ignore_case);
        let mut lexemes = without_closed_words(lexemes);
        pascal::read_as_braces(&mut lexemes, dialect.ignore_case, builder.source.text());
        let parse =
            |kind, lexemes: &[Lexeme<'b>]| grammar::WholeParser::new().parse(builder, builder.feed_as(kind, lexemes));
        let commands = |lexemes: &[Lexeme<'b>]| {
            let has_ends = lexemes.iter().any(|lexeme| lexeme.is_any(&["end"]));
            parse(if has_ends { "with ends" } else { "without ends" }, lexemes)
        };
        let lexemes = front::without_trailing_semicolons(&lexemes, &["else", "end", ")", "}"]);
        bare::statement_or_bare(&ADVICE, builder, &lexemes, commands, |lexemes| parse("bare", lexemes))
    })
}

fn value(builder: &Builder<'_>, lexemes: &[Lexeme<'_>]) -> Option<Tree> {
    grammar::WholeParser::new().parse(builder, builder.feed_as("a value", lexemes)).ok()
}

/// Makes `end` of each closing word that the program gives no value to.
fn mark_closing_words(lexemes: &mut [Lexeme<'_>], ignore_case: bool) {
    let closing_word =
        |lexeme: &Lexeme<'_>| CLOSING_WORDS.iter().any(|word| pascal::is_word(lexeme, word, ignore_case));
    let mut names = Vec::new();
    for pair in lexemes.windows(2) {
        if closing_word(&pair[0]) && pair[1].is_any(&[":=", "from"]) && !names.contains(&pair[0].token) {
            names.push(pair[0].token.clone());
        }
    }
    for lexeme in lexemes.iter_mut().filter(|lexeme| closing_word(lexeme) && !names.contains(&lexeme.token)) {
        lexeme.token = Token::Fixed("end");
    }
}

/// Takes out the second word of `end if` and `end while`.
fn without_closed_words(lexemes: Vec<Lexeme<'_>>) -> Vec<Lexeme<'_>> {
    let mut kept: Vec<Lexeme<'_>> = Vec::with_capacity(lexemes.len());
    let mut rest = lexemes.into_iter().peekable();
    while let Some(lexeme) = rest.next() {
        let is_last = rest.peek().is_none_or(|next| next.starts_line || next.is_any(&[";", "end", "else", ")", "}"]));
        match kept.last_mut() {
            Some(end) if end.is_any(&["end"]) && lexeme.is_any(&["if", "while"]) && !lexeme.starts_line && is_last => {
                end.span.end = lexeme.span.end
            }
            _ => kept.push(lexeme),
        }
    }
    kept
}

fn hint(slip: &Slip<'_, '_>) -> Option<String> {
    let open = slip.unclosed(&["if", "while"], &["end"]).map(|open| robbed(slip).unwrap_or(open));
    if slip.expects("end") && (slip.onward.is_empty() || slip.found(&[")", "}", "else"])) {
        Some(format!("{} has no `end`; a file that closes one `if` or `while` closes them all", slip.cite(open?)))
    } else if slip.found(&["end"]) && open.is_none() && !slip.expects("Name") {
        Some("no `if` or `while` is open here".to_owned())
    } else if slip.found(&["else"]) && slip.expects(";") {
        Some("a branch of several commands goes in `{ }`, or the `if` is closed with `end`".to_owned())
    } else if slip.reads(&["!"]) && slip.found(&["not"]) && slip.expects("Number") {
        Some("a variable is read by its bare name; `!x` belongs to simp".to_owned())
    } else if slip.found(&["true", "false", "<", ">", "<=", ">=", "=", "!="]) && is_in_assignment(slip) {
        Some("a variable holds only integers; use 1 and 0, and set it in an `if`".to_owned())
    } else if slip.expects("from") || slip.expects("to") {
        Some("input and output name a channel: `read x from in`, `write x to out`".to_owned())
    } else if slip.found(&[":="]) && slip.expects("=") {
        Some("a comparison is written with `=`".to_owned())
    } else {
        None
    }
}

/// The first `if` that a loop's closing word has closed, or the first `while` that a conditional's has.
fn robbed<'a, 's>(slip: &Slip<'a, 's>) -> Option<&'a Lexeme<'s>> {
    let mut open = Vec::new();
    slip.before.iter().find_map(|lexeme| {
        open.extend(lexeme.is_any(&["if", "while"]).then_some(lexeme));
        let opener = open.pop_if(|_| lexeme.is_any(&["end"]))?;
        let word = slip.text(lexeme).to_lowercase();
        let closes_if = word == "fi" || word.ends_with("if");
        (word != "end" && closes_if != opener.is_any(&["if"])).then_some(opener)
    })
}

fn is_in_assignment(slip: &Slip<'_, '_>) -> bool {
    let mut marks = slip.before.iter().rev().filter(|lexeme| lexeme.is_any(&[":=", ";", "if", "while", "else", "end"]));
    marks.next().is_some_and(|last| last.is_any(&[":="]))
}
