//! The front end of `ct`.

mod refusals;

pub use refusals::Function;

use super::advice::Advice;
use super::builder::{Builder, Tree};
use super::front::{self, FrontEnd, Parsed, Variables};
use super::lacks::{self, Lacks};
use super::viewpoint::Viewpoint;
use crate::source::lexer::{Dialect, Lexeme};
use crate::source::syntax_error::{Category, Slip};
use crate::source::{Diagnostic, Span};
use crate::term::{Head, Map, Term};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/ct.rs"
);

pub const FRONT_END: FrontEnd =
    FrontEnd { adopt, name: "ct", view: Viewpoint::Sos, dialect: &DIALECT, parse, variables: Variables::Given(value) };

#[rustfmt::skip]
const DIALECT: Dialect = Dialect {
    keywords: &["expose", "fdef", "def", "for", "from", "to", "return", "skip", "if", "while"],
    symbols: &[
        ":=", ":", ";", ",", "(", ")", "[", "]", "{", "}", "~", "*", "+", "-", "<<", ">>", "<", "<=", ">", ">=", "==",
        "!=", "&", "^", "|", "=", "/", "%",
    ],
    synonyms: &[("¬", "~"), ("∧", "&"), ("∨", "|")],
    hash_comments: true,
    ml_comments: true,
    ..Dialect::PLAIN
};

const ADVICE: Advice = Advice {
    keywords: DIALECT.keywords,
    categories: &[
        Category { words: "a statement", sign: "for", covers: &["Name", "def", "return", "skip", "{"] },
        Category { words: "a function", sign: "expose", covers: &["fdef"] },
        Category { words: "an expression", sign: "~", covers: &["Name", "Number", "-", "(", "["] },
        Category {
            words: "an operator",
            sign: "|",
            covers: &["+", "*", "-", "<<", ">>", "<", "<=", ">", ">=", "==", "!=", "&", "^", "|", "(", "["],
        },
    ],
    lacks: Lacks {
        language: "ct",
        tables: &[LACKS],
        update: Some(|name, operator, operand| format!("{name} := {name} {operator} {operand}")),
    },
    hint,
};

const LACKS: &[lacks::Lack] = &[
    (&["mod", "div"], NO_DIVISION),
    (
        &["&&", "||", "!", "and", "or", "not"],
        "a comparison gives a mask of -1 or 0: combine those with `&`, `|` and `~`",
    ),
    (
        &["else", "?", "break", "continue", "try", "abort"],
        "no statement may branch, or the count would depend on the inputs",
    ),
    (&["var", "let", "int"], "a variable is declared with `def x := 0`"),
    (&["function", "fn"], "a function starts with `fdef`"),
];

const NO_DIVISION: &str = "ct has no division, since a processor's time for one depends on the operands";

fn parse(builder: &Builder<'_>) -> Result<Parsed, Diagnostic> {
    let lexemes = front::tokens(builder, &DIALECT)?;
    let functions = ADVICE
        .parse(builder, &lexemes, |lexemes| grammar::ProgramParser::new().parse(builder, builder.feed(lexemes)))?;
    refusals::program(builder, functions)
}

fn adopt(builder: &Builder<'_>, functions: Term) -> Result<Parsed, Diagnostic> {
    let mut pending = vec![&functions];
    while let Some(term) = pending.pop() {
        if term.head() == Head::INTEGER && term.as_int().is_none_or(|number| i32::try_from(number).is_err()) {
            return Err(builder.error(builder.span_of(term), "this number does not fit in 32 bits"));
        }
        pending
            .extend(term.arguments().iter().chain(term.as_map().into_iter().flat_map(Map::iter).map(|(_, cell)| cell)));
    }
    let function = |term: &Term| Function {
        exposed: builder.constructor_of(term) == "exposed",
        name: builder.tree(term.argument(0)),
        parameters: term.argument(1).items().map(|parameter| builder.tree(parameter)).collect(),
        body: builder.tree(term.argument(2)),
    };
    refusals::program(builder, functions.items().map(function).collect())
}

fn value(builder: &Builder<'_>, lexemes: &[Lexeme<'_>]) -> Option<Tree> {
    grammar::ValueParser::new().parse(builder, builder.feed(lexemes)).ok()
}

fn hint(slip: &Slip<'_, '_>) -> Option<String> {
    let hint = if slip.found(&["if"]) {
        "ct has no `if`: a branch would make the count depend on the inputs. Choose with a mask: `(a & m) | (b & ~m)`"
    } else if slip.found(&["while"]) {
        "ct has no `while`: such a loop would make the count depend on the inputs. Use `for` with literal bounds"
    } else if slip.found(&["/", "%"]) {
        NO_DIVISION
    } else if slip.found(&["("]) && slip.last_name().is_some() {
        "a call is an expression, as in `x := f(y)`"
    } else {
        return None;
    };
    Some(hint.to_owned())
}

/// A literal, wrapped to 32 bits.
pub fn number(builder: &Builder<'_>, span: Span, sign: i32, literal: &str) -> Result<Tree, Diagnostic> {
    let (radix, digits) = match literal.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (16, digits),
        Some(("0b" | "0B", digits)) => (2, digits),
        _ => (10, literal),
    };
    let bits = digits
        .chars()
        .try_fold(0u32, |bits, digit| Some(bits.wrapping_mul(radix).wrapping_add(digit.to_digit(radix)?)));
    let bits =
        bits.ok_or_else(|| builder.error(span, "a number is whole, and written in decimal or after `0x` or `0b`"))?;
    Ok(builder.leaf(span, Term::int(bits.cast_signed().wrapping_mul(sign).into())))
}

pub fn array(builder: &Builder<'_>, span: Span, cells: Vec<Tree>) -> Result<Tree, Diagnostic> {
    if let Some(cell) = cells.iter().find(|cell| cell.term.as_int().is_none()) {
        let refusal = builder.error(cell.span, "an array is written with literal numbers");
        return Err(refusal.hint("put any other value in its cell afterwards: `a[0] := x`"));
    }
    Ok(builder.leaf(span, Term::array(cells.into_iter().map(|cell| cell.term))))
}

pub fn bound(builder: &Builder<'_>, written: Tree) -> Result<Tree, Diagnostic> {
    if written.term.as_int().is_some() {
        return Ok(written);
    }
    let refusal = builder.error(written.span, "a loop's bound must be a literal number");
    Err(refusal.hint("otherwise the number of iterations, and so the count, could depend on the inputs"))
}
