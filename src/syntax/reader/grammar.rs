//! A set of productions, and which of them can fill which slot.

use std::cell::{Cell, OnceCell};

use rustc_hash::FxHashMap;

use super::production::{Action, Class, Leaning, Opening, Part, Production, Reading, Yields};
use super::vocabulary::{Terminal, Vocabulary};
use crate::syntax::builtin::Builtin;
use crate::syntax::notation::{Piece, Template, tokens};
use crate::syntax::precedence::{Grip, Need};
use crate::syntax::signature::Signature;
use crate::syntax::sort::Generation;
use crate::term::{Head, HeadSet};

/// The cost of a metavariable that stands for more terms than its place can hold.
const LOOSE: u8 = 100;
const UNKNOWN: u8 = u8::MAX;
const UNFIT: u8 = u8::MAX - 1;

pub struct Grammar<'s> {
    pub(super) signature: &'s Signature,
    pub(super) reading: Reading,
    pub(super) vocabulary: Vocabulary,
    pub(super) productions: Vec<Production>,
    pub(super) classes: Vec<Class>,
    pub(super) slots: Vec<Opening>,
    /// By class, the production that a reading of it starts from.
    pub(super) roots: FxHashMap<Class, usize>,
    class_numbers: FxHashMap<Class, usize>,
    slot_numbers: FxHashMap<Opening, usize>,
    /// By class and then by production, worked out as it is asked for.
    fits: OnceCell<Vec<OnceCell<Vec<Cell<u8>>>>>,
}

/// A piece of a production that is being written.
#[derive(Clone)]
pub enum Element<'t> {
    Tokens(&'t str),
    Terminal(Terminal),
    /// With the index of its argument.
    Slot(Class, Need, usize),
}

impl Element<'_> {
    pub fn inner(class: Class, argument: usize) -> Self {
        Element::Slot(class, Need::NOTHING, argument)
    }

    /// `slot` gives what each of the template's slots takes.
    pub fn of<'t>(template: &'t Template, slot: impl Fn(usize) -> Element<'t>) -> Vec<Element<'t>> {
        template
            .pieces()
            .map(|piece| match piece {
                Piece::Token(token) => Element::Tokens(token),
                Piece::Slot(index) => slot(index),
            })
            .collect()
    }
}

impl<'s> Grammar<'s> {
    pub(super) fn empty(signature: &'s Signature, reading: Reading) -> Self {
        Grammar {
            signature,
            reading,
            vocabulary: Vocabulary::default(),
            productions: Vec::new(),
            classes: Vec::new(),
            slots: Vec::new(),
            roots: FxHashMap::default(),
            class_numbers: FxHashMap::default(),
            slot_numbers: FxHashMap::default(),
            fits: OnceCell::new(),
        }
    }

    pub(super) fn knows(&self, generation: Generation) -> bool {
        !matches!(self.reading, Reading::Rules(own) if own < generation)
    }

    /// Adds something that is no term. It is read as a [`PHRASE`](crate::syntax::marker::PHRASE) with this number and
    /// these arguments, of which those that it has no slot for are absent.
    pub fn phrase(&mut self, class: Class, number: usize, arity: usize, pieces: &[Element<'_>]) -> &mut Production {
        self.root(class);
        let production = self.add(Yields::Only(class), Action::Phrase(number), pieces);
        production.arity = arity;
        production
    }

    pub(super) fn root(&mut self, class: Class) {
        if !self.roots.contains_key(&class) {
            self.roots.insert(class, self.productions.len());
            self.add(Yields::Nothing, Action::Pass, &[Element::inner(class, 0)]);
        }
    }

    pub(super) fn add(&mut self, yields: Yields, action: Action, pieces: &[Element<'_>]) -> &mut Production {
        let (mut parts, mut arity) = (Vec::new(), 0);
        for piece in pieces {
            match piece {
                Element::Tokens(text) => {
                    parts.extend(tokens(text).map(|token| {
                        Part::Token(self.vocabulary.add(Terminal::Token(token.to_owned()), self.signature))
                    }));
                }
                Element::Terminal(terminal) => {
                    parts.push(Part::Token(self.vocabulary.add(terminal.clone(), self.signature)))
                }
                Element::Slot(class, need, argument) => {
                    let may_be_empty = !matches!(action, Action::Join | Action::Group) && self.may_be_empty(*class);
                    parts.push(Part::Slot(self.slot(*class, *need, may_be_empty), *argument));
                    arity = arity.max(argument + 1);
                }
            }
        }
        self.fits.take();
        self.productions.push(Production {
            parts,
            arity,
            yields,
            grip: Grip::ATOM,
            action,
            cost: 0,
            leaning: Leaning::None,
        });
        let last = self.productions.len() - 1;
        &mut self.productions[last]
    }

    fn may_be_empty(&self, class: Class) -> bool {
        let Class::Sort(sort) = class else { return false };
        let mut lists =
            self.signature.sort(sort).included.iter().filter_map(|inner| self.signature.sort(*inner).sequence());
        lists.any(|list| list.empty.trim().is_empty())
    }

    fn slot(&mut self, class: Class, need: Need, may_be_empty: bool) -> usize {
        let class = *self.class_numbers.entry(class).or_insert_with(|| {
            self.classes.push(class);
            self.classes.len() - 1
        });
        let slot = Opening { class, need, may_be_empty };
        *self.slot_numbers.entry(slot).or_insert_with(|| {
            self.slots.push(slot);
            self.slots.len() - 1
        })
    }

    /// What it costs for a production to fill a slot of a class. None if it cannot.
    #[inline(always)]
    pub(super) fn fit(&self, class: usize, production: usize) -> Option<u8> {
        self.fit_among(self.fits_of(class), class, production)
    }

    /// The productions, among some, that can fill a slot of a class.
    pub(super) fn fitting(&self, class: usize, productions: &[u32]) -> Vec<u32> {
        let known = self.fits_of(class);
        productions.iter().copied().filter(|id| self.fit_among(known, class, *id as usize).is_some()).collect()
    }

    #[inline(always)]
    fn fits_of(&self, class: usize) -> &[Cell<u8>] {
        let by_class = self.fits.get_or_init(|| self.classes.iter().map(|_| OnceCell::new()).collect());
        by_class[class].get_or_init(|| vec![Cell::new(UNKNOWN); self.productions.len()])
    }

    #[inline(always)]
    fn fit_among(&self, known: &[Cell<u8>], class: usize, production: usize) -> Option<u8> {
        if known[production].get() == UNKNOWN {
            known[production]
                .set(self.work_out_fit(self.classes[class], self.productions[production].yields).unwrap_or(UNFIT));
        }
        Some(known[production].get()).filter(|cost| *cost != UNFIT)
    }

    #[cold]
    fn work_out_fit(&self, class: Class, yields: Yields) -> Option<u8> {
        let (signature, when) = (self.signature, |holds: bool| holds.then_some(0));
        let loosely = |is_within: bool, meets: bool| {
            when(is_within).or((meets && self.reading.has_metavariables()).then_some(LOOSE))
        };
        let heads = match (class, yields) {
            (_, Yields::Nothing) => return None,
            (_, Yields::Only(own)) => {
                return when(own == class || matches!(own, Class::Sort(_)) && own.sort() == class.sort());
            }
            (Class::Exactly(wanted), _) => return when(matches!(yields, Yields::Sort(sort) if sort == wanted)),
            (Class::Operation, _) => return when(matches!(yields, Yields::Operation(_))),
            (Class::Operator, _) => {
                return when(matches!(yields, Yields::Sort(sort) if signature.is_operator_sort(sort)));
            }
            (Class::Items(_) | Class::Entries(_) | Class::Phrase(_), _) => return None,
            (Class::Item(_), Yields::Single(_) | Yields::Joined(_)) | (Class::Piece(_), Yields::Joined(_)) => {
                return None;
            }
            // A hole stands for one item, and never for a run of them.
            (_, Yields::Anything)
                if self.reading == Reading::Patterns
                    && class.sort().is_some_and(|sort| signature.sort(sort).sequence().is_some()) =>
            {
                return None;
            }
            (Class::Any, _) | (_, Yields::Anything) => return Some(0),
            (_, Yields::Single(list) | Yields::Joined(list) | Yields::List(list)) => {
                return when(class.sort().is_some_and(|wanted| signature.sort(wanted).included.contains(&list)));
            }
            (Class::Sort(wanted) | Class::Item(wanted) | Class::Piece(wanted), Yields::Sort(sort)) => {
                return loosely(
                    signature.is_subsort(sort, wanted),
                    signature.sort(sort).heads.meets(signature.sort(wanted).heads),
                );
            }
            (Class::Sort(wanted) | Class::Item(wanted) | Class::Piece(wanted), _) => signature.sort(wanted).heads,
            (Class::Number, _) => HeadSet::of(&[Head::INTEGER, Head::FLOAT, Head::DOUBLE]),
            (Class::Truth, _) => HeadSet::of(&[Head::TRUE, Head::FALSE]),
            (Class::Text, _) => HeadSet::of(&[Head::STRING]),
            (Class::Map, _) => HeadSet::of(&[Head::MAP, Head::ARRAY]),
        };
        match yields {
            Yields::Head(head) => when(heads.contains(head)),
            Yields::Operation(Builtin::Fresh | Builtin::Next) => {
                when(heads.meets(HeadSet::of(&[Head::INTEGER, Head::LOCATION])))
            }
            Yields::Operation(Builtin::Infix | Builtin::Prefix) => when(heads.meets(HeadSet::of(&[
                Head::INTEGER,
                Head::FLOAT,
                Head::DOUBLE,
                Head::TRUE,
                Head::FALSE,
                Head::STRING,
            ]))),
            Yields::Operation(builtin) => when(heads.meets(builtin.results())),
            Yields::Sort(sort) => {
                loosely(signature.sort(sort).heads.is_within(heads), signature.sort(sort).heads.meets(heads))
            }
            _ => None,
        }
    }
}
