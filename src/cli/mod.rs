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

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use args::{Arguments, Command};
use status::report;

use crate::limits::STACK_ALLOWED;
use crate::source::closest;
use crate::syntax::print::Charset;

/// Enough for the deepest step, which would otherwise map more stack and give it back each time that it is taken.
const STACK: usize = 64 << 20;

/// Does what the process's arguments ask for.
pub fn main() -> ExitCode {
    stacker::grow(STACK, obey)
}

/// The first word may be a program's name, so clap would take a mistyped command for one.
fn mistyped_command(word: &str) -> Option<String> {
    if Command::has_subcommand(word)
        || word == "help"
        || !word.chars().all(char::is_alphabetic)
        || Path::new(word).exists()
    {
        return None;
    }
    let all = Arguments::command();
    let meant = closest(word, all.get_subcommands().map(|command| command.get_name()).chain(["help"]))?;
    Some(format!("`{word}` is neither a command nor a file; did you mean `opsem {meant}`?"))
}

fn obey() -> ExitCode {
    let words: Vec<OsString> = shell::arguments().collect();
    if let Some(slip) = words.get(1).and_then(|word| mistyped_command(word.to_str()?)) {
        return ExitCode::from(report(&anyhow::Error::msg(slip)) as u8);
    }
    let Arguments { command, visualiser, ascii, max_stack } = Arguments::parse_from(words);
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
