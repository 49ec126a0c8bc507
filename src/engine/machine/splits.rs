//! The actions that take a term apart in several ways, or rewrite it: contexts, runs of items, and substitution.

use super::scope::{Frame, Origin, Scope};
use super::state::{Machine, Onward};
use crate::engine::fault::Fault;
use crate::engine::operations::{Substituted, substitute};
use crate::engine::row::Row;
use crate::limits::deep;
use crate::rules::Sorting;
use crate::syntax::SortId;
use crate::term::{Head, Term};

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn holes(&mut self, scope: &Scope<'_>, context: SortId, is_redex: bool, whole: &Term) -> Onward {
        let signature = &self.semantics.signature;
        signature.split(context, whole, &mut |split| {
            self.spend()?;
            let Some((around, inside)) = split else { return Onward::Continue(()) };
            let frame = Frame { place: if is_redex { inside.place() } else { scope.frame.place }, ..*scope.frame };
            let others = [around];
            deep(|| {
                self.run(&Scope {
                    frame: &frame,
                    ..scope.with(Row { subject: inside, others: &others }, Origin::Rule, scope.height)
                })
            })
        })
    }

    #[inline(never)]
    pub(super) fn tails(&mut self, scope: &Scope<'_>, sort: Option<SortId>, list: &Term) -> Onward {
        let signature = &self.semantics.signature;
        let item_sorts = sort.map(|sort| signature.item_sorts(sort));
        let (mut run, mut tail) = (Vec::new(), list);
        while matches!(tail.head(), Head::CONS | Head::NIL) {
            self.charge(run.len() / 8)?;
            self.try_way(scope, Row { subject: tail, others: &[&Term::list(run.clone())] })?;
            let fits = |item: &Term| {
                item_sorts.as_ref().is_none_or(|sorts| sorts.iter().any(|sort| signature.is_member(item, *sort)))
            };
            let Some((item, rest)) = tail.uncons().filter(|(item, _)| fits(item)) else { break };
            run.push(item.clone());
            tail = rest;
        }
        Onward::Continue(())
    }

    #[inline(never)]
    pub(super) fn substitute(&mut self, scope: &Scope<'_>, parts: [&Term; 3], sorting: Sorting) -> Onward {
        let Some(Substituted { term, work, .. }) =
            substitute(&self.semantics.signature, parts, sorting, |value| value.clone())
        else {
            return self.fail(scope, None, Some(Fault::WrongKind));
        };
        self.charge(work / 8)?;
        self.go_on(scope, Row::of(&term))
    }
}
