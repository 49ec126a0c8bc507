//! What a term carries besides its contents: its outermost constructor and its place.

use std::num::NonZeroU64;

/// A term's outermost constructor: a built-in kind of value, or one that a rule file declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Head(u16);

impl Head {
    pub const INTEGER: Head = Head(1);
    /// A finite float, which always prints with its point.
    pub const FLOAT: Head = Head(2);
    /// A float that prints as ECMAScript prints it.
    pub const DOUBLE: Head = Head(3);
    pub const NAME: Head = Head(4);
    pub const STRING: Head = Head(5);
    pub const MAP: Head = Head(6);
    pub const ARRAY: Head = Head(7);
    pub const NIL: Head = Head(8);
    pub const CONS: Head = Head(9);
    pub const TRUE: Head = Head(10);
    pub const FALSE: Head = Head(11);
    /// A place in a store. It has a number, but is not one.
    pub const LOCATION: Head = Head(12);
    /// Ends a list of input, in place of the values that are still to come.
    pub const AWAITED: Head = Head(13);
    /// A component that a configuration no longer has.
    pub const ABSENT: Head = Head(14);
    /// How many heads have a fixed meaning.
    pub const VALUES: usize = 15;
    /// How many heads there can be.
    pub const COUNT: usize = 1 << 12;

    pub const fn numbered(index: usize) -> Head {
        assert!(index < Head::COUNT);
        Head(index as u16)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0.into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeadSet([u64; Head::COUNT / 64]);

impl Default for HeadSet {
    fn default() -> Self {
        HeadSet([0; Head::COUNT / 64])
    }
}

impl HeadSet {
    pub const ALL: HeadSet = HeadSet([u64::MAX; Head::COUNT / 64]);

    pub fn of(heads: &[Head]) -> HeadSet {
        let mut set = HeadSet::default();
        for head in heads {
            set.insert(*head);
        }
        set
    }

    pub fn insert(&mut self, head: Head) {
        self.0[head.index() / 64] |= 1 << (head.index() % 64);
    }

    #[inline]
    pub fn contains(&self, head: Head) -> bool {
        self.0[head.index() % Head::COUNT / 64] >> (head.index() % 64) & 1 == 1
    }

    pub fn union(self, other: HeadSet) -> HeadSet {
        HeadSet(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub fn without(self, other: HeadSet) -> HeadSet {
        HeadSet(std::array::from_fn(|word| self.0[word] & !other.0[word]))
    }

    pub fn common(self, other: HeadSet) -> HeadSet {
        HeadSet(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    pub fn is_within(self, other: HeadSet) -> bool {
        self.without(other) == HeadSet::default()
    }

    pub fn meets(self, other: HeadSet) -> bool {
        self.0.iter().zip(other.0).any(|(mine, theirs)| mine & theirs != 0)
    }
}

/// Where a term came from: an index into its program's table of spans.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Place(u32);

impl Place {
    pub const NOWHERE: Place = Place(0);

    /// A term has 24 bits for it, which is four for each byte of the largest file.
    pub fn numbered(index: usize) -> Place {
        if index < (1 << 24) - 1 { Place(index as u32 + 1) } else { Place::NOWHERE }
    }

    pub fn index(self) -> Option<usize> {
        (self.0 as usize).checked_sub(1)
    }
}

/// A head, a place and 28 bits of content in one word. No head is 0, so an optional term is no larger than a term.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tag(NonZeroU64);

impl Tag {
    const PLACE: u64 = 0xff_ffff << 12;
    /// The integers that fit in a tag.
    pub const SMALL: std::ops::Range<i64> = -(1 << 27)..1 << 27;

    #[inline]
    pub const fn new(head: Head, place: Place, content: u32) -> Tag {
        Tag::of((content as u64) << 36 | (place.0 as u64) << 12 | head.0 as u64)
    }

    #[inline]
    const fn of(word: u64) -> Tag {
        Tag(NonZeroU64::new(word).expect("no head is 0"))
    }

    #[inline]
    pub fn head(self) -> Head {
        Head(self.0.get() as u16 % Head::COUNT as u16)
    }

    #[inline]
    pub fn place(self) -> Place {
        Place(((self.0.get() & Tag::PLACE) >> 12) as u32)
    }

    #[inline]
    pub fn content(self) -> u32 {
        (self.0.get() >> 36) as u32
    }

    #[inline]
    pub fn signed_content(self) -> i64 {
        self.0.get().cast_signed() >> 36
    }

    #[inline]
    pub fn at(self, place: Place) -> Tag {
        Tag::of(self.without_place() | u64::from(place.0) << 12)
    }

    #[inline]
    pub fn without_place(self) -> u64 {
        self.0.get() & !Tag::PLACE
    }
}
