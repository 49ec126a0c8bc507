//! The SOS and the machine, run side by side and checked against each other.
//!
//! The machine leads. Each of its steps that mirrors an axiom is paired with the SOS's next step
//! that is not structural, and the steps between are taken by one side alone, the SOS first.

use std::rc::Rc;

use super::chooser::Choice;
use super::halt::{Difference, Ending, Halt};
use super::process::Process;
use super::run::Run;
use crate::engine::{self, Mark, Step, Thread, same_memories};
use crate::rules::{Role, View};
use crate::term::{Key, Term};

#[derive(Clone)]
pub struct Lockstep {
    pub sos: Run,
    pub machine: Run,
    pub pairs: u64,
    /// Who moved last.
    pub last: Option<Beat>,
    beats: u64,
    /// The SOS has no structural step to take in this thread.
    caught_up: Option<Option<Thread>>,
    /// Found by the last pair, which is shown before the comparison stops.
    difference: Option<Rc<Difference>>,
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

fn is_structural(view: &View, step: &Step) -> bool {
    view.rule(step.mark.axiom()).tags.structural
}

/// Takes the first step of a thread that is `wanted`. False if there is none.
fn take_first(run: &mut Run, thread: Option<Thread>, wanted: impl Fn(&View, &Step) -> bool) -> Result<bool, Halt> {
    let view = run.view.clone();
    run.check_not_final()?;
    run.advance_by(&mut |_, config| {
        let step = match engine::first_step(&view, config, thread)? {
            Some(first) if wanted(&view, &first) => Some(first),
            Some(_) => engine::all_steps(&view, config, thread)?.into_iter().find(|step| wanted(&view, step)),
            None => None,
        };
        Ok(step.map(|step| Choice { step, is_free: false }))
    })
}

impl Lockstep {
    pub fn new(sos: Run, machine: Run) -> Lockstep {
        Lockstep { sos, machine, pairs: 0, last: None, beats: 0, caught_up: None, difference: None }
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
        let is_paired = !machine.view.rule(mark.axiom()).tags.mirrors.is_empty();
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
        match take_first(&mut self.sos, thread, is_structural) {
            Err(Halt::Ended(Ending::Done(_))) => Ok(false),
            other => other,
        }
    }

    fn pair(&mut self, machine: &Run, mark: &Mark) -> Result<(), Halt> {
        let sos = &mut self.sos;
        let taken = take_first(sos, mark.thread, |_, step| step.mark.place == mark.place);
        let ending = match taken.and_then(|taken| Ok(taken || take_first(sos, mark.thread, |_, _| true)?)) {
            Ok(true) => None,
            Ok(false) => Some(sos.stuck(mark.thread)?),
            Err(Halt::Ended(ending @ Ending::Done(_))) => Some(ending),
            Err(halt) => return Err(halt),
        };
        if ending.is_some() {
            return Err(differs(Difference::Endings { sos: ending, machine: None }));
        }
        let difference = if !sos.last_axiom().is_some_and(|axiom| axiom.corresponds_to(machine.view.rule(mark.axiom())))
        {
            Some(Difference::Rules)
        } else if sos.last.as_ref().is_some_and(|last| last.place != mark.place) {
            Some(Difference::Redexes)
        } else {
            observed_difference(sos, machine)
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
            (Some(Ending::Done(left)), Some(Ending::Done(right))) if left != right => {
                return Ok(differs(Difference::Result(left, right)));
            }
            (Some(Ending::Done(_)), Some(ending @ Ending::Done(_)))
            | (Some(Ending::Stuck(_)), Some(ending @ Ending::Stuck(_))) => ending,
            (None, Some(ending @ Ending::Stuck(_))) if self.fails_at_the_same_redexes()? => ending,
            (sos, machine) => return Ok(differs(Difference::Endings { sos, machine })),
        };
        Ok(observed_difference(&self.sos, &self.machine).map_or(Halt::Ended(ending), differs))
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

fn observed_difference(sos: &Run, machine: &Run) -> Option<Difference> {
    let differ_in = |role| sos.component(role).map(Term::fingerprint) != machine.component(role).map(Term::fingerprint);
    if !same_memories(&sos.memories(), &machine.memories()) {
        Some(Difference::Store)
    } else if differ_in(Role::Output) {
        Some(Difference::Output)
    } else {
        differ_in(Role::Counter).then_some(Difference::Counter)
    }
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
