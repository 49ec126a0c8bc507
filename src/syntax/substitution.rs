//! Substitution that avoids capture. It visits only the parts that have the name free, and each shared part once.

use rustc_hash::FxHashMap;

use super::binding::ANY_NAMESPACE;
use super::constructor::Binder;
use super::signature::Signature;
use super::sort::SortId;
use crate::limits::deep;
use crate::term::{Head, Names, Place, Symbol, Term};

/// Looking a part up takes longer than rebuilding one that is smaller than this.
const WORTH_REMEMBERING: usize = 24;

/// What goes in place of the name at a position of some sort. None if nothing can stand there.
pub type Replacement<'r> = &'r dyn Fn(Option<SortId>) -> Option<Term>;

pub struct Substitution<'a> {
    signature: &'a Signature,
    name: Symbol,
    namespaces: u32,
    replacement: Replacement<'a>,
    /// The names that are free in what is put in.
    brought: Names,
    /// Each part is kept with its result, so that no other can take its address.
    done: FxHashMap<(Option<usize>, Option<SortId>), (Term, Term)>,
    /// Each bound name that had to change, with its new name.
    pub renamed: Vec<(Symbol, Symbol)>,
    /// How many nodes it has rebuilt.
    pub work: usize,
}

impl<'a> Substitution<'a> {
    pub fn new(
        signature: &'a Signature,
        name: Symbol,
        namespaces: u32,
        brought: Names,
        replacement: Replacement<'a>,
    ) -> Self {
        Substitution {
            signature,
            name,
            namespaces,
            replacement,
            brought,
            done: FxHashMap::default(),
            renamed: Vec::new(),
            work: 0,
        }
    }

    pub fn apply(&mut self, term: &Term, position: Option<SortId>) -> Term {
        if !self.signature.is_free(self.name, self.namespaces, term) {
            return term.clone();
        }
        if term.head() == Head::NAME {
            let is_meant = self.signature.namespaces(position) & self.namespaces != 0;
            let replaced = is_meant.then(|| (self.replacement)(position)).flatten();
            // A name that has no place of its own is a new name for this one.
            let placed = |new: Term| if new.place() == Place::NOWHERE { new.at(term.place()) } else { new };
            return replaced.map_or_else(|| term.clone(), placed);
        }
        if term.size() < WORTH_REMEMBERING {
            return self.node(term, position);
        }
        let key = (term.address(), position.filter(|_| term.head() == Head::CONS));
        let result =
            self.done.get(&key).map(|(_, result)| result.clone()).unwrap_or_else(|| deep(|| self.node(term, position)));
        self.done.entry(key).or_insert_with(|| (term.clone(), result.clone()));
        result.at(term.place())
    }

    fn node(&mut self, term: &Term, position: Option<SortId>) -> Term {
        let (signature, binders) = (self.signature, &self.signature.constructor(term.head()).binders);
        self.work += 1;
        if binders.is_empty() {
            let arguments = term.arguments().iter().enumerate();
            return term.rebuilt(
                arguments.map(|(index, argument)| self.apply(argument, signature.position_of(term, index, position))),
            );
        }
        let is_reached = |index: &usize| {
            binders.iter().all(|binder| binder.names != *index)
                && signature.is_free(self.name, self.namespaces, term.argument(*index))
                && !signature
                    .bound_in(term, *index)
                    .iter()
                    .any(|(name, its)| *name == self.name && its & self.namespaces != 0)
        };
        let reached: Vec<usize> = (0..term.arguments().len()).filter(is_reached).collect();
        let mut arguments = term.arguments().to_vec();
        for binder in binders.iter().filter(|binder| binder.scope.iter().any(|index| reached.contains(index))) {
            for (name, namespaces) in signature.names_of(term, binder) {
                if self.brought.iter().any(|(free, its)| *free == name && its & namespaces != 0) {
                    self.rename(term, &mut arguments, binder, name, namespaces);
                }
            }
        }
        for index in reached {
            arguments[index] = self.apply(&arguments[index], signature.position_of(term, index, position));
        }
        term.rebuilt(arguments)
    }

    /// Adds primes to a bound name until it is one that nothing here uses.
    #[cold]
    fn rename(&mut self, term: &Term, arguments: &mut [Term], binder: &Binder, name: Symbol, namespaces: u32) {
        let signature = self.signature;
        let binders = &signature.constructor(term.head()).binders;
        let parts: Vec<usize> = binder.scope.iter().copied().chain(binders.iter().map(|binder| binder.names)).collect();
        let is_used = |candidate: Symbol| {
            candidate == self.name
                || self.brought.iter().any(|(free, _)| *free == candidate)
                || parts.iter().any(|index| signature.is_free(candidate, ANY_NAMESPACE, &arguments[*index]))
        };
        let mut fresh = name;
        while fresh == name || is_used(fresh) {
            fresh = Symbol::new(&format!("{}'", fresh.text()));
        }
        let replacement = |_| Some(Term::name(fresh));
        let mut renaming = Substitution::new(signature, name, namespaces, [(fresh, namespaces)].into(), &replacement);
        let is_shadowed = |index: usize| {
            let mut later = binders.iter().skip_while(|other| !std::ptr::eq(*other, binder)).skip(1);
            later.any(|other| {
                other.names != binder.names
                    && other.scope.contains(&index)
                    && signature.is_free(name, namespaces, &arguments[other.names])
            })
        };
        let changed: Vec<usize> =
            binder.scope.iter().copied().filter(|index| !is_shadowed(*index)).chain([binder.names]).collect();
        for index in changed {
            arguments[index] = renaming.apply(&arguments[index], signature.position_of(term, index, None));
        }
        self.work += renaming.work;
        self.renamed.push((name, fresh));
    }
}
