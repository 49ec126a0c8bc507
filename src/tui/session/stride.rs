//! What it takes to step over the current statement, iteration or call.

use crate::engine::Mark;
use crate::languages::Program;
use crate::rules::{Role, RuleId};
use crate::source::Span;
use crate::syntax::Signature;
use crate::term::{Place, Term};
use crate::trace::Run;

/// The work that is stepped over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stride {
    /// All that is done within some source text, and by the calls that it makes, until its first step comes again.
    Statement { span: Span, calls: usize, first: (RuleId, Place), joints: Vec<Place> },
    /// In a language without statements, all that is done after step `from` inside the subterm that `way` leads to,
    /// until its first step comes again there.
    Subterm { from: u64, way: Vec<usize>, first: (RuleId, Place) },
    /// On a machine for one, all that is done above this many items of the stack.
    Stack(usize),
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

pub fn is_within(inner: Span, outer: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

pub fn calls(run: &Run) -> usize {
    if run.view.position(Role::Threads).is_some() { 0 } else { run.memories().len() }
}

pub fn stack_height(run: &Run) -> Option<usize> {
    Some(run.component(Role::Stack)?.items().count())
}

/// The arguments that lead to all that a step changes in the code.
pub fn way_to_change(before: &Run, after: &Run) -> Vec<usize> {
    let (mut old, mut new, mut way) = (&before.config[0], &after.config[0], Vec::new());
    let is_at_redex = |term: &Term| after.last.as_ref().is_none_or(|mark| mark.place == term.place());
    while old.head() == new.head() {
        let pairs = old.arguments().iter().zip(new.arguments()).enumerate();
        let mut differing = pairs.filter(|(_, (old, new))| old.fingerprint() != new.fingerprint());
        let (Some((index, pair)), None) = (differing.next(), differing.next()) else { break };
        // All that one piece of sugar stands for has the same place.
        if is_at_redex(old) && !is_at_redex(pair.0) {
            break;
        }
        way.push(index);
        (old, new) = pair;
    }
    way
}

/// Whether a step only drops the finished start of a sequence.
pub fn is_joint(before: &Run, after: &Run) -> bool {
    let changed = way_to_change(before, after).into_iter().fold(&before.config[0], |term, index| term.argument(index));
    before.view.signature.constructor(changed.head()).is_sequence()
}

/// Where the statements of a program are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statements {
    /// The shortest come first.
    pub spans: Vec<Span>,
    /// The places of its sequences.
    pub joints: Vec<Place>,
}

impl Statements {
    /// None in a language that has no sequences, or that has binders.
    pub fn of(program: &Program, signature: &Signature) -> Option<Statements> {
        let sequence = signature.constructors().find(|(_, form)| form.is_form() && form.is_sequence());
        let sort = sequence?.1.sort.filter(|_| !signature.has_binders())?;
        let (joints, others): (Vec<_>, Vec<_>) =
            nodes(program).partition(|node| signature.constructor(node.head()).is_sequence());
        let statements = others.into_iter().filter(|node| signature.constructor(node.head()).sort == Some(sort));
        let mut spans: Vec<Span> = statements.filter_map(|node| program.span(node.place())).collect();
        spans.sort_by_key(|span| span.end - span.start);
        Some(Statements { spans, joints: joints.into_iter().map(Term::place).collect() })
    }
}

/// Those of the spans that hold `inner`.
pub fn around(spans: &[Span], inner: Span) -> impl Iterator<Item = Span> {
    spans.iter().copied().filter(move |span| is_within(inner, *span))
}

/// The step that led to a configuration, and its source text, unless it only opens up or closes a sequence.
pub fn work_of<'r>(program: &Program, joints: &[Place], run: &'r Run) -> Option<(&'r Mark, Span)> {
    let mark = run.last.as_ref().filter(|mark| !joints.contains(&mark.place))?;
    Some((mark, program.span(mark.place)?))
}

impl Stride {
    /// From the current configuration and a few after it. Steps that only open up a sequence belong to the statement
    /// that they lead to.
    pub fn of(program: &Program, runs: &[Run]) -> Option<Stride> {
        let now = runs.first()?;
        let Some(Statements { spans, joints }) = Statements::of(program, &now.view.signature) else {
            let subterm = || {
                let (before, after) = runs.iter().zip(&runs[1..]).find(|(before, after)| !is_joint(before, after))?;
                let first = after.last.as_ref().map(|mark| (mark.axiom, mark.place))?;
                Some(Stride::Subterm { from: before.steps, way: way_to_change(before, after), first })
            };
            return stack_height(now).map(Stride::Stack).or_else(subterm);
        };
        let (mark, redex) = runs.iter().skip(1).find_map(|run| work_of(program, &joints, run))?;
        Some(Stride::Statement {
            span: around(&spans, redex).next().unwrap_or(redex),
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
            Stride::Subterm { from, way, first } => {
                let own = way_to_change(before, after);
                before.steps > *from && (!own.starts_with(way) || own == *way && (mark.axiom, mark.place) == *first)
            }
            Stride::Stack(height) => std::mem::replace(has_begun, true) && stack_height(before) <= Some(*height),
        }
    }
}
