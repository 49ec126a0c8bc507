//! Matches patterns, builds terms and decides side conditions, over slots that borrow what they match.

use std::mem::ManuallyDrop;
use std::ops::ControlFlow;

use super::fault::Fault;
use super::{Thread, operations};
use crate::rules::{ARITY, Condition, Expr, REDEX_SLOT, SLOTS};
use crate::term::{Head, Key, Place, Term};

pub type Slots<'t> = [&'t Term; SLOTS];

/// Settles the commonest cases in the caller's own code.
#[inline(always)]
pub fn matches<'t>(pattern: &Expr, term: &'t Term, slots: &mut Slots<'t>) -> bool {
    if let Expr::Bind(slot, heads) = pattern {
        slots[*slot] = term;
        heads.contains(term.head())
    } else if let Expr::Node { head, parts, origin } = pattern {
        *head == term.head() && {
            if *origin != REDEX_SLOT {
                slots[*origin] = term;
            }
            match &parts[..] {
                [] => true,
                [left, right] => both_match(left, right, term, slots),
                parts => each_matches(parts, term, slots),
            }
        }
    } else {
        matches!(pattern, Expr::Bound(slot) if std::ptr::eq(slots[*slot], term)) || is_value_of(pattern, term, slots)
    }
}

fn both_match<'t>(left: &Expr, right: &Expr, node: &'t Term, slots: &mut Slots<'t>) -> bool {
    node.first_two().is_some_and(|(first, second)| matches(left, first, slots) && matches(right, second, slots))
}

#[inline(never)]
fn each_matches<'t>(parts: &[Expr], node: &'t Term, slots: &mut Slots<'t>) -> bool {
    parts.iter().zip(node.arguments()).all(|(part, argument)| matches(part, argument, slots))
}

/// For a pattern that binds nothing.
#[inline(never)]
fn is_value_of(pattern: &Expr, term: &Term, slots: &Slots<'_>) -> bool {
    matches!(pattern, Expr::Wildcard) || build(pattern, slots).is_ok_and(|value| value == *term)
}

#[inline(always)]
pub fn all_match<'t>(patterns: &[Expr], terms: &[&'t Term], slots: &mut Slots<'t>) -> bool {
    // A loop is inlined, where `all` is not.
    for (pattern, term) in patterns.iter().zip(terms) {
        if !matches(pattern, term, slots) {
            return false;
        }
    }
    true
}

/// A matched subterm keeps its place in the source; whatever is made here takes the redex's.
#[inline(always)]
pub fn build(expr: &Expr, slots: &Slots<'_>) -> Result<Term, Fault> {
    if let Expr::Bound(slot) = expr {
        return Ok(slots[*slot].clone());
    }
    let Expr::Node { head, parts, origin } = expr else { return compute(expr, slots) };
    let place = slots[*origin].place();
    match &parts[..] {
        [] => Ok(Term::atom(*head, place)),
        [first, second] => make_pair(*head, place, first, second, slots),
        parts => make_other(*head, place, parts, slots),
    }
}

#[inline(never)]
fn make_pair(head: Head, place: Place, first: &Expr, second: &Expr, slots: &Slots<'_>) -> Result<Term, Fault> {
    Ok(Term::short_node(head, place, [build(first, slots)?, build(second, slots)?]))
}

#[inline(never)]
fn make_other(head: Head, place: Place, parts: &[Expr], slots: &Slots<'_>) -> Result<Term, Fault> {
    match parts {
        [first, second, third] => {
            Ok(Term::short_node(head, place, [build(first, slots)?, build(second, slots)?, build(third, slots)?]))
        }
        _ => with_terms(parts, slots, |arguments| Term::node(head, place, arguments.iter().copied().cloned())),
    }
}

#[inline(never)]
fn compute(expr: &Expr, slots: &Slots<'_>) -> Result<Term, Fault> {
    let value = match expr {
        Expr::Operation(builtin, parts) => {
            with_few::<3, _>(parts, slots, |terms| operations::compute(*builtin, terms))??
        }
        Expr::Application { parts, meanings, .. } => {
            with_few::<3, _>(parts, slots, |terms| operations::apply(meanings, terms))??
        }
        Expr::Constant(constant) => constant.clone(),
        _ => return Err(Fault::WrongKind),
    };
    Ok(value.at(slots[REDEX_SLOT].place()))
}

/// Passes on the terms that `exprs` stand for, building only those that are not in a slot already.
#[inline(always)]
pub fn with_terms<R>(exprs: &[Expr], slots: &Slots<'_>, then: impl FnOnce(&[&Term]) -> R) -> Result<R, Fault> {
    with_few::<ARITY, R>(exprs, slots, then)
}

#[inline(always)]
fn with_few<const N: usize, R>(
    exprs: &[Expr],
    slots: &Slots<'_>,
    then: impl FnOnce(&[&Term]) -> R,
) -> Result<R, Fault> {
    // Most of it is never used, and only the rest is cleared away.
    let mut built = ManuallyDrop::new([Term::NIL; N]);
    let (mut terms, mut rooms, mut filled) = ([slots[REDEX_SLOT]; N], built.iter_mut(), Ok(()));
    for (term, expr) in terms.iter_mut().zip(exprs) {
        if let Expr::Bound(slot) = expr {
            *term = slots[*slot];
        } else if let (Some(room), Ok(())) = (rooms.next(), filled) {
            filled = build(expr, slots).map(|made| *room = made);
            *term = room;
        }
    }
    let used = N - rooms.len();
    let result = filled.map(|()| then(&terms[..exprs.len()]));
    built[..used].iter_mut().for_each(|term| *term = Term::NIL);
    result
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

pub(super) struct Mismatch<'p, 't> {
    pub pattern: &'p Expr,
    pub term: &'t Term,
    /// How many nodes matched before it.
    pub progress: usize,
}

/// The first place at which patterns and terms part.
pub(super) fn mismatch<'p, 't>(
    patterns: &'p [Expr],
    terms: &[&'t Term],
    slots: &mut Slots<'t>,
) -> Option<Mismatch<'p, 't>> {
    let mut pending: Vec<(&Expr, &Term)> = patterns.iter().zip(terms.iter().copied()).rev().collect();
    let mut progress = 0;
    while let Some((pattern, term)) = pending.pop() {
        match pattern {
            Expr::Node { head, parts, .. } if *head == term.head() => {
                pending.extend(parts.iter().zip(term.arguments()).rev())
            }
            _ if matches(pattern, term, slots) => {}
            _ => return Some(Mismatch { pattern, term, progress }),
        }
        progress += 1;
    }
    None
}
