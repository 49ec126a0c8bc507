//! What an answer is marked against.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::engine::{Config, Derivation, Extent, Goal, Rules, Semantics, derive_goal};
use crate::languages::{Course, Setup};
use crate::present::verdict;
use crate::rules::{Role, View, ViewKind};
use crate::term::{Map, Term};
use crate::trace::{Chooser, Run, Tape};

pub struct Exercise<'e> {
    pub(super) rules: &'e Rules,
    /// None if the answer itself has to show which view it is in.
    pub view: Option<ViewKind>,
    pub(super) usual_view: ViewKind,
    /// The program that the answer has to start from, if one is set.
    pub(super) program: Option<&'e Setup>,
    /// How many steps of the program's run come before that start.
    pub step: u64,
    /// Where no program is set, the store and the input of a first line that leaves them out.
    pub(super) starting_values: Vec<(Role, Term)>,
    pub must_be_complete: bool,
    /// Whether a message gives the right line.
    pub reveals: bool,
    /// By view. A whole class starts from the same ones.
    starts: [OnceCell<Result<Config, String>>; 4],
    goals: [OnceCell<Option<Rc<Derivation>>>; 4],
}

impl<'e> Exercise<'e> {
    fn new(rules: &'e Rules, usual_view: ViewKind) -> Self {
        Exercise {
            rules,
            view: None,
            usual_view,
            program: None,
            step: 0,
            starting_values: Vec::new(),
            must_be_complete: false,
            reveals: false,
            starts: Default::default(),
            goals: Default::default(),
        }
    }

    pub fn on_program(setup: &'e Setup) -> Self {
        let view = setup.named_view.map(|viewpoint| viewpoint.kinds()).filter(|kinds| kinds.len() == 1);
        let exercise = Exercise::new(&setup.rules, setup.usual_view().kinds()[0]);
        Exercise { program: Some(setup), view: view.map(|kinds| kinds[0]), ..exercise }
    }

    pub fn in_course(course: &'e Course) -> Self {
        let starting_values = vec![
            (Role::Store, Term::map(course.settings.clone())),
            (Role::Input, Term::list(course.input.clone().unwrap_or_default())),
        ];
        Exercise { view: course.view, starting_values, ..Exercise::new(&course.rules, course.usual_view) }
    }

    /// The views that an answer may be in, the likeliest first.
    pub(super) fn views(&self) -> Vec<&'e Rc<Semantics>> {
        let mut views: Vec<_> =
            self.rules.views().filter(|own| self.view.is_none_or(|kind| kind == own.kind)).collect();
        views.sort_by_key(|view| view.kind != self.usual_view);
        views
    }

    /// The configuration that an answer has to start from, or why there is none. None if no program is set.
    pub fn start(&self, view: &Rc<Semantics>) -> Option<&Result<Config, String>> {
        let setup = self.program?;
        Some(self.starts[view.kind as usize].get_or_init(|| {
            let mut config = verdict::start(setup, view)?;
            config.iter_mut().for_each(|component| *component = component.supplied(&Term::NIL));
            let mut run = Run::new(view, config, Chooser::default(), &Tape::default());
            while run.steps < self.step {
                run.advance()
                    .map_err(|_| format!("there is no step {}: the run ends at step {}", self.step, run.steps))?;
            }
            Ok(run.config)
        }))
    }

    /// The derivation of the program's goal in a view, or the attempt at it.
    pub(super) fn goal(&self, view: &Semantics) -> Option<&Rc<Derivation>> {
        let setup = self.program?;
        let derive = || match derive_goal(view, &setup.given(), Extent::Trees).ok()? {
            Goal::Derived(derivation) => Some(derivation),
            Goal::Failed(stuck) => stuck.attempt.clone(),
        };
        self.goals[view.kind as usize].get_or_init(derive).as_ref()
    }

    /// The program's definitions, in a view that has a component for them.
    pub(super) fn definitions(&self, view: &Rc<Semantics>) -> Term {
        let known =
            view.position(Role::Definitions).and_then(|position| self.start(view)?.as_ref().ok()?.get(position));
        known.cloned().unwrap_or_else(|| Term::map(Map::default()))
    }
}

pub fn takes_steps(view: &View) -> bool {
    matches!(view.kind, ViewKind::Sos | ViewKind::Machine)
}
