//! A term, and the part of it that is on the heap and shared by its copies.

use std::cell::OnceCell;
use std::rc::Rc;

use super::big::BigInteger;
use super::facts::Facts;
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
    /// An integer, or the number of a location.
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
    pub const ABSENT: Term = Term::atom(Head::ABSENT, Place::NOWHERE);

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
        Term::number(Head::INTEGER, value)
    }

    #[inline]
    pub fn location(number: i64) -> Term {
        Term::number(Head::LOCATION, number)
    }

    #[inline]
    fn number(head: Head, value: i64) -> Term {
        if Tag::SMALL.contains(&value) {
            Term::small(head, value as u32)
        } else {
            Term::leaf(head, value.cast_unsigned(), Body::Int(value))
        }
    }

    /// The input that is still to come.
    pub fn awaited() -> Term {
        Term::leaf(Head::AWAITED, 0, Body::Atom)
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
            (None, Head::INTEGER | Head::LOCATION) => Value::Int(self.tag.signed_content()),
            (Some(Body::Atom), _) => Value::Atom,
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

    /// An argument of a node, which the caller knows to have one at this index.
    #[inline]
    pub fn argument(&self, index: usize) -> &Term {
        match self.shared.as_deref().map(|shared| &shared.body) {
            Some(Body::Few(_, terms)) if index < FEW => &terms[index],
            _ => self.one_of_many(index),
        }
    }

    #[cold]
    #[inline(never)]
    fn one_of_many(&self, index: usize) -> &Term {
        &self.arguments()[index]
    }

    /// The same constructor at the same place, over other arguments.
    pub fn rebuilt(&self, arguments: impl IntoIterator<Item = Term>) -> Term {
        Term::node(self.head(), self.place(), arguments)
    }

    /// The same node, with another term for one argument.
    #[inline(always)]
    pub fn with_argument(&self, index: usize, argument: Term) -> Term {
        match (self.arguments(), index) {
            ([_, second], 0) => Term::short_node(self.head(), self.place(), [argument, second.clone()]),
            ([first, _], _) => Term::short_node(self.head(), self.place(), [first.clone(), argument]),
            (arguments, _) => {
                self.rebuilt((0..).zip(arguments).map(|(at, old)| if at == index { &argument } else { old }).cloned())
            }
        }
    }

    /// The same node, known by a name. Its copies keep that, and it is no part of equality.
    pub fn known_as(self, name: Option<Symbol>) -> Term {
        if self.arguments().is_empty() {
            return self;
        }
        Term { tag: Tag::new(self.head(), self.place(), name.map_or(0, Symbol::number)), ..self }
    }

    pub fn alias(&self) -> Option<Symbol> {
        self.shared.as_ref().and(Symbol::numbered(self.tag.content()))
    }

    /// What has been worked out about it. An atom, a name or a small number has no room for that.
    #[inline]
    pub fn facts(&self) -> Option<&Facts> {
        Some(self.shared.as_ref()?.facts.get_or_init(Box::default))
    }

    /// The first item of a list and the rest.
    #[inline]
    pub fn uncons(&self) -> Option<(&Term, &Term)> {
        if self.head() == Head::CONS { self.first_two() } else { None }
    }

    /// For a node that is known to have two arguments, this is quicker than [`Term::arguments`].
    #[inline]
    fn first_two(&self) -> Option<(&Term, &Term)> {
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
            None => matches!(self.head(), Head::INTEGER | Head::LOCATION).then(|| self.tag.signed_content()),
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
        self.shared.as_ref().is_some_and(|shared| shared.traits & HOLDS_MAP != 0)
    }
}

#[derive(Debug)]
struct Shared {
    fingerprint: u64,
    size: u32,
    /// A bit for each level of its height, as far as [`IS_HIGH`], and then [`HOLDS_MAP`].
    traits: u32,
    facts: OnceCell<Box<Facts>>,
    body: Body,
}

#[derive(Debug)]
#[repr(u8)]
pub(super) enum Body {
    /// This many arguments, and then padding.
    Few(u8, [Term; FEW]),
    Many(Box<[Term]>),
    Atom,
    Int(i64),
    Big(Box<BigInteger>),
    Float(f64),
    Text(String),
    Map(Map),
}

const FEW: usize = 3;

/// A node that is not this high is dropped by plain recursion, which is faster.
const IS_HIGH: u32 = 1 << 30;
/// The input that is awaited counts as a map, so that it is found as quickly.
const HOLDS_MAP: u32 = 1 << 31;

impl Shared {
    #[inline]
    fn leaf(head: Head, content: u64, body: Body) -> Rc<Shared> {
        Rc::new(Shared {
            fingerprint: mix(head.index() as u64, content),
            size: 1,
            traits: if matches!(head, Head::MAP | Head::AWAITED) { HOLDS_MAP } else { 0 },
            facts: OnceCell::new(),
            body,
        })
    }

    #[inline(always)]
    fn node<A: AsRef<[Term]>>(head: Head, arguments: A, body: impl FnOnce(A) -> Body) -> Rc<Shared> {
        let (mut fingerprint, mut size, mut traits) = (head.index() as u64, 1u64, 0);
        for argument in arguments.as_ref() {
            let summary = argument.shared.as_ref().map(|shared| (shared.fingerprint, shared.size, shared.traits));
            let (own, own_size, own_traits) = summary.unwrap_or((argument.tag.without_place(), 1, 0));
            (fingerprint, size, traits) = (mix(fingerprint, own), size + u64::from(own_size), traits | own_traits);
        }
        let (size, traits) = (size.min(u32::MAX.into()) as u32, traits | traits << 1 & !HOLDS_MAP | 1);
        Rc::new(Shared { fingerprint, size, traits, facts: OnceCell::new(), body: body(arguments) })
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
            arguments.iter_mut().filter_map(|argument| argument.shared.take_if(|shared| shared.traits & IS_HIGH != 0));
        pending.extend(high.filter(|shared| Rc::strong_count(shared) == 1));
        self.traits = 0;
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
        if self.traits & IS_HIGH != 0 {
            self.dismantle();
        }
    }
}
