//! The numbers of the constructors, which all the views of a language share, so that a term means the same in each.

use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicU32, Ordering};

use rustc_hash::FxHashMap;

use crate::limits::CONSTRUCTORS;
use crate::term::{Head, Question};

static LANGUAGES: AtomicU32 = AtomicU32::new(1);

#[derive(Debug)]
pub struct Registry {
    language: u32,
    built_in: usize,
    /// The head of each constructor, by its name and the stems of its arguments.
    heads: RefCell<FxHashMap<Vec<String>, Head>>,
    questions: Cell<u32>,
}

impl Registry {
    /// The first `built_in` heads are taken.
    pub fn new(built_in: usize) -> Registry {
        let language = LANGUAGES.fetch_add(1, Ordering::Relaxed);
        Registry { language, built_in, heads: RefCell::default(), questions: Cell::new(0) }
    }

    pub fn head_count(&self) -> usize {
        self.built_in + self.heads.borrow().len()
    }

    /// None if the constructor is new, and there is no room for it.
    pub fn head(&self, name: &str, stems: &[&str]) -> Option<Head> {
        let key: Vec<String> = [name].iter().chain(stems).map(|word| (*word).to_owned()).collect();
        let mut heads = self.heads.borrow_mut();
        let count = heads.len();
        (count < CONSTRUCTORS || heads.contains_key(&key))
            .then(|| *heads.entry(key).or_insert(Head::numbered(self.built_in + count)))
    }

    pub fn question(&self) -> Option<Question> {
        Question::new(self.language, self.questions.replace(self.questions.get() + 1))
    }
}
