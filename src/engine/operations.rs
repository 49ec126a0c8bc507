//! Computes the built-in operations.

use std::cmp::Ordering;

use dashu_int::ops::BitTest;

use crate::syntax::Builtin::{self, *};

use super::arithmetic;
use super::budget::{Budget, add_work};
use super::fault::Fault;
use crate::limits::FILE_BYTES;
use crate::rules::Sorting;
use crate::syntax::{Signature, SortId, Substitution};
use crate::term::{Head, Key, Map, Symbol, Term, Value};

/// How many items an operation gets through in the time of one judgement.
const PACE: usize = 8;

pub fn unary(builtin: Builtin, operand: &Term, budget: &mut Budget) -> Result<Term, Fault> {
    Ok(match builtin {
        Not => Term::boolean(!as_truth(operand)?),
        Locate => Term::location(operand.as_int().ok_or(Fault::WrongKind)?),
        Size if is_list(operand) => Term::int(length(operand, budget)? as i64),
        Size => Term::int(as_map(operand)?.len() as i64),
        Keys => Term::list(as_map(operand)?.iter().map(|(key, _)| key.term()).collect()),
        Fresh => Term::int(fresh(as_map(operand)?)),
        Next => Term::int(next(as_map(operand)?)),
        Int32 => Term::int(
            as_truth(operand)
                .map(|truth| -i64::from(truth))
                .or_else(|_| arithmetic::wrapped(operand).map(i64::from))?,
        ),
        Negate if let Value::Float(float) = operand.value() => Term::float(-float),
        Negate => arithmetic::binary(Subtract, &Term::int(0), operand)?,
        BitNot => arithmetic::binary(BitXor, &Term::int(-1), operand)?,
        _ => return Err(Fault::WrongKind),
    })
}

/// The commonest cases come first, and cost no more than they need.
#[inline(always)]
pub fn binary(builtin: Builtin, left: &Term, right: &Term, budget: &mut Budget) -> Result<Term, Fault> {
    if builtin == Lookup {
        return as_map(left)?.get(as_key(right)?).cloned().ok_or(Fault::NoEntry);
    }
    let words = left.as_int().zip(right.as_int()).filter(|_| left.head() == right.head());
    words
        .and_then(|(left, right)| arithmetic::on_words(builtin, left, right))
        .map_or_else(|| on_terms(builtin, left, right, budget), Ok)
}

#[inline(never)]
fn on_terms(builtin: Builtin, left: &Term, right: &Term, budget: &mut Budget) -> Result<Term, Fault> {
    let is_number = |operand: &Term| matches!(operand.head(), Head::INTEGER | Head::FLOAT | Head::DOUBLE);
    charge_for_length(builtin, left, right, budget)?;
    Ok(match builtin {
        Remove if left.head() == Head::MAP => Term::map(as_map(left)?.without(as_key(right)?)),
        In | NotIn => {
            let map = as_map(right)?;
            Term::boolean(Key::of(left).is_some_and(|key| map.get(key).is_some()) == (builtin == In))
        }
        Equal | Unequal if is_number(left) && is_number(right) => {
            Term::boolean(arithmetic::compare(left, right).map_or(left == right, Ordering::is_eq) == (builtin == Equal))
        }
        Equal | Unequal => Term::boolean(are_equal(left, right)? == (builtin == Equal)),
        Less => Term::boolean(arithmetic::compare(left, right)?.is_lt()),
        AtMost => Term::boolean(arithmetic::compare(left, right)?.is_le()),
        Greater => Term::boolean(arithmetic::compare(left, right)?.is_gt()),
        AtLeast => Term::boolean(arithmetic::compare(left, right)?.is_ge()),
        And => Term::boolean(as_truth(left)? & as_truth(right)?),
        Or => Term::boolean(as_truth(left)? | as_truth(right)?),
        Join | Run => join(left, right, budget)?,
        Append => join(right, left, budget)?,
        _ => arithmetic::binary(builtin, left, right)?,
    })
}

pub fn ternary(builtin: Builtin, first: &Term, second: &Term, third: &Term) -> Result<Term, Fault> {
    match builtin {
        Update => update(first, as_key(second)?, third),
        Collect => Ok(Term::map(collect(as_map(first)?, second, third))),
        _ => Err(Fault::WrongKind),
    }
}

fn as_map(term: &Term) -> Result<&Map, Fault> {
    term.as_map().ok_or(Fault::WrongKind)
}

fn as_key(term: &Term) -> Result<Key, Fault> {
    Key::of(term).ok_or(Fault::WrongKind)
}

fn as_truth(term: &Term) -> Result<bool, Fault> {
    match term.head() {
        Head::TRUE => Ok(true),
        Head::FALSE => Ok(false),
        _ => Err(Fault::WrongKind),
    }
}

fn is_list(term: &Term) -> bool {
    matches!(term.head(), Head::CONS | Head::NIL | Head::AWAITED)
}

/// An array has the cells that it was made with, and no others.
fn update(target: &Term, key: Key, value: &Term) -> Result<Term, Fault> {
    let map = as_map(target)?;
    if target.head() != Head::ARRAY {
        return Ok(Term::map(map.with(key, value.clone())));
    }
    map.get(key).ok_or(Fault::NoEntry)?;
    Ok(Term::array_of(map.with(key, value.clone())))
}

/// Arithmetic takes a pass over its longer operand, and a product or a quotient takes many. Only the first counts
/// against the budget of a step, so that one step may multiply any numbers.
fn charge_for_length(builtin: Builtin, left: &Term, right: &Term, budget: &mut Budget) -> Result<(), Fault> {
    const WORDS_AN_ITEM: usize = 4;
    let words = |term: &Term| if let Value::Big(big) = term.value() { big.value().bit_len() / 64 } else { 0 };
    let (pass, shorter) = (words(left).max(words(right)) / WORDS_AN_ITEM, words(left).min(words(right)));
    let further_passes = match builtin {
        Multiply => 8 * shorter.isqrt(),
        Quotient | Remainder | Divide => 3 + 16 * shorter.isqrt(),
        _ => 0,
    };
    add_work((pass * further_passes / PACE) as u64);
    charge(budget, pass)
}

fn charge(budget: &mut Budget, work: usize) -> Result<(), Fault> {
    budget.spend((work / PACE) as u64).map_err(Fault::of_budget)
}

/// Two lists that agree as far as one of them is known may still turn out equal.
#[inline]
pub fn are_equal(left: &Term, right: &Term) -> Result<bool, Fault> {
    let are_same = left == right;
    if are_same || !(is_list(left) && is_list(right)) { Ok(are_same) } else { unless_awaited(left, right) }
}

fn unless_awaited<'t>(mut left: &'t Term, mut right: &'t Term) -> Result<bool, Fault> {
    while let Some((mine, theirs)) = left.uncons().zip(right.uncons()).filter(|(mine, theirs)| mine.0 == theirs.0) {
        (left, right) = (mine.1, theirs.1);
    }
    if left.head() == Head::AWAITED || right.head() == Head::AWAITED { Err(Fault::AwaitsInput) } else { Ok(false) }
}

fn length(list: &Term, budget: &mut Budget) -> Result<usize, Fault> {
    let count = list.items().count();
    charge(budget, count)?;
    if list.is_awaited() { Err(Fault::AwaitsInput) } else { Ok(count) }
}

fn join(left: &Term, right: &Term, budget: &mut Budget) -> Result<Term, Fault> {
    match (left.value(), right.value()) {
        (Value::Text(left), Value::Text(right)) if left.len() + right.len() > FILE_BYTES => Err(Fault::StringTooLong),
        (Value::Text(left), Value::Text(right)) => {
            charge(budget, (left.len() + right.len()) / 64)?;
            Ok(Term::text([left, right].concat()))
        }
        _ if !(is_list(left) && is_list(right)) => Err(Fault::WrongKind),
        _ if length(left, budget)? > FILE_BYTES => Err(Fault::StringTooLong),
        _ => Ok(Term::prepend(left.items().cloned().collect(), right.clone())),
    }
}

/// A map is numbered by integers or by locations.
fn numbering(map: &Map) -> fn(i64) -> Key {
    if matches!(map.after(None), Some((Key::Location(_), _))) { Key::Location } else { Key::Int }
}

/// One more than the greatest number among the keys.
fn next(map: &Map) -> i64 {
    match map.range(..=numbering(map)(i64::MAX)).next_back() {
        Some((Key::Int(greatest) | Key::Location(greatest), _)) => greatest.saturating_add(1),
        _ => 0,
    }
}

/// The least natural number that is not a key.
fn fresh(map: &Map) -> i64 {
    let (count, key) = (map.len() as i64, numbering(map));
    if next(map) == count && map.range(..key(0)).next().is_none() {
        return count;
    }
    (0..count).find(|number| map.get(key(*number)).is_none()).unwrap_or(count)
}

/// `store` without the locations that the maps in `dead` give to names, unless a map in `live`
/// gives the same location to the same name.
fn collect(store: &Map, dead: &Term, live: &Term) -> Map {
    let mut store = store.clone();
    if dead.as_map().is_some_and(Map::is_empty) {
        return store;
    }
    let live: Vec<&Map> = live.parts_with_maps().filter_map(Term::as_map).collect();
    for scope in dead.parts_with_maps().filter_map(Term::as_map).filter(|scope| !live.contains(scope)) {
        for (name, location) in scope.iter() {
            if let Some(key) = Key::of(location).filter(|_| !live.iter().any(|other| other.get(name) == Some(location)))
            {
                store = store.without(key);
            }
        }
    }
    store
}

pub struct Substituted {
    pub term: Term,
    /// Each bound name that had to change, with its new name.
    pub renamed: Vec<(Symbol, Symbol)>,
    pub work: usize,
}

/// Puts a copy of the value for the name, wherever a term of the value's sort can stand. None if that is no name.
pub fn substitute(
    signature: &Signature,
    [term, name, value]: [&Term; 3],
    sorting: Sorting,
    copy: impl Fn(&Term) -> Term,
) -> Option<Substituted> {
    // A value that happens to be a name does not go where only a name can, unless its sort is one of names.
    let is_of_names = |sort: SortId| signature.sort(sort).is_of_names;
    let can_stand = |position: SortId| {
        signature.is_member(value, position) && (!is_of_names(position) || sorting.value.is_none_or(is_of_names))
    };
    let replacement = |position: Option<SortId>| position.is_none_or(can_stand).then(|| copy(value));
    let mut substitution = Substitution::new(
        signature,
        name.as_name()?,
        signature.namespaces(sorting.name),
        signature.free_names(value),
        &replacement,
    );
    let term = substitution.apply(term, sorting.term);
    Some(Substituted { term, renamed: substitution.renamed, work: substitution.work })
}
