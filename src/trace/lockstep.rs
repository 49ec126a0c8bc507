//! The SOS and the machine, run side by side and checked against each other.
//!
//! The machine leads. Each of its steps that mirrors an axiom is paired with the SOS's next step
//! that is not structural, and the steps between are taken by one side alone, the SOS first.
//! Where the machine mirrors nothing, the steps that are paired are those that change the store or the output.

use std::rc::Rc;

use super::chooser::Choice;
use super::halt::{Difference, Ending, Halt};
use super::process::Process;
use super::run::Run;
use crate::engine::{self, Config, Mark, Memory, Step, Stepper, Thread, same_memories};
use crate::rules::{Role, View};
use crate::syntax::Signature;
use crate::term::{Key, Term, Verified};

/// How many steps by one rule at one redex are tried in search of the one that agrees.
const ALTERNATIVES: usize = 256;

#[derive(Clone)]
pub struct Lockstep {
    pub sos: Run,
    pub machine: Run,
    pub pairs: u64,
    /// Who moved last.
    pub last: Option<Beat>,
    beats: u64,
    pairing: Pairing,
    /// The SOS has no structural step to take in this thread.
    caught_up: Option<Option<Thread>>,
    /// Found by the last pair, which is shown before the comparison stops.
    difference: Option<Rc<Difference>>,
    verified: Verified,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Beat {
    Sos,
    Machine,
    Pair,
}

fn differs(difference: Difference) -> Halt {
    Halt::Differs(Rc::new(difference))
}

/// What makes two steps a pair.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pairing {
    /// One mirrors the other, and they are at the same place in the source.
    Places,
    Mirrors,
    Effects,
}

/// Whether a step from a run changes the store or the output, of those that another view has too.
fn has_effect(run: &Run, next: &[Term], other: &View) -> bool {
    let shared = [Role::Store, Role::Output].into_iter().filter(|role| other.position(*role).is_some());
    shared.filter_map(|role| run.view.position(role)).any(|position| run.config[position] != next[position])
}

/// Takes a step of a thread that is `wanted`, after passing over `skipped` such. False if there is none.
fn take(
    run: &mut Run,
    thread: Option<Thread>,
    skipped: usize,
    wanted: impl Fn(&View, &Step) -> bool,
) -> Result<bool, Halt> {
    let view = run.view.clone();
    run.advance_by(&mut |_, stepper| {
        let mut passed: Vec<Config> = Vec::new();
        let step = stepper.find_map(thread, |step, _| {
            let counts = wanted(&view, &step) && !passed.contains(&step.next);
            let is_passed = counts && passed.len() < skipped;
            passed.extend(is_passed.then(|| step.next.clone()));
            (counts && !is_passed).then_some(step)
        })?;
        Ok(step.map(|step| Choice { step, is_free: false }))
    })
}

impl Lockstep {
    pub fn new(sos: Run, machine: Run) -> Lockstep {
        let pairing = match machine.view.keeps_places {
            true => Pairing::Places,
            false if machine.view.rules().any(|(_, rule)| !rule.tags.mirrors.is_empty()) => Pairing::Mirrors,
            false => Pairing::Effects,
        };
        Lockstep {
            pairing,
            sos,
            machine,
            pairs: 0,
            last: None,
            beats: 0,
            caught_up: None,
            difference: None,
            verified: Verified::default(),
        }
    }

    /// Whether the pair that led here disagrees.
    pub fn has_parted(&self) -> bool {
        self.difference.is_some()
    }

    fn beat(&mut self) -> Result<Beat, Halt> {
        let mut machine = self.machine.clone();
        let ending = match machine.advance() {
            Ok(()) => None,
            Err(Halt::Ended(ending)) if !ending.is_open() => Some(ending),
            Err(halt) => return Err(halt),
        };
        let mark = machine.last.clone().filter(|_| ending.is_none());
        let thread = mark.as_ref().and_then(|mark| mark.thread);
        if self.caught_up != Some(thread) && self.catch_up(thread)? {
            return Ok(Beat::Sos);
        }
        let Some(mark) = mark else { return Err(self.conclude(ending)?) };
        let is_paired = match self.pairing {
            Pairing::Effects => has_effect(&self.machine, &machine.config, &self.sos.view),
            _ => !machine.view.rule(mark.axiom).tags.mirrors.is_empty(),
        };
        if is_paired {
            self.pair(&machine, &mark)?;
        }
        self.caught_up = (!is_paired).then_some(thread);
        // What the machine is free to choose, the SOS is not bound to repeat.
        self.sos.epoch += u64::from(machine.epoch != self.machine.epoch);
        self.machine = machine;
        Ok(if is_paired { Beat::Pair } else { Beat::Machine })
    }

    fn catch_up(&mut self, thread: Option<Thread>) -> Result<bool, Halt> {
        let (pairing, machine, before) =
            (self.pairing, &self.machine.view, (self.pairing == Pairing::Effects).then(|| self.sos.clone()));
        let is_alone = |view: &View, step: &Step| {
            let rule = view.rule(step.mark.axiom);
            match &before {
                Some(before) => !has_effect(before, &step.next, machine),
                None => {
                    rule.tags.structural
                        || pairing == Pairing::Mirrors
                            && !machine.rules().any(|(_, other)| other.tags.mirrors.contains(&rule.name))
                }
            }
        };
        // Without places to go by, a step is taken alone only if it is the one that the SOS would take.
        let is_due = || matches!(Stepper::new(&self.sos.view, &self.sos.config).first(thread), Ok(Some(step)) if is_alone(&self.sos.view, &step));
        if pairing != Pairing::Places && !is_due() {
            return Ok(false);
        }
        match take(&mut self.sos, thread, 0, is_alone) {
            Err(Halt::Ended(Ending::Done(_))) => Ok(false),
            other => other,
        }
    }

    /// Which of its rule's solutions at that redex the machine has chosen.
    fn rank(&self, machine: &Run, mark: &Mark) -> usize {
        if machine.epoch == self.machine.epoch {
            return 0;
        }
        let steps = engine::all_steps(&machine.view, &self.machine.config, mark.thread).unwrap_or_default();
        let mut alike = steps.iter().filter(|step| step.mark.axiom == mark.axiom && step.mark.place == mark.place);
        alike.position(|step| step.next == machine.config).unwrap_or(0)
    }

    /// Takes the SOS step that the machine's mirrors. Of several, it is the one with the same effects, and of
    /// those the one that has the same rank.
    fn take_mirrored(&mut self, machine: &Run, mark: &Mark) -> Result<Option<Option<Difference>>, Halt> {
        let rule = machine.view.rule(mark.axiom);
        let is_mirrored = |view: &View, step: &Step| match self.pairing {
            Pairing::Effects => has_effect(&self.sos, &step.next, &machine.view),
            pairing => {
                (pairing == Pairing::Mirrors || step.mark.place == mark.place)
                    && view.rule(step.mark.axiom).corresponds_to(rule)
            }
        };
        let (rank, mut nearest) = (self.rank(machine, mark), None);
        for skipped in [rank].into_iter().chain((0..ALTERNATIVES).filter(|skipped| *skipped != rank)) {
            let mut sos = self.sos.clone();
            match take(&mut sos, mark.thread, skipped, is_mirrored)? {
                true => {}
                false if skipped == rank && rank > 0 => continue,
                false => break,
            }
            let Some(difference) = observed_difference(&sos, machine, &mut self.verified) else {
                self.sos = sos;
                return Ok(Some(None));
            };
            nearest.get_or_insert((sos, difference));
        }
        Ok(nearest.map(|(sos, difference)| {
            self.sos = sos;
            Some(difference)
        }))
    }

    /// Takes the step that is most like the machine's, when none is mirrored, and says how it is unlike.
    fn take_other(&mut self, machine: &Run, mark: &Mark) -> Result<Option<Difference>, Halt> {
        let sos = &mut self.sos;
        if !(take(sos, mark.thread, 0, |_, step| step.mark.place == mark.place)?
            || take(sos, mark.thread, 0, |_, _| true)?)
        {
            return Err(Halt::Ended(sos.stuck(mark.thread)?));
        }
        Ok(
            if self.pairing != Pairing::Effects
                && !sos.last_axiom().is_some_and(|axiom| axiom.corresponds_to(machine.view.rule(mark.axiom)))
            {
                Some(Difference::Rules)
            } else if self.pairing == Pairing::Places && sos.last.as_ref().is_some_and(|last| last.place != mark.place)
            {
                Some(Difference::Redexes)
            } else {
                observed_difference(sos, machine, &mut self.verified)
            },
        )
    }

    fn pair(&mut self, machine: &Run, mark: &Mark) -> Result<(), Halt> {
        let taken = self.take_mirrored(machine, mark);
        let difference = match taken.and_then(|taken| taken.map_or_else(|| self.take_other(machine, mark), Ok)) {
            Err(Halt::Ended(ending)) if !ending.is_open() => {
                return Err(differs(Difference::Endings { sos: Some(ending), machine: None }));
            }
            other => other?,
        };
        self.pairs += 1;
        self.difference = difference.map(Rc::new);
        Ok(())
    }

    /// The verdict, once the machine has ended and the SOS has no structural step left.
    fn conclude(&self, machine: Option<Ending>) -> Result<Halt, Halt> {
        let sos = match self.sos.clone().advance() {
            Ok(()) | Err(Halt::Input) => None,
            Err(Halt::Ended(ending)) if !ending.is_open() => Some(ending),
            Err(halt) => return Err(halt),
        };
        let ending = match (sos, machine) {
            (Some(Ending::Done(left)), Some(Ending::Done(right))) if !self.are_same_results(&left, &right) => {
                return Ok(differs(Difference::Result(left, right)));
            }
            (Some(Ending::Done(_)), Some(ending @ Ending::Done(_)))
            | (Some(Ending::Stuck(_)), Some(ending @ Ending::Stuck(_))) => ending,
            (None, Some(ending @ Ending::Stuck(_))) if self.fails_at_the_same_redexes()? => ending,
            (sos, machine) => return Ok(differs(Difference::Endings { sos, machine })),
        };
        Ok(observed_difference(&self.sos, &self.machine, &mut self.verified.clone())
            .map_or(Halt::Ended(ending), differs))
    }

    fn are_same_results(&self, sos: &Option<Term>, machine: &Option<Term>) -> bool {
        match sos.as_ref().zip(machine.as_ref()) {
            Some((sos, machine)) => self.sos.view.signature.are_alike(sos, machine),
            None => self.pairing != Pairing::Places || sos == machine,
        }
    }

    /// Whether each step that is left to the SOS is beside a redex on which both views fail.
    fn fails_at_the_same_redexes(&self) -> Result<bool, Halt> {
        let threads = self.machine.component(Role::Threads).and_then(Term::as_map);
        let numbers = threads
            .map(|threads| threads.iter().map(|(key, _)| if let Key::Int(number) = key { Some(number) } else { None }));
        for thread in numbers.map_or(vec![None], Iterator::collect) {
            let steps = engine::all_steps(&self.sos.view, &self.sos.config, thread)?;
            let place = engine::why_stuck(&self.machine.view, &self.machine.config, thread)?.redex.place();
            let fails_there = engine::why_stuck(&self.sos.view, &self.sos.config, thread)?.failed_at.contains(&place);
            if !steps.is_empty() && (!fails_there || steps.iter().any(|step| step.mark.place == place)) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn observed_difference(sos: &Run, machine: &Run, verified: &mut Verified) -> Option<Difference> {
    let both = |role| sos.component(role).zip(machine.component(role));
    let (left, right) = (sos.memories(), machine.memories());
    let is_one_sided = !sos.view.keeps_places && (left.is_empty() || right.is_empty());
    if !is_one_sided && !same_memories(&left, &right, verified) && !are_alike(&sos.view.signature, &left, &right) {
        Some(Difference::Store)
    } else if both(Role::Output).is_some_and(|(left, right)| !verified.same_lists(left, right)) {
        Some(Difference::Output)
    } else {
        both(Role::Counter).filter(|(left, right)| left != right).map(|_| Difference::Counter)
    }
}

/// Whether two lists of memories differ only in the names of bound variables.
fn are_alike(signature: &Signature, left: &[Memory], right: &[Memory]) -> bool {
    let nameless = |memory: &Memory| {
        memory.entries().into_iter().map(|(name, value)| (name, signature.nameless(value))).collect::<Vec<_>>()
    };
    signature.has_binders() && left.iter().map(nameless).eq(right.iter().map(nameless))
}

impl Process for Lockstep {
    fn position(&self) -> u64 {
        self.beats
    }

    fn advance(&mut self) -> Result<(), Halt> {
        if let Some(difference) = &self.difference {
            return Err(Halt::Differs(difference.clone()));
        }
        self.last = Some(self.beat()?);
        self.beats += 1;
        Ok(())
    }

    fn runs(&self) -> impl Iterator<Item = &Run> {
        [&self.sos, &self.machine].into_iter()
    }

    fn leader(&self) -> &Run {
        &self.machine
    }

    fn leader_mut(&mut self) -> &mut Run {
        &mut self.machine
    }
}
