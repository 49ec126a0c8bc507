//! Where a term needs brackets to be read back as it is.

use crate::syntax::constructor::Purpose;
use crate::syntax::marker::{self, unmarked};
use crate::syntax::notation::{Association, Piece, Segment};
use crate::syntax::precedence::{CLOSED, Form};
use crate::syntax::signature::Signature;
use crate::term::{Head, Term, Value};

/// One end of a term, as it is written.
#[derive(Clone, Copy, PartialEq)]
enum End {
    First,
    Last,
}

impl Signature {
    /// Whether the argument with this index needs them.
    pub(super) fn needs_brackets(&self, parent: &Term, index: usize) -> bool {
        let (form, child) = (self.form_of(parent), unmarked(&parent.arguments()[index]));
        let (is_first, is_last) = (form.edges.0 == Some(index), form.edges.1 == Some(index));
        let is_regrouped =
            form.fixity.is_some_and(|fixity| fixity.association == Association::Both) && child.head() == parent.head();
        if is_regrouped
            || form.constructor.operator == Some(index)
            || child.arguments().is_empty() && self.constructor(child.head()).means.is_some()
        {
            return false;
        }
        let extensible = |inner: &Term| self.constructor(inner.head()).is_extensible;
        let is_longer = |inner: &Term| {
            let other = self.constructor(inner.head());
            inner.head() != parent.head() && other.template.pieces().next() == form.constructor.template.pieces().next()
        };
        let is_open_list = child
            .uncons()
            .is_some_and(|(item, rest)| rest.head() != Head::NIL || self.form_of(item).edges != (None, None))
            && form.constructor.purpose == Purpose::Function;
        self.is_too_loose(form, index, child)
            || is_open_list && (is_first || is_last)
            || is_first && self.spine(child, End::Last).any(|inner| self.would_take(inner, End::Last, form, index))
            || is_last && self.spine(child, End::First).any(|inner| self.would_take(inner, End::First, form, index))
            || !is_last && self.spine(child, End::Last).any(extensible)
            || is_last && form.constructor.is_extensible && self.spine(child, End::Last).any(is_longer)
            || self.runs_on(parent, index, child)
    }

    fn is_too_loose(&self, form: Form<'_>, index: usize, child: &Term) -> bool {
        let (need, inner) = (self.need(form, index), self.form_of(child));
        let is_edge = form.edges.0 == Some(index) || form.edges.1 == Some(index);
        let is_operation = |form: Form<'_>| form.constructor.purpose == Purpose::Operation && form.fixity.is_some();
        // An operation and a notation have no precedence between them.
        let is_mixed =
            is_edge && is_operation(form) != is_operation(inner) && inner.fixity.is_some() && form.fixity.is_some();
        !child.arguments().is_empty() && (!need.is_met(inner.grip()) || is_mixed)
    }

    /// A term, and those that it starts or ends with as far as no brackets come between.
    fn spine<'t>(&self, term: &'t Term, end: End) -> impl Iterator<Item = &'t Term> {
        std::iter::successors(Some(term), move |term| {
            let form = self.form_of(term);
            let index = if end == End::First { form.edges.0 } else { form.edges.1 }?;
            Some(unmarked(term.arguments().get(index)?)).filter(|inner| !self.is_too_loose(form, index, inner))
        })
    }

    /// Whether the slot at one end of `inner` could be read as holding the parent, and the parent as holding what is there.
    fn would_take(&self, inner: &Term, end: End, parent: Form<'_>, index: usize) -> bool {
        let form = self.form_of(inner);
        let Some(edge) = (if end == End::First { form.edges.0 } else { form.edges.1 })
            .filter(|edge| *edge < inner.arguments().len())
        else {
            return false;
        };
        let is_notation = |form: Form<'_>| form.constructor.purpose != Purpose::Operation;
        let (need, grip, held) = (self.need(form, edge), parent.grip(), unmarked(inner.argument(edge)));
        let reach = parent.edges.1.map_or(CLOSED, |last| self.need(parent, last).reach(grip, CLOSED));
        let is_unknown = matches!(held.head(), marker::META | marker::FOLD);
        is_notation(form)
            && is_notation(parent)
            && self.can_hold(&form.constructor.parameters[edge], parent)
            && need.admits(grip, reach)
            && (is_unknown || self.can_hold(&parent.constructor.parameters[index], self.form_of(held)))
    }

    /// Whether the argument's first token would be read with what comes before it: `f -1`, or `-` and then `1`.
    fn runs_on(&self, parent: &Term, index: usize, child: &Term) -> bool {
        let form = self.form_of(parent);
        let first = self.spine(child, End::First).last().unwrap_or(child);
        let is_negative = match first.value() {
            Value::Int(number) => Some(number < 0),
            Value::Float(number) => Some(number.is_sign_negative()),
            Value::Big(number) => Some(number.decimal().starts_with('-')),
            _ => None,
        };
        let token = if is_negative == Some(true) { Some("-") } else { self.first_token(first) };
        if !(is_negative.is_some() || token.is_some_and(|token| self.continuing.contains(token))) {
            return false;
        }
        let before: Vec<Piece<'_>> =
            form.constructor.template.pieces().take_while(|piece| *piece != Piece::Slot(index)).collect();
        match before[..] {
            [.., Piece::Slot(slot)] if form.constructor.operator != Some(slot) => {
                token.is_some_and(|token| self.continuing.contains(token))
            }
            [_] => is_negative == Some(false) && self.first_token(parent) == Some("-"),
            _ => false,
        }
    }

    fn first_token(&self, term: &Term) -> Option<&str> {
        let constructor = self.constructor(term.head());
        match constructor.template.pieces().next()? {
            Piece::Token(token) => Some(token),
            Piece::Slot(index) if constructor.operator == Some(index) => self.first_token(term.arguments().get(index)?),
            Piece::Slot(_) => None,
        }
    }

    /// Whether an item could be read as several, or as part of its neighbour.
    pub(super) fn item_needs_brackets(&self, item: &Term, separator: &str) -> bool {
        let (item, mark) = (unmarked(item), separator.trim());
        let form = self.form_of(item);
        let is_open = |form: Form<'_>| form.edges != (None, None);
        let has_mark = |inner: &Term| {
            let form = self.form_of(inner);
            is_open(form) && form.constructor.template.pieces().any(|piece| piece == Piece::Token(mark))
        };
        let ends_with_list = |inner: &Term| {
            let form = self.form_of(inner);
            let sort = form.edges.1.and_then(|last| form.constructor.parameters[last].sort);
            sort.and_then(|sort| self.sort(sort).sequence()).is_some_and(|sequence| sequence.separator.trim() == mark)
        };
        let is_enclosed = matches!(&form.constructor.template.0[..], [Segment::Keyword(_), Segment::Symbol(open), .., Segment::Symbol(close)] if open.starts_with('(') && close.ends_with(')'));
        !separator.contains(' ') && form.constructor.template.has_spaces() && !is_enclosed
            || mark.is_empty()
                && (form.edges.0.is_some()
                    || form.edges.1.is_some_and(|last| self.can_hold(&form.constructor.parameters[last], form)))
            || self.spine(item, End::First).any(has_mark)
            || self.spine(item, End::Last).any(|inner| has_mark(inner) || ends_with_list(inner))
    }
}
