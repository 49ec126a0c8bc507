//! Which step a run takes where several are possible.

use std::rc::Rc;

use super::halt::{Halt, Misfit};
use super::schedule::Schedule;
use crate::engine::{Step, Stepper, Thread, Wishes};
use crate::limits::Limit;

#[derive(Clone, Default)]
pub struct Chooser {
    policy: Policy,
    /// Choices for single steps, in order. Each overrules the policy.
    picks: Option<Rc<Vec<Pick>>>,
}

#[derive(Clone, Default)]
enum Policy {
    #[default]
    First,
    Schedule {
        schedule: Rc<Schedule>,
        entry: usize,
        taken: u64,
    },
    Random(fastrand::Rng),
    /// This thread moves for as long as it can.
    Thread(Thread),
}

#[derive(Clone, Copy)]
pub(super) struct Pick {
    /// The number of the configuration at which it is made.
    pub at: u64,
    pub index: usize,
    /// Whether its thread goes on moving afterwards.
    pub keeps_thread: bool,
}

pub(super) struct Choice {
    pub step: Step,
    /// Whether the configuration alone would not lead to the same step again.
    pub is_free: bool,
}

impl Chooser {
    pub fn scheduled(schedule: Schedule) -> Chooser {
        let policy = if schedule.0.is_empty() {
            Policy::First
        } else {
            Policy::Schedule { schedule: Rc::new(schedule), entry: 0, taken: 0 }
        };
        Chooser { policy, picks: None }
    }

    pub fn seeded(seed: u64) -> Chooser {
        Chooser { policy: Policy::Random(fastrand::Rng::with_seed(seed)), picks: None }
    }

    pub(super) fn picking(picks: Vec<Pick>) -> Chooser {
        Chooser { policy: Policy::First, picks: (!picks.is_empty()).then(|| Rc::new(picks)) }
    }

    /// Whether it takes the first step everywhere from configuration `at` on.
    #[inline]
    pub fn is_default_from(&self, at: u64) -> bool {
        matches!(self.policy, Policy::First)
            && self.picks.as_ref().and_then(|picks| picks.last()).is_none_or(|last| last.at < at)
    }

    /// Whether it is a schedule or a seed, whose choices are counted over the whole input.
    pub fn is_planned(&self) -> bool {
        matches!(self.policy, Policy::Schedule { .. } | Policy::Random(_))
    }

    /// Adds a pick, and forgets those that came at or after it.
    pub(super) fn pick(&mut self, pick: Pick) {
        let earlier = self.picks.iter().flat_map(|picks| picks.iter()).take_while(|known| known.at < pick.at);
        self.picks = Some(Rc::new(earlier.copied().chain([pick]).collect()));
    }

    pub(super) fn take_picks_of(&mut self, other: &Chooser) {
        self.picks.clone_from(&other.picks);
    }

    pub(super) fn choose(&mut self, stepper: Stepper<'_>, at: u64) -> Result<Option<Choice>, Halt> {
        let picks = self.picks.as_deref().map_or(&[][..], Vec::as_slice);
        let coming = picks.get(picks.partition_point(|pick| pick.at < at)).copied();
        // A pick that no longer fits, after an edit, is passed over.
        if let Some(pick) = coming.filter(|pick| pick.at == at)
            && let Some(step) = nth(stepper, pick.index)?
        {
            self.policy = step.mark.thread.filter(|_| pick.keeps_thread).map_or(Policy::First, Policy::Thread);
            return Ok(Some(Choice { step, is_free: true }));
        }
        let choice = self.by_policy(stepper, at)?;
        Ok(choice.map(|choice| Choice { is_free: choice.is_free || coming.is_some(), ..choice }))
    }

    fn by_policy(&mut self, stepper: Stepper<'_>, at: u64) -> Result<Option<Choice>, Halt> {
        if let Policy::Thread(thread) = self.policy {
            if let Some(step) = stepper.first(Some(thread))? {
                return Ok(Some(Choice { step, is_free: false }));
            }
            self.policy = Policy::First;
            return Ok(stepper.first(None)?.map(|step| Choice { step, is_free: true }));
        }
        if !self.is_planned() {
            return Ok(stepper.first(None)?.map(|step| Choice { step, is_free: false }));
        }
        let mut steps = Vec::new();
        stepper.all(None, &mut steps)?;
        let possible = steps.len();
        if possible < 2 {
            return Ok(steps.pop().map(|step| Choice { step, is_free: false }));
        }
        let index = self.next_index(possible);
        let step =
            steps.into_iter().nth(index).ok_or(Halt::Misfit(Misfit { step: at, wanted: index + 1, possible }))?;
        Ok(Some(Choice { step, is_free: true }))
    }

    fn next_index(&mut self, possible: usize) -> usize {
        match &mut self.policy {
            // Drawing a `u64` gives the same choices on every platform.
            Policy::Random(random) => random.u64(..possible as u64) as usize,
            Policy::Schedule { schedule, entry, taken } => {
                let (index, count) = schedule.0[*entry];
                *taken += 1;
                if *taken == count {
                    (*entry, *taken) = (*entry + 1, 0);
                }
                if *entry == schedule.0.len() {
                    self.policy = Policy::First;
                }
                index
            }
            Policy::First | Policy::Thread(_) => 0,
        }
    }
}

/// It looks no further, since there may be no end to the steps.
fn nth(stepper: Stepper<'_>, index: usize) -> Result<Option<Step>, Limit> {
    let (mut steps, mut wanted) = (Vec::new(), 0..index);
    stepper.all_while(Wishes::USUAL, &mut steps, |_, _| wanted.next().is_some())?;
    Ok(steps.into_iter().nth(index))
}
