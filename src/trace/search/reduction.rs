//! Which steps a search has to try.
//!
//! If no other thread can observe any of the steps that one thread has, then every run can be
//! reordered to take one of those first, and ends as it did, or still never ends. They are all that
//! need be tried (a persistent set). The rules say which steps those are: one is unobserved if its axiom is not
//! `shared`, or is `shared x` and no other thread's code has that name.
//!
//! That is a claim about a view as a whole. Where no rule makes it, or a file has changed anything, every step is tried.

use rustc_hash::FxHashMap;

use crate::engine::{Finality, Mark, Semantics, Step, Stepper};
use crate::limits::{Limit, deep};
use crate::rules::{Role, Sharing, View};
use crate::term::{Key, Map, Symbol, Term};

/// Looking through a term smaller than this is quicker than looking up the answer.
const WORTH_REMEMBERING: usize = 12;
/// The answers are forgotten when there are this many, so that they do not keep every term alive.
const REMEMBERED: usize = 1 << 16;

pub struct Reduction {
    /// Where a configuration has its threads, if they are to be reduced.
    threads: Option<usize>,
    /// Whether some code has a name.
    mentions: FxHashMap<(u64, Symbol), (Term, bool)>,
}

impl Reduction {
    pub fn new(view: &View, is_wanted: bool) -> Reduction {
        let is_claimed = view.rules().any(|(_, rule)| !matches!(rule.tags.sharing, Sharing::None));
        let threads = view.position(Role::Threads).filter(|_| is_wanted && is_claimed && !view.is_changed());
        Reduction { threads, mentions: FxHashMap::default() }
    }

    fn threads<'c>(&self, config: &'c [Term]) -> Option<&'c Map> {
        config[self.threads?].as_map().filter(|threads| threads.len() > 1)
    }

    /// Fills `steps` with those that need be tried from the stepper's configuration. A final one has none.
    pub fn steps(&mut self, view: &Semantics, config: &[Term], steps: &mut Vec<Step>) -> Result<(), Limit> {
        let stepper = Stepper::new(view, config);
        if matches!(stepper.finality()?, Finality::Final(_)) {
            return Ok(());
        }
        let Some(threads) = self.threads(config) else { return stepper.all(None, steps) };
        for (key, _) in threads.iter() {
            let earlier = steps.len();
            stepper.all(key.term().as_int(), steps)?;
            if steps.len() > earlier
                && steps[earlier..].iter().all(|step| self.is_unobserved(view, threads, &step.mark))
            {
                steps.drain(..earlier);
                break;
            }
        }
        Ok(())
    }

    /// The step after `last`, if its thread has only one and nothing else need be tried.
    pub fn only_step(&mut self, view: &Semantics, last: &Step) -> Option<Step> {
        let (threads, stepper) = (self.threads(&last.next), Stepper::new(view, &last.next));
        if threads.is_none() && !matches!(stepper.finality().ok()?, Finality::NotFinal) {
            return None;
        }
        let mut only: Option<Step> = None;
        let objection = stepper.find_map(last.mark.thread.filter(|_| threads.is_some()), |step, _| {
            let is_choice = match &only {
                Some(first) => first.mark.thread != step.mark.thread || first.next != step.next,
                None => threads.is_some_and(|threads| !self.is_unobserved(view, threads, &step.mark)),
            };
            only.get_or_insert(step);
            is_choice.then_some(())
        });
        only.filter(|_| objection == Ok(None))
    }

    fn is_unobserved(&mut self, view: &View, threads: &Map, mark: &Mark) -> bool {
        let Some(name) = mark.shared_name else { return matches!(view.rule(mark.axiom).tags.sharing, Sharing::None) };
        let others = threads.iter().filter(|(key, _)| mark.thread.is_none_or(|own| *key != Key::Int(own)));
        !others.flat_map(|(_, thread)| thread.arguments().first()).any(|code| self.mentions(code, name))
    }

    fn mentions(&mut self, code: &Term, name: Symbol) -> bool {
        let look = |this: &mut Self| {
            code.as_name() == Some(name) || code.arguments().iter().any(|part| this.mentions(part, name))
        };
        if code.size() < WORTH_REMEMBERING {
            return look(self);
        }
        let key = (code.fingerprint(), name);
        if let Some((_, answer)) = self.mentions.get(&key).filter(|(known, _)| known == code) {
            return *answer;
        }
        let answer = deep(|| look(self));
        if self.mentions.len() >= REMEMBERED.max(4 * code.size()) {
            self.mentions.clear();
        }
        self.mentions.insert(key, (code.clone(), answer));
        answer
    }
}
