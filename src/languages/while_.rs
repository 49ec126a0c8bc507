//! The front end of `while`.

use super::builder::{Builder, Tree};
use super::front::{self, Advice, FrontEnd, Parsed};
use super::viewpoint::Viewpoint;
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
    value: Some(value),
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
    ],
    hash_comments: true,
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
    hint,
};

fn parse(builder: &Builder<'_>) -> Result<Parsed, Diagnostic> {
    front::in_any_case(&DIALECT, |dialect| {
        let mut lexemes = front::tokens(builder, dialect)?;
        mark_closing_words(&mut lexemes, dialect.ignore_case);
        let lexemes = front::without_trailing_semicolons(&lexemes, &["else", "end", ")", "}"]);
        let tree = if lexemes.iter().any(|lexeme| lexeme.is_any(&["end"])) {
            grammar::WithEndsParser::new().parse(builder, builder.feed(&lexemes))
        } else {
            grammar::WithoutEndsParser::new().parse(builder, builder.feed(&lexemes))
        };
        Ok(tree.map_err(|failure| ADVICE.explain(failure, builder, &lexemes))?.term.into())
    })
}

fn value(builder: &Builder<'_>, lexemes: &[Lexeme<'_>]) -> Option<Tree> {
    grammar::ValueParser::new().parse(builder, builder.feed(lexemes)).ok()
}

/// Makes `end` of each closing word that the program gives no value to.
fn mark_closing_words(lexemes: &mut [Lexeme<'_>], ignore_case: bool) {
    let closing_word = |lexeme: &Lexeme<'_>| match lexeme.token {
        Token::Name(name) => {
            CLOSING_WORDS.iter().any(|word| *word == name || ignore_case && word.eq_ignore_ascii_case(name))
        }
        _ => false,
    };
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

fn hint(slip: &Slip<'_, '_>) -> Option<String> {
    let open = slip.unclosed(&["if", "while"], &["end"]);
    if slip.expects("end") && (slip.onward.is_empty() || slip.found(&[")", "}", "else"])) {
        Some(format!("{} has no `end`; a file that closes one `if` or `while` closes them all", slip.cite(open?)))
    } else if slip.found(&["end"]) && open.is_none() && !slip.expects("Name") {
        Some("no `if` or `while` is open here".to_owned())
    } else if slip.found(&["else"]) && slip.expects(";") {
        Some("a branch of several commands goes in `{ }`, or the `if` is closed with `end`".to_owned())
    } else if slip.found(&["not"]) && slip.expects("Number") {
        Some("a variable is read by its bare name; `!x` belongs to simp".to_owned())
    } else if slip.found(&[":="]) && slip.expects("=") {
        Some("a comparison is written with `=`".to_owned())
    } else {
        None
    }
}
