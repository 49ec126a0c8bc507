//! The productions that only rules have: the built-in operations, substitution, and the filling of a context.

use super::grammar::{Element, Grammar};
use super::production::{Action, Class, Leaning, Yields};
use crate::syntax::builtin::{Builtin, TABLE};
use crate::syntax::constructor::{Constructor, Purpose};
use crate::syntax::marker;
use crate::syntax::notation::{Piece, Template};
use crate::syntax::precedence::{Form, Need};
use crate::syntax::sort::{SequenceKind, Shape, SortId};
use crate::term::Head;

/// How operations are typed, where that is not, or not only, how they are shown.
#[rustfmt::skip]
const TYPED: &[(Builtin, &str)] = &[
    (Builtin::Add, "p + q"), (Builtin::Subtract, "p - q"), (Builtin::Multiply, "p * q"), (Builtin::Quotient, "p / q"),
    (Builtin::Remainder, "p % q"), (Builtin::Negate, "-p"), (Builtin::Less, "p < q"), (Builtin::AtMost, "p <= q"),
    (Builtin::Greater, "p > q"), (Builtin::AtLeast, "p >= q"), (Builtin::Equal, "p == q"), (Builtin::Unequal, "p != q"),
    (Builtin::Not, "!p"), (Builtin::And, "p && q"), (Builtin::Or, "p || q"), (Builtin::In, "p in q"),
    (Builtin::In, "p in dom(q)"), (Builtin::NotIn, "p notin q"), (Builtin::NotIn, "p notin dom(q)"), (Builtin::Join, "p ++ q"),
    (Builtin::Size, "|p|"), (Builtin::Infix, "p q r"), (Builtin::Prefix, "p q"), (Builtin::Lookup, "p(q)"),
    (Builtin::Substitute, "p[q := r]"), (Builtin::Substitute, "[q ↦ r]p"), (Builtin::Substitute, "{r/q}p"),
    (Builtin::Substitute, "p[r/q]"), (Builtin::Substitute, "[r/q]p"),
];

/// What an operation's operands are, and what it gives.
type Typing = (Vec<Class>, Yields);

impl Grammar<'_> {
    pub(super) fn add_operations(&mut self, sorts: &[SortId]) {
        for entry in TABLE.iter().filter(|entry| !entry.name.is_empty()) {
            let (builtin, shown) = (entry.builtin, self.signature.constructor(entry.builtin.head()));
            let parse = |text| Template::parse(text, &["p", "q", "r"]);
            let mut templates: Vec<Template> =
                TYPED.iter().filter(|(own, _)| *own == builtin).map(|(_, text)| parse(text)).collect();
            let is_whole =
                (0..entry.arity).all(|index| shown.template.pieces().any(|piece| piece == Piece::Slot(index)));
            let is_new =
                !templates.iter().chain([&parse(entry.template)]).any(|known| known.reads_like(&shown.template));
            templates.extend((is_whole && is_new).then(|| shown.template.clone()));
            templates.extend(
                self.signature.head(entry.name).is_none().then(|| Template::prefix_form(entry.name, entry.arity)),
            );
            for (classes, yields) in self.typings(builtin, sorts) {
                templates.iter().for_each(|template| self.add_operation(builtin, template, &classes, yields));
            }
        }
        let infix = [
            Element::inner(Class::Number, 0),
            Element::Tokens("`"),
            Element::inner(Class::Operator, 1),
            Element::Tokens("`"),
            Element::inner(Class::Number, 2),
        ];
        self.add(Yields::Operation(Builtin::Infix), Action::Node(Builtin::Infix.head(), None), &infix).grip =
            self.signature.form(Builtin::Infix.head(), None).grip();
        let computed = [Element::Tokens("⟦"), Element::inner(Class::Operation, 0), Element::Tokens("⟧")];
        let computed = self.add(Yields::Operation(Builtin::Infix), Action::Node(marker::COMPUTED, None), &computed);
        (computed.cost, computed.leaning) = (5, Leaning::Sets(true));
        self.add_listing(Yields::Head(Head::CONS), Head::CONS, None, Class::Any);
        self.productions.last_mut().into_iter().for_each(|untyped| untyped.cost += 1);
        for class in [Class::Any, Class::Number, Class::Truth, Class::Text, Class::Map, Class::Operation] {
            self.add_group(class, "(", ")");
        }
        for id in sorts {
            self.add_special(*id);
        }
    }

    /// The filling of a context, and the update of an array.
    fn add_special(&mut self, id: SortId) {
        let sort = self.signature.sort(id);
        if let Some(whole) = sort.within.filter(|_| sort.is_context) {
            for (inner, cost) in [(Class::Sort(whole), 0), (Class::Any, 2)] {
                let pieces = [
                    Element::inner(Class::Exactly(id), 0),
                    Element::Tokens("["),
                    Element::inner(inner, 1),
                    Element::Tokens("]"),
                ];
                self.add(Yields::Sort(whole), Action::Node(Builtin::Plug.head(), None), &pieces).cost = cost;
            }
        }
        for arrow in ["↦", "->", ":="].into_iter().filter(|_| sort.own.contains(Head::ARRAY)) {
            let (array, cell) =
                (Element::Slot(Class::Sort(id), Need::TIGHT, 2), |index| Element::inner(Class::Number, index));
            self.add(
                Yields::Sort(id),
                Action::Entry,
                &[array, Element::Tokens("["), cell(0), Element::Tokens(arrow), cell(1), Element::Tokens("]")],
            );
        }
    }

    fn typings(&self, builtin: Builtin, sorts: &[SortId]) -> Vec<Typing> {
        let sorts = || sorts.iter().map(|id| (*id, self.signature.sort(*id)));
        let maps = sorts().filter_map(|(id, sort)| match sort.shape {
            Shape::Map { key, value, .. } => Some((id, Class::Sort(key), Class::Sort(value), Yields::Sort(value))),
            _ => sort.own.contains(Head::ARRAY).then_some((
                id,
                Class::Number,
                Class::Number,
                Yields::Head(Head::INTEGER),
            )),
        });
        let plainly = |classes: &[Class]| vec![(classes.to_vec(), Yields::Operation(builtin))];
        match builtin {
            Builtin::Lookup => maps.map(|(id, key, _, gives)| (vec![Class::Sort(id), key], gives)).collect(),
            Builtin::Update => {
                maps.map(|(id, key, value, _)| (vec![Class::Sort(id), key, value], Yields::Sort(id))).collect()
            }
            Builtin::Join => {
                let lists = sorts()
                    .filter(|(_, sort)| sort.sequence().is_some())
                    .map(|(id, _)| (vec![Class::Sort(id); 2], Yields::Sort(id)));
                lists.chain([(vec![Class::Text; 2], Yields::Head(Head::STRING))]).collect()
            }
            Builtin::Substitute => {
                let names = || sorts().filter(|(_, sort)| sort.own.contains(Head::NAME)).map(|(id, _)| Class::Sort(id));
                let has_forms = |id: SortId| {
                    self.signature
                        .constructors()
                        .any(|(_, form)| form.is_form() && form.sort == Some(id) && !form.parameters.is_empty())
                };
                let bodies = sorts().filter(|(id, sort)| {
                    has_forms(*id) || sort.sequence().is_some_and(|list| list.kind == SequenceKind::List)
                });
                bodies
                    .flat_map(|(id, _)| {
                        names().map(move |name| (vec![Class::Sort(id), name, Class::Any], Yields::Sort(id)))
                    })
                    .collect()
            }
            Builtin::Equal | Builtin::Unequal | Builtin::In => plainly(&[Class::Any; 2]),
            Builtin::NotIn => plainly(&[Class::Any, Class::Map]),
            Builtin::Not | Builtin::And | Builtin::Or => plainly(&[Class::Truth; 2]),
            Builtin::Size | Builtin::Int32 => plainly(&[Class::Any]),
            Builtin::Remove | Builtin::Fresh | Builtin::Next | Builtin::Keys | Builtin::Collect => {
                plainly(&[Class::Map, Class::Any, Class::Any])
            }
            Builtin::Infix => plainly(&[Class::Number, Class::Operator, Class::Number]),
            Builtin::Prefix => plainly(&[Class::Operator, Class::Number]),
            _ => plainly(&[Class::Number; 2]),
        }
    }

    fn add_operation(&mut self, builtin: Builtin, template: &Template, classes: &[Class], yields: Yields) {
        let shown = self.signature.constructor(builtin.head());
        let mut written =
            Constructor { parameters: shown.parameters.clone(), purpose: Purpose::Operation, ..Constructor::default() };
        written.write_as(template.clone());
        let fixity = shown.fixity.filter(|_| written.edges != (None, None));
        let form = Form { head: builtin.head(), constructor: &written, fixity, edges: written.edges };
        let pieces =
            Element::of(template, |index| Element::Slot(classes[index], self.signature.need(form, index), index));
        let production = self.add(yields, Action::Node(builtin.head(), None), &pieces);
        production.grip = form.grip();
        // The operands of `int32(n1 + n2)` are computed wherever it stands.
        production.leaning = if builtin == Builtin::Int32 { Leaning::Sets(true) } else { Leaning::Operation };
    }
}
