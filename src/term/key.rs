//! What a map is indexed by.

use super::symbol::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Key {
    Int(i64),
    Location(i64),
    Name(Symbol),
}

impl Key {
    #[inline]
    pub(super) fn fingerprint(self) -> u64 {
        match self {
            Key::Int(value) => value.cast_unsigned(),
            Key::Location(number) => number.cast_unsigned() ^ 1 << 62,
            Key::Name(symbol) => u64::from(symbol.number()) ^ 1 << 61,
        }
    }
}

impl std::fmt::Display for Key {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Key::Int(value) => value.fmt(out),
            Key::Location(number) => write!(out, "ℓ{}", subscript(*number)),
            Key::Name(symbol) => symbol.text().fmt(out),
        }
    }
}

fn subscript(number: i64) -> String {
    let lowered =
        |digit: char| digit.to_digit(10).and_then(|digit| char::from_u32('₀' as u32 + digit)).unwrap_or(digit);
    number.to_string().chars().map(lowered).collect()
}
