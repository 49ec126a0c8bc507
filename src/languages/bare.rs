//! A file may hold just an expression or a condition, which is the first exercise of most courses.

use super::advice::Advice;
use super::builder::{Builder, Tree};
use super::front::Parsed;
use crate::source::Diagnostic;
use crate::source::lexer::Lexeme;
use crate::source::syntax_error::{Failure, Slip};

/// What only a statement has.
const OF_STATEMENTS: &[&str] =
    &[":=", ";", "{", "}", "if", "then", "else", "while", "do", "end", "skip", "stop", "read", "write"];

/// Reads a statement, or failing that an expression or a condition.
pub fn statement_or_bare<'s>(
    advice: &Advice,
    builder: &Builder<'_>,
    lexemes: &[Lexeme<'s>],
    statement: impl Fn(&[Lexeme<'s>]) -> Result<Tree, Failure<'s>>,
    bare: impl Fn(&[Lexeme<'s>]) -> Result<Tree, Failure<'s>>,
) -> Result<Parsed, Diagnostic> {
    let slip = match statement(lexemes) {
        Ok(tree) => return Ok(tree.term.into()),
        Err(failure) => Slip::of(failure, builder.source, lexemes)?,
    };
    let refusal = advice.explain(&slip, statement);
    let is_foreign =
        advice.lacks.explain(&slip).is_some() && !builder.given.contains(&&builder.source.text()[refusal.span.range()]);
    if is_foreign || lexemes.iter().any(|lexeme| lexeme.is_any(OF_STATEMENTS)) {
        return Err(refusal);
    }
    let tree = advice.parse(builder, lexemes, bare)?;
    match lexemes {
        [name, sign, ..]
            if name.name().is_some() && slip.text(sign) == "=" && builder.constructor_of(&tree.term) == "compare" =>
        {
            Err(refusal.hint("to evaluate it as a condition, put it in brackets"))
        }
        _ => Ok(Parsed { is_borrowed: true, ..tree.term.into() }),
    }
}
