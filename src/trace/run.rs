//! One run at one of its configurations, with all that it takes to go on from there.

use std::rc::Rc;

use smallvec::SmallVec;

use super::chooser::{Choice, Chooser, Pick};
use super::halt::{Ending, Halt};
use super::tape::Tape;
use crate::engine::{self, Config, Derivation, Direct, Final, Mark, Memory, Step, Thread};
use crate::languages::Setup;
use crate::limits::Limit;
use crate::rules::{Role, Rule, View};
use crate::term::{Head, Place, Term};

#[derive(Clone)]
pub struct Run {
    pub view: Rc<View>,
    pub config: Config,
    pub steps: u64,
    pub moment: Moment,
    /// The step that led here.
    pub last: Option<Mark>,
    pub chooser: Chooser,
    /// Goes up at each step that the configuration alone did not decide.
    pub(super) epoch: u64,
    /// None once the configuration holds all the input that is left.
    feed: Option<Feed>,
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

/// Input that is handed over one value at a time.
///
/// The configuration's own input stays empty. Each step is worked out with the next value in it, or
/// with a stand-in if that is not yet known, so the steps that are possible never depend on when the
/// user answered.
#[derive(Clone)]
struct Feed {
    tape: Tape,
    taken: usize,
    position: usize,
}

/// Finds a step in a configuration, and may use up part of the chooser's plan.
type Choose<'a> = &'a mut dyn FnMut(&mut Chooser, &[Term]) -> Result<Option<Choice>, Halt>;

impl Run {
    /// The run takes its input from `tape` if the setup has none.
    pub fn start(setup: &Setup, view: &Rc<View>, chooser: Chooser, tape: &Tape) -> Run {
        let position = view.position(Role::Input).filter(|_| setup.awaits_input());
        Run {
            view: view.clone(),
            config: engine::start(view, &setup.given(setup.input.as_deref().unwrap_or_default())),
            steps: 0,
            moment: Moment::default(),
            last: None,
            chooser,
            epoch: 0,
            feed: position.map(|position| Feed { tape: tape.clone(), taken: 0, position }),
        }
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
        self.last.as_ref().map(|mark| self.view.rule(mark.axiom()))
    }

    /// The input that is known and not yet read.
    pub fn input_left(&self) -> impl Iterator<Item = Term> {
        let fed = self.feed.iter().flat_map(|feed| (feed.taken..).map_while(|index| feed.tape.get(index)));
        self.component(Role::Input).into_iter().flat_map(Term::items).cloned().chain(fed)
    }

    /// Whether more input can be asked for.
    pub fn takes_input(&self) -> bool {
        self.feed.as_ref().is_some_and(|feed| !feed.tape.is_closed())
    }

    /// The configuration that the rules are tried on.
    pub(super) fn offered(&self) -> Config {
        let mut config = self.config.clone();
        if let Some(Feed { tape, taken, position }) = &self.feed {
            config[*position] = Term::cons(tape.get(*taken).unwrap_or(Term::int(0)), Term::NIL);
        }
        config
    }

    /// Every step that is possible, the default first, with its derivation.
    pub fn choices(&self, at_most: usize) -> Vec<Rc<Derivation>> {
        let config = self.offered();
        let steps = engine::all_steps(&self.view, &config, None).unwrap_or_default();
        steps.iter().take(at_most).filter_map(|step| engine::derive_step(&self.view, &config, step)).collect()
    }

    /// The derivation of the first possible step that takes input.
    pub fn reading_step(&self) -> Option<Rc<Derivation>> {
        let (config, position) = (self.offered(), self.feed.as_ref()?.position);
        let steps = engine::all_steps(&self.view, &config, None).ok()?;
        engine::derive_step(&self.view, &config, steps.iter().find(|step| step.next[position].head() == Head::NIL)?)
    }

    pub fn count_choices(&self) -> usize {
        engine::all_steps(&self.view, &self.offered(), None).map_or(0, |steps| steps.len())
    }

    /// The derivation of the step from here to `after`.
    pub fn derivation_to(&self, after: &Run) -> Option<Rc<Derivation>> {
        let mut step = Step { next: after.config.clone(), mark: after.last.clone()? };
        let config = if after.feed.is_some() { self.offered() } else { self.config.clone() };
        if let Some((before, after)) =
            self.feed.as_ref().zip(after.feed.as_ref()).filter(|(before, after)| before.taken == after.taken)
        {
            step.next[after.position] = config[before.position].clone();
        }
        engine::derive_step(&self.view, &config, &step)
    }

    /// From now on, takes the step with this index here, and stays with its thread.
    pub fn pick(&mut self, index: usize) {
        self.chooser.pick(Pick { at: self.steps, index, keeps_thread: true });
    }

    /// Done, if this is a final configuration.
    #[inline]
    pub(super) fn check_not_final(&self) -> Result<(), Halt> {
        match engine::as_final(&self.view, &self.config)? {
            Some(Final(result)) => Err(Halt::Ended(Ending::Done(result))),
            None => Ok(()),
        }
    }

    pub fn stuck(&self, thread: Option<Thread>) -> Result<Ending, Limit> {
        Ok(Ending::Stuck(Rc::new(engine::why_stuck(&self.view, &self.config, thread)?)))
    }

    /// Takes the step that `choose` finds in the offered configuration. False if it finds none.
    pub(super) fn advance_by(&mut self, choose: Choose<'_>) -> Result<bool, Halt> {
        let mut chooser = self.chooser.clone();
        let Some(Choice { mut step, mut is_free }) = choose(&mut chooser, &self.offered())? else { return Ok(false) };
        if let Some(feed) = &mut self.feed
            && std::mem::replace(&mut step.next[feed.position], Term::NIL).head() == Head::NIL
        {
            if feed.tape.get(feed.taken).is_none() {
                return if feed.tape.is_closed() { self.advance_without_input(choose) } else { Err(Halt::Input) };
            }
            (feed.taken, is_free) = (feed.taken + 1, true);
        }
        self.chooser = chooser;
        self.epoch += u64::from(is_free);
        self.take(step);
        Ok(true)
    }

    fn advance_without_input(&mut self, choose: Choose<'_>) -> Result<bool, Halt> {
        let mut starved = Run { feed: None, ..self.clone() };
        let moved = starved.advance_by(choose)?;
        if moved {
            *self = starved;
        }
        Ok(moved)
    }

    /// Leaves it as it was if it halts.
    pub fn advance(&mut self) -> Result<(), Halt> {
        if self.hurry(1, |_| false) == 1 { Ok(()) } else { self.advance_by_search() }
    }

    /// Takes default steps for as long as they need no search, `most` at most, and until `stops`.
    #[inline(always)]
    pub(super) fn hurry(&mut self, most: u64, stops: impl Fn(&[Term]) -> bool) -> u64 {
        let takes_default = self.takes_default();
        let Some(mark) = self.last.as_mut().filter(|_| takes_default) else { return 0 };
        let (mut direct, config, mut moment, mut taken) =
            (Direct::new(&self.view), &mut self.config[..], self.moment, 0);
        while taken < most
            && !stops(config)
            && let Some(axiom) = direct.advance(config, mark)
        {
            (moment, taken) = (moment.after(axiom), taken + 1);
        }
        (self.moment, self.steps) = (moment, self.steps + taken);
        taken
    }

    /// A value from the input is nowhere in the source, so as a redex it has the place of the step
    /// before, which read it.
    fn take(&mut self, Step { next, mut mark }: Step) {
        if mark.place == Place::NOWHERE {
            mark.place = self.last.as_ref().map_or(Place::NOWHERE, |last| last.place);
        }
        (self.moment, self.steps) = (self.moment.after(self.view.rule(mark.axiom())), self.steps + 1);
        (self.config, self.last) = (next, Some(mark));
    }

    #[inline]
    fn takes_default(&self) -> bool {
        self.feed.is_none() && self.chooser.is_default_from(self.steps)
    }

    #[inline(never)]
    fn advance_by_search(&mut self) -> Result<(), Halt> {
        self.check_not_final()?;
        let moved = if self.takes_default() {
            engine::first_step(&self.view, &self.config, None)?.map(|step| self.take(step)).is_some()
        } else {
            let (view, at) = (self.view.clone(), self.steps);
            self.advance_by(&mut |chooser, config| chooser.choose(&view, config, at))?
        };
        if moved { Ok(()) } else { Err(Halt::Ended(self.stuck(None)?)) }
    }
}
