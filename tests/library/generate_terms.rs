//! Random terms of any sort, made from a language's declarations alone.

use fastrand::Rng;

use crate::languages::Setup;
use crate::syntax::{Purpose, Signature, SortId};
use crate::term::{Head, HeadSet, Symbol, Term};

const NAMES: [&str; 5] = ["a", "b", "b'", "loop", "halt"];

/// A term that a program may hold, of about this depth.
pub fn term(signature: &Signature, sort: SortId, depth: u32, random: &mut Rng) -> Term {
    let own = signature.sort(sort);
    if let Some(list) = own.sequence() {
        let least = usize::from(!list.empty.is_empty());
        return Term::list(
            (0..random.usize(least..3)).map(|_| term(signature, list.item, depth.saturating_sub(1), random)).collect(),
        );
    }
    let forms =
        signature.constructors().filter(|(head, form)| form.purpose == Purpose::Program && own.heads.contains(*head));
    let forms: Vec<_> = forms.collect();
    let has_leaf = own.heads.meets(HeadSet::of(&[Head::INTEGER, Head::NAME]))
        || forms.iter().any(|(_, form)| form.parameters.is_empty());
    let wants_leaf = has_leaf && (depth == 0 || random.u32(..6) == 0);
    let mut heads: Vec<Head> =
        forms.iter().filter(|(_, form)| form.parameters.is_empty() == wants_leaf).map(|(head, _)| *head).collect();
    if wants_leaf || heads.is_empty() {
        heads.extend(forms.iter().filter(|(_, form)| form.parameters.is_empty()).map(|(head, _)| *head));
        heads.extend([Head::INTEGER, Head::NAME, Head::NAME].into_iter().filter(|head| own.heads.contains(*head)));
    }
    match random.choice(heads).unwrap() {
        Head::INTEGER => Term::int(random.i64(-1..4)),
        Head::NAME => Term::name(Symbol::new(random.choice(NAMES).unwrap())),
        head => {
            let sorts = signature.constructor(head).parameters.iter().filter_map(|parameter| parameter.sort);
            Term::made(
                head,
                sorts.map(|sort| term(signature, sort, depth.saturating_sub(1), random)).collect::<Vec<_>>(),
            )
        }
    }
}

/// The text of a random program in a language that a file starts.
pub fn program_in(setup: &Setup, seed: u64) -> (Term, String) {
    let (signature, mut random) = (&setup.rules.syntax.signature, Rng::with_seed(seed));
    let term = term(signature, signature.program.unwrap(), random.u32(1..6), &mut random);
    let text = signature.line(&term, signature.program).to_string();
    (term, text)
}
