//! From a command's options to a setup and the start of its run.

use std::path::Path;
use std::rc::Rc;

use anyhow::{Error, Result, bail, ensure};

use super::args::{Changes, Loading, OneView, Program, Stepping};
use super::input::{standard_input, take_standard_input};
use super::status::say;
use crate::engine::Semantics;
use crate::languages::{Change, Choice, Language, LoadError, Origin, Request, Setup, Shipped, Viewpoint, samples};
use crate::present::verdict;
use crate::rules::{View, ViewKind};
use crate::source::visible;
use crate::trace::{Chooser, Run, Tape};

impl Changes {
    pub fn list(&self) -> Vec<Change> {
        self.rules.iter().cloned().map(Change).collect()
    }
}

impl Loading {
    pub fn request(&self, file: &Path) -> Result<Request> {
        let origin = match file.to_str() {
            Some("-") => Origin::Text(standard_input()?),
            Some(name)
                if !file.exists()
                    && let Some(sample) = samples::all().into_iter().find(|sample| sample.name == name) =>
            {
                bail!("cannot read {name}: there is no such file; the built-in sample is {}", sample.path())
            }
            _ => samples::built_in(file).map_or_else(|| Origin::File(file.to_owned()), Origin::Text),
        };
        Ok(self.request_for(origin))
    }

    pub fn request_for(&self, origin: Origin) -> Request {
        Request {
            origin,
            language: self.lang.clone(),
            settings: self.set.clone(),
            input: self.input.clone(),
            changes: self.changes.list(),
        }
    }
}

impl Program {
    pub fn load(&self) -> Result<Setup> {
        let setup = announced(self.loading.request(&self.file)?.load()?);
        if self.loading.input.is_some() && !setup.program.reads {
            say(
                "note: `--input` is for `read()`, which this program does not use; `--set` gives a variable or a channel its value",
            );
        }
        Ok(setup)
    }

    /// With the input too, which is standard input if the program reads and nothing else gives it.
    pub fn load_with_input(&self) -> Result<Setup> {
        let mut setup = self.load()?;
        take_standard_input(&mut setup)?;
        Ok(setup)
    }

    pub fn files<'s>(&'s self, setup: &'s Setup) -> Vec<&'s Path> {
        [&self.file].into_iter().chain(&setup.program.language.paths).map(AsRef::as_ref).collect()
    }
}

/// Says what loading had to guess, and what it has doubts about.
pub fn announced(setup: Setup) -> Setup {
    if setup.is_guessed {
        say(format!("note: reading {} as {}", visible(setup.program.source.name()), setup.program.language.name));
    }
    setup.warnings.iter().for_each(say);
    setup
}

impl OneView {
    pub fn kind(&self, setup: &Setup) -> ViewKind {
        let preferred = if setup.view == Viewpoint::Compare { setup.usual_view() } else { setup.view };
        self.view.unwrap_or(preferred.kinds()[0])
    }

    /// A view that takes steps.
    pub fn of<'s>(&self, setup: &'s Setup) -> Result<&'s Rc<Semantics>> {
        ensure!(
            self.kind(setup) != ViewKind::BigStep,
            "a big-step view takes no steps: `opsem run` gives its result, and `opsem derive --big-step` its tree"
        );
        setup.semantics(self.kind(setup)).map_err(Error::msg)
    }
}

pub fn start(setup: &Setup, view: &Rc<Semantics>, chooser: Chooser, tape: &Tape) -> Result<Run> {
    Ok(Run::new(view, verdict::start(setup, view).map_err(Error::msg)?, chooser, tape))
}

impl Stepping {
    pub fn chooser(&self) -> Chooser {
        self.schedule.clone().map(Chooser::scheduled).or(self.seed.map(Chooser::seeded)).unwrap_or_default()
    }

    /// For a setup that has its input.
    pub fn start(&self, setup: &Setup, view: &Rc<Semantics>) -> Result<Run> {
        start(setup, view, self.chooser(), &Tape::default())
    }
}

/// "sum.simp: simp, Machine", for the top of a document.
pub fn title(setup: &Setup, view: &View) -> String {
    format!("{}: {}, {}", setup.program.file_name(), setup.program.language.name, view.kind.title())
}

/// It warns if that view has been left behind by a change to the SOS.
pub fn big_step(setup: &Setup) -> Result<&Rc<Semantics>> {
    setup.rules.big_step_caveat().inspect(|caveat| say(format!("warning: {caveat}")));
    setup.semantics(ViewKind::BigStep).map_err(Error::msg)
}

/// For a command that has no program. `name` may be a language's file.
pub fn language_named(name: Option<&str>, changes: &[Change]) -> Result<Rc<Language>, LoadError> {
    let is_file =
        |name: &&str| Shipped::named(name).is_none() && (name.ends_with(".rules") || Path::new(name).is_file());
    let changes: Vec<Change> =
        name.filter(is_file).map(|file| Change(file.into())).into_iter().chain(changes.iter().cloned()).collect();
    Choice { name: name.filter(|name| !is_file(name)), changes: &changes, folder: Some(Path::new("")), kin: None }
        .named()
}
