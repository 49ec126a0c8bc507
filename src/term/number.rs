//! Unbounded integers, behind the machine-word case.

use std::borrow::Cow;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::big::BigInteger;
use super::hash::{fingerprint_of, mix};
use super::head::Head;
use super::node::{Body, Term, Value};
use crate::limits::{INTEGER_BITS, Limit};

/// How many words of an integer its fingerprint depends on, besides the highest.
const SAMPLED_WORDS: usize = 64;

impl Term {
    pub fn integer(value: IBig) -> Result<Term, Limit> {
        if let Ok(small) = i64::try_from(&value) {
            return Ok(Term::int(small));
        }
        if value.bit_len() > INTEGER_BITS {
            return Err(Limit::Integer);
        }
        // Reading every word of a long number would take longer than most arithmetic on it.
        let (sign, words) = value.as_sign_words();
        let sample = words.iter().step_by(words.len().div_ceil(SAMPLED_WORDS)).chain(words.last());
        let content = sample.fold(fingerprint_of(&(sign, words.len())), |key, word| mix(key, fingerprint_of(word)));
        Ok(Term::leaf(Head::INTEGER, content, Body::Big(Box::new(BigInteger::new(value)))))
    }

    /// Reads decimal digits with an optional sign; `None` if the text is anything else.
    pub fn parse_integer(text: &str) -> Option<Result<Term, Limit>> {
        let negative = text.starts_with(['-', '−']);
        let digits = text.strip_prefix(['-', '−', '+']).unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        // A digit is more than three bits, so this refuses only what is surely too large.
        if digits.trim_start_matches('0').len() > INTEGER_BITS / 3 {
            return Some(Err(Limit::Integer));
        }
        let magnitude: IBig = digits.parse().ok()?;
        Some(Term::integer(if negative { -magnitude } else { magnitude }))
    }

    /// The low 32 bits of an integer, as a signed one.
    pub fn low_32_bits(&self) -> Option<i32> {
        match self.value() {
            Value::Int(small) => Some(small as i32),
            _ => u32::try_from(self.as_integer()?.as_ref() & IBig::from(u32::MAX)).ok().map(|bits| bits as i32),
        }
    }

    pub fn as_integer(&self) -> Option<Cow<'_, IBig>> {
        match self.value() {
            Value::Int(small) => Some(Cow::Owned(IBig::from(small))),
            Value::Big(big) => Some(Cow::Borrowed(big.value())),
            _ => None,
        }
    }
}
