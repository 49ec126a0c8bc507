//! Splits a term into a context and what stands in its hole, and puts the two together again.
//!
//! A context is held from the hole outwards, as a chain of the nodes on the way, so that each split costs one node.

use std::ops::ControlFlow;

use super::marker;
use super::signature::Signature;
use super::sort::{Pattern, SortId};
use crate::limits::deep;
use crate::term::{Place, Term};

/// Is given each split, as a context and a term. It is given none for each other piece of work, and may stop it all.
pub type Splits<'v> = &'v mut dyn FnMut(Option<(&Term, &Term)>) -> ControlFlow<()>;

/// The levels of a context, innermost first: each node, with the argument that has the hole.
pub fn levels(context: &Term) -> impl Iterator<Item = (&Term, usize)> {
    let frames = std::iter::successors(Some(context), |frame| frame.arguments().get(2));
    frames
        .filter(|frame| frame.head() == marker::FRAME)
        .map(|frame| (frame.argument(0), frame.argument(1).as_int().unwrap_or(0) as usize))
}

pub fn plug(context: &Term, term: Term) -> Term {
    levels(context).fold(term, |inner, (node, index)| node.with_argument(index, inner))
}

fn enter(node: &Term, index: usize, around: &Term) -> Term {
    Term::short_node(marker::FRAME, Place::NOWHERE, [node.clone(), Term::int(index as i64), around.clone()])
}

impl Signature {
    /// In the order of the context's alternatives.
    pub fn split(&self, context: SortId, term: &Term, visit: Splits<'_>) -> ControlFlow<()> {
        self.split_by(&Pattern::Context(context), term, &Term::NIL, visit)
    }

    fn split_by(&self, pattern: &Pattern, term: &Term, around: &Term, visit: Splits<'_>) -> ControlFlow<()> {
        match pattern {
            Pattern::Hole => visit(Some((around, term))),
            Pattern::Context(context) => {
                visit(None)?;
                deep(|| {
                    self.sort(*context)
                        .patterns
                        .iter()
                        .try_for_each(|pattern| self.split_by(pattern, term, around, visit))
                })
            }
            Pattern::Node(head, parts)
                if *head == term.head()
                    && let Some(index) = parts.iter().position(|part| part.holes() > 0) =>
            {
                let mut others = parts.iter().zip(term.arguments()).enumerate().filter(|(other, _)| *other != index);
                if !others.all(|(_, (part, argument))| self.matches(part, argument)) {
                    return ControlFlow::Continue(());
                }
                self.split_by(&parts[index], term.argument(index), &enter(term, index, around), visit)
            }
            Pattern::List(items) if let Some(index) = items.iter().position(|(item, _)| item.holes() > 0) => {
                let (mut around, mut cell, mut passed) = (around.clone(), term, 0);
                let after = Pattern::List(items[index + 1..].to_vec());
                for (taken, tail) in self.tails_after(&items[..index], term) {
                    while passed < taken {
                        (around, cell, passed) = (enter(cell, 1, &around), cell.argument(1), passed + 1);
                    }
                    if let Some((item, _)) = tail.uncons().filter(|(_, rest)| self.matches(&after, rest)) {
                        self.split_by(&items[index].0, item, &enter(tail, 0, &around), visit)?;
                    }
                }
                ControlFlow::Continue(())
            }
            _ => ControlFlow::Continue(()),
        }
    }
}
