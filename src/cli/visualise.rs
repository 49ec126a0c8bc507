//! `opsem [FILE]`: opens the visualiser.

use std::io::{self, IsTerminal};

use anyhow::{Error, Result, bail, ensure};
use clap::CommandFactory;

use super::args::{Arguments, Visualiser};
use super::input::standard_input;
use super::load::announced;
use super::shell::CommandLine;
use super::status::Status;
use crate::languages::Origin;
use crate::rules::ViewKind;
use crate::source::{Source, closest};
use crate::syntax::print::Charset;
use crate::tui::{self, App, Options};

pub fn command(arguments: Visualiser, charset: Charset) -> Result<Status> {
    let Visualiser { file, step, view, loading, stepping } = arguments;
    let has_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let options = Options { view, step, chooser: stepping.chooser(), limit: stepping.max_steps, charset, has_colour };
    let Some(file) = file else {
        need_a_screen("`opsem samples` lists the samples, and `opsem trace FILE` prints a run")?;
        tui::open(App::with_samples(loading.request_for(Origin::Text(Source::new("", ""))), options))?;
        return Ok(Status::Success);
    };
    let name = file.to_string_lossy();
    if !file.exists()
        && let Some(meant) = closest(&name, Arguments::command().get_subcommands().map(|command| command.get_name()))
    {
        bail!("`{name}` is neither a file nor a command; did you mean `opsem {meant}`?");
    }
    let mut request = loading.request(&file)?;
    let mut setup = announced(request.load()?);
    let trace = CommandLine::trace(&file)
        .options("--lang", &loading.lang)
        .options(
            "--view",
            view.filter(|view| matches!(view.kinds(), [ViewKind::Sos | ViewKind::Machine])).map(|view| view.name()),
        )
        .options("--set", &loading.set)
        .rules(&loading.changes.rules)
        .options("--input", &loading.input)
        .options("--schedule", &stepping.schedule)
        .options("--seed", stepping.seed);
    need_a_screen(&format!("`{trace}` prints the same steps"))?;
    if setup.awaits_input() && name != "-" && !io::stdin().is_terminal() {
        request.input = Some(standard_input()?.text().to_owned()).filter(|text| !text.trim().is_empty());
        setup = request.load()?;
    }
    view.iter()
        .flat_map(|view| view.kinds())
        .try_for_each(|kind| setup.semantics(*kind).map(drop))
        .map_err(Error::msg)?;
    tui::open(App::with_program(request, setup, options).map_err(Error::msg)?)?;
    Ok(Status::Success)
}

fn need_a_screen(instead: &str) -> Result<()> {
    ensure!(io::stdout().is_terminal(), "the visualiser needs a terminal; {instead}");
    ensure!(
        std::env::var_os("TERM").is_none_or(|kind| kind != "dumb"),
        "the visualiser needs a terminal that can move its cursor, and TERM is `dumb`; {instead}"
    );
    Ok(())
}
