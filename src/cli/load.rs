//! From a command's options to a setup and the start of its run.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use anyhow::{Result, anyhow};

use super::args::{Changes, Loading, OneView, Program, Stepping};
use super::status::say;
use crate::engine::Semantics;
use crate::languages::{Change, LoadError, Origin, Request, Setup, Viewpoint, parse_input, samples};
use crate::rules::{View, ViewKind};
use crate::source::{Source, read_stream, visible};
use crate::trace::{Chooser, Run, Tape};

pub const STANDARD_INPUT: &str = "<stdin>";

pub fn standard_input() -> Result<Arc<Source>, LoadError> {
    Ok(read_stream(STANDARD_INPUT.to_owned(), io::stdin().lock())?)
}

impl Changes {
    pub fn list(&self) -> Vec<Change> {
        self.rules.iter().cloned().map(Change).collect()
    }
}

impl Loading {
    /// A sample's path in a checkout names the built-in copy anywhere else.
    pub fn request(&self, file: &Path) -> Result<Request> {
        let built_in = || samples::all().into_iter().find(|sample| file == Path::new(&sample.path()));
        let origin = match file.to_str() {
            Some("-") => Origin::Text(standard_input()?),
            _ if !file.exists()
                && let Some(sample) = built_in() =>
            {
                Origin::Text(Source::new(sample.path(), sample.text))
            }
            _ => Origin::File(file.to_owned()),
        };
        Ok(self.request_for(origin))
    }

    pub fn request_for(&self, origin: Origin) -> Request {
        Request {
            origin,
            language: self.lang,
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

    /// The files that must never be written over.
    pub fn files(&self) -> Vec<&Path> {
        [&self.file].into_iter().chain(&self.loading.changes.rules).map(AsRef::as_ref).collect()
    }
}

/// Says what loading had to guess, and what it has doubts about.
pub fn announced(setup: Setup) -> Setup {
    if setup.is_guessed {
        say(format!("note: reading {} as {}", visible(setup.program.source.name()), setup.program.language.name));
    }
    setup.warnings().for_each(say);
    setup
}

pub fn take_standard_input(setup: &mut Setup) -> Result<()> {
    if setup.awaits_input() {
        if io::stdin().is_terminal() {
            say("note: the program reads, so type its integers and end them with Ctrl-D, or give `--input`");
        }
        setup.input = Some(parse_input(standard_input()?.text()).map_err(|message| anyhow!(message))?);
    }
    Ok(())
}

impl OneView {
    pub fn of<'s>(&self, setup: &'s Setup) -> &'s Rc<Semantics> {
        let preferred = if setup.view == Viewpoint::Compare { setup.program.language.view } else { setup.view };
        let is_machine = self.view.map_or(preferred == Viewpoint::Machine, |kind| kind == ViewKind::Machine);
        if is_machine { &setup.rules.machine } else { &setup.rules.sos }
    }
}

impl Stepping {
    pub fn chooser(&self) -> Chooser {
        self.schedule.clone().map(Chooser::scheduled).or(self.seed.map(Chooser::seeded)).unwrap_or_default()
    }

    /// For a setup that has its input.
    pub fn start(&self, setup: &Setup, view: &Rc<Semantics>) -> Run {
        Run::new(view, setup.start(view), self.chooser(), &Tape::default())
    }
}

/// "sum.simp: simp, Machine", for the top of a document.
pub fn title(setup: &Setup, view: &View) -> String {
    format!("{}: {}, {}", setup.program.file_name(), setup.program.language.name, view.kind.title())
}
