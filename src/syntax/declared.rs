//! A sort as a file declares it, before any name in it is resolved.

use super::notation::{Fixity, GREEK};
use crate::source::Span;
use crate::source::lexer::PRIMES;

/// A name or a string, and where it stands.
#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

impl Word {
    /// A name, with what a typeset rule would paste (`ρ`, `a₁′`) spelt as it is typed (`rho`, `a1'`).
    pub fn name((typed, span): (&str, Span)) -> Word {
        let mut text = String::new();
        for character in typed.chars() {
            match GREEK.iter().find(|(_, letter)| *letter == character) {
                Some((name, _)) => text.push_str(name),
                None if PRIMES.contains(&character) => text.push('\''),
                None if ('₀'..='₉').contains(&character) => {
                    text.push((character as u32 - '₀' as u32 + '0' as u32) as u8 as char)
                }
                None => text.push(character),
            }
        }
        Word { text, span }
    }

    pub fn joined(mut self, rest: &str, span: Span) -> Word {
        self.text.extend(["-", rest]);
        Word { text: self.text, span: Span::new(self.span.start, span.end) }
    }
}

pub struct SortDeclaration {
    pub stems: Vec<Word>,
    pub description: Option<Word>,
    pub brackets: Option<(Word, Word)>,
    /// Whether it adds to a sort that exists.
    pub extends: bool,
    pub alternatives: Vec<Alternative>,
    pub except: Vec<Word>,
}

pub struct Alternative {
    pub name: Word,
    /// Each with the precedence below which it needs brackets, if that is given.
    pub parameters: Vec<(Word, Option<u8>)>,
    pub texts: Vec<Word>,
    pub fixity: Option<Fixity>,
    /// The built-in operation that an operator stands for.
    pub means: Option<Word>,
}
