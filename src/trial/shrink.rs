//! Makes a counterexample smaller, for as long as it fails in the same way.

use super::case::{Case, Cases};
use super::census::Census;
use super::judge::{Breach, Judge};
use super::locus::Locus;
use crate::syntax::SortId;
use crate::term::{Head, Term};

/// So many of the smallest terms of a sort are tried in each place.
const SMALLEST: usize = 12;

/// The result has been printed and parsed. None if the program does not fail when it is.
pub fn shrunk(
    judge: &mut Judge<'_>,
    cases: &Cases<'_>,
    census: &Census<'_>,
    written: &Term,
    salt: u64,
) -> Option<(Case, Breach)> {
    let case = cases.of(written.clone(), salt, true)?;
    let (breach, mut salt) = (judge.judge(&case, false).1?, salt);
    let mut best = (case, breach);
    loop {
        let mut fails = |written: &Term, salt, is_checked| {
            let case = cases.of(written.clone(), salt, is_checked)?;
            let breach = judge
                .judge(&case, false)
                .1
                .filter(|breach| (breach.property, breach.manner) == (best.1.property, best.1.manner))?;
            Some((case, breach))
        };
        let plainer = (salt != 0).then(|| (best.0.written.clone(), 0));
        let mut candidates =
            smaller(census, &best.0.written, cases.sort).into_iter().map(|term| (term, salt)).chain(plainer);
        let Some((found, own)) = candidates
            .find_map(|(term, salt)| Some((fails(&term, salt, false).and_then(|_| fails(&term, salt, true))?, salt)))
        else {
            return Some(best);
        };
        (best, salt) = (found, own);
    }
}

/// Its size, and then how far its numbers are from plain.
fn weight(term: &Term) -> (usize, u64) {
    let inside = || term.arguments().iter().map(|argument| weight(argument).1).sum();
    (term.size(), if term.head() == Head::FLOAT { 2 } else { term.as_int().map_or_else(inside, i64::unsigned_abs) })
}

/// The lightest first.
fn smaller(census: &Census<'_>, whole: &Term, sort: SortId) -> Vec<Term> {
    let (sites, mut all) = (Locus::all(census.signature, whole, sort), Vec::new());
    for site in &sites {
        let inner = sites
            .iter()
            .filter(|inner| site.contains(inner) && census.signature.is_member(inner.term, site.sort))
            .map(|inner| inner.term.clone());
        let small = (0..=3).flat_map(|size| {
            (0..SMALLEST as u128).map_while(move |number| census.term(site.sort, size, &site.scope, number))
        });
        all.extend(
            inner.chain(small).map(|part| site.replaced(whole, part)).filter(|term| weight(term) < weight(whole)),
        );
    }
    all.sort_by_key(weight);
    all
}
