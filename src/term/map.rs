//! Persistent maps from names or numbers to terms, in the order of their keys.

use std::cell::Cell;
use std::ops::Bound;
use std::rc::Rc;

use rpds::RedBlackTreeMap;

use super::hash::mix;
use super::key::Key;
use crate::limits::deep;

/// What a map asks of its values.
pub trait Held: Clone {
    fn fingerprint(&self) -> u64;

    /// Whether a map is anywhere inside, so that a search for one can pass over program text.
    fn holds_map(&self) -> bool;
}

#[derive(Clone, Debug)]
pub struct MapOf<V>(Rc<Contents<V>>);

impl<V> Default for MapOf<V> {
    fn default() -> Self {
        MapOf(Rc::new(Contents {
            entries: Entries::default(),
            fingerprint: 0,
            nested: 0,
            last_changed: None,
            versions: [new_version(); 2],
        }))
    }
}

#[derive(Debug)]
struct Contents<V> {
    entries: Entries<V>,
    /// The sum of the entries' fingerprints, which one update can adjust.
    fingerprint: u64,
    /// How many values hold a map themselves.
    nested: u32,
    /// Lets a screen find the change in a large map without reading all of it.
    last_changed: Option<Key>,
    /// No other map has this version, and the one that it was made from has the other.
    versions: [u64; 2],
}

#[derive(Debug)]
enum Entries<V> {
    /// Copying a short array beats a tree, and a classroom program has few variables.
    Few(Box<[(Key, V)]>),
    Many(RedBlackTreeMap<Key, V>),
}

const FEW: usize = 12;

impl<V> Default for Entries<V> {
    fn default() -> Self {
        Entries::Few(Box::default())
    }
}

impl<V: Clone> Entries<V> {
    fn with_new(few: &[(Key, V)], key: Key, value: V) -> Self {
        let (before, after) = few.split_at(few.partition_point(|(known, _)| *known < key));
        let all = before.iter().cloned().chain([(key, value)]).chain(after.iter().cloned());
        if few.len() < FEW { Entries::Few(all.collect()) } else { Entries::Many(all.collect()) }
    }
}

impl<V: Held> MapOf<V> {
    pub fn len(&self) -> usize {
        match &self.0.entries {
            Entries::Few(few) => few.len(),
            Entries::Many(many) => many.size(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn get(&self, key: Key) -> Option<&V> {
        match &self.0.entries {
            Entries::Few(few) => few.iter().find(|(known, _)| *known == key).map(|(_, value)| value),
            Entries::Many(many) => get_of_many(many, key),
        }
    }

    #[inline]
    pub fn with(&self, key: Key, value: V) -> Self {
        let (fingerprint, nested) = self.summary_without(key);
        let fingerprint = fingerprint.wrapping_add(entry_fingerprint(key, &value));
        let nested = nested + u32::from(value.holds_map());
        let entries = match &self.0.entries {
            Entries::Many(many) => Entries::Many(many.insert(key, value)),
            Entries::Few(few) => match few.iter().position(|(known, _)| *known == key) {
                Some(index) => {
                    let mut few = few.clone();
                    few[index].1 = value;
                    Entries::Few(few)
                }
                None => Entries::with_new(few, key, value),
            },
        };
        self.changed(key, entries, fingerprint, nested)
    }

    #[inline]
    fn changed(&self, key: Key, entries: Entries<V>, fingerprint: u64, nested: u32) -> Self {
        let versions = [new_version(), self.0.versions[0]];
        MapOf(Rc::new(Contents { entries, fingerprint, nested, last_changed: Some(key), versions }))
    }

    pub fn without(&self, key: Key) -> Self {
        let (fingerprint, nested) = self.summary_without(key);
        let entries = match &self.0.entries {
            Entries::Many(many) => Entries::Many(many.remove(&key)),
            Entries::Few(few) => Entries::Few(few.iter().filter(|(known, _)| *known != key).cloned().collect()),
        };
        self.changed(key, entries, fingerprint, nested)
    }

    #[inline]
    fn summary_without(&self, key: Key) -> (u64, u32) {
        let Contents { fingerprint, nested, .. } = *self.0;
        self.get(key).map_or((fingerprint, nested), |old| {
            (fingerprint.wrapping_sub(entry_fingerprint(key, old)), nested - u32::from(old.holds_map()))
        })
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Key, &V)> {
        self.range(..)
    }

    pub fn range(&self, keys: impl std::ops::RangeBounds<Key> + Clone) -> impl DoubleEndedIterator<Item = (Key, &V)> {
        let (few, many) = match &self.0.entries {
            Entries::Few(few) => (&few[..], None),
            Entries::Many(many) => (&[][..], Some(Box::new(many.range(keys.clone())))),
        };
        let few = few.iter().filter(move |(key, _)| keys.contains(key)).map(|(key, value)| (*key, value));
        few.chain(many.into_iter().flatten().map(|(key, value)| (*key, value)))
    }

    /// The first entry, or the one that follows one of its keys.
    #[inline]
    pub fn after(&self, key: Option<Key>) -> Option<(Key, &V)> {
        match (&self.0.entries, key) {
            (Entries::Few(few), _) => {
                let next = key.map_or(Some(0), |key| Some(few.iter().position(|(known, _)| *known == key)? + 1));
                few.get(next?).map(|(key, value)| (*key, value))
            }
            (Entries::Many(many), None) => many.first().map(|(key, value)| (*key, value)),
            (_, Some(key)) => self.range((Bound::Excluded(key), Bound::Unbounded)).next(),
        }
    }

    /// Where it may differ from `earlier`, if it is that map or was made from it by one change.
    pub(super) fn changes_from(&self, earlier: &Self) -> Option<Option<Key>> {
        let is_same = Rc::ptr_eq(&self.0, &earlier.0);
        (is_same || self.0.versions[1] == earlier.0.versions[0]).then(|| self.0.last_changed.filter(|_| !is_same))
    }

    pub fn last_changed(&self) -> Option<Key> {
        self.0.last_changed
    }

    #[inline]
    pub fn fingerprint(&self) -> u64 {
        self.0.fingerprint
    }

    pub(super) fn holds_maps(&self) -> bool {
        self.0.nested > 0
    }
}

#[inline(never)]
fn get_of_many<V>(many: &RedBlackTreeMap<Key, V>, key: Key) -> Option<&V> {
    many.get(&key)
}

fn new_version() -> u64 {
    thread_local! {
        static VERSIONS: Cell<u64> = const { Cell::new(0) };
    }
    VERSIONS.replace(VERSIONS.get() + 1)
}

fn entry_fingerprint(key: Key, value: &impl Held) -> u64 {
    mix(key.fingerprint(), value.fingerprint())
}

impl<V: Held + PartialEq> PartialEq for MapOf<V> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
            || self.fingerprint() == other.fingerprint() && deep(|| self.iter().eq(other.iter()))
    }
}

impl<V: Held> FromIterator<(Key, V)> for MapOf<V> {
    fn from_iter<I: IntoIterator<Item = (Key, V)>>(entries: I) -> Self {
        entries.into_iter().fold(MapOf::default(), |map, (key, value)| map.with(key, value))
    }
}

impl<V> Drop for Contents<V> {
    fn drop(&mut self) {
        if self.nested > 0 {
            deep(|| drop(std::mem::take(&mut self.entries)));
        }
    }
}
