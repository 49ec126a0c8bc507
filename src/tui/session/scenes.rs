//! What is to be seen at the current position.

use std::rc::Rc;

use super::state::Session;
use super::watched::Watched;
use crate::engine::Derivation;
use crate::present::{Next, Scene};
use crate::trace::{Beat, Halt, Lockstep, Process, Run, Stop};

/// How many beats of a comparison are looked at on each side of the current one.
const NEARBY: u64 = 120;

#[expect(clippy::large_enum_variant, reason = "there is one, for the length of a frame")]
pub enum Sight<'a> {
    One(Scene<'a>),
    Both(Comparison<'a>),
}

pub struct Comparison<'a> {
    /// Each side, with the step that it takes next, now or after waiting.
    pub sos: Scene<'a>,
    pub machine: Scene<'a>,
    pub lockstep: Lockstep,
    /// The beats nearby, and how many of them are past.
    pub beats: Vec<Beat>,
    pub past: usize,
    pub halt: Option<Halt>,
}

impl Comparison<'_> {
    pub fn next(&self) -> Option<Beat> {
        self.beats.get(self.past).copied()
    }
}

impl<'a> Sight<'a> {
    /// The side that moves next; in a pair, the machine.
    pub fn mover(&self) -> &Scene<'a> {
        match self {
            Sight::One(scene) => scene,
            Sight::Both(comparison) if comparison.next() == Some(Beat::Sos) => &comparison.sos,
            Sight::Both(comparison) => &comparison.machine,
        }
    }

    /// The side that makes the choices.
    pub fn leader(&self) -> &Scene<'a> {
        match self {
            Sight::One(scene) => scene,
            Sight::Both(comparison) => &comparison.machine,
        }
    }

    pub fn scenes(&self) -> Vec<&Scene<'a>> {
        match self {
            Sight::One(scene) => vec![scene],
            Sight::Both(comparison) => vec![&comparison.sos, &comparison.machine],
        }
    }

    /// Shows another of the possible steps as the next.
    pub fn preview(&mut self, derivation: &Rc<Derivation>) {
        let (Sight::One(scene) | Sight::Both(Comparison { machine: scene, .. })) = self;
        if let Next::Step(shown) = &mut scene.next {
            *shown = derivation.clone();
        }
    }

    /// Keeps the next step from the class.
    pub fn hide_next(&mut self) {
        match self {
            Sight::One(scene) => scene.next = Next::Hidden,
            Sight::Both(comparison) => {
                (comparison.sos.next, comparison.machine.next) = (Next::Hidden, Next::Hidden);
                comparison.beats.truncate(comparison.past);
            }
        }
    }
}

impl Session {
    /// None in the big-step view. The History pane is given as many earlier configurations as `history`.
    pub fn sight(&mut self, history: u64) -> Option<Sight<'_>> {
        if self.is_growing() {
            return None;
        }
        let (position, halt) = (self.position(), self.halt().cloned());
        let reach = if matches!(self.recording().frontier(), Watched::Both(_)) { NEARBY } else { 1 };
        let from = position.saturating_sub(reach);
        self.recording().extend(|watched| watched.position() >= position + reach, None);
        let earlier = (position.saturating_sub(history)..position).map_while(|at| self.recording().get(at));
        let mut earlier: Vec<Run> = earlier.filter_map(|watched| watched.runs().next().cloned()).collect();
        earlier.dedup_by_key(|run| run.steps);
        let nearby: Vec<Watched> = (from..=position + reach).map_while(|at| self.recording().get(at)).collect();
        let (past, onward) = nearby.split_at_checked((position - from) as usize)?;
        let (now, later) = onward.split_first()?;
        let scene = |side: usize| {
            let of = |watched: &Watched| -> Option<Run> { watched.runs().nth(side).cloned() };
            let run = of(now)?;
            // A side that waits for longer than is in sight, or for ever, shows what it would do alone.
            let alone = || {
                let mut after = run.clone();
                after.advance().map(|()| after)
            };
            let after = match (later.iter().filter_map(of).find(|after| after.steps > run.steps), &halt) {
                (Some(after), _) => Ok(after),
                (None, Some(halt)) if reach == 1 || halt.is_costly() || matches!(halt, Halt::Differs(_)) => {
                    Err(halt.clone())
                }
                (None, _) => alone(),
            };
            let history = earlier.iter().filter(|old| side == 0 && old.steps < run.steps).cloned().collect();
            let stop = Stop { before: past.last().and_then(of), now: run, after };
            Some(Scene {
                typing: self.typing.as_ref(),
                past: history,
                ..Scene::at(stop, &self.setup.program, self.charset)
            })
        };
        let Watched::Both(lockstep) = now else { return Some(Sight::One(scene(0)?)) };
        let beat = |watched: &Watched| if let Watched::Both(lockstep) = watched { lockstep.last } else { None };
        let beats = nearby.iter().skip(1).filter_map(beat).collect();
        Some(Sight::Both(Comparison {
            sos: scene(0)?,
            machine: scene(1)?,
            lockstep: (**lockstep).clone(),
            beats,
            past: past.len(),
            halt,
        }))
    }
}
