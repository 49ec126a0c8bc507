//! `opsem check` and `opsem lint`.

use std::path::Path;

use anyhow::Result;

use super::args;
use super::destination::to_standard_output;
use super::input::standard_input;
use super::load::announced;
use super::status::{Status, explain, say};
use crate::engine::Goal;
use crate::export::json::{self, Json};
use crate::languages::{self, Change, LoadError, Program, samples};
use crate::present::{Judged, Printer, counted, verdict};
use crate::rules::ViewKind;
use crate::source::{Diagnostic, Severity, visible};
use crate::syntax::print::Charset;
use crate::trace::Ending;

pub fn command(arguments: &args::Check, charset: Charset) -> Result<Status> {
    let setup = announced(arguments.program.loading.request(&arguments.program.file)?.load_to_check()?);
    let program = &setup.program;
    let typing = Judged::typing(&setup);
    to_standard_output(|out| {
        let name = visible(program.source.name());
        match typing.as_ref().map(|judged| (&judged.view, judged.types())) {
            _ if arguments.json => json::write(out, &Json { program, charset }.check(typing.as_ref()))?,
            None => writeln!(out, "{name} is a well-formed {} program.", visible(&program.language.name))?,
            Some((view, None)) if let Some((given, sort)) = typing.as_ref().and_then(|judged| judged.gives(None)) => {
                writeln!(out, "{name} is well typed: {}", Printer { view, charset }.sorted(given, sort))?
            }
            Some((_, None)) if typing.as_ref().is_some_and(Judged::is_derived) => {
                writeln!(out, "{name} is well typed.")?
            }
            Some((_, None)) => {}
            Some((view, Some(types))) => {
                let gamma = if charset == Charset::Ascii { "Gamma" } else { "Γ" };
                writeln!(
                    out,
                    "{name} is well typed, under {}",
                    if types.is_empty() { format!("an empty {gamma}.") } else { format!("{gamma}:") }
                )?;
                types
                    .iter()
                    .try_for_each(|(name, kind)| writeln!(out, "  {name} : {}", Printer::new(view).text(kind)))?;
            }
        }
        Ok(())
    })?;
    Ok(typing.map_or(Status::Success, |judged| explain_goal(program, &judged, charset)))
}

/// Says on standard error why a goal has no derivation.
pub fn explain_goal(program: &Program, judged: &Judged, charset: Charset) -> Status {
    let view = &judged.view;
    match &judged.goal {
        Ok(Goal::Derived(_)) => Status::Success,
        Ok(Goal::Failed(stuck))
            if view.kind == ViewKind::Typing
                && let Some(diagnostic) = verdict::diagnostic(program, view, stuck, Severity::IllTyped, charset) =>
        {
            say(diagnostic.hints(verdict::advice(program, view, &Ending::Stuck(stuck.clone()))));
            Status::Failure
        }
        Ok(Goal::Failed(stuck)) => explain(program, view, &Ending::Stuck(stuck.clone()), charset),
        Err(limit) => {
            say(format!("limit: {}", verdict::goal_limit(view, *limit)));
            Status::Unfinished
        }
    }
}

pub fn lint(file: &Path, earlier: &[Change]) -> Result<Status> {
    let source = if file.as_os_str() == "-" {
        standard_input()?
    } else {
        samples::read_or_built_in(file).map_err(LoadError::from)?
    };
    let mistakes = languages::lint(source.clone(), earlier)?;
    if !mistakes.is_empty() {
        say(Diagnostic::listed(&mistakes) + "\n");
    }
    let found = if mistakes.is_empty() { "no mistakes".to_owned() } else { counted(mistakes.len() as u64, "mistake") };
    to_standard_output(|out| Ok(writeln!(out, "{}: {found}.", visible(source.name()))?))?;
    Ok(if mistakes.is_empty() { Status::Success } else { Status::Failure })
}
