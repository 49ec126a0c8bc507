//! One run at one of its configurations, with all that it takes to go on from there.

use std::rc::Rc;

use smallvec::SmallVec;

use super::chooser::{Choice, Chooser, Pick};
use super::halt::{Ending, Halt};
use super::tape::Tape;
use crate::engine::{self, Config, Derivation, Finality, Mark, Memory, Semantics, Step, Stepper, Thread, Wishes};
use crate::limits::Limit;
use crate::rules::{Role, Rule};
use crate::term::{Place, Term};

#[derive(Clone)]
pub struct Run {
    pub view: Rc<Semantics>,
    pub config: Config,
    pub steps: u64,
    pub moment: Moment,
    /// The step that led here.
    pub last: Option<Mark>,
    pub chooser: Chooser,
    /// Goes up at each step that the configuration alone did not decide.
    pub(super) epoch: u64,
    tape: Tape,
    /// How many times the configuration has been given more of the tape.
    fed: usize,
}

/// Where a run is, in terms that both views share.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment {
    /// The steps so far that were not structural.
    pub events: u64,
    /// The structural steps since the last of those.
    pub since: u64,
}

impl Moment {
    #[inline]
    fn after(self, axiom: &Rule) -> Moment {
        if axiom.tags.structural {
            Moment { since: self.since + 1, ..self }
        } else {
            Moment { events: self.events + 1, since: 0 }
        }
    }
}

/// Finds a step, and may use up part of the chooser's plan.
type Choose<'a> = &'a mut dyn FnMut(&mut Chooser, Stepper<'_>) -> Result<Option<Choice>, Halt>;

/// The judgements that may be tried just to list the choices on a screen.
const GLANCE: u64 = 200_000;

/// The steps that are possible, as far as they could be found quickly.
pub struct Possible {
    pub count: usize,
    /// The derivations of the first few steps.
    pub derivations: Vec<Rc<Derivation>>,
    pub is_complete: bool,
}

impl Run {
    /// Where the configuration awaits input, that comes from `tape`, one value each time that a rule needs more.
    pub fn new(view: &Rc<Semantics>, config: Config, chooser: Chooser, tape: &Tape) -> Run {
        let (view, tape) = (view.clone(), tape.clone());
        Run { view, config, steps: 0, moment: Moment::default(), last: None, chooser, epoch: 0, tape, fed: 0 }
    }

    /// The same run, had it come to `config`.
    pub(super) fn with_config(&self, config: Config) -> Run {
        Run { config, ..self.clone() }
    }

    pub fn component(&self, role: Role) -> Option<&Term> {
        self.view.position(role).map(|position| &self.config[position])
    }

    pub fn memories(&self) -> SmallVec<[Memory; 2]> {
        engine::observe(&self.view, &self.config)
    }

    /// The rule that did the work of the last step.
    pub fn last_axiom(&self) -> Option<&Rule> {
        self.last.as_ref().map(|mark| self.view.rule(mark.axiom))
    }

    fn awaits_input(&self) -> bool {
        self.component(Role::Input).is_some_and(Term::is_awaited)
    }

    /// The input that is known and not yet read.
    pub fn input_left(&self) -> impl Iterator<Item = Term> {
        let awaits = self.awaits_input();
        let coming = (self.fed..).map_while(move |index| self.tape.get(index).filter(|_| awaits));
        self.component(Role::Input).into_iter().flat_map(Term::items).cloned().chain(coming)
    }

    /// Whether more input can be asked for.
    pub fn takes_input(&self) -> bool {
        self.awaits_input() && !self.tape.is_closed()
    }

    /// Gives the configuration the next value on the tape, or its end. False if the tape has neither yet.
    fn feed(&mut self) -> bool {
        let input = match self.tape.get(self.fed) {
            Some(value) => Term::cons(value, Term::awaited()),
            None if self.tape.is_closed() => Term::NIL,
            None => return false,
        };
        self.config.iter_mut().for_each(|component| *component = component.supplied(&input));
        (self.fed, self.epoch) = (self.fed + 1, self.epoch + 1);
        true
    }

    /// Tries again with more input, for as long as that is what it lacks.
    fn feeding<T>(&mut self, mut attempt: impl FnMut(&mut Run) -> Result<T, Halt>) -> Result<T, Halt> {
        let mut outcome = attempt(self);
        let unfed = matches!(outcome, Err(Halt::Input)).then(|| self.clone());
        while matches!(outcome, Err(Halt::Input)) && self.feed() {
            outcome = attempt(self);
        }
        if let (Err(_), Some(unfed)) = (&outcome, unfed) {
            *self = unfed;
        }
        outcome
    }

    pub fn choices(&self, derived: usize) -> Possible {
        let (mut run, mut steps, mut derivations) = (self.clone(), Vec::new(), Vec::new());
        loop {
            let outcome = Stepper::new(&run.view, &run.config).all_while(
                Wishes { size: GLANCE, ..Wishes::USUAL },
                &mut steps,
                |_, solution| {
                    derivations.extend((derivations.len() < derived).then(|| solution.derivation()));
                    true
                },
            );
            if !(steps.iter().any(Step::awaits_input) && run.tape.get(run.fed).is_some() && run.feed()) {
                return Possible { count: steps.len(), derivations, is_complete: outcome.is_ok() };
            }
            steps.clear();
            derivations.clear();
        }
    }

    /// The attempt at the first step that waits for input.
    pub fn reading_step(&self) -> Option<Rc<Derivation>> {
        let stepper = Stepper::new(&self.view, &self.config);
        stepper.find_map(None, |step, solution| step.awaits_input().then(|| solution.derivation())).ok()?
    }

    /// The derivation of the step from here to `after`.
    pub fn derivation_to(&self, after: &Run) -> Option<Rc<Derivation>> {
        let mut run = self.clone();
        while run.fed < after.fed && run.feed() {}
        Stepper::new(&self.view, &run.config).derive(&after.config, after.last.as_ref()?)
    }

    /// From now on, takes the step with this index here, and stays with its thread.
    pub fn pick(&mut self, index: usize) {
        self.chooser.pick(Pick { at: self.steps, index, keeps_thread: true });
    }

    pub fn stuck(&self, thread: Option<Thread>) -> Result<Ending, Limit> {
        Ok(Ending::Stuck(Rc::new(engine::why_stuck(&self.view, &self.config, thread)?)))
    }

    /// Takes the step that `choose` finds. False if it finds none.
    pub(super) fn advance_by(&mut self, choose: Choose<'_>) -> Result<bool, Halt> {
        self.feeding(|run| run.take_chosen(choose))
    }

    fn take_chosen(&mut self, choose: Choose<'_>) -> Result<bool, Halt> {
        let (mut chooser, stepper) = (self.chooser.clone(), Stepper::new(&self.view, &self.config));
        check_not_final(stepper)?;
        let Some(Choice { mut step, is_free }) = choose(&mut chooser, stepper)? else { return Ok(false) };
        if step.awaits_input() {
            return Err(Halt::Input);
        }
        // A value from the input is nowhere in the source, so as a redex it has the place of the step that read it.
        if let Some(last) = self.last.as_ref().filter(|_| step.mark.place == Place::NOWHERE) {
            step.mark.place = last.place;
        }
        (self.moment, self.steps) = (self.moment.after(self.view.rule(step.mark.axiom)), self.steps + 1);
        (self.config, self.last, self.chooser) = (step.next, Some(step.mark), chooser);
        self.epoch += u64::from(is_free);
        Ok(true)
    }

    /// Leaves it as it was if it halts.
    pub fn advance(&mut self) -> Result<(), Halt> {
        let at = self.steps;
        self.feeding(|run| match run.take_chosen(&mut |chooser, stepper| chooser.choose(stepper, at))? {
            true => Ok(()),
            false => Err(Halt::Ended(run.stuck(None)?)),
        })
    }

    /// Takes default steps in place, `most` at most, until it may be at `wanted` or until there is anything else to do. It keeps no
    /// account of them but their number, and so is for a run that no one is watching.
    pub(super) fn hurry(&mut self, most: u64, wanted: &[Term], work: u64) -> Result<(), Limit> {
        if most == 0 || !self.chooser.is_default_from(self.steps) {
            return Ok(());
        }
        let until = self.steps + most;
        self.last = None;
        engine::hurry(&self.view, &mut self.config, &mut self.steps, until, wanted, work)
    }
}

/// Done, if the configuration is final.
pub(super) fn check_not_final(stepper: Stepper<'_>) -> Result<(), Halt> {
    match stepper.finality()? {
        Finality::Final(result) => Err(Halt::Ended(Ending::Done(result))),
        Finality::AwaitsInput => Err(Halt::Input),
        Finality::NotFinal => Ok(()),
    }
}
