//! Terms as keys, and the maps inside a term.

use super::map::Held as _;

use super::key::Key;
use super::node::Term;

impl Key {
    #[inline]
    pub fn of(term: &Term) -> Option<Key> {
        term.as_name().map(Key::Name).or_else(|| term.as_int().map(Key::Int))
    }

    #[inline]
    pub fn term(self) -> Term {
        match self {
            Key::Int(value) => Term::int(value),
            Key::Name(symbol) => Term::name(symbol),
        }
    }
}

impl Term {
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
