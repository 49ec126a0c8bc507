//! The commands: each loads what it is asked to, runs it, and writes one of the exports.

mod args;
mod check;
mod compare;
mod derive;
mod destination;
mod load;
mod reference;
mod run;
mod search;
mod trace;
mod visualise;

use std::io::{self, Write};
use std::process::ExitCode;

use args::{Arguments, Command};
use clap::Parser;

use crate::languages::{LoadError, Program};
use crate::present::verdict;
use crate::rules::View;
use crate::rules::print::Charset;
use crate::source::{Severity, visible};
use crate::trace::{Ending, Halt};

/// The exit status.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Success = 0,
    /// Stuck, ill-typed, in disagreement or mistaken.
    Failure = 1,
    Unusable = 2,
    Unfinished = 3,
}

impl From<&Ending> for Status {
    fn from(ending: &Ending) -> Status {
        match ending {
            Ending::Done(_) => Status::Success,
            Ending::Stuck(_) => Status::Failure,
            Ending::Diverges { .. } | Ending::Limit(_) => Status::Unfinished,
        }
    }
}

/// Does what the process's arguments ask for.
pub fn main() -> ExitCode {
    let Arguments { command, visualiser, ascii } = Arguments::parse();
    let charset = if ascii { Charset::Ascii } else { Charset::Unicode };
    let outcome = match command {
        None => visualise::command(visualiser, charset),
        Some(Command::Run(arguments)) => run::command(&arguments, charset),
        Some(Command::Trace(arguments)) => trace::command(&arguments, charset),
        Some(Command::Compare(arguments)) => compare::command(&arguments, charset),
        Some(Command::Search(arguments)) => search::command(&arguments, charset),
        Some(Command::Derive(arguments)) => derive::command(&arguments, charset),
        Some(Command::Check(arguments)) => check::command(&arguments, charset),
        Some(Command::Lint { file, earlier }) => check::lint(&file, &earlier.list()),
        Some(Command::Rules(arguments)) => reference::rules(&arguments, charset),
        Some(Command::Samples { name }) => reference::samples(name.as_deref()),
        Some(Command::Completions { shell }) => reference::completions(shell),
    };
    ExitCode::from(outcome.unwrap_or_else(|error| report(&error)) as u8)
}

fn report(error: &anyhow::Error) -> Status {
    let is_closed_pipe = |cause: &io::Error| cause.kind() == io::ErrorKind::BrokenPipe;
    if error.chain().filter_map(|cause| cause.downcast_ref()).any(is_closed_pipe) {
        return Status::Success;
    }
    match error.downcast_ref::<LoadError>() {
        Some(error) => say(error),
        None => say(format!("error: {}", visible(&format!("{error:#}")))),
    }
    match error.downcast_ref::<LoadError>() {
        Some(LoadError::Text(all)) if all.iter().any(|diagnostic| diagnostic.severity == Severity::Limit) => {
            Status::Unfinished
        }
        _ => Status::Unusable,
    }
}

/// A line on standard error, which may be closed.
fn say(message: impl std::fmt::Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

/// The ending behind a halt, for a run that has all its input.
fn ending_of(halt: Halt) -> anyhow::Result<Ending> {
    match halt {
        Halt::Ended(ending) => Ok(ending),
        Halt::Misfit(misfit) => Err(misfit.into()),
        Halt::Input | Halt::Differs(_) => anyhow::bail!("the run stopped before its end"),
    }
}

/// Says on standard error why a run is not done.
fn explain(program: &Program, view: &View, ending: &Ending, charset: Charset) -> Status {
    let advice = verdict::advice(program, ending);
    let located = if let Ending::Stuck(stuck) = ending {
        verdict::diagnostic(program, view, stuck, Severity::Stuck, charset)
    } else {
        None
    };
    if let Some(diagnostic) = located {
        say(diagnostic.hints(advice));
    } else if let Some(reason) = verdict::reason(program, view, ending) {
        say(format!(
            "{}: {}",
            ending.status(),
            charset.spell(&[reason].into_iter().chain(advice).collect::<Vec<_>>().join("; "))
        ));
    }
    ending.into()
}
