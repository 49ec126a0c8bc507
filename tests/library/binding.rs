//! Substitution, against one on terms that have no bound names.

use fastrand::Rng;

use super::generate_terms::term;
use super::{Counts, load_course, seeds};
use crate::engine::substitute;
use crate::rules::Sorting;
use crate::syntax::Signature;
use crate::term::{Head, Symbol, Term};

#[derive(Clone, Debug, PartialEq)]
enum Nameless {
    Free(Symbol),
    /// How many binders lie between it and its own.
    Bound(usize),
    Binder,
    Other(Term),
    Node(Head, Vec<Nameless>),
}

/// `is_variable` says whether a name here is one, and not a label or a location.
fn nameless(signature: &Signature, term: &Term, is_variable: bool, bound: &[Symbol]) -> Nameless {
    let constructor = signature.constructor(term.head());
    let argument = |(index, argument): (usize, &Term)| {
        if constructor.binders.iter().any(|binder| binder.names == index) {
            return Nameless::Binder;
        }
        let own = constructor
            .binders
            .iter()
            .filter(|binder| binder.scope.contains(&index))
            .filter_map(|binder| term.argument(binder.names).as_name());
        let is_label =
            constructor.parameters.get(index).is_some_and(|parameter| ["l", "p"].contains(&parameter.name.as_str()));
        nameless(signature, argument, !is_label, &bound.iter().copied().chain(own).collect::<Vec<_>>())
    };
    match term.as_name().filter(|_| is_variable) {
        Some(name) => bound.iter().rev().position(|other| *other == name).map_or(Nameless::Free(name), Nameless::Bound),
        None if term.arguments().is_empty() => Nameless::Other(term.clone()),
        None => Nameless::Node(term.head(), term.arguments().iter().enumerate().map(argument).collect()),
    }
}

fn replaced(term: &Nameless, name: Symbol, value: &Nameless) -> Nameless {
    match term {
        Nameless::Free(own) if *own == name => value.clone(),
        Nameless::Node(head, parts) => {
            Nameless::Node(*head, parts.iter().map(|part| replaced(part, name, value)).collect())
        }
        other => other.clone(),
    }
}

#[test]
fn substitution_avoids_capture_and_shares_what_it_leaves() {
    for language in ["lambda", "stlc", "l2"] {
        let (setup, mut counts) = (load_course(language, "a", &[]), Counts::default());
        let signature = &setup.rules.syntax.signature;
        let sorting = Sorting { term: signature.program, name: signature.sort_of("x"), value: signature.program };
        for seed in seeds(4_000) {
            let mut random = Rng::with_seed(seed);
            let [body, value] = [5, 2].map(|depth| term(signature, signature.program.unwrap(), depth, &mut random));
            let (name, plain) = (Symbol::new("a"), |term: &Term| nameless(signature, term, true, &[]));
            let result = substitute(signature, [&body, &Term::name(name), &value], sorting, Term::clone).unwrap();
            let shown = || [&body, &value, &result.term].map(|term| signature.line(term, None).to_string());
            assert!(plain(&result.term) == replaced(&plain(&body), name, &plain(&value)), "{language} {:?}", shown());
            let is_unchanged = plain(&result.term) == plain(&body);
            assert_eq!(signature.are_alike(&result.term, &body), is_unchanged, "{:?}", shown());
            assert!(
                !is_unchanged || value.as_name() == Some(name) || result.term.address() == body.address(),
                "{:?}",
                shown()
            );
            counts.add("renamings", !result.renamed.is_empty());
            counts.add("changes", !is_unchanged);
        }
        counts.assert_at_least(&[("renamings", 10), ("changes", 300)]);
    }
}
