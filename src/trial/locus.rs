//! The places inside a program at which it can be changed.

use super::census::Binders;
use crate::syntax::{Signature, SortId};
use crate::term::Term;

pub struct Locus<'t> {
    pub term: &'t Term,
    pub sort: SortId,
    pub scope: Binders,
    path: Vec<usize>,
}

impl<'t> Locus<'t> {
    /// The outermost comes first.
    pub fn all(signature: &Signature, term: &'t Term, sort: SortId) -> Vec<Locus<'t>> {
        let (mut sites, mut next) = (vec![Locus { term, sort, scope: Binders::new(), path: Vec::new() }], 0);
        while let Some(Locus { term, sort, scope, path }) = sites.get(next) {
            let (term, form) = (*term, signature.constructor(term.head()));
            let inner = |(index, argument)| {
                let around = form.binders.iter().filter(|binder| binder.scope.contains(&index));
                let bound = around
                    .filter_map(|binder| form.parameters[binder.names].sort.zip(term.argument(binder.names).as_name()));
                let (scope, path) = (scope.iter().copied().chain(bound).collect(), [&path[..], &[index]].concat());
                Some(Locus { term: argument, sort: signature.position_of(term, index, Some(*sort))?, scope, path })
            };
            let inner: Vec<Locus<'t>> = term.arguments().iter().enumerate().filter_map(inner).collect();
            sites.extend(inner);
            next += 1;
        }
        sites
    }

    pub fn contains(&self, other: &Locus<'_>) -> bool {
        other.path.len() > self.path.len() && other.path.starts_with(&self.path)
    }

    /// The whole term, with another in this place.
    pub fn replaced(&self, whole: &Term, part: Term) -> Term {
        fn at(term: &Term, path: &[usize], part: Term) -> Term {
            let Some((index, rest)) = path.split_first() else { return part };
            term.with_argument(*index, at(term.argument(*index), rest, part))
        }
        at(whole, &self.path, part)
    }
}
