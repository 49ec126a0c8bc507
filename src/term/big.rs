//! An integer that does not fit a machine word.

use std::cell::OnceCell;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

#[derive(Debug)]
pub struct BigInteger {
    value: IBig,
    /// Converting to decimal is slow, and the screen asks again for every frame.
    decimal: OnceCell<String>,
}

impl BigInteger {
    pub(super) fn new(value: IBig) -> BigInteger {
        BigInteger { value, decimal: OnceCell::new() }
    }

    pub fn value(&self) -> &IBig {
        &self.value
    }

    /// About how many decimal digits it has.
    pub fn digits(&self) -> usize {
        self.value.bit_len() * 3 / 10
    }

    pub fn decimal(&self) -> &str {
        self.decimal.get_or_init(|| self.value.to_string())
    }
}
