//! The one test of whether a term can stand in a slot without brackets, which the reader and the printer share.

use super::constructor::{Constructor, Parameter, Purpose};
use super::notation::{Association, Fixity};
use super::signature::Signature;
use super::sort::SortId;
use crate::term::{Head, Term};

/// The level of a form that has none, but has a slot at an edge: tighter than any operator, looser than a suffix.
const OPEN: u8 = 150;
/// The level that `m[x ↦ n]` and the like want of their operand.
const TIGHT: u8 = 200;
/// The reach of a term that takes nothing in from its right.
pub const CLOSED: u8 = u8::MAX;

/// A language's own levels are on one scale, and those of the built-in operations on another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scale {
    Notation,
    Operation,
    Both,
}

/// How tightly a form holds together.
#[derive(Clone, Copy, Debug)]
pub struct Grip {
    pub level: u8,
    pub scale: Scale,
    pub opens_with_slot: bool,
}

impl Grip {
    pub const ATOM: Grip = Grip { level: CLOSED, scale: Scale::Both, opens_with_slot: false };
    pub const OPEN: Grip = Grip { level: OPEN, scale: Scale::Both, opens_with_slot: true };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// With the level of the operator that follows the slot.
    Left(u8),
    Inner,
    Right,
}

/// What a slot wants of the term in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Need {
    pub least: u8,
    pub scale: Scale,
    pub side: Side,
}

impl Need {
    pub const NOTHING: Need = Need { least: 0, scale: Scale::Both, side: Side::Inner };

    pub const TIGHT: Need = Need { least: TIGHT, scale: Scale::Both, side: Side::Left(TIGHT) };

    fn is_about(self, grip: Grip) -> bool {
        self.scale == grip.scale || self.scale == Scale::Both || grip.scale == Scale::Both
    }

    pub fn is_met(self, grip: Grip) -> bool {
        !self.is_about(grip) || grip.level >= self.least
    }

    /// A form that opens with a token may be the last operand of a tighter one, and then takes all that it can.
    /// `reach` is the loosest operator that such a form at the end of the term would take.
    pub fn admits(self, grip: Grip, reach: u8) -> bool {
        match self.side {
            Side::Left(operator) => self.is_met(grip) && (self.scale == Scale::Operation || reach > operator),
            Side::Inner => self.is_met(grip),
            Side::Right => self.is_met(grip) || !grip.opens_with_slot,
        }
    }

    /// The reach of a form whose last slot this is, given the reach of the term in that slot.
    pub fn reach(self, form: Grip, inner: u8) -> u8 {
        match (self.side, self.scale) {
            (Side::Right, Scale::Notation) if form.opens_with_slot => inner,
            (Side::Right, Scale::Notation) => inner.min(self.least),
            _ => CLOSED,
        }
    }
}

/// A constructor, with the fixity that it has from its operator if it has one among its arguments.
#[derive(Clone, Copy)]
pub struct Form<'s> {
    pub head: Head,
    pub constructor: &'s Constructor,
    pub fixity: Option<Fixity>,
    /// The parameters at its edges that are operands.
    pub edges: (Option<usize>, Option<usize>),
}

impl Form<'_> {
    fn scale(self) -> Scale {
        if self.constructor.purpose == Purpose::Operation { Scale::Operation } else { Scale::Notation }
    }

    pub fn grip(self) -> Grip {
        let opens_with_slot = self.edges.0.is_some();
        match (self.fixity.filter(|_| !self.constructor.parameters.is_empty()), self.edges) {
            (Some(fixity), _) => Grip { level: fixity.level, scale: self.scale(), opens_with_slot },
            (None, (None, None)) => Grip::ATOM,
            (None, (_, None)) if self.scale() == Scale::Operation => Grip { opens_with_slot, ..Grip::ATOM },
            (None, _) => Grip { opens_with_slot, ..Grip::OPEN },
        }
    }
}

impl Signature {
    /// Whether all the terms of a sort are operators, such as `+`.
    pub fn is_operator_sort(&self, sort: SortId) -> bool {
        let heads = &self.sort(sort).heads;
        let mut members = self.constructors().filter(|(head, _)| heads.contains(*head)).peekable();
        members.peek().is_some()
            && members
                .all(|(_, member)| member.parameters.is_empty() && (member.means.is_some() || member.fixity.is_some()))
    }

    pub fn form(&self, head: Head, operator: Option<Fixity>) -> Form<'_> {
        let constructor = self.constructor(head);
        let is_operator = |index: &usize| constructor.operator == Some(*index);
        let edges = (
            constructor.edges.0.filter(|index| !is_operator(index)),
            constructor.edges.1.filter(|index| !is_operator(index)),
        );
        Form { head, constructor, fixity: operator.or(constructor.fixity), edges }
    }

    pub fn form_of(&self, term: &Term) -> Form<'_> {
        let operator = self.constructor(term.head()).operator.and_then(|index| term.arguments().get(index));
        self.form(term.head(), operator.and_then(|operator| self.constructor(operator.head()).fixity))
    }

    /// Whether a parameter's sort has terms of this form.
    pub fn can_hold(&self, parameter: &Parameter, form: Form<'_>) -> bool {
        let Some(slot) = parameter.sort.map(|sort| &self.sort(sort).heads) else { return true };
        match (form.constructor.purpose, form.constructor.sort) {
            (Purpose::Sugar(Some(meant)), _) => slot.contains(meant),
            (Purpose::Sugar(None) | Purpose::Function, Some(own)) => slot.meets(self.sort(own).heads),
            _ => slot.contains(form.head),
        }
    }

    pub fn need(&self, form: Form<'_>, index: usize) -> Need {
        let (parameter, scale) = (&form.constructor.parameters[index], form.scale());
        let (is_left, is_right) = (form.edges.0 == Some(index), form.edges.1 == Some(index));
        let side = |level| {
            if is_left {
                Side::Left(level)
            } else if is_right {
                Side::Right
            } else {
                Side::Inner
            }
        };
        match (parameter.level, form.fixity) {
            (Some(least), _) => Need { least, scale, side: side(least.saturating_sub(1)) },
            (None, Some(Fixity { association, level })) if (is_left || is_right) && self.can_hold(parameter, form) => {
                let is_free = if is_left {
                    association == Association::Left
                } else {
                    matches!(association, Association::Right | Association::Both)
                };
                Need { least: level + u8::from(!is_free), scale, side: side(level) }
            }
            (None, None) if scale == Scale::Operation && index == 0 && form.edges.0.xor(form.edges.1) == Some(0) => {
                Need { least: TIGHT, scale: Scale::Both, side: side(TIGHT) }
            }
            _ => Need::NOTHING,
        }
    }
}
