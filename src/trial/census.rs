//! Counts the terms of each size that a program may hold, so that the one with any number can be made directly.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::syntax::{Constructor, Purpose, Signature, SortId};
use crate::term::{Head, Symbol, Term};

/// For each sort of name, by turns.
const NAMES: [[&str; 5]; 3] = [["x", "y", "z", "u", "w"], ["l", "m", "k", "j", "h"], ["p", "q", "r", "s", "g"]];
/// How many names of one sort a small program has that nothing binds.
const FREE: usize = 2;

/// The names that are bound around a term, each with its sort, the outermost first.
pub type Binders = Vec<(SortId, Symbol)>;

pub struct Census<'s> {
    pub signature: &'s Signature,
    name_sorts: Vec<SortId>,
    /// Those that some form binds, and that `--set` does not give values to.
    closed: Vec<SortId>,
    forms: FxHashMap<SortId, Vec<Head>>,
    counts: RefCell<FxHashMap<Question, u128>>,
}

/// Some slots, a size, and the sorts of the names that are bound there.
type Question = (Slots, usize, Vec<SortId>);

/// What there is to fill.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slots {
    Sort(SortId),
    /// The arguments of a form, from this one on.
    Arguments(Head, usize),
    /// Any number of items.
    Items(SortId),
}

/// One way to start filling some slots: a first part, and then the rest.
type Cut = ((Slots, usize, Binders), (Slots, usize));

impl<'s> Census<'s> {
    /// `is_set` says whether the names of a sort get starting values.
    pub fn new(signature: &'s Signature, is_set: impl Fn(SortId) -> bool) -> Self {
        let (sorts, reached) = signature.reach();
        let is_form = |(head, form): &(Head, &Constructor)| form.purpose == Purpose::Program && reached.contains(*head);
        let forms_of = |sort: SortId| {
            signature
                .constructors()
                .filter(is_form)
                .map(|(head, _)| head)
                .filter(|head| signature.sort(sort).heads.contains(*head))
                .collect()
        };
        let is_name_sort =
            |sort: &SortId| signature.sort(*sort).is_of_names && signature.sort(*sort).included.len() == 1;
        let bound = signature
            .constructors()
            .filter(is_form)
            .flat_map(|(_, form)| form.binders.iter().filter_map(|binder| form.parameters[binder.names].sort));
        let closed: Vec<SortId> = bound.filter(|sort| is_name_sort(sort) && !is_set(*sort)).collect();
        let mut name_sorts: Vec<SortId> = sorts.iter().copied().filter(is_name_sort).collect();
        name_sorts.sort_by_key(|sort| !closed.contains(sort));
        Census {
            signature,
            name_sorts,
            closed,
            forms: sorts.iter().map(|sort| (*sort, forms_of(*sort))).collect(),
            counts: RefCell::default(),
        }
    }

    pub fn forms(&self, sort: SortId) -> &[Head] {
        self.forms.get(&sort).map_or(&[], Vec::as_slice)
    }

    pub fn name(&self, sort: SortId, number: usize) -> Symbol {
        let row = NAMES[self.name_sorts.iter().position(|own| *own == sort).unwrap_or(0) % NAMES.len()];
        Symbol::new(&(row[number % row.len()].to_owned() + &"'".repeat(number / row.len())))
    }

    /// The sorts of the names that can stand at a position.
    pub fn name_sorts(&self, position: SortId) -> impl Iterator<Item = SortId> {
        let own = self.signature.sort(position);
        self.name_sorts.iter().copied().filter(|sort| own.included.contains(sort) && own.heads.contains(Head::NAME))
    }

    fn leaves(&self, sort: SortId, scope: &Binders) -> Vec<Term> {
        let values = [
            Term::int(0),
            Term::int(1),
            Term::float(0.5),
            Term::double(1.0),
            Term::text("a".into()),
            Term::array([1, 2].map(Term::int)),
        ];
        let mut leaves: Vec<Term> =
            values.into_iter().filter(|value| self.signature.sort(sort).heads.contains(value.head())).collect();
        for own in self.name_sorts(sort) {
            let free = (0..FREE).filter(|_| !self.closed.contains(&own)).map(|number| self.name(own, number));
            leaves
                .extend(free.chain(scope.iter().filter(|(its, _)| *its == own).map(|(_, name)| *name)).map(Term::name));
        }
        leaves
    }

    /// The name that a form gives to one of its binders, if that is a lone name.
    fn binder(&self, head: Head, index: usize, scope: &Binders) -> Option<(SortId, Symbol)> {
        let form = self.signature.constructor(head);
        let sort = form.parameters[index].sort.filter(|sort| self.name_sorts.contains(sort))?;
        let earlier = form.binders.iter().position(|binder| binder.names == index)?;
        let taken =
            scope.iter().filter(|(own, _)| *own == sort).count() + if self.closed.contains(&sort) { 0 } else { FREE };
        Some((sort, self.name(sort, taken + earlier)))
    }

    fn cuts(&self, slots: Slots, size: usize, scope: &Binders) -> Vec<Cut> {
        match slots {
            Slots::Items(item) => {
                (1..=size).map(|first| ((Slots::Sort(item), first, scope.clone()), (slots, size - first))).collect()
            }
            Slots::Arguments(head, index) => {
                let form = self.signature.constructor(head);
                let around = form
                    .binders
                    .iter()
                    .filter(|binder| binder.scope.contains(&index))
                    .filter_map(|binder| self.binder(head, binder.names, scope));
                let inner: Binders = scope.iter().copied().chain(around).collect();
                let cut = |sort, first| {
                    ((Slots::Sort(sort), first, inner.clone()), (Slots::Arguments(head, index + 1), size - first))
                };
                form.parameters[index]
                    .sort
                    .into_iter()
                    .flat_map(|sort| (0..=size).map(move |first| cut(sort, first)))
                    .collect()
            }
            Slots::Sort(_) => Vec::new(),
        }
    }

    /// The sorts of the items of a sort's lists, where such a list can have this size.
    fn lists(&self, sort: SortId, size: usize) -> impl Iterator<Item = SortId> {
        let all = self.signature.sort(sort).included.iter().filter_map(|inner| self.signature.sort(*inner).sequence());
        all.filter(move |list| size > 0 || list.empty.trim().is_empty())
            .map(|list| list.item)
            .filter(move |item| *item != sort)
    }

    /// A node counts for one, and so does a leaf. A binder's name and the cells of a list count for nothing.
    pub fn count(&self, sort: SortId, size: usize, scope: &Binders) -> u128 {
        self.ways(Slots::Sort(sort), size, scope)
    }

    fn ways(&self, slots: Slots, size: usize, scope: &Binders) -> u128 {
        let key = (slots, size, scope.iter().map(|(sort, _)| *sort).collect::<Vec<_>>());
        if let Some(known) = self.counts.borrow().get(&key) {
            return *known;
        }
        // Lists of lists could otherwise be counted without end.
        self.counts.borrow_mut().insert(key.clone(), 0);
        let count = match slots {
            Slots::Sort(sort) => self
                .kinds(sort, size)
                .map(|(inner, size)| self.ways(inner, size, scope))
                .fold(if size == 1 { self.leaves(sort, scope).len() as u128 } else { 0 }, u128::saturating_add),
            Slots::Items(_) if size == 0 => 1,
            Slots::Arguments(head, index) if index == self.signature.constructor(head).parameters.len() => {
                (size == 0).into()
            }
            Slots::Arguments(head, index) if self.binder(head, index, scope).is_some() => {
                self.ways(Slots::Arguments(head, index + 1), size, scope)
            }
            _ => self.cuts(slots, size, scope).iter().map(|cut| self.ways_of(cut, scope)).fold(0, u128::saturating_add),
        };
        self.counts.borrow_mut().insert(key, count);
        count
    }

    fn ways_of(&self, ((first, size, inner), (rest, left)): &Cut, scope: &Binders) -> u128 {
        match self.ways(*rest, *left, scope) {
            0 => 0,
            others => others.saturating_mul(self.ways(*first, *size, inner)),
        }
    }

    fn kinds(&self, sort: SortId, size: usize) -> impl Iterator<Item = (Slots, usize)> {
        let forms =
            self.forms(sort).iter().filter(move |_| size > 0).map(move |head| (Slots::Arguments(*head, 0), size - 1));
        forms.chain(self.lists(sort, size).map(move |item| (Slots::Items(item), size)))
    }

    /// None if there are not that many.
    pub fn term(&self, sort: SortId, size: usize, scope: &Binders, mut number: u128) -> Option<Term> {
        let mut leaves = if size == 1 { self.leaves(sort, scope) } else { Vec::new() };
        if number < leaves.len() as u128 {
            return Some(leaves.swap_remove(number as usize));
        }
        number -= leaves.len() as u128;
        let (slots, size) = pick(self.kinds(sort, size), &mut number, |(slots, size)| self.ways(*slots, *size, scope))?;
        let parts = self.parts(slots, size, scope, number)?;
        Some(if let Slots::Arguments(head, _) = slots { Term::made(head, parts) } else { Term::list(parts) })
    }

    fn parts(&self, mut slots: Slots, mut size: usize, scope: &Binders, mut number: u128) -> Option<Vec<Term>> {
        let mut parts = Vec::new();
        loop {
            match slots {
                Slots::Items(_) if size == 0 => return Some(parts),
                Slots::Arguments(head, index) if index == self.signature.constructor(head).parameters.len() => {
                    return Some(parts);
                }
                Slots::Arguments(head, index) if let Some((_, name)) = self.binder(head, index, scope) => {
                    parts.push(Term::name(name));
                    slots = Slots::Arguments(head, index + 1);
                }
                _ => {
                    let ((Slots::Sort(sort), first, inner), rest) =
                        pick(self.cuts(slots, size, scope), &mut number, |cut| self.ways_of(cut, scope))?
                    else {
                        return None;
                    };
                    let others = self.ways(rest.0, rest.1, scope);
                    parts.push(self.term(sort, first, &inner, number / others)?);
                    ((slots, size), number) = (rest, number % others);
                }
            }
        }
    }
}

/// The choice that a number falls in, when each takes up as many as it weighs. The number is then one inside that choice.
fn pick<T>(choices: impl IntoIterator<Item = T>, number: &mut u128, weight: impl Fn(&T) -> u128) -> Option<T> {
    choices.into_iter().find(|choice| number.checked_sub(weight(choice)).map(|rest| *number = rest).is_none())
}
