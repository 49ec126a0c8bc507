//! Terms: immutable, shared, and the one kind of data that rules work on.
//!
//! Every term knows its place in the source, which is no part of its equality, and a fingerprint
//! that is worked out as it is built. Nothing here recurses on the depth of a term.

mod head;
mod map;
mod number;
mod shared;
mod symbol;

use std::rc::Rc;

use head::Tag;
pub use head::{Head, HeadSet, Place};
pub use map::{Key, Map};
use number::BigInteger;
use shared::{Body, FEW, Shared};
pub use symbol::Symbol;

/// Two plain words, so that it is passed in registers. An atom, a name or a small integer is all in its tag.
#[derive(Clone, Debug)]
pub struct Term {
    tag: Tag,
    shared: Option<Rc<Shared>>,
}

/// What a term holds.
#[derive(Clone, Copy)]
pub enum Value<'t> {
    /// A constructor without arguments.
    Atom,
    /// A constructor with some.
    Node,
    Int(i64),
    /// An integer that does not fit [`Value::Int`].
    Big(&'t BigInteger),
    Float(f64),
    Name(Symbol),
    Text(&'t str),
    /// A map, or an array as a map from its indices.
    Map(&'t Map),
}

impl Term {
    pub const NIL: Term = Term::atom(Head::NIL, Place::NOWHERE);

    pub const FOLD: Term = Term::atom(Head::FOLD, Place::NOWHERE);

    #[inline]
    pub const fn atom(head: Head, place: Place) -> Term {
        Term { tag: Tag::new(head, place, 0), shared: None }
    }

    #[inline]
    fn small(head: Head, content: u32) -> Term {
        Term { tag: Tag::new(head, Place::NOWHERE, content), shared: None }
    }

    #[inline]
    fn leaf(head: Head, content: u64, body: Body) -> Term {
        Term { tag: Tag::new(head, Place::NOWHERE, 0), shared: Some(Shared::leaf(head, content, body)) }
    }

    /// A node of one, two or three arguments.
    #[inline(always)]
    pub fn short_node<const N: usize>(head: Head, place: Place, arguments: [Term; N]) -> Term {
        const { assert!(0 < N && N <= FEW) };
        let padded = |arguments: [Term; N]| {
            let mut arguments = arguments.into_iter();
            let mut next = || arguments.next().unwrap_or(Term::NIL);
            Body::Few(N as u8, [next(), next(), next()])
        };
        Term { tag: Tag::new(head, place, 0), shared: Some(Shared::node(head, arguments, padded)) }
    }

    pub fn node(head: Head, place: Place, arguments: impl IntoIterator<Item = Term>) -> Term {
        let mut rest = arguments.into_iter().fuse();
        match [rest.next(), rest.next(), rest.next(), rest.next()] {
            [None, ..] => Term::atom(head, place),
            [Some(first), None, ..] => Term::short_node(head, place, [first]),
            [Some(first), Some(second), None, _] => Term::short_node(head, place, [first, second]),
            [Some(first), Some(second), Some(third), None] => Term::short_node(head, place, [first, second, third]),
            leading => {
                let all: Box<[Term]> = leading.into_iter().flatten().chain(rest).collect();
                Term { tag: Tag::new(head, place, 0), shared: Some(Shared::node(head, all, Body::Many)) }
            }
        }
    }

    /// A node that comes from nowhere in the source.
    pub fn made(head: Head, arguments: impl IntoIterator<Item = Term>) -> Term {
        Term::node(head, Place::NOWHERE, arguments)
    }

    #[inline]
    pub fn int(value: i64) -> Term {
        match i32::try_from(value) {
            Ok(small) => Term::small(Head::INTEGER, small.cast_unsigned()),
            Err(_) => Term::leaf(Head::INTEGER, value.cast_unsigned(), Body::Int(value)),
        }
    }

    pub fn float(value: f64) -> Term {
        Term::leaf(Head::FLOAT, value.to_bits(), Body::Float(value))
    }

    pub fn double(value: f64) -> Term {
        Term::leaf(Head::DOUBLE, value.to_bits(), Body::Float(value))
    }

    #[inline]
    pub fn boolean(value: bool) -> Term {
        Term::atom(if value { Head::TRUE } else { Head::FALSE }, Place::NOWHERE)
    }

    #[inline]
    pub fn name(symbol: Symbol) -> Term {
        Term::small(Head::NAME, symbol.number())
    }

    pub fn meta(name: &str) -> Term {
        Term::small(Head::META, Symbol::new(name).number())
    }

    pub fn text(text: String) -> Term {
        Term::leaf(Head::STRING, fingerprint_of(&text), Body::Text(text))
    }

    pub fn abridged(text: String) -> Term {
        Term::leaf(Head::ABRIDGED, fingerprint_of(&text), Body::Text(text))
    }

    #[inline]
    pub fn map(map: Map) -> Term {
        Term::leaf(Head::MAP, map.fingerprint(), Body::Map(map))
    }

    /// `cells` has the indices from 0 for its keys.
    pub fn array_of(cells: Map) -> Term {
        Term::leaf(Head::ARRAY, cells.fingerprint(), Body::Map(cells))
    }

    pub fn array(cells: impl IntoIterator<Item = Term>) -> Term {
        Term::array_of((0..).map(Key::Int).zip(cells).collect())
    }

    pub fn cons(first: Term, rest: Term) -> Term {
        Term::short_node(Head::CONS, Place::NOWHERE, [first, rest])
    }

    /// The list of `items`, followed by the list `rest`.
    pub fn prepend(items: Vec<Term>, rest: Term) -> Term {
        items.into_iter().rev().fold(rest, |rest, item| Term::cons(item, rest))
    }

    pub fn list(items: Vec<Term>) -> Term {
        Term::prepend(items, Term::NIL)
    }

    #[inline]
    pub fn head(&self) -> Head {
        self.tag.head()
    }

    #[inline]
    pub fn place(&self) -> Place {
        self.tag.place()
    }

    /// The same term, said to come from `place`.
    #[inline]
    pub fn at(self, place: Place) -> Term {
        Term { tag: self.tag.at(place), ..self }
    }

    #[inline]
    pub fn value(&self) -> Value<'_> {
        match (self.shared.as_deref().map(|shared| &shared.body), self.head()) {
            (None, Head::INTEGER) => Value::Int(self.tag.content().cast_signed().into()),
            (None, Head::NAME | Head::META) => Value::Name(Symbol::numbered(self.tag.content())),
            (None, _) => Value::Atom,
            (Some(Body::Few(..) | Body::Many(_)), _) => Value::Node,
            (Some(Body::Int(value)), _) => Value::Int(*value),
            (Some(Body::Big(big)), _) => Value::Big(big),
            (Some(Body::Float(value)), _) => Value::Float(*value),
            (Some(Body::Text(text)), _) => Value::Text(text),
            (Some(Body::Map(map)), _) => Value::Map(map),
        }
    }

    #[inline]
    pub fn arguments(&self) -> &[Term] {
        self.shared.as_deref().map_or(&[], Shared::arguments)
    }

    /// The first item of a list and the rest.
    #[inline]
    pub fn uncons(&self) -> Option<(&Term, &Term)> {
        if self.head() == Head::CONS { self.first_two() } else { None }
    }

    /// For a node that is known to have two arguments, this is quicker than [`Term::arguments`].
    #[inline]
    pub fn first_two(&self) -> Option<(&Term, &Term)> {
        if let Body::Few(_, [first, second, _]) = &self.shared.as_ref()?.body { Some((first, second)) } else { None }
    }

    /// The items of a list; none for anything else.
    pub fn items(&self) -> impl Iterator<Item = &Term> {
        std::iter::successors(self.uncons(), |(_, rest)| rest.uncons()).map(|(item, _)| item)
    }

    /// The first item of a list, or the term itself: what a rule acts on.
    #[inline]
    pub fn top(&self) -> &Term {
        self.uncons().map_or(self, |(first, _)| first)
    }

    #[inline]
    pub fn as_map(&self) -> Option<&Map> {
        if let Body::Map(map) = &self.shared.as_ref()?.body { Some(map) } else { None }
    }

    #[inline]
    pub fn as_int(&self) -> Option<i64> {
        match &self.shared {
            None => (self.head() == Head::INTEGER).then(|| self.tag.content().cast_signed().into()),
            Some(shared) => {
                if let Body::Int(value) = shared.body {
                    Some(value)
                } else {
                    None
                }
            }
        }
    }

    #[inline]
    pub fn as_name(&self) -> Option<Symbol> {
        (self.head() == Head::NAME).then(|| Symbol::numbered(self.tag.content()))
    }

    /// How many nodes and leaves it has, with a map as one leaf.
    #[inline]
    pub fn size(&self) -> usize {
        self.shared.as_ref().map_or(1, |shared| shared.size as usize)
    }

    /// Equal for equal terms, and almost surely different for others.
    #[inline]
    pub fn fingerprint(&self) -> u64 {
        self.shared.as_ref().map_or(self.tag.without_place(), |shared| shared.fingerprint)
    }

    /// Whether a map is anywhere inside, so that a search for one can pass over program text.
    #[inline]
    fn holds_map(&self) -> bool {
        self.shared.as_ref().is_some_and(|shared| shared.holds_map)
    }

    /// Whether two terms are equal, if that shows without looking inside them.
    #[inline]
    fn plainly_equals(&self, other: &Term) -> Option<bool> {
        match (&self.shared, &other.shared) {
            (Some(left), Some(right)) if left.fingerprint == right.fingerprint && self.head() == other.head() => {
                Rc::ptr_eq(left, right).then_some(true)
            }
            (None, None) => Some(self.tag.without_place() == other.tag.without_place()),
            _ => Some(false),
        }
    }

    fn equals_inside(&self, other: &Term) -> bool {
        let (mut pending, mut pair) = (smallvec::SmallVec::<[_; 8]>::new(), (self, other));
        loop {
            let is_alike = pair.0.plainly_equals(pair.1).unwrap_or_else(|| match (pair.0.value(), pair.1.value()) {
                (Value::Int(left), Value::Int(right)) => left == right,
                (Value::Float(left), Value::Float(right)) => left.to_bits() == right.to_bits(),
                (Value::Big(left), Value::Big(right)) => left.value() == right.value(),
                (Value::Text(left), Value::Text(right)) => left == right,
                (Value::Map(left), Value::Map(right)) => left == right,
                (Value::Node, Value::Node) => {
                    pending.extend(pair.0.arguments().iter().zip(pair.1.arguments()));
                    true
                }
                _ => false,
            });
            match pending.pop() {
                Some(next) if is_alike => pair = next,
                _ => return is_alike,
            }
        }
    }

    /// This term and those inside it, as far as they are or hold a map; outermost first.
    pub fn parts_with_maps(&self) -> impl Iterator<Item = &Term> {
        let mut pending: Vec<Box<dyn Iterator<Item = &Term>>> = vec![Box::new(std::iter::once(self))];
        std::iter::from_fn(move || {
            loop {
                let Some(part) = pending.last_mut()?.find(|part| part.holds_map()) else {
                    pending.pop();
                    continue;
                };
                pending.push(match part.as_map() {
                    Some(map) if map.holds_maps() => Box::new(map.iter().map(|(_, value)| value)),
                    _ => Box::new(part.arguments().iter()),
                });
                return Some(part);
            }
        })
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

/// Combines two words into one in which every bit depends on all of theirs.
#[inline]
pub fn mix(left: u64, right: u64) -> u64 {
    let product = u128::from(left ^ 0x2d35_8dcc_aa6c_78a5) * u128::from(right ^ 0x8bb8_4b93_962e_acc9);
    product as u64 ^ (product >> 64) as u64
}

fn fingerprint_of(value: &impl std::hash::Hash) -> u64 {
    std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_million_items_compare_and_drop_without_recursion() {
        let list = |last| Term::list((0..1_000_000).chain([last]).map(Term::int).collect());
        assert!(list(0) == list(0));
        assert!(list(0) != list(1));
    }

    #[test]
    fn a_place_is_no_part_of_equality() {
        let placed = Term::cons(Term::int(1).at(Place::numbered(7)), Term::NIL);
        assert_eq!(placed, Term::list(vec![Term::int(1)]));
    }
}
