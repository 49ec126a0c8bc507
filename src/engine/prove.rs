//! Builds derivations, and keeps the closest failure where there is none.
//!
//! A premise is derived in full before the next is tried, and rules for one conclusion share the
//! premises that they have in common. Nested conditions therefore take linear time.

use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

use super::derivation::{Closeness, Derivation, Failure, Kind, Site, Why};
use super::fault::Fault;
use super::matching::{Slots, all_match, mismatch, satisfy, with_terms};
use super::stuck::Stuck;
use super::{Step, Thread};
use crate::limits::{DERIVATION_DEPTH, DERIVATION_SIZE, Limit, deep};
use crate::rules::{Claim, JudgementId, Requirement, Role, RuleId, SLOTS, View, ViewKind};
use crate::term::{Place, Term};

#[derive(Default)]
pub struct Outcome {
    /// One for each distinct list of outputs.
    pub derivations: Vec<Rc<Derivation>>,
    pub closest: Option<Rc<Derivation>>,
}

pub struct Prover<'v> {
    view: &'v View,
    only: Option<Thread>,
    extent: Extent,
    depth_left: usize,
    attempts_left: u64,
    /// Asked now and then; true stops the work.
    interrupted: Option<&'v mut dyn FnMut() -> bool>,
    /// The redex of each rule that came close and failed.
    pub failed_at: Vec<Place>,
}

/// The work on one judgement.
struct Frame<'a> {
    inputs: &'a [&'a Term],
    is_root: bool,
    outcome: Outcome,
    tabled: Vec<(JudgementId, Vec<Term>, Rc<Outcome>)>,
    rule: RuleId,
    premises: Vec<Rc<Derivation>>,
    thread: Option<Thread>,
}

pub fn all(view: &View, judgement: JudgementId, inputs: &[Term], only: Option<Thread>) -> Result<Outcome, Limit> {
    Prover::new(view, only).root(judgement, inputs)
}

/// The derivation of a step that `config` takes. It goes by fingerprints, so a large store costs nothing.
pub fn derive_step(view: &View, config: &[Term], step: &Step) -> Option<Rc<Derivation>> {
    let derivations = all(view, JudgementId::STEP, config, step.mark.thread).ok()?.derivations;
    derivations
        .into_iter()
        .find(|derivation| derivation.outputs.iter().map(Term::fingerprint).eq(step.next.iter().map(Term::fingerprint)))
}

/// What a view's `goal` comes to. Its derivation is the root of the trees to show.
pub enum Goal {
    Derived(Rc<Derivation>),
    Failed(Rc<Stuck>),
}

/// How much of a goal's derivation is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Trees,
    /// Only its outputs, or the way to its failure. What succeeds is forgotten, so it may be of any size.
    Verdict,
}

pub fn derive_goal(
    view: &View,
    given: &[Term; 3],
    extent: Extent,
    interrupted: &mut dyn FnMut() -> bool,
) -> Result<Goal, Limit> {
    let mut prover = Prover { extent, interrupted: Some(interrupted), ..Prover::new(view, None) };
    // A sequence of statements is not nesting, and its typing is as high as it is long.
    if view.kind == ViewKind::Typing {
        prover.depth_left += given[0].size();
    }
    if extent == Extent::Verdict {
        prover.attempts_left += 16 * given[0].size() as u64;
    }
    let outcome = prover.root(JudgementId::GOAL, given)?;
    Ok(match outcome.derivations.first() {
        Some(derivation) => Goal::Derived(derivation.clone()),
        None => Goal::Failed(Rc::new(Stuck::new(view, &given[0], outcome.closest, Vec::new()))),
    })
}

impl<'v> Prover<'v> {
    pub fn new(view: &'v View, only: Option<Thread>) -> Self {
        Prover {
            view,
            only,
            extent: Extent::Trees,
            depth_left: DERIVATION_DEPTH as usize + 1,
            attempts_left: DERIVATION_SIZE,
            interrupted: None,
            failed_at: Vec::new(),
        }
    }

    pub fn root(&mut self, judgement: JudgementId, inputs: &[Term]) -> Result<Outcome, Limit> {
        let inputs: Vec<&Term> = inputs.iter().collect();
        let candidates = self.view.judgement(judgement).candidates(inputs[0]);
        self.by_rules(judgement, candidates, &inputs, true)
    }

    pub fn by_rules(
        &mut self,
        judgement: JudgementId,
        rules: &[RuleId],
        inputs: &[&Term],
        is_root: bool,
    ) -> Result<Outcome, Limit> {
        self.attempts_left = self.attempts_left.checked_sub(1).ok_or(Limit::Size)?;
        if self.attempts_left.is_multiple_of(4096) && self.interrupted.as_mut().is_some_and(|interrupted| interrupted())
        {
            return Err(Limit::Interrupted);
        }
        self.depth_left = self.depth_left.checked_sub(1).ok_or(Limit::Depth)?;
        let mut frame = Frame {
            inputs,
            is_root,
            outcome: Outcome::default(),
            tabled: Vec::new(),
            rule: 0,
            premises: Vec::new(),
            thread: None,
        };
        let mut slots = [inputs[self.view.judgement(judgement).subject].top(); SLOTS];
        let mut mismatched = Vec::new();
        let flow = rules.iter().try_for_each(|id| {
            frame.rule = *id;
            if all_match(&self.view.rule(*id).conclusion.inputs, inputs, &mut slots) {
                return deep(|| self.premises(&mut frame, 0, &slots));
            }
            mismatched.push(*id);
            Continue(())
        });
        self.depth_left += 1;
        if frame.outcome.derivations.is_empty() {
            if let Break(limit) = flow {
                return Err(limit);
            }
            for id in mismatched.into_iter().filter(|id| !self.view.rule(*id).tags.quiet) {
                frame.rule = id;
                let Some(found) = mismatch(&self.view.rule(id).conclusion.inputs, inputs, &mut slots) else { continue };
                let why = Why::Mismatch { pattern: found.pattern.clone(), term: found.term.clone() };
                self.fail(&mut frame, &slots[..1], Site::Inputs, why, (Kind::Mismatch, found.progress));
            }
        }
        // A limit that a later rule meets takes nothing from what the earlier ones derived.
        Ok(frame.outcome)
    }

    fn premises(&mut self, frame: &mut Frame<'_>, index: usize, slots: &Slots<'_>) -> ControlFlow<Limit> {
        let rule = self.view.rule(frame.rule);
        let (site, bound) = rule
            .premises
            .get(index)
            .map_or((Site::Outputs, rule.metavariables.len()), |premise| (Site::Premise(index), premise.bound));
        let mut held = true;
        let outcome = match rule.premises.get(index).map(|premise| &premise.requirement) {
            None => with_terms(&rule.conclusion.outputs, slots, |outputs| {
                conclude(frame, &slots[..bound], outputs, self.extent)
            }),
            Some(Requirement::Claim(claim)) => {
                with_terms(&claim.inputs, slots, |inputs| self.claim(frame, index, claim, inputs, slots))
            }
            Some(Requirement::Condition(condition)) => {
                held = false;
                let picks_thread = frame.is_root && self.view.position(Role::Threads).is_some();
                satisfy(condition, slots, self.only.filter(|_| picks_thread), |slots, key| {
                    held = true;
                    frame.thread = key.filter(|_| picks_thread).or(frame.thread);
                    self.premises(frame, index + 1, slots)
                })
            }
        };
        let why = match outcome.map_err(|fault: Fault| fault.limit().ok_or(fault)) {
            Ok(flow) if held => return flow,
            Ok(_) => Why::False,
            Err(Ok(limit)) => return Break(limit),
            Err(Err(fault)) => Why::Undefined(fault),
        };
        // A condition that only tells two rules apart explains less than one that says why it matters.
        let explains = matches!(why, Why::Undefined(_))
            || rule.premises.get(index).is_some_and(|premise| premise.otherwise.is_some());
        self.fail(frame, &slots[..bound], site, why, (Kind::Condition, index + if explains { SLOTS * 2 } else { 0 }));
        Continue(())
    }

    fn claim(
        &mut self,
        frame: &mut Frame<'_>,
        index: usize,
        claim: &Claim,
        inputs: &[&Term],
        slots: &Slots<'_>,
    ) -> ControlFlow<Limit> {
        let outcome = match self.tabled(frame, claim.judgement, inputs) {
            Ok(outcome) => outcome,
            Err(limit) => return Break(limit),
        };
        let mut held = false;
        for derivation in &outcome.derivations {
            let mut slots = *slots;
            if all_match(&claim.outputs, &derivation.outputs.iter().collect::<Vec<_>>(), &mut slots) {
                held = true;
                frame.premises.push(derivation.clone());
                let flow = self.premises(frame, index + 1, &slots);
                frame.premises.pop();
                flow?;
            }
        }
        if held {
            return Continue(());
        }
        let (judgement, premise) = (self.view.judgement(claim.judgement), &self.view.rule(frame.rule).premises[index]);
        let (bindings, site) = (&slots[..premise.bound], Site::Premise(index));
        let above = outcome.closest.as_ref().and_then(|closest| Some((closest, closest.failure.as_ref()?.closeness)));
        match (outcome.derivations.last(), above) {
            (Some(_), _) => self.fail(frame, bindings, site, Why::False, (Kind::Condition, index)),
            (None, Some((closest, closeness)))
                if (closeness.kind > Kind::NoRule || !judgement.is_step()) && !judgement.is_helper() =>
            {
                // A quiet rule only passes its subject on, so a failure above it is no deeper for that.
                let is_quiet = self.view.rule(frame.rule).tags.quiet;
                let closeness = if is_quiet { closeness } else { Closeness { inside: true, progress: 0, ..closeness } };
                frame.premises.push(closest.clone());
                record(frame, bindings, Failure { site, why: Why::Above, closeness });
                frame.premises.pop();
            }
            (None, _) => {
                let kind = if premise.otherwise.is_some() { Kind::Condition } else { Kind::NoRule };
                self.fail(frame, bindings, site, Why::NoRule(inputs[judgement.subject].top().clone()), (kind, index));
            }
        }
        Continue(())
    }

    fn tabled(&mut self, frame: &mut Frame<'_>, id: JudgementId, inputs: &[&Term]) -> Result<Rc<Outcome>, Limit> {
        let judgement = self.view.judgement(id);
        let subject = inputs[judgement.subject];
        let is_same = |known: &[Term]| {
            known[judgement.subject].top().place() == subject.top().place() && known.iter().eq(inputs.iter().copied())
        };
        // The table is for the few rules of one conclusion, not for a range over many threads.
        if let Some((.., outcome)) =
            frame.tabled.iter().rev().take(64).find(|(known, terms, _)| *known == id && is_same(terms))
        {
            return Ok(outcome.clone());
        }
        let outcome = Rc::new(self.by_rules(id, judgement.candidates(subject), inputs, false)?);
        frame.tabled.push((id, owned(inputs), outcome.clone()));
        Ok(outcome)
    }

    fn fail(
        &mut self,
        frame: &mut Frame<'_>,
        bindings: &[&Term],
        site: Site,
        why: Why,
        (kind, progress): (Kind, usize),
    ) {
        if kind > Kind::NoRule && self.view.kind == ViewKind::Sos {
            self.failed_at.push(bindings[0].place());
        }
        let does_work = !self.view.rule(frame.rule).tags.structural;
        record(
            frame,
            bindings,
            Failure { site, why, closeness: Closeness { inside: false, kind, does_work, progress } },
        );
    }
}

fn owned(terms: &[&Term]) -> Vec<Term> {
    terms.iter().map(|term| (*term).clone()).collect()
}

fn instance(frame: &Frame<'_>, bindings: &[&Term], outputs: &[&Term], failure: Option<Failure>) -> Derivation {
    let Frame { rule, inputs, premises, thread, .. } = frame;
    Derivation {
        rule: *rule,
        inputs: owned(inputs),
        outputs: owned(outputs),
        bindings: owned(bindings),
        premises: premises.clone(),
        thread: *thread,
        failure,
    }
}

fn conclude(frame: &mut Frame<'_>, bindings: &[&Term], outputs: &[&Term], extent: Extent) -> ControlFlow<Limit> {
    let mut of_thread = frame.outcome.derivations.iter().rev().take_while(|known| known.thread == frame.thread);
    if !of_thread.any(|known| known.outputs.iter().eq(outputs.iter().copied())) {
        let mut derivation = instance(frame, bindings, outputs, None);
        if extent == Extent::Verdict {
            derivation.premises = Vec::new();
        }
        frame.outcome.derivations.push(Rc::new(derivation));
        frame.outcome.closest = None;
    }
    if frame.outcome.derivations.len() > DERIVATION_DEPTH as usize && frame.thread.is_none() {
        Break(Limit::Size)
    } else {
        Continue(())
    }
}

fn record(frame: &mut Frame<'_>, bindings: &[&Term], failure: Failure) {
    let best = frame.outcome.closest.as_ref().and_then(|closest| closest.failure.as_ref());
    if frame.outcome.derivations.is_empty() && best.is_none_or(|best| best.closeness < failure.closeness) {
        frame.outcome.closest = Some(Rc::new(instance(frame, bindings, &[], Some(failure))));
    }
}

/// Why `config`, or one thread of it, takes no step.
pub fn why_stuck(view: &View, config: &[Term], thread: Option<Thread>) -> Result<Stuck, Limit> {
    let mut prover = Prover::new(view, thread);
    let attempt = prover.root(JudgementId::STEP, config)?.closest;
    Ok(Stuck::new(view, config[0].top(), attempt, prover.failed_at))
}

/// How far one rule gets with these inputs. None if it applies.
pub fn attempt(view: &View, id: RuleId, inputs: &[Term]) -> Option<Rc<Derivation>> {
    let (judgement, inputs) = (view.rule(id).conclusion.judgement, inputs.iter().collect::<Vec<_>>());
    Prover::new(view, None).by_rules(judgement, &[id], &inputs, false).ok()?.closest
}
