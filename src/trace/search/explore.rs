//! Expands one state after another, and notes how each run ends.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::graph::{Edge, Graph, StateId};
use super::reduction::Reduction;
use crate::engine::{Config, Finality, Step, Stepper, fingerprint, work_done};
use crate::limits::{Limit, STATES, WORK, scaled};
use crate::rules::{Role, View};
use crate::term::{Key, Term};
use crate::trace::halt::{Ending, Halt};
use crate::trace::run::{Run, check_not_final};
use crate::trace::schedule::Schedule;

/// The most steps in one edge. A loop without a choice is found because its edges come round.
const CHAIN: usize = 64;

/// A search gives up when this many states have each used up the whole budget of a derivation.
const COSTLY_LIMITS: usize = 8;

pub struct Search {
    start: Run,
    reduction: Reduction,
    states: Vec<Config>,
    by_fingerprint: FxHashMap<u64, StateId>,
    pub graph: Graph,
    /// The steps of the edges that were cut for their length. They count as states, or a program that
    /// never branches would take [`CHAIN`] times as long to meet the limit.
    passed_over: usize,
    pub outcomes: Vec<Outcome>,
    seen_outcomes: FxHashMap<Observed, usize>,
    /// Each state that is an end, with the index of its outcome.
    pub ends: Vec<(StateId, usize)>,
    /// The limit that left part of the search undone.
    pub cut_short: Option<Limit>,
    limits_met: usize,
    work: u64,
    /// If so, states that differ only in the names of bound variables are one.
    has_binders: bool,
}

pub struct Outcome {
    pub run: Run,
    pub ending: Ending,
    state: StateId,
}

/// What tells outcomes apart: the status, the store, the text of the output and the result.
type Observed = (&'static str, Vec<(Key, Term)>, String, Option<Term>);

impl Search {
    /// With `reduce`, it does not branch on steps that no other thread can observe.
    pub fn new(start: Run, reduce: bool) -> Search {
        let mut search = Search {
            reduction: Reduction::new(&start.view, reduce),
            states: Vec::new(),
            by_fingerprint: FxHashMap::default(),
            graph: Graph::default(),
            passed_over: 0,
            outcomes: Vec::new(),
            seen_outcomes: FxHashMap::default(),
            ends: Vec::new(),
            cut_short: None,
            limits_met: 0,
            work: 0,
            has_binders: start.view.signature.has_binders(),
            start,
        };
        search.intern(search.start.config.clone(), None);
        search
    }

    pub fn view(&self) -> &View {
        &self.start.view
    }

    pub fn count(&self) -> usize {
        self.states.len() + self.passed_over
    }

    pub fn run_at(&self, state: StateId) -> Run {
        self.start.with_config(self.states[state as usize].clone())
    }

    /// Expands the next state. False when the search is over.
    pub fn expand(&mut self, limit: usize) -> bool {
        let state = self.graph.expanded();
        let Some(config) = self.states.get(state as usize).cloned() else { return false };
        let (before, allowed) = (work_done(), scaled(WORK, limit as u64, STATES as u64));
        if self.count() > limit || self.work > allowed {
            self.cut_short = Some(if self.work > allowed { Limit::SearchWork(allowed) } else { Limit::States(limit) });
            // The states in hand may already be ends.
            for state in state..self.states.len() as StateId {
                if let Ok(Finality::Final(_)) = Stepper::new(&self.start.view, &self.states[state as usize]).finality()
                {
                    self.note_end(state, None);
                }
            }
            return false;
        }
        let (mut edges, mut steps) = (Vec::new(), Vec::new());
        let met = self.reduction.steps(&self.start.view, &config, &mut steps).err();
        self.cut_short = self.cut_short.or(met);
        if steps.is_empty() {
            self.note_end(state, met);
        }
        for (branch, step) in (0..).zip(steps) {
            let (target, length) = self.follow_chain(step, |_| {});
            let known = self.states.len();
            edges.push(self.intern(target, Some(Edge { from: state, branch })));
            self.passed_over += if length == CHAIN && self.states.len() > known { CHAIN - 1 } else { 0 };
        }
        self.graph.add_edges(&edges);
        self.work += work_done() - before;
        self.limits_met += usize::from(matches!(met, Some(Limit::Depth | Limit::Size | Limit::Stack(_))));
        self.limits_met < COSTLY_LIMITS
    }

    /// Takes `step`, and goes on for as long as there is no choice to make.
    fn follow_chain(&mut self, mut step: Step, mut visit: impl FnMut(&Step)) -> (Config, usize) {
        for length in 1..CHAIN {
            visit(&step);
            match self.reduction.only_step(&self.start.view, &step) {
                Some(next) => step = next,
                None => return (step.next, length),
            }
        }
        visit(&step);
        (step.next, CHAIN)
    }

    /// The steps that one edge stands for.
    pub fn steps_of(&mut self, from: StateId, branch: usize) -> Vec<Step> {
        let (mut branches, mut steps) = (Vec::new(), Vec::new());
        // A limit was noted when the state was expanded, and the branches before it are the same now.
        _ = self.reduction.steps(&self.start.view, &self.states[from as usize], &mut branches);
        if let Some(first) = branches.into_iter().nth(branch) {
            self.follow_chain(first, |step| steps.push(step.clone()));
        }
        steps
    }

    fn intern(&mut self, config: Config, reached_by: Option<Edge>) -> StateId {
        let signature = &self.start.view.signature;
        let nameless = self.has_binders.then(|| config.iter().map(|term| signature.nameless(term)).collect::<Config>());
        let is_same = |known: &Config| {
            *known == config
                || self.has_binders && known.iter().zip(&config).all(|(left, right)| signature.are_alike(left, right))
        };
        let mut key = fingerprint(nameless.as_ref().unwrap_or(&config));
        loop {
            match self.by_fingerprint.entry(key) {
                Entry::Occupied(known) if is_same(&self.states[*known.get() as usize]) => return *known.get(),
                Entry::Occupied(_) => key = key.wrapping_add(1),
                Entry::Vacant(free) => {
                    self.states.push(config);
                    return *free.insert(self.graph.add_state(reached_by));
                }
            }
        }
    }

    fn note_end(&mut self, state: StateId, met: Option<Limit>) {
        let run = self.run_at(state);
        let ending = match (met, check_not_final(Stepper::new(&run.view, &run.config))) {
            (Some(limit), _) => Ending::Limit(limit),
            (None, Err(Halt::Ended(ending))) => ending,
            (None, _) => run.stuck(None).unwrap_or_else(Ending::Limit),
        };
        if let Ending::Limit(limit) = ending {
            self.cut_short.get_or_insert(limit);
        }
        let (memories, nameless) =
            (
                run.memories(),
                |term: &Term| if self.has_binders { run.view.signature.nameless(term) } else { term.clone() },
            );
        let store =
            memories.iter().take(1).flat_map(|memory| memory.entries()).map(|(name, value)| (name, nameless(value)));
        let output =
            run.component(Role::Output).map(|log| run.view.signature.output(log, usize::MAX)).unwrap_or_default();
        let index = *self
            .seen_outcomes
            .entry((ending.status(), store.collect(), output, ending.result().map(nameless)))
            .or_insert(self.outcomes.len());
        if index == self.outcomes.len() {
            self.outcomes.push(Outcome { run, ending, state });
        }
        self.ends.push((state, index));
    }

    /// A schedule that leads to the outcome with this index.
    pub fn schedule(&mut self, outcome: usize) -> Schedule {
        let mut config = self.start.config.clone();
        let mut indices = Vec::new();
        for edge in self.graph.path_to(self.outcomes[outcome].state) {
            for step in self.steps_of(edge.from, edge.branch as usize) {
                let mut all = Vec::new();
                _ = Stepper::new(&self.start.view, &config).all(None, &mut all);
                let is_it = |other: &Step| other.mark.thread == step.mark.thread && other.next == step.next;
                indices.extend(all.iter().position(is_it).filter(|_| all.len() > 1));
                config = step.next;
            }
        }
        indices.into_iter().collect()
    }
}
