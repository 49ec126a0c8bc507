//! Names, interned so that comparing two is comparing two numbers.

use std::cell::RefCell;
use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

/// A name. Symbols are ordered by their text. Like terms, they stay on the thread that made them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(NonZeroU32, PhantomData<Rc<()>>);

#[derive(Default)]
struct Table {
    texts: Vec<&'static str>,
    numbers: FxHashMap<&'static str, u32>,
}

thread_local! {
    static TABLE: RefCell<Table> = RefCell::default();
}

impl Symbol {
    /// Two spellings of one accented letter give the same symbol.
    pub fn new(name: &str) -> Symbol {
        let index = TABLE.with_borrow_mut(|Table { texts, numbers }| {
            numbers.get(name).copied().unwrap_or_else(|| {
                let text: String = name.nfc().collect();
                numbers.get(text.as_str()).copied().unwrap_or_else(|| {
                    texts.push(text.leak());
                    *numbers.entry(texts[texts.len() - 1]).or_insert(texts.len() as u32 - 1)
                })
            })
        });
        Symbol(NonZeroU32::MIN.saturating_add(index), PhantomData)
    }

    pub fn text(self) -> &'static str {
        TABLE.with_borrow(|table| table.texts[self.0.get() as usize - 1])
    }

    #[inline]
    pub(super) fn numbered(number: u32) -> Option<Symbol> {
        NonZeroU32::new(number).map(|number| Symbol(number, PhantomData))
    }

    #[inline]
    pub fn number(self) -> u32 {
        self.0.get()
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Symbol) -> std::cmp::Ordering {
        self.text().cmp(other.text())
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Symbol) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}
