//! Which steps a search has to try.
//!
//! If no other thread can observe any of the steps that one thread has, then every run can be
//! reordered to take one of those first, and ends as it did, or still never ends. They are all that
//! need be tried (a persistent set). A step is unobserved if its rule is not `shared`, or if its
//! redex names variables and no other thread's code has those names.
//!
//! That rests on the language's own rules, so under changed rules every step is tried.

use rustc_hash::FxHashMap;

use crate::engine::{Step, Thread, all_steps, as_final, derive_step};
use crate::limits::{Limit, deep};
use crate::rules::{Role, RuleId, View};
use crate::term::{Key, Map, Place, Symbol, Term};

/// Looking through a term smaller than this is quicker than looking up the answer.
const WORTH_REMEMBERING: usize = 12;

pub struct Reduction {
    /// Where a configuration has its threads, if they are to be reduced.
    threads: Option<usize>,
    redex_names: FxHashMap<(RuleId, Place), Vec<Symbol>>,
    /// By the fingerprint of some code, whether it has a name.
    mentions: FxHashMap<(u64, Symbol), bool>,
}

impl Reduction {
    pub fn new(view: &View, is_wanted: bool) -> Reduction {
        let threads = view.position(Role::Threads).filter(|_| is_wanted && !view.is_changed());
        Reduction { threads, redex_names: FxHashMap::default(), mentions: FxHashMap::default() }
    }

    fn threads<'c>(&self, config: &'c [Term]) -> Option<&'c Map> {
        config[self.threads?].as_map().filter(|threads| threads.len() > 1)
    }

    pub fn steps(&mut self, view: &View, config: &[Term]) -> Result<Vec<Step>, Limit> {
        let Some(threads) = self.threads(config) else { return all_steps(view, config, None) };
        let mut all = Vec::new();
        for (key, _) in threads.iter() {
            let mut own = all_steps(view, config, key.term().as_int())?;
            if !own.is_empty() && own.iter().all(|step| self.is_unobserved(view, config, threads, step)) {
                return Ok(own);
            }
            all.append(&mut own);
        }
        Ok(all)
    }

    /// The step after `last`, if its thread has only one and nothing else need be tried.
    pub fn only_step(&mut self, view: &View, last: &Step) -> Option<Step> {
        let config = &last.next;
        let threads = self.threads(config);
        if threads.is_none() && as_final(view, config).ok()?.is_some() {
            return None;
        }
        let [step] = all_steps(view, config, last.mark.thread.filter(|_| threads.is_some())).ok()?.try_into().ok()?;
        threads.is_none_or(|threads| self.is_unobserved(view, config, threads, &step)).then_some(step)
    }

    fn is_unobserved(&mut self, view: &View, config: &[Term], threads: &Map, step: &Step) -> bool {
        let axiom = step.mark.axiom();
        if !view.rule(axiom).tags.shared {
            return true;
        }
        let names = self.redex_names.entry((axiom, step.mark.place)).or_insert_with(|| {
            derive_step(view, config, step).map_or_else(Vec::new, |derivation| names_in(derivation.axiom(view).redex()))
        });
        let is_other = |key: Key| step.mark.thread.is_none_or(|own: Thread| key != Key::Int(own));
        let mut others =
            threads.iter().filter(|(key, _)| is_other(*key)).flat_map(|(_, thread)| thread.arguments().first());
        !names.is_empty() && !others.any(|code| names.iter().any(|name| mentions(&mut self.mentions, code, *name)))
    }
}

/// A redex is a name, or a constructor over names and values.
fn names_in(redex: &Term) -> Vec<Symbol> {
    redex.arguments().iter().chain([redex]).filter_map(Term::as_name).collect()
}

fn mentions(known: &mut FxHashMap<(u64, Symbol), bool>, code: &Term, name: Symbol) -> bool {
    let look =
        |known: &mut _| code.as_name() == Some(name) || code.arguments().iter().any(|part| mentions(known, part, name));
    if code.size() < WORTH_REMEMBERING {
        return look(known);
    }
    known.get(&(code.fingerprint(), name)).copied().unwrap_or_else(|| {
        let answer = deep(|| look(known));
        known.insert((code.fingerprint(), name), answer);
        answer
    })
}
