//! Terms as keys, and the maps inside a term.

use super::map::Held as _;

use super::head::Head;
use super::key::Key;
use super::node::Term;
use crate::limits::deep;

impl Key {
    #[inline]
    pub fn of(term: &Term) -> Option<Key> {
        match term.head() {
            Head::NAME => term.as_name().map(Key::Name),
            Head::LOCATION => term.as_int().map(Key::Location),
            _ => term.as_int().map(Key::Int),
        }
    }

    #[inline]
    pub fn term(self) -> Term {
        match self {
            Key::Int(value) => Term::int(value),
            Key::Location(number) => Term::location(number),
            Key::Name(symbol) => Term::name(symbol),
        }
    }
}

impl Term {
    /// The same term, with `input` in place of the input that is awaited.
    pub fn supplied(&self, input: &Term) -> Term {
        if self.head() == Head::AWAITED {
            return input.clone();
        }
        deep(|| match self.as_map() {
            Some(map) if map.holds_maps() => {
                let holders = map.iter().filter(|(_, value)| value.holds_map());
                let supplied = holders.fold(map.clone(), |map, (key, value)| map.with(key, value.supplied(input)));
                Term::map(supplied).at(self.place())
            }
            None if self.holds_map() => self.rebuilt(self.arguments().iter().map(|part| part.supplied(input))),
            _ => self.clone(),
        })
    }

    /// Whether it is a list whose end is still to come.
    pub fn is_awaited(&self) -> bool {
        let tails = std::iter::successors(Some(self), |list| Some(list.uncons()?.1));
        tails.take_while(|tail| tail.holds_map()).any(|tail| tail.head() == Head::AWAITED)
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
