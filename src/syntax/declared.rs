//! A sort as a file declares it, before any name in it is resolved.

use super::notation::Fixity;
use super::notation::plain_name;
use crate::source::Span;

/// A name or a string, and where it stands.
#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

impl Word {
    pub fn name((typed, span): (&str, Span)) -> Word {
        Word { text: plain_name(typed), span }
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
    /// The sort whose terms its alternatives are patterns of.
    pub within: Option<Word>,
    pub is_context: bool,
    pub alternatives: Vec<Alternative>,
    pub except: Vec<Word>,
}

pub struct Alternative {
    /// None if it is just its notation.
    pub name: Option<Word>,
    pub span: Span,
    /// Each with the precedence below which it needs brackets, if that is given.
    pub parameters: Vec<(Word, Option<u8>)>,
    pub texts: Vec<Word>,
    pub fixity: Option<Fixity>,
    /// The built-in operation that an operator stands for.
    pub means: Option<Word>,
    pub qualities: Vec<Quality>,
}

pub enum Quality {
    /// A parameter, and those in which the names that it has are bound.
    Binds(Word, Vec<Word>),
    Runtime,
    Regroups,
}

/// What may follow an alternative, in any order.
pub enum Mark {
    Fixity(Fixity),
    Means(Word),
    Binds(Vec<Word>, Vec<Word>),
    Quality(Quality),
}

impl Alternative {
    pub fn new(
        name: Option<Word>,
        span: Span,
        parameters: Vec<(Word, Option<u8>)>,
        texts: Vec<Word>,
        marks: Vec<Mark>,
    ) -> Self {
        let mut alternative =
            Alternative { name, span, parameters, texts, fixity: None, means: None, qualities: Vec::new() };
        for mark in marks {
            match mark {
                Mark::Fixity(fixity) => alternative.fixity = Some(fixity),
                Mark::Means(operation) => alternative.means = Some(operation),
                Mark::Binds(names, scope) => {
                    alternative.qualities.extend(names.into_iter().map(|name| Quality::Binds(name, scope.clone())))
                }
                Mark::Quality(quality) => alternative.qualities.push(quality),
            }
        }
        alternative
    }
}
