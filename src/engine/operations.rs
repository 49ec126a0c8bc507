//! Computes the built-in operations.

use super::arithmetic;
use super::fault::Fault;
use crate::limits::FILE_BYTES;
use crate::syntax::Builtin;
use crate::term::{Head, Key, Map, Term, Value};

pub fn compute(builtin: Builtin, operands: &[&Term]) -> Result<Term, Fault> {
    use Builtin::*;
    Ok(match (builtin, operands) {
        (Lookup, [map, key]) => as_map(map)?.get(as_key(key)?).ok_or(Fault::NoEntry)?.clone(),
        (Update, [map, key, value]) => update(map, as_key(key)?, value)?,
        (Remove, [map, key]) if map.head() == Head::MAP => Term::map(as_map(map)?.without(as_key(key)?)),
        (In | NotIn, [key, map]) => {
            let map = as_map(map)?;
            Term::boolean(Key::of(key).is_some_and(|key| map.get(key).is_some()) == (builtin == In))
        }
        (Equal | Unequal, [left, right]) => {
            let equal = arithmetic::compare(left, right).map_or_else(|_| left == right, |order| order.is_eq());
            Term::boolean(equal == (builtin == Equal))
        }
        (Less, [left, right]) => Term::boolean(arithmetic::compare(left, right)?.is_lt()),
        (AtMost, [left, right]) => Term::boolean(arithmetic::compare(left, right)?.is_le()),
        (Greater, [left, right]) => Term::boolean(arithmetic::compare(left, right)?.is_gt()),
        (AtLeast, [left, right]) => Term::boolean(arithmetic::compare(left, right)?.is_ge()),
        (Not, [operand]) => Term::boolean(!as_truth(operand)?),
        (And, [left, right]) => Term::boolean(as_truth(left)? & as_truth(right)?),
        (Or, [left, right]) => Term::boolean(as_truth(left)? | as_truth(right)?),
        (Join, [left, right]) => join(left, right)?,
        (Size, [map]) if let Some(map) = map.as_map() => Term::int(map.len() as i64),
        (Size, [list]) if is_list(list) => Term::int(list.items().count() as i64),
        (Fresh, [map]) => Term::int(fresh(as_map(map)?)),
        (Next, [map]) => Term::int(next(as_map(map)?)),
        (Collect, [store, dead, live]) => Term::map(collect(as_map(store)?, dead, live)),
        (Int32, [operand]) => Term::int(
            as_truth(operand)
                .map(|truth| -i64::from(truth))
                .or_else(|_| arithmetic::wrapped(operand).map(i64::from))?,
        ),
        (Negate, [operand]) if let Value::Float(float) = operand.value() => Term::float(-float),
        (Negate, [operand]) => arithmetic::binary(Subtract, &Term::int(0), operand)?,
        (BitNot, [operand]) => arithmetic::binary(BitXor, &Term::int(-1), operand)?,
        (_, [left, right]) => arithmetic::binary(builtin, left, right)?,
        _ => return Err(Fault::WrongKind),
    })
}

/// Applies an operator that stands before its one operand, or between its two.
pub fn apply(meanings: &[Option<Builtin>], terms: &[&Term]) -> Result<Term, Fault> {
    let meaning = |operator: &Term| meanings.get(operator.head().index()).copied().flatten().ok_or(Fault::WrongKind);
    match terms {
        [operator, operand] => compute(meaning(operator)?, &[operand]),
        [left, operator, right] => compute(meaning(operator)?, &[left, right]),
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
    matches!(term.head(), Head::CONS | Head::NIL)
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

fn join(left: &Term, right: &Term) -> Result<Term, Fault> {
    match (left.value(), right.value()) {
        (Value::Text(left), Value::Text(right)) if left.len() + right.len() > FILE_BYTES => Err(Fault::StringTooLong),
        (Value::Text(left), Value::Text(right)) => Ok(Term::text([left, right].concat())),
        _ if is_list(left) && is_list(right) && left.size() > 2 * FILE_BYTES => Err(Fault::StringTooLong),
        _ if is_list(left) && is_list(right) => Ok(Term::prepend(left.items().cloned().collect(), right.clone())),
        _ => Err(Fault::WrongKind),
    }
}

/// One more than the greatest number among the keys.
fn next(map: &Map) -> i64 {
    match map.range(..=Key::Int(i64::MAX)).next_back() {
        Some((Key::Int(greatest), _)) => greatest.saturating_add(1),
        _ => 0,
    }
}

/// The least natural number that is not a key.
fn fresh(map: &Map) -> i64 {
    let count = map.len() as i64;
    if next(map) == count && map.range(..Key::Int(0)).next().is_none() {
        return count;
    }
    (0..count).find(|number| map.get(Key::Int(*number)).is_none()).unwrap_or(count)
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
