//! Matches patterns, builds terms and decides side conditions, over slots that borrow what they match.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::Thread;
use super::operations::{self, Fault};
use crate::rules::{ARITY, Condition, Expr, REDEX_SLOT, SLOTS};
use crate::term::{Arguments, Key, Term};

pub type Slots<'t> = [&'t Term; SLOTS];

#[inline]
pub fn matches<'t>(pattern: &Expr, term: &'t Term, slots: &mut Slots<'t>) -> bool {
    match pattern {
        Expr::Bind(slot, heads) => {
            slots[*slot] = term;
            heads.contains(term.head())
        }
        Expr::Node { head, .. } if *head != term.head() => false,
        _ => matches_inside(pattern, term, slots),
    }
}

fn matches_inside<'t>(pattern: &Expr, term: &'t Term, slots: &mut Slots<'t>) -> bool {
    match pattern {
        Expr::Node { parts, origin, .. } => {
            if *origin != REDEX_SLOT {
                slots[*origin] = term;
            }
            parts.iter().zip(term.arguments()).all(|(part, argument)| matches(part, argument, slots))
        }
        Expr::Bound(slot) => std::ptr::eq(slots[*slot], term) || slots[*slot] == term,
        Expr::Constant(constant) => constant == term,
        Expr::Operation(..) | Expr::Application { .. } => build(pattern, slots).is_ok_and(|value| value == *term),
        Expr::Wildcard | Expr::Bind(..) => true,
    }
}

#[inline]
pub fn all_match<'t>(patterns: &[Expr], terms: &[&'t Term], slots: &mut Slots<'t>) -> bool {
    patterns.iter().zip(terms).all(|(pattern, term)| matches(pattern, term, slots))
}

/// A matched subterm keeps its place in the source; whatever is made here takes the redex's.
#[inline]
pub fn build(expr: &Expr, slots: &Slots<'_>) -> Result<Term, Fault> {
    match expr {
        Expr::Bound(slot) => Ok(slots[*slot].clone()),
        _ => make(expr, slots),
    }
}

fn make(expr: &Expr, slots: &Slots<'_>) -> Result<Term, Fault> {
    match expr {
        Expr::Node { head, parts, origin } => {
            let place = slots[*origin].place();
            let arguments = match &parts[..] {
                [] => return Ok(Term::atom(*head, place)),
                [first, second] => {
                    Arguments::from_buf_and_len([build(first, slots)?, build(second, slots)?, Term::NIL], 2)
                }
                _ => parts.iter().map(|part| build(part, slots)).collect::<Result<_, _>>()?,
            };
            Ok(Term::node(*head, place, arguments))
        }
        Expr::Operation(builtin, parts) => {
            let result = with_terms(parts, slots, |operands| operations::compute(*builtin, operands))??;
            Ok(result.at(slots[REDEX_SLOT].place()))
        }
        Expr::Application { parts, meanings, .. } => {
            let result = with_terms(parts, slots, |terms| operations::apply(meanings, terms))??;
            Ok(result.at(slots[REDEX_SLOT].place()))
        }
        Expr::Constant(constant) => Ok(constant.clone().at(slots[REDEX_SLOT].place())),
        Expr::Bound(slot) | Expr::Bind(slot, _) => Ok(slots[*slot].clone()),
        Expr::Wildcard => Err(Fault::WrongKind),
    }
}

/// Passes on the terms that `exprs` stand for, building only those that are not in a slot already.
#[inline]
pub fn with_terms<R>(exprs: &[Expr], slots: &Slots<'_>, then: impl FnOnce(&[&Term]) -> R) -> Result<R, Fault> {
    let mut built = SmallVec::<[Term; 3]>::new();
    let mut terms = [slots[REDEX_SLOT]; ARITY];
    for (term, expr) in terms.iter_mut().zip(exprs) {
        match expr {
            Expr::Bound(slot) => *term = slots[*slot],
            _ => built.push(make(expr, slots)?),
        }
    }
    if !built.is_empty() {
        let waiting = terms.iter_mut().zip(exprs).filter(|(_, expr)| !matches!(expr, Expr::Bound(_)));
        waiting.zip(&built).for_each(|((term, _), built)| *term = built);
    }
    Ok(then(&terms[..exprs.len()]))
}

/// Calls `then` for each way that a side condition holds, with the key if it ranged over a map.
/// `only` confines such a range to one key.
#[inline]
pub fn satisfy<B>(
    condition: &Condition,
    slots: &Slots<'_>,
    only: Option<Thread>,
    mut then: impl FnMut(&Slots<'_>, Option<Thread>) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, Fault> {
    let mut if_matches = |pairs: &[(&Expr, &Term)], key| {
        let mut slots = *slots;
        let holds = pairs.iter().all(|(pattern, term)| matches(pattern, term, &mut slots));
        if holds { then(&slots, key) } else { ControlFlow::Continue(()) }
    };
    Ok(match condition {
        Condition::Equation { value, pattern, .. } => if_matches(&[(pattern, &build(value, slots)?)], None),
        Condition::Test(test) if build(test, slots)? == Term::boolean(true) => if_matches(&[], None),
        Condition::Test(_) => ControlFlow::Continue(()),
        Condition::Entry { map, key, value } => {
            let map = build(map, slots)?;
            let map = map.as_map().ok_or(Fault::WrongKind)?;
            let mut entry =
                |(known, held): (Key, &Term)| if_matches(&[(key, &known.term()), (value, held)], known.term().as_int());
            match only.map(Key::Int) {
                Some(only) => map.get(only).map_or(ControlFlow::Continue(()), |held| entry((only, held))),
                None => map.iter().try_for_each(entry),
            }
        }
        Condition::Part { pattern, whole } => {
            build(whole, slots)?.parts_with_maps().try_for_each(|part| if_matches(&[(pattern, part)], None))
        }
    })
}
