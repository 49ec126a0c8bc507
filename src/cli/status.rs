//! How a command ends: its exit status, and what it says on standard error.

use std::io::{self, Write};

use crate::languages::{LoadError, Program};
use crate::present::verdict;
use crate::rules::View;
use crate::source::{Severity, visible};
use crate::syntax::print::Charset;
use crate::trace::{Ending, Halt};

/// The exit status.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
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

fn is_closed_pipe(error: &io::Error) -> bool {
    /// Windows has a second way to say it, which Rust gives no kind.
    const ERROR_PIPE_NOT_CONNECTED: i32 = 233;
    error.kind() == io::ErrorKind::BrokenPipe || cfg!(windows) && error.raw_os_error() == Some(ERROR_PIPE_NOT_CONNECTED)
}

pub fn report(error: &anyhow::Error) -> Status {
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
pub fn say(message: impl std::fmt::Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

/// The ending behind a halt, for a run that has all its input.
pub fn ending_of(halt: Halt) -> anyhow::Result<Ending> {
    match halt {
        Halt::Ended(ending) => Ok(ending),
        Halt::Misfit(misfit) => Err(misfit.into()),
        Halt::Input | Halt::Differs(_) => anyhow::bail!("the run stopped before its end"),
    }
}

/// Says on standard error why a run is not done.
pub fn explain(program: &Program, view: &View, ending: &Ending, charset: Charset) -> Status {
    let advice = verdict::advice(program, view, ending);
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
