//! Writes lists and maps, each as its sort says.

use super::style::Ink;
use super::writer::{Position, Writer};
use crate::limits::deep;
use crate::syntax::marker;
use crate::syntax::sort::{SequenceKind, Shape, Sort, SortId};
use crate::term::{Head, Key, Map, Term};

impl<'a> Writer<'a> {
    /// Among the sorts that a position includes, the one whose notation a list or a map is written in.
    fn own_sort(&self, term: &Term, position: Option<SortId>) -> Option<&'a Sort> {
        let signature = self.signature;
        let head = if term.head() == Head::MAP { Head::MAP } else { Head::CONS };
        let is_kind = |id: &&SortId| {
            !matches!(signature.sort(**id).shape, Shape::Plain) && signature.sort(**id).heads.contains(head)
        };
        let mut kinds = signature.sort(position?).included.iter().filter(is_kind);
        let first = kinds.next()?;
        let fitting = kinds.find(|id| !signature.is_member(term, *first) && signature.is_member(term, **id));
        Some(signature.sort(*fitting.unwrap_or(first)))
    }

    /// The sort of a map: that of its position, or else the only one that could have its first entry.
    pub(super) fn map_sort(&self, term: &Term, position: Option<SortId>) -> Option<&'a Sort> {
        let signature = self.signature;
        let could_be = |part: &Term, sort: SortId| {
            matches!(part.head(), marker::META | marker::FOLD) || signature.sort(sort).heads.contains(part.head())
        };
        let by_entry = || {
            let whole = term.as_map().and_then(|map| map.iter().next()).map(|(key, value)| (key.term(), value));
            let first = whole.or_else(|| Some((term.arguments().first()?.clone(), term.arguments().get(1)?)));
            let mut fitting = signature.sorts().map(|(_, sort)| sort).filter(|sort| match (&sort.shape, &first) {
                (Shape::Map { key, value, .. }, Some(first)) => could_be(&first.0, *key) && could_be(first.1, *value),
                (shape, _) => matches!(shape, Shape::Map { .. }),
            });
            fitting.next().filter(|_| fitting.next().is_none())
        };
        (term.head() == Head::MAP).then(|| self.own_sort(term, position).or_else(by_entry))?
    }

    /// Whether a term is a map with no brackets of its own.
    pub(super) fn is_bare_map(&self, term: &Term, position: Option<SortId>) -> bool {
        self.map_sort(term, position).is_some_and(|sort| sort.map_brackets().0.is_empty())
    }

    /// What is left of a map that is folded has keys and values by turns.
    pub(super) fn map(&mut self, term: &Term, position: Option<SortId>) {
        let folded = term.arguments().chunks(2).map(|entry| (entry[0].clone(), &entry[1]));
        let entries =
            term.as_map().into_iter().flat_map(Map::iter).map(|(key, value)| (key.term(), value)).chain(folded);
        let (is_array, sort) = (term.head() == Head::ARRAY, self.map_sort(term, position));
        let (sorts, notation) = match sort.map(|sort| &sort.shape) {
            Some(Shape::Map { key, value, notation }) => ([Some(*key), Some(*value)], notation.as_deref()),
            _ => ([None; 2], None),
        };
        let (open, close) = if is_array { ("[", "]") } else { sort.map_or(("{", "}"), Sort::map_brackets) };
        let mut entries = entries.enumerate().peekable();
        let empty = notation.and_then(|notation| notation.empty.as_deref()).or(open.is_empty().then_some("∅"));
        if let Some(empty) = empty.filter(|_| entries.peek().is_none()) {
            return self.put(empty, Ink::Symbol);
        }
        let width = self.width.take();
        self.put(open, Ink::Symbol);
        for (index, (key, value)) in entries {
            self.put(if index == 0 { "" } else { notation.map_or(", ", |notation| &notation.separator) }, Ink::Symbol);
            // A map from names to themselves is a set.
            let is_member = sorts[0].is_some() && sorts[0] == sorts[1] && key.as_name().is_some() && key == *value;
            let is_bracketed = notation
                .is_some_and(|notation| self.signature.item_needs_brackets(value, &format!(" {}", notation.separator)));
            let position =
                |slot: usize| Position { is_bracketed: is_bracketed && slot == 1, ..Position::of(sorts[slot]) };
            match notation {
                _ if is_array || is_member || Key::of(&key).is_none() => self.term(value, position(1)),
                Some(notation) => self.fill(&notation.entry, &[key, value.clone()], position),
                None => {
                    self.term(&key, position(0));
                    self.put(" ↦ ", Ink::Symbol);
                    self.item(value, sorts[1], ", ");
                }
            }
        }
        self.put(close, Ink::Symbol);
        self.width = width;
    }

    pub(super) fn list(&mut self, list: &Term, position: Option<SortId>) {
        let notation = self.own_sort(list, position).and_then(Sort::sequence);
        // Where an item could stand as well as a list, a list of one has to say that it is a list.
        let is_item_too =
            |item: &Term| position.is_some_and(|sort| self.signature.sort(sort).heads.contains(item.head()));
        if list.uncons().is_some_and(|(item, rest)| rest.head() == Head::NIL && is_item_too(item)) {
            return self.in_square_brackets(list, position);
        }
        match notation {
            Some(notation) if list.head() == Head::NIL => self.put(&notation.empty, Ink::Keyword),
            None if list.head() == Head::NIL => self.put("[]", Ink::Keyword),
            _ => self.items(list, position, notation.map_or(", ", |notation| &notation.separator)),
        }
    }

    pub(super) fn in_square_brackets(&mut self, list: &Term, position: Option<SortId>) {
        if !matches!(list.head(), Head::CONS | Head::NIL) {
            return self.term(list, Position::of(position));
        }
        self.put("[", Ink::Symbol);
        self.items(list, position, ", ");
        self.put("]", Ink::Symbol);
    }

    fn items(&mut self, list: &Term, position: Option<SortId>, separator: &str) {
        let notation = self.own_sort(list, position).and_then(Sort::sequence);
        let mut items: Vec<(&Term, Option<SortId>)> = Vec::new();
        let mut rest = list;
        while let Some((item, after)) = rest.uncons() {
            items.push((item, notation.map(|notation| notation.item)));
            rest = after;
        }
        items.extend((rest.head() != Head::NIL).then_some((rest, position)));
        if notation.is_some_and(|notation| notation.kind == SequenceKind::Log) {
            items.reverse();
        }
        for (index, (item, sort)) in items.into_iter().enumerate() {
            self.put(if index > 0 { separator } else { "" }, Ink::Symbol);
            match item.head() {
                Head::CONS | Head::NIL if sort.is_some() => deep(|| self.in_square_brackets(item, sort)),
                _ => self.item(item, sort, separator),
            }
        }
    }

    fn item(&mut self, item: &Term, sort: Option<SortId>, separator: &str) {
        let is_bare_map = self.is_bare_map(item, sort);
        let is_bracketed =
            item.head() != marker::COMPUTED && (is_bare_map || self.signature.item_needs_brackets(item, separator));
        self.term(item, Position { is_bracketed, ..Position::of(sort) });
    }
}
