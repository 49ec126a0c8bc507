//! Works out the sorts of the terms in a rule, and from those what a match still has to check.

use super::scope::Compiler;
use crate::rules::ast;
use crate::rules::id::JudgementId;
use crate::rules::rule::Expr;
use crate::syntax::{Builtin, Shape, SortId};
use crate::term::{Head, HeadSet};

impl Compiler<'_> {
    /// The sort of a lone metavariable. For joined lists, it is the sort of the first list that is a metavariable.
    pub(super) fn written_sort(&self, written: &ast::Expr) -> Option<SortId> {
        match (&written.form, &written.parts[..]) {
            (ast::Form::Named(word), []) => self.signature.sort_of(&word.text),
            (ast::Form::Builtin(Builtin::Join), parts) => parts.iter().find_map(|part| self.written_sort(part)),
            _ => None,
        }
    }

    /// The sort of a term that a rule builds, if the rule's text is enough to tell.
    pub(super) fn sort_of(&self, built: &Expr) -> Option<SortId> {
        match built {
            Expr::Substitution(parts, ..) => self.sort_of(&parts[0]),
            Expr::Bound(slot) | Expr::Call { slot, .. } => self.metavariables[*slot].sort,
            Expr::Operation(Builtin::Lookup, parts) => self.entry_sorts(&parts[0]).map(|(_, value)| value),
            Expr::Operation(Builtin::Update | Builtin::Remove | Builtin::Collect, parts) => self.sort_of(&parts[0]),
            _ => None,
        }
    }

    /// The sorts of a map's keys and of its values.
    pub(super) fn entry_sorts(&self, map: &Expr) -> Option<(SortId, SortId)> {
        match self.signature.sort(self.sort_of(map)?).shape {
            Shape::Map { key, value, .. } => Some((key, value)),
            _ => None,
        }
    }

    pub(super) fn is_location(&self, sort: SortId) -> bool {
        let heads = &self.signature.sort(sort).heads;
        heads.contains(Head::LOCATION) && !heads.contains(Head::INTEGER)
    }

    /// The same as [`Compiler::settle`], for the positions of a judgement from `first` on.
    pub(super) fn settle_positions(&self, patterns: &mut [Expr], judgement: JudgementId, first: usize) {
        for (position, pattern) in (first..).zip(patterns) {
            self.settle(pattern, &self.judgements[judgement.0].sorts_at(position));
        }
    }

    /// Decides which metavariables of a pattern look inside their terms, when it meets terms of the sorts `known`.
    pub(super) fn settle(&self, pattern: &mut Expr, known: &[SortId]) {
        match pattern {
            Expr::Bind { sort, looks_inside, .. } => {
                let own = self.signature.sort(*sort);
                let is_refined = own.partial != HeadSet::default()
                    || own.included.iter().any(|inner| self.signature.sort(*inner).within.is_some());
                *looks_inside = !own.is_context
                    && (known.is_empty() && is_refined
                        || !known.iter().all(|known| self.signature.head_decides(*known, *sort)));
            }
            Expr::Split(Builtin::Plug, parts) => self.settle(&mut parts[1], &[]),
            Expr::Split(_, parts) => parts.iter_mut().for_each(|part| self.settle(part, known)),
            Expr::Node { head: Head::CONS, parts, .. } => {
                let items: Vec<SortId> = known.iter().flat_map(|list| self.signature.item_sorts(*list)).collect();
                self.settle(&mut parts[0], &items);
                self.settle(&mut parts[1], known);
            }
            Expr::Node { head, parts, .. } => {
                for (part, parameter) in parts.iter_mut().zip(&self.signature.constructor(*head).parameters) {
                    self.settle(part, parameter.sort.as_slice());
                }
            }
            _ => {}
        }
    }
}
