//! A term, and the part of it that is on the heap and shared by its copies.

use std::rc::Rc;

use super::big::BigInteger;
use super::hash::{fingerprint_of, mix};
use super::head::{Head, Place, Tag};
use super::key::Key;
use super::map::{Held, MapOf};
use super::symbol::Symbol;

pub type Map = MapOf<Term>;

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

    #[inline]
    pub const fn atom(head: Head, place: Place) -> Term {
        Term { tag: Tag::new(head, place, 0), shared: None }
    }

    #[inline]
    fn small(head: Head, content: u32) -> Term {
        Term { tag: Tag::new(head, Place::NOWHERE, content), shared: None }
    }

    #[inline]
    pub(super) fn leaf(head: Head, content: u64, body: Body) -> Term {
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

    /// A name under another head than a name's.
    pub fn word(head: Head, symbol: Symbol) -> Term {
        Term::small(head, symbol.number())
    }

    pub fn text(text: String) -> Term {
        Term::quoted(Head::STRING, text)
    }

    /// Some text under another head than a string's.
    pub fn quoted(head: Head, text: String) -> Term {
        Term::leaf(head, fingerprint_of(&text), Body::Text(text))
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
            (None, _) => Symbol::numbered(self.tag.content()).map_or(Value::Atom, Value::Name),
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
        Symbol::numbered(self.tag.content()).filter(|_| self.head() == Head::NAME)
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

    /// Where its shared part is. Two terms with one address are equal.
    #[inline]
    pub fn address(&self) -> Option<usize> {
        self.shared.as_ref().map(|shared| Rc::as_ptr(shared).addr())
    }
}

impl Held for Term {
    #[inline]
    fn fingerprint(&self) -> u64 {
        Term::fingerprint(self)
    }

    #[inline]
    fn holds_map(&self) -> bool {
        self.shared.as_ref().is_some_and(|shared| shared.holds_map)
    }
}

#[derive(Debug)]
struct Shared {
    fingerprint: u64,
    size: u32,
    height: u32,
    holds_map: bool,
    body: Body,
}

#[derive(Debug)]
#[repr(u8)]
pub(super) enum Body {
    /// This many arguments, and then padding.
    Few(u8, [Term; FEW]),
    Many(Box<[Term]>),
    Int(i64),
    Big(Box<BigInteger>),
    Float(f64),
    Text(String),
    Map(Map),
}

const FEW: usize = 3;

/// A node no higher than this is dropped by plain recursion, which is faster.
const SHALLOW: u32 = 64;

impl Shared {
    #[inline]
    fn leaf(head: Head, content: u64, body: Body) -> Rc<Shared> {
        Rc::new(Shared {
            fingerprint: mix(head.index() as u64, content),
            size: 1,
            height: 0,
            holds_map: head == Head::MAP,
            body,
        })
    }

    #[inline(always)]
    fn node<A: AsRef<[Term]>>(head: Head, arguments: A, body: impl FnOnce(A) -> Body) -> Rc<Shared> {
        let (mut fingerprint, mut size, mut height, mut holds_map) = (head.index() as u64, 1u32, 0, false);
        for argument in arguments.as_ref() {
            fingerprint = mix(fingerprint, argument.fingerprint());
            size = size.saturating_add(argument.size() as u32);
            if let Some(shared) = &argument.shared {
                height = height.max(shared.height);
                holds_map |= shared.holds_map;
            }
        }
        Rc::new(Shared { fingerprint, size, height: height.saturating_add(1), holds_map, body: body(arguments) })
    }

    #[inline]
    fn arguments(&self) -> &[Term] {
        match &self.body {
            Body::Few(count, terms) => &terms[..usize::from(*count).min(FEW)],
            Body::Many(terms) => terms,
            _ => &[],
        }
    }

    /// Moves the arguments that are high themselves to `pending`.
    fn release(&mut self, pending: &mut Vec<Rc<Shared>>) {
        let arguments = match &mut self.body {
            Body::Few(_, terms) => &mut terms[..],
            Body::Many(terms) => terms,
            _ => &mut [],
        };
        let high =
            arguments.iter_mut().filter_map(|argument| argument.shared.take_if(|shared| shared.height > SHALLOW));
        pending.extend(high.filter(|shared| Rc::strong_count(shared) == 1));
        self.height = 0;
    }

    #[cold]
    fn dismantle(&mut self) {
        let mut pending = Vec::new();
        self.release(&mut pending);
        while let Some(shared) = pending.pop() {
            if let Some(mut unshared) = Rc::into_inner(shared) {
                unshared.release(&mut pending);
            }
        }
    }
}

impl Drop for Shared {
    #[inline]
    fn drop(&mut self) {
        if self.height > SHALLOW {
            self.dismantle();
        }
    }
}
