//! Names, interned so that comparing two is comparing two pointers.

use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

#[derive(Debug)]
struct Entry {
    text: String,
    fingerprint: u64,
}

/// A name. Symbols are ordered by their text.
#[derive(Clone, Copy, Debug)]
pub struct Symbol(&'static Entry);

static INTERNED: LazyLock<Mutex<FxHashMap<&'static str, Symbol>>> = LazyLock::new(Mutex::default);

impl Symbol {
    /// Two spellings of one accented letter give the same symbol.
    pub fn new(name: &str) -> Symbol {
        let mut interned = INTERNED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(symbol) = interned.get(name) {
            return *symbol;
        }
        let text: String = name.nfc().collect();
        if let Some(symbol) = interned.get(text.as_str()) {
            return *symbol;
        }
        let symbol = Symbol(Box::leak(Box::new(Entry { fingerprint: super::fingerprint_of(&text), text })));
        interned.insert(symbol.text(), symbol);
        symbol
    }

    pub fn text(self) -> &'static str {
        &self.0.text
    }

    #[inline]
    pub(super) fn fingerprint(self) -> u64 {
        self.0.fingerprint
    }
}

impl PartialEq for Symbol {
    #[inline]
    fn eq(&self, other: &Symbol) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Symbol {}

impl std::hash::Hash for Symbol {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.fingerprint());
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
