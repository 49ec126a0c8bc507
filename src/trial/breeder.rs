//! Makes programs: all the small ones in order, and by turns with those, variations of any that showed something new.
//!
//! Where there are types, the typing rules steer it. It files each well-typed program under its type, and builds on
//! those, so that a part is mostly replaced by another of the same type. A rule that fires for the first time keeps
//! its program for breeding.

use fastrand::Rng;

use super::census::{Binders, Census};
use super::locus::Locus;
use super::pantry::{Pantry, early};
use crate::syntax::SortId;
use crate::term::{Head, Symbol, Term};

/// So many of the smallest programs come first, before any is bred.
const HEAD_START: u64 = 2_000;
const LARGEST: usize = 60;
/// How many more forms may be assembled inside one.
const DEPTH: u32 = 1;

pub struct Breeder<'s> {
    census: &'s Census<'s>,
    sort: SortId,
    random: Rng,
    made: u64,
    /// Whether the last program was one of the small ones that come in order.
    pub is_in_order: bool,
    /// The size and the number of the next program in order.
    next: (usize, u128),
    stock: Vec<Term>,
    pantry: Pantry,
}

impl<'s> Breeder<'s> {
    pub fn new(census: &'s Census<'s>, sort: SortId, seed: u64) -> Self {
        let (stock, pantry) = Default::default();
        Breeder { census, sort, random: Rng::with_seed(seed), made: 0, is_in_order: true, next: (0, 0), stock, pantry }
    }

    /// The size up to which it has made every program.
    pub fn covered(&self) -> usize {
        self.next.0.saturating_sub(1)
    }

    /// None if this attempt came to nothing.
    pub fn program(&mut self) -> Option<Term> {
        self.made += 1;
        self.is_in_order =
            self.made <= HEAD_START || self.made.is_multiple_of(4) || self.stock.is_empty() && self.random.bool();
        if self.is_in_order && self.next.0 <= LARGEST / 2 {
            let term = self.census.term(self.sort, self.next.0, &Binders::new(), self.next.1);
            self.next = if term.is_some() { (self.next.0, self.next.1 + 1) } else { (self.next.0 + 1, 0) };
            return term;
        }
        let mut term = match self.random.u32(..8) {
            0 => self.fresh(self.sort, 14, &Binders::new())?,
            1..=3 if !self.pantry.is_empty() => self.assembled(self.sort, None, &Binders::new(), DEPTH)?,
            _ => self.stocked()?,
        };
        for _ in 0..self.random.u32(..3) {
            term = self.varied(&term).unwrap_or(term);
        }
        Some(term).filter(|term| term.size() <= LARGEST)
    }

    /// Takes note of how a program did.
    pub fn learn(&mut self, term: &Term, is_new: bool, kind: Option<&Term>) {
        self.stock.extend(is_new.then(|| term.clone()));
        kind.inspect(|kind| self.pantry.keep(term, kind, is_new));
    }

    fn stocked(&mut self) -> Option<Term> {
        self.random.choice(&self.stock).cloned()
    }

    fn fresh(&mut self, sort: SortId, most: usize, scope: &Binders) -> Option<Term> {
        let least = early(&mut self.random, most + 1)?;
        let (size, count) = (least..least + 8)
            .map(|size| (size, self.census.count(sort, size, scope)))
            .find(|(_, count)| *count > 0)?;
        self.census.term(sort, size, scope, self.random.u128(..count))
    }

    /// Something to stand at a position: a well-typed program, a part of a stocked one, or a new term.
    fn part(&mut self, sort: SortId, scope: &Binders) -> Option<Term> {
        let signature = self.census.signature;
        let found = match self.random.u32(..8) {
            0..=4 if let Some(kind) = self.pantry.some_type(&mut self.random) => {
                if signature.is_member(kind, sort) {
                    Some(kind.clone())
                } else {
                    self.pantry.some_part(kind, &mut self.random)
                }
            }
            0..=2 | 5 if let Some(donor) = self.stocked() => {
                let fitting: Vec<Locus<'_>> =
                    Locus::all(signature, &donor, self.sort).into_iter().filter(|site| site.sort == sort).collect();
                self.random.choice(fitting).map(|site| site.term.clone())
            }
            _ => None,
        };
        found.filter(|term| signature.is_member(term, sort)).or_else(|| self.fresh(sort, 4, scope))
    }

    /// Some form of a sort over some parts, with `inner` for one of them if it fits.
    fn assembled(&mut self, sort: SortId, inner: Option<&Term>, scope: &Binders, depth: u32) -> Option<Term> {
        let signature = self.census.signature;
        if let Some(list) = signature.sort(sort).sequence() {
            return Some(Term::cons(self.part(list.item, scope)?, inner.cloned().unwrap_or(Term::NIL)));
        }
        let forms: Vec<Head> = self
            .census
            .forms(sort)
            .iter()
            .copied()
            .filter(|head| !signature.constructor(*head).parameters.is_empty())
            .collect();
        // Of three, it takes the one that has been well typed least often, to aim at the rules that have not fired.
        let drawn: Vec<Head> = (0..3).filter_map(|_| self.random.choice(&forms).copied()).collect();
        let head = drawn.into_iter().min_by_key(|head| self.pantry.successes.get(head))?;
        let form = signature.constructor(head);
        let sorts: Vec<SortId> = form.parameters.iter().filter_map(|parameter| parameter.sort).collect();
        let mut parts: Vec<Term> = Vec::new();
        for (index, sort) in sorts.iter().copied().enumerate() {
            let around = form.binders.iter().filter(|binder| binder.scope.contains(&index));
            let bound = around.filter_map(|binder| Some((sorts[binder.names], parts.get(binder.names)?.as_name()?)));
            let scope: Binders = scope.iter().copied().chain(bound).collect();
            let part = self.beside(sort, &parts, &scope, depth)?;
            parts.push(part);
        }
        let fitting: Vec<usize> = (0..sorts.len())
            .filter(|index| inner.is_some_and(|inner| signature.is_member(inner, sorts[*index])))
            .collect();
        if let Some((index, inner)) = self.random.choice(fitting).zip(inner) {
            parts[index] = inner.clone();
        }
        Some(Term::made(head, parts))
    }

    /// A part that is likely to go with the ones before it: it has the type of one, or is that type, or uses a bound name.
    fn beside(&mut self, sort: SortId, earlier: &[Term], scope: &Binders, depth: u32) -> Option<Term> {
        let (signature, own) = (self.census.signature, self.census.signature.sort(sort));
        let kind = self.random.choice(earlier).map(|part| self.pantry.type_of(part).unwrap_or(part).clone());
        let variable = scope.last().map(|(_, name)| Term::name(*name)).filter(|_| own.heads.contains(Head::NAME));
        let found = match (self.random.u32(..6), kind) {
            _ if own.is_of_names => Some(Term::name(self.census.name(sort, self.random.usize(..2)))),
            (0 | 1, _) if variable.is_some() => variable,
            (2, _) if variable.is_some() && depth > 0 => self.assembled(sort, variable.as_ref(), scope, depth - 1),
            (0 | 3, Some(kind)) if signature.is_member(&kind, sort) && sort != self.sort => Some(kind),
            (1 | 4, Some(kind)) if signature.is_member(&kind, sort) && sort != self.sort && depth > 0 => {
                self.assembled(sort, Some(&kind), scope, depth - 1)
            }
            (0 | 1 | 3, Some(kind)) => {
                self.pantry.some_part(&kind, &mut self.random).filter(|part| signature.is_member(part, sort))
            }
            _ => None,
        };
        found.or_else(|| self.part(sort, scope))
    }

    fn varied(&mut self, whole: &Term) -> Option<Term> {
        let site = self.random.choice(Locus::all(self.census.signature, whole, self.sort))?;
        let name_sort = self.census.name_sorts(site.sort).next();
        let part = match (self.random.u32(..8), self.pantry.type_of(site.term)) {
            (0..=3, Some(kind)) if site.sort == self.sort => self.pantry.some_part(kind, &mut self.random)?,
            (0..=2, _) if site.term.head() == Head::INTEGER => Term::int(self.random.choice([-1, 2, 3, 5])?),
            (0 | 4, _) if let Some(own) = name_sort => {
                let bound: Vec<Symbol> =
                    site.scope.iter().filter(|(sort, _)| *sort == own).map(|(_, name)| *name).collect();
                Term::name(self.random.choice(bound).unwrap_or_else(|| self.census.name(own, self.random.usize(..3))))
            }
            (1 | 5 | 6, _) => self.assembled(site.sort, Some(site.term), &site.scope, DEPTH)?,
            _ => self.part(site.sort, &site.scope)?,
        };
        Some(site.replaced(whole, part))
    }
}
