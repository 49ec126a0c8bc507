//! What a well-formed program says that its author most likely did not mean.

use super::indentation;
use super::program::Program;
use crate::source::{Decoding, Diagnostic, Severity, Span};
use crate::syntax::print::Ink;

/// How many warnings of each kind one program gets.
const WARNINGS: usize = 10;

/// In the order of their places.
pub fn of(program: &Program) -> Vec<Diagnostic> {
    let mut doubts = indentation::doubts(program, WARNINGS);
    doubts.extend((1..program.words.len()).filter_map(|index| two_dashes(program, index)).take(WARNINGS));
    if let Decoding::Mended(at) = program.source.decoding() {
        let message = "this character is in Windows-1252, and the rest of the file in UTF-8";
        let doubt = Diagnostic::error(&program.source, Span::new(at, at), message);
        doubts.push(doubt.hint("check that it is the right one, and save the file as UTF-8"));
    }
    doubts.sort_by_key(|doubt| doubt.span.start);
    doubts.into_iter().map(|doubt| doubt.severity(Severity::Warning)).collect()
}

/// Two minus signs that look like a decrement or a comment. The second is the word at `index`.
fn two_dashes(program: &Program, index: usize) -> Option<Diagnostic> {
    let (text, words) = (program.source.text(), &program.words);
    let (first, second) = (words[index - 1].0, words[index].0);
    if text[first.range()] != *"-" || second.start != first.end || !text[second.start..].starts_with('-') {
        return None;
    }
    let follows_operand = index.checked_sub(2).is_some_and(|before| {
        matches!(words[before].1, Ink::Name | Ink::Number) || text[..words[before].0.end].ends_with([')', ']'])
    });
    let after = &text[second.start + 1..];
    let doubt = |message: &str| Diagnostic::error(&program.source, Span::new(first.start, second.start + 1), message);
    if after.starts_with(|next: char| next.is_ascii_digit()) {
        None
    } else if after.starts_with(char::is_whitespace)
        || follows_operand && text[..first.start].ends_with(char::is_whitespace)
    {
        Some(doubt("`--` is two minus signs, and does not start a comment").hint("a comment starts with `//`"))
    } else {
        (!follows_operand)
            .then(|| doubt("`--` negates twice, and does not decrement").hint("subtract 1 in an assignment of its own"))
    }
}
