//! Reads a solution off the machine: its outputs, its rules, or its whole derivation.

use std::rc::Rc;

use smallvec::SmallVec;

use super::scope::{Frame, Origin, Scope};
use crate::engine::derivation::{Closeness, Derivation, Failure, Kind, Site, Why, Work};
use crate::engine::fault::Fault;
use crate::engine::row::Row;
use crate::engine::step::{Config, Mark, Step, Thread};
use crate::limits::deep;
use crate::rules::View;

pub enum Solution<'t> {
    Found {
        view: &'t View,
        outputs: &'t Row<'t>,
        origin: Origin<'t>,
    },
    /// There may be one, but this part of a rule depends on input that has not been given yet.
    Awaited {
        view: &'t View,
        scope: &'t Scope<'t>,
        site: Site,
    },
}

impl Solution<'_> {
    /// For one that is found. A judgement with no outputs has a subject in its row all the same.
    #[inline]
    pub fn row(&self) -> Option<&Row<'_>> {
        if let Solution::Found { outputs, .. } = self { Some(outputs) } else { None }
    }

    /// Empty for one that is awaited.
    pub fn outputs(&self) -> Config {
        let Solution::Found { view, outputs, origin } = self else { return Config::new() };
        let rule = match origin {
            Origin::Premise(scope) => scope.frame.code.rule,
            Origin::Noted(derivation) => derivation.rule,
            Origin::Rule => return Config::new(),
        };
        let mut terms = Config::new();
        if !view.rule(rule).conclusion.outputs.is_empty() {
            terms.push(outputs.subject.clone());
            outputs.others.iter().for_each(|term| terms.push((*term).clone()));
        }
        terms
    }

    /// For one that is awaited, it is the attempt so far at the innermost rule that steps.
    pub fn derivation(&self) -> Rc<Derivation> {
        match *self {
            Solution::Found { origin: Origin::Noted(derivation), .. } => derivation.clone(),
            Solution::Found { view, outputs, origin: Origin::Premise(scope) } => {
                Rc::new(concluded(view, scope, outputs))
            }
            Solution::Found { origin: Origin::Rule, .. } => unreachable!("a solution comes from a premise"),
            Solution::Awaited { view, scope, site } => {
                let callers = std::iter::successors(Some((scope, site)), |(scope, _)| {
                    scope.frame.call.caller.map(|caller| (caller, caller.stage().site))
                });
                let callers: Vec<_> = callers.collect();
                let root = callers[callers.len() - 1];
                let (scope, site) = callers.into_iter().find(|(scope, _)| scope.frame.code.does_work).unwrap_or(root);
                let closeness =
                    Closeness { inside: false, kind: Kind::Condition, does_work: true, progress: 0, is_begun: true };
                let mut attempt =
                    attempted(view, scope, Failure { site, why: Why::Undefined(Fault::AwaitsInput), closeness });
                attempt.thread = thread(root.0);
                Rc::new(attempt)
            }
        }
    }

    pub fn step(&self) -> Step {
        let (Solution::Found { view, .. } | Solution::Awaited { view, .. }) = self;
        let quickly = if let Solution::Found { origin: Origin::Premise(root), .. } = self { mark(root) } else { None };
        Step { next: self.outputs(), mark: quickly.unwrap_or_else(|| self.derivation().mark(view)) }
    }
}

/// The same as [`Derivation::mark`], with no derivation built. None if part of it is one already.
fn mark(root: &Scope<'_>) -> Option<Mark> {
    let (mut rules, mut axiom, mut pending) = (SmallVec::new(), root, SmallVec::<[_; 8]>::from_elem(root, 1));
    while let Some(scope) = pending.pop() {
        let Frame { code, call, .. } = scope.frame;
        if !code.is_quiet {
            rules.push(code.rule);
        }
        if code.does_work && call.depth >= axiom.frame.call.depth {
            axiom = scope;
        }
        for earlier in scope.chain() {
            match earlier.origin {
                Origin::Rule => {}
                Origin::Premise(premise) => pending.push(premise),
                Origin::Noted(_) => return None,
            }
        }
    }
    let Frame { code, place, .. } = axiom.frame;
    if code.is_quiet {
        rules.insert(0, code.rule);
    }
    let shared_name = code.shared_name.as_ref().and_then(|name| axiom.read(name).as_name());
    Some(Mark { rules, axiom: code.rule, place: *place, thread: thread(root), shared_name })
}

/// The thread that the root has picked, if it has got that far.
fn thread(scope: &Scope<'_>) -> Option<Thread> {
    let row = scope.frame.code.thread.filter(|row| *row <= scope.number && scope.frame.call.caller.is_none())?;
    scope.row(row).others[0].as_int()
}

pub(super) fn concluded(view: &View, scope: &Scope<'_>, outputs: &Row<'_>) -> Derivation {
    let Frame { code, place, .. } = scope.frame;
    let rule = view.rule(code.rule);
    let mut derivation = instance(view, scope, rule.metavariables.len());
    derivation.outputs = outputs.terms(0).take(rule.conclusion.outputs.len()).cloned().collect();
    let own = Work { rule: code.rule, place: *place, height: 0, premise: None };
    let above = derivation.premises.iter().enumerate().filter_map(|(index, premise)| {
        premise.work.map(|work| Work { height: work.height + 1, premise: Some(index), ..work })
    });
    derivation.work = code.does_work.then_some(own).into_iter().chain(above).max_by_key(|work| work.height);
    derivation
}

pub(super) fn attempted(view: &View, scope: &Scope<'_>, failure: Failure) -> Derivation {
    let rule = view.rule(scope.frame.code.rule);
    let bound = match failure.site {
        Site::Inputs => 1,
        Site::Premise(premise) => rule.premises[premise].bound,
        Site::Outputs => rule.metavariables.len(),
    };
    let mut attempt = instance(view, scope, bound);
    attempt.failure = Some(failure);
    attempt
}

/// A rule as far as it has got, with its first `bound` slots.
fn instance(view: &View, scope: &Scope<'_>, bound: usize) -> Derivation {
    let (code, inputs) = (scope.frame.code, scope.row(0));
    let premise = |earlier: &Scope<'_>| match earlier.origin {
        Origin::Rule => None,
        Origin::Premise(premise) => Some(Rc::new(deep(|| concluded(view, premise, &earlier.row)))),
        Origin::Noted(derivation) => Some(derivation.clone()),
    };
    let mut premises: Vec<_> = scope.chain().filter_map(premise).collect();
    premises.reverse();
    let slots = code.slots[1..bound].iter().take_while(|path| path.row <= scope.number).map(|path| scope.read(path));
    Derivation {
        rule: code.rule,
        inputs: inputs.terms(view.judgement(view.rule(code.rule).conclusion.judgement).subject).cloned().collect(),
        outputs: Vec::new(),
        bindings: [code
            .hole
            .filter(|row| *row <= scope.number)
            .map_or(inputs.subject.top(), |row| scope.row(row).subject)]
        .into_iter()
        .chain(slots)
        .cloned()
        .collect(),
        thread: thread(scope),
        failure: None,
        work: None,
        size: premises.iter().fold(u64::from(!code.is_quiet), |size, premise| size.saturating_add(premise.size)),
        premises,
    }
}
