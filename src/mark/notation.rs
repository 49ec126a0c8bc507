//! The ways in which people write a view's configurations and judgements.
//!
//! A tuple may have angle brackets, round ones or none, and may leave out the empty components at its end. Each
//! liberty has a cost, so that the reader takes as few as it can.

use rustc_hash::FxHashMap;

use crate::rules::{Judgement, JudgementId, Role, View};
use crate::syntax::reader::{Class, Element, Grammar, Reading};
use crate::syntax::{Piece, SortId, Template, marker, plain_symbol};
use crate::term::{Head, Map, Term};

pub const CONFIGURATION: Class = Class::Phrase(0);
pub const JUDGEMENT: Class = Class::Phrase(1);
/// The program's definitions, or the letter that stands for them.
const DEFINITIONS: Class = Class::Phrase(2);
const FIRST_TUPLE: usize = 3;

const BRACKETS: [(&str, &str, u32); 3] = [("⟨", "⟩", 0), ("(", ")", 2), ("", "", 3)];
const LEFT_OUT: u32 = 4;
const OTHER_ARROW: u32 = 20;

/// A configuration or a judgement as it is read, with what it leaves out absent.
pub struct Phrase {
    pub judgement: JudgementId,
    /// Whether it is, or ends in, the one component in which a step may end.
    pub is_bare: bool,
    pub terms: Vec<Term>,
}

impl Phrase {
    pub fn of(read: &Term, view: &View, class: Class) -> Phrase {
        let number = read.argument(0).as_int().unwrap_or(0) as usize;
        let judgement = JudgementId(number / 2);
        let count = if class == CONFIGURATION {
            view.components.len()
        } else {
            view.judgement(judgement).forms[0].positions.len()
        };
        let (own, tuples) = read.arguments()[1..].split_at(count);
        let at = |position: usize| {
            let mut given = tuples.iter().map(|tuple| tuple.argument(position + 1));
            let term = given.find(|term| term.head() != Head::ABSENT).unwrap_or(&own[position]);
            if term.head() == marker::PHRASE { term.argument(1).clone() } else { term.clone() }
        };
        Phrase { judgement, is_bare: number % 2 == 1, terms: (0..count).map(at).collect() }
    }
}

/// What a component is if it is left out. None if it cannot be.
pub fn empty(view: &View, sort: SortId) -> Option<Term> {
    let heads = &view.signature.sort(sort).heads;
    match () {
        _ if heads.contains(Head::NIL) => Some(Term::NIL),
        _ if heads.contains(Head::MAP) => Some(Term::map(Map::default())),
        _ => (view.sort_of(Role::Counter) == Some(sort)).then(|| Term::int(0)),
    }
}

/// With `takes_bare`, a tuple may have no brackets.
pub fn grammar(view: &View, takes_bare: bool) -> Grammar<'_> {
    let mut notation = Notation {
        view,
        takes_bare,
        grammar: Grammar::new(&view.signature, Reading::State),
        tuples: FxHashMap::default(),
    };
    if let Some(position) = view.position(Role::Definitions) {
        let sort = Class::Sort(view.components[position].sort);
        notation.grammar.phrase(DEFINITIONS, 0, 1, &[Element::inner(sort, 0)]);
        notation.grammar.phrase(DEFINITIONS, 0, 1, &[Element::Tokens(&view.letter(position))]);
    }
    notation.add_configurations();
    for (number, judgement) in view.judgements.iter().enumerate().filter(|(_, own)| own.function().is_none()) {
        notation.add_judgement(number, judgement);
    }
    notation.grammar
}

struct Notation<'v> {
    view: &'v View,
    takes_bare: bool,
    grammar: Grammar<'v>,
    /// By its slots, the sorts of all the slots and the subject, the class of a tuple.
    tuples: FxHashMap<(Vec<usize>, Vec<SortId>, usize), Class>,
}

/// The slots of a configuration or a judgement.
#[derive(Clone, Copy)]
struct Slots<'s> {
    sorts: &'s [SortId],
    subject: usize,
}

fn distinct<'t>(templates: impl IntoIterator<Item = &'t Template>) -> Vec<&'t Template> {
    templates.into_iter().fold(Vec::new(), |mut kept: Vec<&Template>, template| {
        kept.extend(kept.iter().all(|known| !known.reads_like(template)).then_some(template));
        kept
    })
}

fn is_token(piece: Option<&Piece<'_>>, plain: &str) -> bool {
    matches!(piece, Some(Piece::Token(token)) if plain_symbol(token) == plain)
}

/// The slots of the `⟨a, b, c⟩` that some pieces start with.
fn tuple_at(pieces: &[Piece<'_>]) -> Option<Vec<usize>> {
    let mut slots = Vec::new();
    while is_token(pieces.get(2 * slots.len()), if slots.is_empty() { "<" } else { "," }) {
        let Piece::Slot(slot) = pieces.get(2 * slots.len() + 1)? else { return None };
        slots.push(*slot);
    }
    (!slots.is_empty() && is_token(pieces.get(2 * slots.len()), ">")).then_some(slots)
}

impl Notation<'_> {
    fn add_configurations(&mut self) {
        let view = self.view;
        let sorts: Vec<SortId> = view.components.iter().map(|component| component.sort).collect();
        let (slots, usual) = (Slots { sorts: &sorts, subject: 0 }, Template::listed(view.written_order(), "⟨", "⟩"));
        for (cost, template) in (0..).zip(distinct([&view.template, &usual])).filter(|_| !sorts.is_empty()) {
            self.add(CONFIGURATION, 2 * JudgementId::STEP.0, &template.pieces().collect::<Vec<_>>(), slots, cost);
        }
        if let Some(bare) = view.bare {
            self.add(CONFIGURATION, 2 * JudgementId::STEP.0 + 1, &[Piece::Slot(bare)], slots, 0);
        }
    }

    fn add_judgement(&mut self, number: usize, judgement: &Judgement) {
        for form in &judgement.forms {
            let sorts: Vec<SortId> = form.positions.iter().map(|(_, sort)| *sort).collect();
            let slots = Slots { sorts: &sorts, subject: judgement.subject };
            let templates = form.spellings.iter().chain([&judgement.template]).chain(&judgement.ending);
            for (cost, template) in (0..).zip(distinct(templates)) {
                let mut pieces: Vec<Piece<'_>> = template.pieces().collect();
                let is_bare = judgement.ending.is_some() && !pieces.contains(&Piece::Slot(judgement.inputs));
                let number = 2 * number + usize::from(is_bare);
                self.add(JUDGEMENT, number, &pieces, slots, cost);
                if matches!(pieces[..], [Piece::Slot(slot), ..] if self.is_optional(slots, slot))
                    && is_token(pieces.get(1), "|-")
                {
                    self.add(JUDGEMENT, number, &pieces[1..], slots, cost + LEFT_OUT);
                }
                for [own, other] in [["->", "=>"], ["=>", "->"]] {
                    if let Some(at) = pieces.iter().position(|piece| is_token(Some(piece), own)) {
                        pieces[at] = Piece::Token(other);
                        self.add(JUDGEMENT, number, &pieces, slots, cost + OTHER_ARROW);
                        break;
                    }
                }
            }
        }
    }

    fn is_optional(&self, slots: Slots<'_>, slot: usize) -> bool {
        slot != slots.subject && empty(self.view, slots.sorts[slot]).is_some()
    }

    fn slot(&self, slots: Slots<'_>, slot: usize) -> Element<'static> {
        let is_definitions = self.view.sort_of(Role::Definitions) == Some(slots.sorts[slot]);
        Element::inner(if is_definitions { DEFINITIONS } else { Class::Sort(slots.sorts[slot]) }, slot)
    }

    /// The phrase has an argument for each slot, and then one for each tuple.
    fn add(&mut self, class: Class, number: usize, mut pieces: &[Piece<'_>], slots: Slots<'_>, cost: u32) {
        let (mut elements, mut arity) = (Vec::new(), slots.sorts.len());
        while let Some(first) = pieces.first() {
            let tuple = tuple_at(pieces);
            pieces = &pieces[tuple.as_ref().map_or(1, |tuple| 2 * tuple.len() + 1)..];
            elements.push(match (tuple, first) {
                (Some(tuple), _) => {
                    arity += 1;
                    Element::inner(self.tuple(tuple, slots), arity - 1)
                }
                (None, Piece::Slot(slot)) => self.slot(slots, *slot),
                (None, Piece::Token(token)) => Element::Tokens(token),
            });
        }
        if !elements.is_empty() {
            self.grammar.phrase(class, number, arity, &elements).cost = cost;
        }
    }

    fn tuple(&mut self, members: Vec<usize>, slots: Slots<'_>) -> Class {
        let (key, class) =
            ((members.clone(), slots.sorts.to_vec(), slots.subject), Class::Phrase(FIRST_TUPLE + self.tuples.len()));
        if let Some(known) = self.tuples.get(&key) {
            return *known;
        }
        self.tuples.insert(key, class);
        let optional = members[1..].iter().rev().take_while(|slot| self.is_optional(slots, **slot)).count();
        for left_out in 0..=optional {
            let kept = &members[..members.len() - left_out];
            let inside: Vec<_> = kept.iter().flat_map(|slot| [Element::Tokens(","), self.slot(slots, *slot)]).collect();
            for (open, close, cost) in BRACKETS.into_iter().filter(|(open, ..)| self.takes_bare || !open.is_empty()) {
                let elements = [&[Element::Tokens(open)], &inside[1..], &[Element::Tokens(close)]].concat();
                self.grammar.phrase(class, 0, slots.sorts.len(), &elements).cost = cost + LEFT_OUT * left_out as u32;
            }
        }
        class
    }
}
