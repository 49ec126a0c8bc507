//! Reads `begin … end` as braces, in a language whose `end` may close other things too.

use crate::source::lexer::{Lexeme, Token};

pub fn is_word(lexeme: &Lexeme<'_>, word: &str, ignore_case: bool) -> bool {
    lexeme.name().is_some_and(|name| name == word || ignore_case && name.eq_ignore_ascii_case(word))
}

/// A `begin` is a bracket only before the start of a statement, where a variable could not stand.
pub fn is_begin(lexemes: &[Lexeme<'_>], index: usize, ignore_case: bool) -> bool {
    let starts_statement = |next: &Lexeme<'_>| {
        next.name().is_some() || next.is_any(&["if", "while", "skip", "stop", "read", "write", "(", "{"])
    };
    let follows_boundary =
        |last: &Lexeme<'_>| last.is_any(&[";", "do", "then", "else", "(", "{"]) || is_word(last, "begin", ignore_case);
    is_word(&lexemes[index], "begin", ignore_case)
        && lexemes[..index].last().is_none_or(follows_boundary)
        && lexemes.get(index + 1).is_some_and(starts_statement)
}

/// Makes `{` of each `begin`, and `}` of the token `end` that closes it. If there are more of those than of `begin`,
/// each `if` and `while` takes one as well.
pub fn read_as_braces(lexemes: &mut Vec<Lexeme<'_>>, ignore_case: bool, text: &str) {
    let begins: Vec<usize> = (0..lexemes.len()).filter(|index| is_begin(lexemes, *index, ignore_case)).collect();
    if begins.is_empty() {
        return;
    }
    lexemes.pop_if(|last| text[last.span.range()] == *".");
    let closes_bodies = lexemes.iter().filter(|lexeme| lexeme.is_any(&["end"])).count() > begins.len();
    let mut is_bracket = Vec::new();
    for (index, lexeme) in lexemes.iter_mut().enumerate() {
        if begins.binary_search(&index).is_ok() {
            lexeme.token = Token::Fixed("{");
            is_bracket.push(true);
        } else if closes_bodies && lexeme.is_any(&["if", "while"]) {
            is_bracket.push(false);
        } else if lexeme.is_any(&["end"]) && is_bracket.pop() == Some(true) {
            lexeme.token = Token::Fixed("}");
        }
    }
}
