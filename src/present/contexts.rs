//! Makes the context around a part of a term.
//!
//! In a deep derivation, each row's context holds that of the row above. They share it, so that the work of making and
//! comparing them does not grow with the square of the depth.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fold::at;
use crate::syntax::marker;
use crate::term::{Place, Term};

/// A way with no more levels than this is not worth remembering.
const SHORT: usize = 16;

#[derive(Default)]
pub struct Contexts {
    /// By a term, and the depth of the hole in it.
    made: FxHashMap<(Term, usize), Term>,
    /// One copy of each, since the same copy is compared at once.
    shared: FxHashSet<Term>,
}

impl Contexts {
    /// The term with a hole where `way` leads.
    pub fn around(&mut self, term: &Term, way: &[usize]) -> Term {
        let (mut nodes, mut inner, mut context) = (Vec::new(), term, Term::atom(marker::HOLE, Place::NOWHERE));
        for (depth, index) in way.iter().enumerate() {
            let has_hole = |known: &&Term| at(known, &way[depth..]).is_some_and(|part| part.head() == marker::HOLE);
            if let Some(known) = self.made.get(&(inner.clone(), way.len() - depth)).filter(has_hole) {
                context = known.clone();
                break;
            }
            nodes.push(inner);
            inner = inner.argument(*index);
        }
        for (depth, node) in nodes.into_iter().enumerate().rev() {
            context = node.with_argument(way[depth], context);
            if way.len() - depth > SHORT {
                context = self.shared.get(&context).cloned().unwrap_or(context);
                self.shared.insert(context.clone());
                self.made.insert((node.clone(), way.len() - depth), context.clone());
            }
        }
        context
    }
}
