//! How a program ends in one view, as far as an observer can tell.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::engine::{self, Derivation, Extent, Goal, NoStart, Semantics, Step, all_steps, derive_goal};
use crate::limits::Limit;
use crate::present::{Judged, Printer, reason};
use crate::rules::{Role, RuleId, View, ViewKind};
use crate::term::{Key, Term};
use crate::trace::{Chooser, Ending, Halt, Run, Tape, Watch};

/// A run that is longer than this proves nothing.
const STEPS: [u64; 2] = [150, 1_500];

pub struct Fate {
    pub view: Rc<Semantics>,
    pub ending: Ending,
    pub steps: u64,
    store: Option<Vec<(Key, Term)>>,
    output: Option<String>,
    counter: Option<Term>,
}

/// What the programs so far have exercised.
#[derive(Default)]
pub struct Coverage {
    fired: FxHashSet<(usize, RuleId)>,
    /// Rules, and pairs of rules that have been met together.
    features: FxHashSet<[usize; 4]>,
    /// Whether the program in hand has added to those.
    pub is_new: bool,
}

impl Coverage {
    /// Which forms stand inside which. A front end may refuse all but a few programs, and this leads on from those.
    pub fn note_forms(&mut self, term: &Term) {
        for (index, argument) in term.arguments().iter().enumerate() {
            self.note([ViewKind::ALL.len(), term.head().index(), argument.head().index(), index]);
            self.note_forms(argument);
        }
    }

    fn note(&mut self, feature: [usize; 4]) {
        self.is_new |= self.features.insert(feature);
    }

    fn note_rule(&mut self, view: &View, rule: RuleId, beside: RuleId, how: usize) {
        self.fired.insert((view.kind as usize, rule));
        self.note([view.kind as usize, rule.into(), beside.into(), how]);
    }

    pub fn note_tree(&mut self, view: &View, root: &Derivation) {
        for node in root.nodes() {
            node.premises
                .iter()
                .enumerate()
                .for_each(|(index, premise)| self.note_rule(view, premise.rule, node.rule, index));
        }
    }

    pub fn unfired<'v>(&self, view: &'v View) -> Vec<&'v str> {
        let unfired =
            view.rules().filter(|(id, rule)| !rule.tags.quiet && !self.fired.contains(&(view.kind as usize, *id)));
        unfired.map(|(_, rule)| rule.name.as_str()).collect()
    }
}

impl Fate {
    /// `visit` is given the run before each step, and at its end.
    pub fn of(view: &Rc<Semantics>, given: &[Term; 3], coverage: &mut Coverage, mut visit: impl FnMut(&Run)) -> Fate {
        let bare = |ending| Fate { view: view.clone(), ending, steps: 0, store: None, output: None, counter: None };
        if view.kind == ViewKind::BigStep {
            let judged = Judged { view: view.clone(), goal: derive_goal(view, given, Extent::Glance) };
            judged.goal.iter().for_each(|goal| {
                if let Goal::Derived(root) = goal {
                    coverage.note_tree(view, root)
                }
            });
            let store = judged
                .gives(Some(Role::Store))
                .and_then(|(store, _)| store.as_map())
                .map(|store| store.iter().map(|(key, value)| (key, value.clone())).collect());
            let output = judged.gives(Some(Role::Output)).map(|(log, _)| view.signature.output(log, usize::MAX));
            return Fate { store, output, ..bare(judged.ending()) };
        }
        let mut run = match engine::start(view, given) {
            Ok(config) => Run::new(view, config, Chooser::default(), &Tape::default()),
            Err(NoStart::Stuck(stuck)) => return bare(Ending::Stuck((*stuck).into())),
            Err(NoStart::Limit(limit)) => return bare(Ending::Limit(limit)),
        };
        let (mut watch, mut previous) = (Watch::new(&run, STEPS[view.kind as usize]), RuleId::MAX);
        let ending = loop {
            visit(&run);
            match watch.advance(&mut run) {
                Ok(()) => {}
                Err(Halt::Ended(ending)) => break ending,
                Err(_) => break Ending::Limit(Limit::Interrupted),
            }
            if let Some(mark) = &run.last {
                mark.rules.iter().for_each(|rule| coverage.note_rule(view, *rule, mark.axiom, 0));
                coverage.note_rule(view, mark.axiom, std::mem::replace(&mut previous, mark.axiom), 1);
            }
        };
        let store = run
            .memories()
            .first()
            .map(|memory| memory.entries().into_iter().map(|(key, value)| (key, value.clone())).collect());
        let output = run.component(Role::Output).map(|log| view.signature.output(log, usize::MAX));
        Fate { store, output, counter: run.component(Role::Counter).cloned(), steps: run.steps, ..bare(ending) }
    }

    /// What differs, if that can be told. Two views of one language may be stuck at different points, and must
    /// count alike. Two languages may count differently, and must be stuck at the same point.
    pub fn difference(&self, other: &Fate, are_rivals: bool) -> Option<&'static str> {
        let signature = &self.view.signature;
        let nameless = |store: &Vec<(Key, Term)>| {
            store.iter().map(|(key, value)| (*key, signature.nameless(value))).collect::<Vec<_>>()
        };
        match (&self.ending, &other.ending) {
            (Ending::Limit(_), _) | (_, Ending::Limit(_)) | (Ending::Diverges { .. }, Ending::Diverges { .. }) => None,
            // A run that never ends has no big-step derivation either.
            (Ending::Diverges { .. }, Ending::Stuck(_)) if other.view.kind == ViewKind::BigStep => None,
            (mine, theirs) if mine.status() != theirs.status() => Some("endings"),
            (Ending::Stuck(_), _) if !are_rivals => None,
            _ if !are_rivals
                && self.counter.as_ref().zip(other.counter.as_ref()).is_some_and(|(mine, theirs)| mine != theirs) =>
            {
                Some("counters")
            }
            _ if self
                .store
                .as_ref()
                .zip(other.store.as_ref())
                .is_some_and(|(mine, theirs)| nameless(mine) != nameless(theirs)) =>
            {
                Some("stores")
            }
            _ if self.output.as_ref().zip(other.output.as_ref()).is_some_and(|(mine, theirs)| mine != theirs) => {
                Some("outputs")
            }
            (mine, theirs) => mine
                .result()
                .zip(theirs.result())
                .filter(|(mine, theirs)| !signature.are_alike(mine, theirs))
                .map(|_| "results"),
        }
    }

    /// "is done, with x = 1".
    pub fn in_words(&self) -> String {
        let printer = Printer::new(&self.view);
        let mut facts: Vec<String> =
            self.store.iter().flatten().map(|(name, value)| format!("{name} = {}", printer.brief(value))).collect();
        facts.extend(
            self.output
                .iter()
                .filter(|text| !text.is_empty())
                .map(|text| format!("the output {}", printer.text(&Term::text(text.clone())))),
        );
        facts.extend(self.ending.result().map(|result| format!("the result `{}`", printer.text(result))));
        facts.extend(self.counter.iter().map(|count| format!("the counter at {}", printer.text(count))));
        let with = if facts.is_empty() { String::new() } else { format!(", with {}", facts.join(", ")) };
        match &self.ending {
            Ending::Done(_) => format!("is done{with}"),
            Ending::Stuck(stuck) => {
                let closest = stuck
                    .closest
                    .map(|rule| &self.view.rule(rule).name)
                    .filter(|name| !name.is_empty())
                    .map(|name| format!(" ({name} comes closest)"));
                format!("is stuck{with}: {}{}", reason::of_stuck(&self.view, stuck), closest.unwrap_or_default())
            }
            Ending::Diverges { .. } => "repeats for ever".to_owned(),
            Ending::Limit(_) => "goes on".to_owned(),
        }
    }
}

/// The rules of two different steps that a run could take next.
pub fn choice(run: &Run) -> Option<String> {
    let steps = all_steps(&run.view, &run.config, None).ok()?;
    let (first, other) =
        steps.first().and_then(|first| Some((first, steps.iter().find(|other| other.next != first.next)?)))?;
    let names = |step: &Step| {
        step.mark.rules.iter().map(|rule| run.view.rule(*rule).name.as_str()).collect::<Vec<_>>().join(", ")
    };
    let by =
        |step: &Step| names(step) + &step.mark.thread.map(|thread| format!(" in thread {thread}")).unwrap_or_default();
    Some(format!("At step {}, one way on is by {}, and another by {}.", run.steps, by(first), by(other)))
}
