//! The commands: each loads what it is asked to, runs it, and writes one of the exports.

mod args;
mod check;
mod compare;
mod derive;
mod destination;
mod draft;
mod flood;
mod input;
mod load;
mod mark;
mod new;
mod postpone;
mod progress;
mod reference;
mod run;
mod search;
pub mod shell;
mod status;
mod test;
mod test_report;
mod trace;
mod visualise;

use std::process::ExitCode;

use clap::Parser;

use args::{Arguments, Command};
use status::report;

use crate::limits::STACK_ALLOWED;
use crate::syntax::print::Charset;

/// Enough for the deepest step, which would otherwise map more stack and give it back each time that it is taken.
const STACK: usize = 64 << 20;

/// Does what the process's arguments ask for.
pub fn main() -> ExitCode {
    stacker::grow(STACK, obey)
}

fn obey() -> ExitCode {
    let Arguments { command, visualiser, ascii, max_stack } = Arguments::parse_from(shell::arguments());
    STACK_ALLOWED.set(max_stack);
    let charset = if ascii { Charset::Ascii } else { Charset::Unicode };
    let outcome = match command {
        None => visualise::command(visualiser, charset),
        Some(Command::Run(arguments)) => run::command(&arguments, charset),
        Some(Command::Trace(arguments)) => trace::command(&arguments, charset),
        Some(Command::Compare(arguments)) => compare::command(&arguments, charset),
        Some(Command::Search(arguments)) => search::command(&arguments, charset),
        Some(Command::Derive(arguments)) => derive::command(&arguments, charset),
        Some(Command::Mark(arguments)) => mark::command(&arguments, charset),
        Some(Command::Check(arguments)) => check::command(&arguments, charset),
        Some(Command::Lint { file, earlier }) => check::lint(&file, &earlier.list()),
        Some(Command::Rules(arguments)) => reference::rules(&arguments, charset),
        Some(Command::Test(arguments)) => test::command(&arguments, charset),
        Some(Command::New { name }) => new::command(&name),
        Some(Command::Samples { name }) => reference::samples(name.as_deref()),
        Some(Command::Completions { shell }) => reference::completions(shell),
    };
    ExitCode::from(outcome.unwrap_or_else(|error| report(&error)) as u8)
}
