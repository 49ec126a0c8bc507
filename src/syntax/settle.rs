//! Works out what follows from a signature's declarations: the heads of each sort, and what its printer must avoid.

use std::cell::OnceCell;

use super::constructor::{Constructor, Parameter, Purpose};
use super::notation::{Piece, Template, tokens};
use super::signature::Signature;
use super::sort::{Pattern, Sort, SortId};
use crate::term::{Head, HeadSet};

/// The bits that sorts of name share. The last is for a place where no name belongs.
const NAMESPACES: usize = 31;

impl Signature {
    /// Makes integers of the locations, unless some sort has both and so needs to tell them apart.
    pub fn convert_locations(&mut self) {
        let both = HeadSet::of(&[Head::INTEGER, Head::LOCATION]);
        let is_mixed = |sort: &Sort| both.is_within(sort.heads);
        self.converts_locations = !self.sorts.iter().any(is_mixed);
        self.settle();
    }

    pub(super) fn settle(&mut self) {
        for sort in self.sorts.iter_mut().filter(|sort| self.converts_locations && sort.own.contains(Head::LOCATION)) {
            sort.own = sort.own.without(HeadSet::of(&[Head::LOCATION])).union(HeadSet::of(&[Head::INTEGER]));
        }
        let of_names: Vec<SortId> =
            self.sorts().filter(|(_, sort)| sort.own.contains(Head::NAME)).map(|(id, _)| id).collect();
        for index in 0..self.sorts.len() {
            let included = self.closure(SortId(index));
            let bits = of_names
                .iter()
                .enumerate()
                .filter(|(_, id)| included.contains(id))
                .map(|(number, _)| 1 << (number % NAMESPACES));
            let sort = &mut self.sorts[index];
            (sort.namespaces, sort.question) = (bits.fold(0, |all, bit| all | bit), OnceCell::new());
            (sort.included, sort.heads, sort.partial) = (included, HeadSet::default(), HeadSet::default());
        }
        // Each round settles one more level of inclusion.
        for _ in 0..=self.sorts.len() {
            let mut is_settled = true;
            for index in 0..self.sorts.len() {
                let (heads, partial) = self.heads_of(&self.sorts[index]);
                let sort = &mut self.sorts[index];
                is_settled &= (sort.heads, sort.partial) == (heads, partial);
                (sort.heads, sort.partial, sort.is_of_names) = (heads, partial, heads == HeadSet::of(&[Head::NAME]));
            }
            if is_settled {
                break;
            }
        }
        let of_operators: Vec<bool> = self.sorts().map(|(id, _)| self.is_operator_sort(id)).collect();
        for constructor in self.constructors.iter_mut().filter(|constructor| constructor.parameters.len() > 1) {
            let is_operator = |parameter: &Parameter| parameter.sort.is_some_and(|sort| of_operators[sort.0]);
            constructor.operator = constructor.parameters.iter().position(is_operator);
        }
    }

    fn closure(&self, sort: SortId) -> Vec<SortId> {
        let (mut all, mut next) = (vec![sort], 0);
        while let Some(known) = all.get(next).copied() {
            for inner in &self.sort(known).includes {
                if !all.contains(inner) {
                    all.push(*inner);
                }
            }
            next += 1;
        }
        all
    }

    /// All the heads of a sort, and those for which it has only some of the terms.
    fn heads_of(&self, sort: &Sort) -> (HeadSet, HeadSet) {
        let parent = sort.within.filter(|_| sort.is_unread || sort.is_context);
        let (mut heads, mut whole) = (sort.own, sort.own);
        for inner in sort.includes.iter().chain(&parent).map(|inner| self.sort(*inner)) {
            (heads, whole) = (heads.union(inner.heads), whole.union(inner.heads.without(inner.partial)));
        }
        for pattern in &sort.patterns {
            match pattern {
                Pattern::Node(head, parts) if parts.iter().all(|part| matches!(part, Pattern::Any)) => {
                    whole.insert(*head)
                }
                Pattern::Node(head, _) => heads.insert(*head),
                Pattern::Value(value) => heads.insert(value.head()),
                Pattern::List(_) => heads = heads.union(HeadSet::of(&[Head::CONS, Head::NIL])),
                _ => {}
            }
        }
        heads = heads.union(whole);
        for other in sort.except.iter().map(|other| self.sort(*other)) {
            (heads, whole) = (heads.without(other.heads.without(other.partial)), whole.without(other.heads));
        }
        (heads, heads.without(whole))
    }

    /// Notes what would be misread if it were printed without care. It is called when all has been declared.
    pub fn note_hazards(&mut self) {
        let (sorts, forms) = self.reach();
        let is_read =
            |constructor: &Constructor| constructor.is_form() || matches!(constructor.purpose, Purpose::Sugar(_));
        let pieces: Vec<Vec<Piece<'_>>> = self
            .constructors
            .iter()
            .map(|form| if is_read(form) { form.template.pieces().collect() } else { Vec::new() })
            .collect();
        let (mut continuing, mut run_words, mut reserved) = (Vec::new(), Vec::new(), Vec::new());
        for ((head, constructor), pieces) in self.constructors().zip(&pieces) {
            match pieces[..] {
                [Piece::Slot(_), Piece::Token(token), _, ..] => continuing.push(token.to_owned()),
                [Piece::Token(token)] if constructor.means.is_some_and(|means| means.arity() == 2) => {
                    continuing.push(token.to_owned())
                }
                _ => {}
            }
            let alone = constructor.alone.iter().flat_map(Template::pieces);
            let words = pieces
                .iter()
                .copied()
                .chain(alone)
                .filter_map(|piece| if let Piece::Token(token) = piece { Some(token) } else { None });
            let list = if forms.contains(head) { &mut reserved } else { &mut run_words };
            list.extend(words.map(|word| (word.to_owned(), pieces.len() == 1)));
        }
        for (id, sort) in self.sorts() {
            let list = if sorts.contains(&id) { &mut reserved } else { &mut run_words };
            list.extend(
                sort.sequence()
                    .into_iter()
                    .flat_map(|sequence| tokens(&sequence.empty))
                    .map(|word| (word.to_owned(), true)),
            );
        }
        let is_extended = |short: &Vec<Piece<'_>>| {
            let goes_on = |(long, form): (&Vec<Piece<'_>>, &Constructor)| {
                form.is_form() && long.len() > short.len() && long.starts_with(short)
            };
            matches!(short[..], [Piece::Token(_), .., Piece::Slot(_)])
                && pieces.iter().zip(&self.constructors).any(goes_on)
        };
        let extensible: Vec<bool> = pieces.iter().map(is_extended).collect();
        self.constructors.iter_mut().zip(extensible).for_each(|(constructor, is)| constructor.is_extensible = is);
        self.continuing = continuing.into_iter().collect();
        self.run_words.clear();
        // A front end may let a program use one of its own keywords as a name, so those count too.
        for (word, is_alone) in run_words.into_iter().chain(reserved.into_iter().map(|(word, _)| (word, false))) {
            *self.run_words.entry(word).or_insert(true) &= is_alone;
        }
    }
}
