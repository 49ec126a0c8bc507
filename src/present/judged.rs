//! What came of the goal of a typing or a big-step view.

use std::rc::Rc;

use super::proof::Proof;
use crate::engine::{Extent, Goal, Semantics, derive_goal};
use crate::languages::Setup;
use crate::limits::Limit;
use crate::rules::{Role, ViewKind};
use crate::syntax::SortId;
use crate::syntax::print::Charset;
use crate::term::{Head, Map, Term};
use crate::trace::Ending;

pub struct Judged {
    pub view: Rc<Semantics>,
    pub goal: Result<Goal, Limit>,
}

impl Judged {
    pub fn new(setup: &Setup, view: &Rc<Semantics>) -> Judged {
        Judged { view: view.clone(), goal: derive_goal(view, &setup.given(), Extent::Trees) }
    }

    /// The program's types without their trees, if its language has types.
    pub fn typing(setup: &Setup) -> Option<Judged> {
        Some(Judged::without_trees(setup, setup.rules.view(ViewKind::Typing)?))
    }

    pub fn without_trees(setup: &Setup, view: &Rc<Semantics>) -> Judged {
        Judged { goal: derive_goal(view, &setup.given(), Extent::Verdict), view: view.clone() }
    }

    /// What the goal gives, each with its sort if that shows.
    pub fn given(&self) -> Vec<(&Term, Option<SortId>)> {
        let Ok(Goal::Derived(root)) = &self.goal else { return Vec::new() };
        let goal = self.view.rule(root.rule);
        root.outputs
            .iter()
            .zip(&goal.conclusion.outputs)
            .map(|(term, expr)| (term, expr.slot().and_then(|slot| goal.metavariables[slot].sort)))
            .collect()
    }

    /// The first thing given that plays a role: a map is a store, a log is an output, and anything else has none.
    pub fn gives(&self, role: Option<Role>) -> Option<(&Term, Option<SortId>)> {
        self.given().into_iter().find(|(term, sort)| {
            let is_log = sort.is_some_and(|sort| self.view.signature.sort(sort).is_log());
            role == (term.head() == Head::MAP).then_some(Role::Store).or(is_log.then_some(Role::Output))
        })
    }

    /// How many nodes its trees have.
    pub fn size(&self) -> u64 {
        if let Ok(Goal::Derived(root)) = &self.goal { root.size } else { 0 }
    }

    /// As a run would have ended.
    pub fn ending(&self) -> Ending {
        match &self.goal {
            Ok(Goal::Derived(_)) => Ending::Done(self.gives(None).map(|(term, _)| term.clone())),
            Ok(Goal::Failed(stuck)) => Ending::Stuck(stuck.clone()),
            Err(limit) => Ending::Limit(*limit),
        }
    }

    pub fn is_derived(&self) -> bool {
        matches!(self.goal, Ok(Goal::Derived(_)))
    }

    /// The trees, as far as they go.
    pub fn proof(&self, charset: Charset) -> Option<Proof> {
        let root = match self.goal.as_ref().ok()? {
            Goal::Derived(root) => root,
            Goal::Failed(stuck) => stuck.attempt.as_ref()?,
        };
        Some(Proof::of_goal(&self.view, root, charset))
    }

    /// Each name with its type, if the goal gives those.
    pub fn types(&self) -> Option<&Map> {
        if let Ok(Goal::Derived(root)) = &self.goal { root.outputs.first()?.as_map() } else { None }
    }
}
