//! Equality of terms. Fingerprints tell unequal terms apart, and are never trusted to say that two are equal.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::node::{Term, Value};

/// A part with more nodes than this is compared once, however often the two terms share it.
const WORTH_REMEMBERING: usize = 64;

impl Term {
    /// Whether two terms are equal, if that shows without looking inside them.
    #[inline]
    fn plainly_equals(&self, other: &Term) -> Option<bool> {
        if self.fingerprint() != other.fingerprint() || self.head() != other.head() {
            return Some(false);
        }
        (self.address() == other.address()).then_some(true)
    }

    fn equals_inside(&self, other: &Term) -> bool {
        let (mut pending, mut pair) = (SmallVec::<[_; 8]>::new(), (self, other));
        let mut compared = FxHashSet::default();
        loop {
            let is_alike = pair.0.plainly_equals(pair.1).unwrap_or_else(|| match (pair.0.value(), pair.1.value()) {
                (Value::Atom, Value::Atom) => true,
                (Value::Int(left), Value::Int(right)) => left == right,
                (Value::Float(left), Value::Float(right)) => left.to_bits() == right.to_bits(),
                (Value::Big(left), Value::Big(right)) => left.value() == right.value(),
                (Value::Text(left), Value::Text(right)) => left == right,
                (Value::Map(left), Value::Map(right)) => left == right,
                (Value::Node, Value::Node) => {
                    if pair.0.size() <= WORTH_REMEMBERING || compared.insert((pair.0.address(), pair.1.address())) {
                        pending.extend(pair.0.arguments().iter().zip(pair.1.arguments()));
                    }
                    pair.0.arguments().len() == pair.1.arguments().len()
                }
                _ => false,
            });
            match pending.pop() {
                Some(next) if is_alike => pair = next,
                _ => return is_alike,
            }
        }
    }
}

impl PartialEq for Term {
    #[inline]
    fn eq(&self, other: &Term) -> bool {
        self.plainly_equals(other).unwrap_or_else(|| self.equals_inside(other))
    }
}

impl Eq for Term {}

impl std::hash::Hash for Term {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.fingerprint());
    }
}
