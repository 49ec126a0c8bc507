//! What a map is indexed by.

use super::hash::mix;
use super::symbol::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Key {
    Int(i64),
    Name(Symbol),
}

impl Key {
    #[inline]
    pub(super) fn fingerprint(self) -> u64 {
        match self {
            Key::Int(value) => mix(0, value.cast_unsigned()),
            Key::Name(symbol) => mix(1, symbol.number().into()),
        }
    }
}

impl std::fmt::Display for Key {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Key::Int(value) => value.fmt(out),
            Key::Name(symbol) => symbol.text().fmt(out),
        }
    }
}
