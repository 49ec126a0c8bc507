//! What has been worked out about a term, kept with it so that no step has to work it out again.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::symbol::Symbol;

#[derive(Debug, Default)]
pub struct Facts {
    /// The language that the answers are for.
    language: Cell<u32>,
    known: Cell<u64>,
    answers: Cell<u64>,
    pub free: OnceCell<Names>,
}

/// Some names, each with a bit for each sort of name that it occurs as.
pub type Names = Rc<[(Symbol, u32)]>;

/// A question with a yes or no answer, such as whether a term is a value.
#[derive(Clone, Copy, Debug)]
pub struct Question {
    language: u32,
    bit: u64,
}

impl Question {
    /// None if the language has more questions than a term has room for.
    pub fn new(language: u32, number: u32) -> Option<Question> {
        Some(Question { language, bit: 1u64.checked_shl(number)? })
    }
}

impl Facts {
    #[inline]
    pub fn answer(&self, Question { language, bit }: Question) -> Option<bool> {
        (self.language.get() == language && self.known.get() & bit != 0).then(|| self.answers.get() & bit != 0)
    }

    pub fn note(&self, Question { language, bit }: Question, answer: bool) {
        if self.language.replace(language) != language {
            self.known.set(0);
        }
        self.known.update(|known| known | bit);
        self.answers.update(|answers| if answer { answers | bit } else { answers & !bit });
    }
}
