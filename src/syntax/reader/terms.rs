//! The productions for a language's terms: its forms, its values, its lists and its maps.

use super::grammar::Element::{Slot as Wants, Terminal as Word, Tokens};
use super::vocabulary::Terminal;

use super::grammar::{Element, Grammar};
use super::production::{Action, Class, Leaning, Reading, Yields};
use crate::syntax::constructor::{Constructor, Purpose};
use crate::syntax::marker;
use crate::syntax::notation::{Piece, Template, plain_symbol};
use crate::syntax::precedence::{Grip, Need, Scale, Side};
use crate::syntax::signature::Signature;
use crate::syntax::sort::{MapNotation, Sequence, Shape, SortId};
use crate::term::{Head, HeadSet, Map, Place, Term};

impl<'s> Grammar<'s> {
    pub fn new(signature: &'s Signature, reading: Reading) -> Self {
        let mut grammar = Grammar::empty(signature, reading);
        let reach = (reading == Reading::Program).then(|| signature.reach());
        let sorts = signature.sorts().filter(|(id, sort)| {
            grammar.knows(sort.generation) && reach.as_ref().is_none_or(|(sorts, _)| sorts.contains(id))
        });
        let sorts: Vec<SortId> = sorts.map(|(id, _)| id).collect();
        for (head, constructor) in signature.constructors() {
            let is_read = match constructor.purpose {
                Purpose::Program | Purpose::Runtime => {
                    reading != Reading::Patterns || !constructor.template.pieces().eq([Piece::Token("□")])
                }
                Purpose::Sugar(_) => !reading.has_metavariables(),
                Purpose::Function => matches!(reading, Reading::Rules(_)),
                Purpose::None | Purpose::Operation => false,
            };
            if is_read
                && grammar.knows(constructor.generation)
                && reach.as_ref().is_none_or(|(_, forms)| forms.contains(head))
            {
                grammar.add_constructor(head, constructor);
            }
        }
        grammar.add_values(sorts.iter().fold(HeadSet::default(), |all, sort| all.union(signature.sort(*sort).heads)));
        sorts.iter().for_each(|sort| grammar.add_sort(*sort));
        if reading != Reading::Program {
            grammar.add(Yields::Head(Head::NIL), Action::Constant(Term::NIL), &[Tokens("[]")]);
            grammar.root(Class::Any);
        }
        if reading.has_metavariables() {
            grammar.add(Yields::Anything, Action::Metavariable, &[Tokens("_")]);
        }
        match reading {
            Reading::Patterns => {
                _ = grammar.add(
                    Yields::Anything,
                    Action::Constant(Term::atom(marker::HOLE, Place::NOWHERE)),
                    &[Tokens("□")],
                )
            }
            Reading::Rules(_) => grammar.add_operations(&sorts),
            Reading::Program | Reading::State => {}
        }
        grammar
    }

    fn add_constructor(&mut self, head: Head, constructor: &'s Constructor) {
        let signature = self.signature;
        let class = |index: usize| constructor.parameters[index].sort.map_or(Class::Any, Class::Sort);
        let (yields, action) = match (constructor.purpose, constructor.sort) {
            (Purpose::Sugar(Some(meant)), _) => (Yields::Head(meant), Action::Sugar(head)),
            (Purpose::Sugar(None), Some(sort)) => (Yields::Sort(sort), Action::Sugar(head)),
            (Purpose::Function, Some(sort)) => (Yields::Sort(sort), Action::Node(head, None)),
            _ => (Yields::Head(head), Action::Node(head, None)),
        };
        let (template, arity) =
            (constructor.alone.as_ref().unwrap_or(&constructor.template), constructor.parameters.len());
        let prefix_form = Template::prefix_form(&constructor.name, arity);

        let is_readable = template.has_each(arity) && template.pieces().next().is_some();
        let is_named = !constructor.name.is_empty() && (self.reading.has_metavariables() || !is_readable);
        if is_named && !(is_readable && prefix_form.reads_like(template)) {
            self.add(yields, action.clone(), &Element::of(&prefix_form, |index| Element::inner(class(index), index)));
        }
        let operator =
            constructor.operator.zip(constructor.operator.and_then(|index| constructor.parameters[index].sort));
        let operator = operator.filter(|_| constructor.is_form());
        let mut add = |fixed: Option<Head>| {
            let form = signature.form(head, fixed.and_then(|fixed| signature.constructor(fixed).fixity));
            let pieces = template.pieces().flat_map(|piece| match (piece, operator, fixed) {
                (Piece::Slot(index), Some((at, _)), Some(fixed)) if index == at => {
                    Element::of(&signature.constructor(fixed).template, |_| Tokens(""))
                }
                (Piece::Slot(index), Some((at, sort)), None) if index == at => {
                    vec![Element::inner(Class::Exactly(sort), index)]
                }
                (Piece::Slot(index), ..) => vec![Wants(class(index), signature.need(form, index), index)],
                (Piece::Token(token), ..) => vec![Tokens(token)],
            });
            let action =
                operator.zip(fixed).map_or(action.clone(), |((at, _), fixed)| Action::Node(head, Some((at, fixed))));
            let production = self.add(yields, action, &pieces.collect::<Vec<_>>());
            (production.grip, production.arity) = (form.grip(), arity);
            production.leaning = if arity > 0 && constructor.is_form() { Leaning::Notation } else { Leaning::None };
        };
        let operators = signature
            .constructors()
            .filter(|(own, _)| operator.is_some_and(|(_, sort)| signature.sort(sort).heads.contains(*own)));
        if is_readable {
            operators.map(|(own, _)| Some(own)).chain([None]).for_each(&mut add);
        }
    }

    fn add_values(&mut self, heads: HeadSet) {
        let (reading, in_rules) = (self.reading, matches!(self.reading, Reading::Rules(_)));
        let numbers = [
            (Head::INTEGER, Terminal::Integer),
            (Head::FLOAT, Terminal::Decimal),
            (Head::DOUBLE, Terminal::Integer),
            (Head::DOUBLE, Terminal::Decimal),
        ];
        for (head, terminal) in
            numbers.into_iter().filter(|(head, _)| heads.contains(*head) || in_rules && *head == Head::INTEGER)
        {
            let cost = u32::from(head == Head::DOUBLE);
            self.add(Yields::Head(head), Action::Number(head, false), &[Word(terminal.clone())]).cost = cost;
            self.add(Yields::Head(head), Action::Number(head, true), &[Tokens("-"), Word(terminal)]).cost = cost;
        }
        if heads.contains(Head::STRING) || in_rules {
            self.add(Yields::Head(Head::STRING), Action::Text, &[Word(Terminal::Text)]);
        }
        if !reading.has_metavariables() {
            self.add(Yields::Head(Head::NAME), Action::Name, &[Word(Terminal::Name)]);
        }
        if heads.contains(Head::ARRAY) && !reading.has_metavariables() {
            self.add_listing(Yields::Head(Head::ARRAY), Head::ARRAY, None, Class::Number);
            self.add(Yields::Head(Head::ARRAY), Action::Constant(Term::array([])), &[Tokens("[]")]);
        }
        if reading != Reading::Program {
            for (empty, cost) in [("{}", 0), ("∅", 0), ("[]", 2)] {
                self.add(Yields::Head(Head::MAP), Action::Constant(Term::map(Map::default())), &[Tokens(empty)]).cost =
                    cost;
            }
        }
    }

    fn add_sort(&mut self, id: SortId) {
        let (signature, class) = (self.signature, Class::Sort(id));
        let sort = signature.sort(id);
        self.root(class);
        let mut brackets: Vec<_> =
            sort.included.iter().map(|inner| signature.sort(*inner).grouping()).chain([("(", ")")]).collect();
        brackets.sort_unstable();
        brackets.dedup();
        brackets.into_iter().for_each(|(open, close)| self.add_group(class, open, close));
        if self.reading.has_metavariables() {
            self.add(Yields::Sort(id), Action::Metavariable, &[Word(Terminal::Metavariable(id))]);
        } else if !sort.heads.contains(Head::NAME) {
            self.add(Yields::Only(class), Action::Abbreviation(id), &[Word(Terminal::Abbreviation(id))]).cost = 2;
        }
        match &sort.shape {
            Shape::Sequence(sequence) => self.add_list(id, sequence),
            Shape::Map { key, value, notation } => self.add_map(id, [*key, *value], notation.as_deref()),
            Shape::Location if self.reading == Reading::State => {
                let head = if sort.heads.contains(Head::LOCATION) { Head::LOCATION } else { Head::INTEGER };
                self.add(Yields::Sort(id), Action::Number(head, false), &[Word(Terminal::Location)]);
            }
            Shape::Location | Shape::Plain => {}
        }
    }

    pub(super) fn add_group(&mut self, class: Class, open: &str, close: &str) {
        self.add(Yields::Only(class), Action::Group, &[Tokens(open), Element::inner(class, 0), Tokens(close)]);
    }

    fn add_list(&mut self, id: SortId, sequence: &Sequence) {
        const LEVEL: u8 = 5;
        // An item reads as a list of one only where a list is needed.
        self.add(Yields::Single(id), Action::Single, &[Element::inner(Class::Item(sequence.item), 0)]).cost = 1;
        let is_plain = self.reading == Reading::Program || plain_symbol(sequence.separator.trim()) == "::";
        for separator in [sequence.separator.as_str()].into_iter().chain((!is_plain).then_some("::")) {
            let need = |least, side| Need { least, scale: Scale::Operation, side };
            let pieces = [
                Wants(Class::Sort(id), need(LEVEL, Side::Left(LEVEL)), 0),
                Tokens(separator),
                Wants(Class::Piece(id), need(LEVEL + 1, Side::Right), 1),
            ];
            self.add(Yields::Joined(id), Action::Join, &pieces).grip =
                Grip { level: LEVEL, scale: Scale::Operation, opens_with_slot: true };
        }
        if !sequence.empty.trim().is_empty() {
            self.add(Yields::List(id), Action::Constant(Term::NIL), &[Tokens(&sequence.empty)]);
        }
        if self.reading != Reading::Program {
            self.add_listing(Yields::List(id), Head::CONS, Some(id), Class::Item(sequence.item));
        }
    }

    pub(super) fn add_listing(&mut self, yields: Yields, head: Head, list: Option<SortId>, item: Class) {
        let items = Class::Items(list);
        self.add(Yields::Only(items), Action::Single, &[Element::inner(item, 0)]);
        self.add(Yields::Only(items), Action::Join, &[Element::inner(items, 0), Tokens(","), Element::inner(item, 1)]);
        self.add(yields, Action::Listing(head), &[Tokens("["), Element::inner(items, 0), Tokens("]")]).cost =
            if head == Head::CONS { 2 } else { 0 };
    }

    fn add_map(&mut self, id: SortId, sorts: [SortId; 2], notation: Option<&MapNotation>) {
        let (entries, part) = (Class::Entries(id), |index: usize| Element::inner(Class::Sort(sorts[index]), index));
        let arrows: &[&str] =
            if self.reading == Reading::State { &["↦", "->", "=", ":", ":="] } else { &["↦", "->", ":="] };
        let mut forms: Vec<Vec<Element<'_>>> =
            arrows.iter().map(|arrow| vec![part(0), Tokens(arrow), part(1)]).collect();
        let map = Wants(Class::Sort(id), Need::TIGHT, 2);
        for entry in &forms {
            let update = self.add(
                Yields::Sort(id),
                Action::Entry,
                &[&[map.clone(), Tokens("[")], &entry[..], &[Tokens("]")]].concat(),
            );
            update.grip.opens_with_slot = true;
        }
        forms.extend(notation.map(|notation| Element::of(&notation.entry, part)));
        forms.extend((sorts[0] == sorts[1] && self.reading == Reading::State).then(|| vec![part(0)]));
        let own = notation.map(|notation| notation.separator.trim()).filter(|separator| *separator != ",");
        for entry in &forms {
            self.add(Yields::Only(entries), Action::Entry, entry).arity = 3;
            for separator in [","].into_iter().chain(own) {
                self.add(
                    Yields::Only(entries),
                    Action::Entry,
                    &[&[Element::inner(entries, 2), Tokens(separator)], &entry[..]].concat(),
                );
            }
        }
        // A context is written `Γ, x:T` or `∅, x:T`, so its entries may start from a whole map.
        if self.reading == Reading::State && self.signature.sort(id).map_brackets().0.is_empty() {
            self.add(Yields::Only(entries), Action::Abbreviation(id), &[Word(Terminal::Abbreviation(id))]).cost = 2;
            for empty in ["∅", "{}"] {
                self.add(Yields::Only(entries), Action::Constant(Term::map(Map::default())), &[Tokens(empty)]).cost = 1;
            }
        }
        let mut brackets = vec![("{", "}"), ("[", "]"), self.signature.sort(id).map_brackets()];
        brackets.truncate(if brackets[..2].contains(&brackets[2]) { 2 } else { 3 });
        for (open, close) in brackets {
            let whole =
                self.add(Yields::Sort(id), Action::Pass, &[Tokens(open), Element::inner(entries, 0), Tokens(close)]);
            (whole.grip, whole.cost) = if open.is_empty() { (Grip::OPEN, 1) } else { (Grip::ATOM, 0) };
        }
        if let Some(empty) =
            notation.and_then(|notation| notation.empty.as_deref()).filter(|empty| !empty.trim().is_empty())
        {
            self.add(Yields::Sort(id), Action::Constant(Term::map(Map::default())), &[Tokens(empty)]);
        }
    }
}
