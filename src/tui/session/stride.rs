//! What it takes to step over the current statement, iteration or call.

use crate::languages::Program;
use crate::rules::{Role, RuleId};
use crate::source::Span;
use crate::syntax::{Association, Signature};
use crate::term::{Head, Place, Term};
use crate::trace::Run;

/// The work that is stepped over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stride {
    /// All that is done within some source text, and by the calls that it makes, until its first step comes again.
    Statement { span: Span, calls: usize, first: (RuleId, Place), joints: Vec<Place> },
    /// In a language without statements, all that is done inside the subterm that these arguments lead to.
    Subterm(Vec<usize>),
    /// On a machine for one, all that is done above this many items of the stack.
    Stack(usize),
}

fn is_sequence(signature: &Signature, head: Head) -> bool {
    let form = signature.constructor(head);
    form.regroups || form.fixity.is_some_and(|fixity| fixity.association == Association::Both)
}

/// Each node of a program that has arguments.
pub fn nodes(program: &Program) -> impl Iterator<Item = &Term> {
    let mut pending = vec![&program.term];
    let all = std::iter::from_fn(move || {
        let term = pending.pop()?;
        pending.extend(
            term.arguments().iter().chain(term.as_map().into_iter().flat_map(|map| map.iter().map(|(_, held)| held))),
        );
        Some(term)
    });
    all.filter(|term| !term.arguments().is_empty())
}

fn is_within(inner: Span, outer: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

fn calls(run: &Run) -> usize {
    if run.view.position(Role::Threads).is_some() { 0 } else { run.memories().len() }
}

fn stack_height(run: &Run) -> Option<usize> {
    Some(run.component(Role::Stack)?.items().count())
}

/// The arguments that lead to all that a step changes in the code.
fn way_to_change(before: &Run, after: &Run) -> Vec<usize> {
    let (mut old, mut new, mut way) = (&before.config[0], &after.config[0], Vec::new());
    while old.head() == new.head() && after.last.as_ref().is_some_and(|mark| mark.place != old.place()) {
        let pairs = old.arguments().iter().zip(new.arguments()).enumerate();
        let mut differing = pairs.filter(|(_, (old, new))| old.fingerprint() != new.fingerprint());
        let (Some((index, pair)), None) = (differing.next(), differing.next()) else { break };
        way.push(index);
        (old, new) = pair;
    }
    way
}

impl Stride {
    /// From the current configuration and a few after it. Steps that only open up a sequence belong to the statement
    /// that they lead to.
    pub fn of(program: &Program, runs: &[Run]) -> Option<Stride> {
        let (now, signature) = (runs.first()?, &runs.first()?.view.signature);
        let sequence = signature.constructors().find(|(head, form)| form.is_form() && is_sequence(signature, *head));
        let Some(sort) = sequence.and_then(|(_, form)| form.sort).filter(|_| !signature.has_binders()) else {
            let subterm = || Some(Stride::Subterm(way_to_change(now, runs.get(1)?)));
            return stack_height(now).map(Stride::Stack).or_else(subterm);
        };
        let joints: Vec<Place> =
            nodes(program).filter(|node| is_sequence(signature, node.head())).map(Term::place).collect();
        let mut marks = runs.iter().skip(1).filter_map(|run| run.last.as_ref());
        let mark = marks.find(|mark| !joints.contains(&mark.place) && program.span(mark.place).is_some())?;
        let redex = program.span(mark.place)?;
        let statements = nodes(program).filter(|node| signature.constructor(node.head()).sort == Some(sort));
        let around = statements
            .filter(|node| !is_sequence(signature, node.head()))
            .filter_map(|node| program.span(node.place()));
        let span = around.filter(|span| is_within(redex, *span)).min_by_key(|span| span.end - span.start);
        Some(Stride::Statement {
            span: span.unwrap_or(redex),
            calls: calls(now),
            first: (mark.axiom, mark.place),
            joints,
        })
    }

    /// Whether the step from `before` to `after` is past it. `has_begun` is kept from one step to the next.
    pub fn is_over(&self, program: &Program, before: &Run, after: &Run, has_begun: &mut bool) -> bool {
        let Some(mark) = &after.last else { return false };
        match self {
            Stride::Statement { first, .. } if (mark.axiom, mark.place) == *first => std::mem::replace(has_begun, true),
            Stride::Statement { span, calls: depth, joints, .. } => {
                let is_outside = program.span(mark.place).is_some_and(|own| !is_within(own, *span));
                *has_begun && is_outside && !joints.contains(&mark.place) && calls(before).max(calls(after)) <= *depth
                    || *has_begun && calls(before) < *depth
            }
            Stride::Subterm(way) => !way_to_change(before, after).starts_with(way),
            Stride::Stack(height) => std::mem::replace(has_begun, true) && stack_height(before) <= Some(*height),
        }
    }
}
