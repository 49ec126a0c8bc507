//! Arithmetic on unbounded integers and finite floats.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};

use crate::syntax::Builtin::{self, *};

use super::fault::Fault;
use crate::term::{Term, Value};

#[inline]
pub fn binary(builtin: Builtin, left: &Term, right: &Term) -> Result<Term, Fault> {
    if let (Some(left), Some(right)) = (left.as_int(), right.as_int())
        && let Some(result) = on_words(builtin, left, right)
    {
        return Ok(result);
    }
    match (builtin, left.as_integer(), right.as_integer()) {
        (ShiftLeft, ..) => Ok(Term::int(wrapped(left)?.wrapping_shl(wrapped(right)? as u32).into())),
        (ShiftRight, ..) => Ok(Term::int(wrapped(left)?.wrapping_shr(wrapped(right)? as u32).into())),
        (_, Some(left), Some(right)) => on_integers(builtin, &left, &right),
        _ => on_floats(builtin, as_float(left)?, as_float(right)?),
    }
}

/// None if the answer needs more care than a machine word gives.
#[inline]
pub fn on_words(builtin: Builtin, left: i64, right: i64) -> Option<Term> {
    let truth = |holds| Some(Term::boolean(holds));
    let number = match builtin {
        Add => left.checked_add(right)?,
        Subtract => left.checked_sub(right)?,
        Multiply => left.checked_mul(right)?,
        Quotient => left.checked_div(right)?,
        Remainder => left.checked_rem(right)?,
        BitAnd => left & right,
        BitOr => left | right,
        BitXor => left ^ right,
        Less => return truth(left < right),
        AtMost => return truth(left <= right),
        Greater => return truth(left > right),
        AtLeast => return truth(left >= right),
        Equal => return truth(left == right),
        Unequal => return truth(left != right),
        _ => return None,
    };
    Some(Term::int(number))
}

fn on_integers(builtin: Builtin, left: &IBig, right: &IBig) -> Result<Term, Fault> {
    let result = match builtin {
        Quotient | Remainder | Divide if right.is_zero() => return Err(Fault::DivisionByZero),
        Add => left + right,
        Subtract => left - right,
        Multiply => left * right,
        Quotient => left / right,
        Remainder => left % right,
        Divide => match left.div_rem(right) {
            (quotient, remainder) if remainder.is_zero() => quotient,
            _ => return finite(nearest_ratio(left, right)),
        },
        BitAnd => left & right,
        BitOr => left | right,
        BitXor => left ^ right,
        _ => return Err(Fault::WrongKind),
    };
    Term::integer(result).map_err(|_| Fault::IntegerTooLarge)
}

/// The float nearest to a ratio whose terms may each be too large for one.
fn nearest_ratio(left: &IBig, right: &IBig) -> f64 {
    let (top, bottom) = (left.unsigned_abs(), right.unsigned_abs());
    // With 66 bits of quotient, and a last bit that stands for the remainder, one rounding is enough.
    let shift = 66 + bottom.bit_len() as i32 - top.bit_len() as i32;
    let (mut quotient, remainder) = (top << shift.max(0) as usize).div_rem(bottom << (-shift).max(0) as usize);
    if !remainder.is_zero() {
        quotient.set_bit(0);
    }
    let magnitude = quotient.to_f64().value() * 2f64.powi(-shift / 2) * 2f64.powi(-shift - -shift / 2);
    if left.sign() == right.sign() { magnitude } else { -magnitude }
}

fn on_floats(builtin: Builtin, left: f64, right: f64) -> Result<Term, Fault> {
    finite(match builtin {
        Quotient | Remainder | Divide if right == 0.0 => return Err(Fault::DivisionByZero),
        Add => left + right,
        Subtract => left - right,
        Multiply => left * right,
        Quotient | Divide => left / right,
        Remainder => left % right,
        _ => return Err(Fault::WrongKind),
    })
}

fn finite(value: f64) -> Result<Term, Fault> {
    if value.is_finite() { Ok(Term::float(value)) } else { Err(Fault::Infinite) }
}

fn as_float(term: &Term) -> Result<f64, Fault> {
    match term.value() {
        Value::Float(value) => Ok(value),
        _ => Some(term.as_integer().ok_or(Fault::WrongKind)?.to_f64().value())
            .filter(|value| value.is_finite())
            .ok_or(Fault::Infinite),
    }
}

/// The low 32 bits of an integer, as a signed one.
pub fn wrapped(term: &Term) -> Result<i32, Fault> {
    term.low_32_bits().ok_or(Fault::WrongKind)
}

/// An integer and a float are compared exactly, with neither rounded.
#[inline]
pub fn compare(left: &Term, right: &Term) -> Result<Ordering, Fault> {
    match (left.value(), right.value()) {
        (Value::Int(left), Value::Int(right)) => Ok(left.cmp(&right)),
        (Value::Float(left), Value::Float(right)) => left.partial_cmp(&right).ok_or(Fault::WrongKind),
        (Value::Float(_), _) => compare(right, left).map(Ordering::reverse),
        (_, Value::Float(right)) => {
            let whole = IBig::try_from(right.floor()).map_err(|_| Fault::WrongKind)?;
            let beyond = if right > right.floor() { Ordering::Less } else { Ordering::Equal };
            Ok(left.as_integer().ok_or(Fault::WrongKind)?.as_ref().cmp(&whole).then(beyond))
        }
        _ => Ok(left.as_integer().ok_or(Fault::WrongKind)?.cmp(&right.as_integer().ok_or(Fault::WrongKind)?)),
    }
}
