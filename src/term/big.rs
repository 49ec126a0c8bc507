//! An integer that does not fit a machine word.

use std::cell::OnceCell;

use dashu_int::IBig;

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

    pub fn decimal(&self) -> &str {
        self.decimal.get_or_init(|| self.value.to_string())
    }
}
