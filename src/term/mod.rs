//! Terms: immutable, shared, and the one kind of data that rules work on.
//!
//! Every term knows its place in the source, which is no part of its equality, and a fingerprint
//! that is worked out as it is built. Nothing here recurses on the depth of a term.

mod head;
mod map;
mod node;
mod number;
mod symbol;

use std::rc::Rc;

pub use head::{Head, HeadSet, Place, Tag};
pub use map::{Key, Map};
pub use node::Arguments;
use node::Node;
use number::BigInteger;
pub use symbol::Symbol;

#[derive(Clone, Debug)]
pub enum Term {
    /// A constructor without arguments.
    Atom(Tag),
    Int(Tag, i64),
    Float(Tag, f64),
    Name(Tag, Symbol),
    /// An integer that does not fit [`Term::Int`].
    Big(Tag, Rc<BigInteger>),
    Text(Tag, Rc<Characters>),
    /// A map, or an array as a map from its indices.
    Map(Tag, Map),
    Node(Tag, Rc<Node>),
}

/// The contents of a string.
#[derive(Debug)]
pub struct Characters {
    fingerprint: u64,
    pub text: String,
}

impl Term {
    pub const NIL: Term = Term::Atom(Tag::new(Head::NIL, Place::NOWHERE));

    pub const FOLD: Term = Term::Atom(Tag::new(Head::FOLD, Place::NOWHERE));

    pub fn atom(head: Head, place: Place) -> Term {
        Term::Atom(Tag::new(head, place))
    }

    #[inline]
    pub fn node(head: Head, place: Place, arguments: Arguments) -> Term {
        if arguments.is_empty() {
            return Term::atom(head, place);
        }
        Term::Node(Tag::new(head, place), Rc::new(Node::new(head, arguments)))
    }

    pub fn int(value: i64) -> Term {
        Term::Int(Tag::unplaced(Head::INTEGER), value)
    }

    pub fn float(value: f64) -> Term {
        Term::Float(Tag::unplaced(Head::FLOAT), value)
    }

    pub fn double(value: f64) -> Term {
        Term::Float(Tag::unplaced(Head::DOUBLE), value)
    }

    pub fn boolean(value: bool) -> Term {
        Term::atom(if value { Head::TRUE } else { Head::FALSE }, Place::NOWHERE)
    }

    pub fn name(symbol: Symbol) -> Term {
        Term::Name(Tag::unplaced(Head::NAME), symbol)
    }

    pub fn meta(name: &str) -> Term {
        Term::Name(Tag::unplaced(Head::META), Symbol::new(name))
    }

    /// A node that comes from nowhere in the source.
    pub fn made(head: Head, arguments: impl IntoIterator<Item = Term>) -> Term {
        Term::node(head, Place::NOWHERE, arguments.into_iter().collect())
    }

    pub fn text(text: String) -> Term {
        let fingerprint = fingerprint_of(&text);
        Term::Text(Tag::unplaced(Head::STRING), Rc::new(Characters { fingerprint, text }))
    }

    pub fn map(map: Map) -> Term {
        Term::Map(Tag::unplaced(Head::MAP), map)
    }

    pub fn array(cells: impl IntoIterator<Item = Term>) -> Term {
        Term::Map(Tag::unplaced(Head::ARRAY), (0..).map(Key::Int).zip(cells).collect())
    }

    pub fn cons(first: Term, rest: Term) -> Term {
        Term::made(Head::CONS, [first, rest])
    }

    /// The list of `items`, followed by the list `rest`.
    pub fn prepend(items: Vec<Term>, rest: Term) -> Term {
        items.into_iter().rev().fold(rest, |rest, item| Term::cons(item, rest))
    }

    pub fn list(items: Vec<Term>) -> Term {
        Term::prepend(items, Term::NIL)
    }

    #[inline]
    fn tag(&self) -> Tag {
        use Term::*;
        let (Atom(tag)
        | Int(tag, _)
        | Float(tag, _)
        | Name(tag, _)
        | Big(tag, _)
        | Text(tag, _)
        | Map(tag, _)
        | Node(tag, _)) = self;
        *tag
    }

    #[inline]
    pub fn head(&self) -> Head {
        self.tag().head()
    }

    #[inline]
    pub fn place(&self) -> Place {
        self.tag().place()
    }

    /// The same term, said to come from `place`.
    #[inline]
    pub fn at(mut self, place: Place) -> Term {
        use Term::*;
        let (Atom(tag)
        | Int(tag, _)
        | Float(tag, _)
        | Name(tag, _)
        | Big(tag, _)
        | Text(tag, _)
        | Map(tag, _)
        | Node(tag, _)) = &mut self;
        *tag = Tag::new(tag.head(), place);
        self
    }

    #[inline]
    pub fn arguments(&self) -> &[Term] {
        match self {
            Term::Node(_, node) => node.arguments(),
            _ => &[],
        }
    }

    /// The first item of a list and the rest.
    #[inline]
    pub fn uncons(&self) -> Option<(&Term, &Term)> {
        match self.arguments() {
            [first, rest] if self.head() == Head::CONS => Some((first, rest)),
            _ => None,
        }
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

    pub fn as_map(&self) -> Option<&Map> {
        match self {
            Term::Map(_, map) => Some(map),
            _ => None,
        }
    }

    pub fn as_int(&self) -> Option<i64> {
        match self {
            Term::Int(_, value) => Some(*value),
            _ => None,
        }
    }

    pub fn as_name(&self) -> Option<Symbol> {
        match self {
            Term::Name(_, name) => Some(*name),
            _ => None,
        }
    }

    /// How many nodes and leaves it has, with a map as one leaf.
    pub fn size(&self) -> usize {
        match self {
            Term::Node(_, node) => node.size(),
            _ => 1,
        }
    }

    /// Equal for equal terms, and almost surely different for others.
    #[inline]
    pub fn fingerprint(&self) -> u64 {
        let content = match self {
            Term::Node(_, node) => return node.fingerprint(),
            Term::Atom(_) => 0,
            Term::Int(_, value) => *value as u64,
            Term::Float(_, value) => value.to_bits(),
            Term::Name(_, symbol) => symbol.fingerprint(),
            Term::Big(_, big) => big.fingerprint(),
            Term::Text(_, characters) => characters.fingerprint,
            Term::Map(_, map) => map.fingerprint(),
        };
        mix(self.head().index() as u64, content)
    }

    /// Whether a map is anywhere inside, so that a search for one can pass over program text.
    #[inline]
    fn holds_map(&self) -> bool {
        match self {
            Term::Node(_, node) => node.holds_map(),
            _ => self.head() == Head::MAP,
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
                pending.push(match part {
                    Term::Map(_, map) if map.holds_maps() => Box::new(map.iter().map(|(_, value)| value)),
                    _ => Box::new(part.arguments().iter()),
                });
                return Some(part);
            }
        })
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        let mut pending: Vec<(&Term, &Term)> = Vec::new();
        let mut pair = (self, other);
        loop {
            let alike = pair.0.head() == pair.1.head()
                && match pair {
                    (Term::Atom(_), Term::Atom(_)) => true,
                    (Term::Int(_, left), Term::Int(_, right)) => left == right,
                    (Term::Float(_, left), Term::Float(_, right)) => left.to_bits() == right.to_bits(),
                    (Term::Name(_, left), Term::Name(_, right)) => left == right,
                    (Term::Big(_, left), Term::Big(_, right)) => left.value() == right.value(),
                    (Term::Text(_, left), Term::Text(_, right)) => left.text == right.text,
                    (Term::Map(_, left), Term::Map(_, right)) => left == right,
                    (Term::Node(_, left), Term::Node(_, right)) => {
                        if !Rc::ptr_eq(left, right) && left.fingerprint() == right.fingerprint() {
                            pending.extend(left.arguments().iter().zip(right.arguments()));
                        }
                        left.fingerprint() == right.fingerprint()
                    }
                    _ => false,
                };
            match pending.pop() {
                Some(next) if alike => pair = next,
                _ => return alike,
            }
        }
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
