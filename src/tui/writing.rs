//! The student writes the next configuration, starting from a copy of this one.

use std::ops::Range;

use crossterm::event::{Event, KeyEvent};
use tui_input::Input;
use tui_input::backend::crossterm::EventHandler;

use crate::engine::Config;
use crate::languages::Setup;
use crate::mark::{Exercise, next_configuration};
use crate::present::{Detail, configuration};
use crate::rules::Role;
use crate::syntax::print::Charset;
use crate::term::Term;
use crate::trace::Run;

/// In characters.
const LONGEST: usize = 4096;
/// How many of the possible steps a right line is looked for among.
const MOST_CHOICES: usize = 1_000;

pub struct Writing {
    pub input: Input,
    /// What was wrong with the last try.
    pub objection: Vec<String>,
    /// The bytes that it is about, until the text is changed.
    pub faulty: Range<usize>,
    run: Run,
    /// The run's, with just the input that is known so far.
    config: Config,
}

impl Writing {
    /// None if the configuration is too long to write.
    pub fn new(run: &Run, charset: Charset) -> Option<Writing> {
        let mut known = run.clone();
        if let Some(position) = run.view.position(Role::Input) {
            known.config[position] = Term::list(run.input_left().collect());
        }
        let text = configuration(&known, Detail::new(LONGEST), charset).to_string();
        let is_short = text.chars().count() <= LONGEST;
        is_short.then(|| Writing {
            input: Input::new(text),
            objection: Vec::new(),
            faulty: 0..0,
            run: run.clone(),
            config: known.config,
        })
    }

    pub fn edit(&mut self, key: KeyEvent) {
        if self.input.handle_event(&Event::Key(key)).is_some_and(|change| change.value) {
            self.faulty = 0..0;
        }
    }

    /// If the line is right, the index of its step among those that are possible.
    pub fn mark(&mut self, setup: &Setup) -> Option<usize> {
        match next_configuration(&Exercise::on_program(setup), &self.run.view, &self.config, self.input.value()) {
            Ok(next) => {
                let input = self.run.view.position(Role::Input);
                let is_it = |outputs: &[Term]| {
                    outputs.len() == next.len()
                        && (0..next.len()).all(|at| Some(at) == input || outputs[at] == next[at])
                };
                self.objection = vec!["That is right, but there are too many steps here to take this one".to_owned()];
                self.run.choices(MOST_CHOICES).derivations.iter().position(|step| is_it(&step.outputs))
            }
            Err(mistake) => {
                let diagnostic = mistake.diagnostic;
                self.faulty = diagnostic.span.range();
                self.objection = [diagnostic.message].into_iter().chain(diagnostic.hints).collect();
                None
            }
        }
    }
}
