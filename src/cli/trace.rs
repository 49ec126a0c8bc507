//! `opsem trace`.

use std::io::Write;

use anyhow::{Result, bail, ensure};

use super::args::{self, TraceFormat};
use super::flood;
use super::load::title;
use super::status::{Status, ending_of, explain};
use crate::export::html::{MOST_STEPS, Page};
use crate::export::json::{self, Json};
use crate::export::{exercise, latex, text};
use crate::languages::Setup;
use crate::limits::grouped;
use crate::present::{Judged, Needs, Printer, Scene, verdict};
use crate::syntax::print::Charset;
use crate::trace::{Halt, Run, Stop, Walk};

pub fn command(arguments: &args::Trace, charset: Charset) -> Result<Status> {
    let (from, to) = (arguments.from, arguments.to.unwrap_or(u64::MAX));
    arguments.typesetting.check(arguments.format == TraceFormat::Latex)?;
    ensure!(from <= to, "`--from {from}` is after `--to {to}`");
    let (blank, is_text) = (arguments.exercise.blank, arguments.format == TraceFormat::Text);
    ensure!(
        blank.is_none() || is_text || arguments.format == TraceFormat::Latex,
        "`--blank` goes with `--format text` or `latex`"
    );
    let setup = arguments.program.load_with_input()?;
    let start = arguments.stepping.start(&setup, arguments.view.of(&setup)?)?;
    let walk_from = |from| Walk::new(start.clone(), arguments.stepping.max_steps, from..=to);
    if arguments.format == TraceFormat::Html && walk_from(from.saturating_add(MOST_STEPS + 1)).next().is_some() {
        bail!(
            "a page holds up to {} steps, and this has more: choose a part with `--from` and `--to`",
            grouped(MOST_STEPS)
        );
    }
    let mut walk = walk_from(from);
    let Some(first) = walk.next() else { return too_short(&setup, walk, from, charset) };
    if arguments.typesetting.destination.is_terminal() && arguments.format != TraceFormat::Html {
        let lines = if is_text && blank.is_none() { 2 } else { 1 };
        flood::warn(first.now.clone(), to.min(arguments.stepping.max_steps), lines);
    }
    arguments.typesetting.destination.write(&arguments.program.files(&setup), |out| {
        write(out, arguments, &setup, &start, std::iter::once(first).chain(&mut walk), charset)?;
        let ending = walk.halt.clone().map(ending_of).transpose()?;
        if let Some(ending) = ending.filter(|_| is_text && blank.is_none()) {
            writeln!(out, "{}.", verdict::headline(&walk.run, &ending))?;
        }
        Ok(())
    })?;
    Ok(walk
        .halt
        .map(ending_of)
        .transpose()?
        .map_or(Status::Success, |ending| explain(&setup.program, &walk.run.view, &ending, charset)))
}

/// The run ended before the step that was asked for.
pub fn too_short(setup: &Setup, walk: Walk, wanted: u64, charset: Charset) -> Result<Status> {
    let ending = ending_of(walk.halt.unwrap_or(Halt::Input))?;
    if explain(&setup.program, &walk.run.view, &ending, charset) == Status::Unfinished {
        return Ok(Status::Unfinished);
    }
    bail!("there is no step {wanted}: the run ends at step {}", walk.run.steps)
}

fn write(
    out: &mut dyn Write,
    arguments: &args::Trace,
    setup: &Setup,
    start: &Run,
    mut stops: impl Iterator<Item = Stop>,
    charset: Charset,
) -> std::io::Result<()> {
    let (program, title) = (&setup.program, title(setup, &start.view));
    match arguments.format {
        TraceFormat::Text if let Some(blank) = arguments.exercise.blank => {
            exercise::heading(out, setup, &start.view, blank, false)?;
            exercise::sequence(out, Printer { view: &start.view, charset }, stops.map(|stop| stop.now), blank)
        }
        TraceFormat::Latex if let Some(blank) = arguments.exercise.blank => {
            let body = |out: &mut dyn Write| latex::sequence_with_blanks(out, stops.map(|stop| stop.now), blank);
            latex::document(out, &title, arguments.typesetting.fragment, body)
        }
        TraceFormat::Text => {
            exercise::abbreviations(out, program)?;
            stops.try_for_each(|stop| text::step(out, &stop.now, charset))
        }
        TraceFormat::Json => stops.try_for_each(|stop| json::write(out, &Json { program, charset }.step(&stop.now))),
        TraceFormat::Latex => {
            let scenes = stops.map(|stop| Scene::at(stop, program, Charset::Unicode));
            latex::document(out, &title, arguments.typesetting.fragment, |out| latex::trace(out, &start.view, scenes))
        }
        TraceFormat::Html => {
            let (typing, needs) = (Judged::typing(setup), Needs::of(setup));
            let mut page = Page::default();
            stops.for_each(|stop| {
                page.add(&Scene { typing: typing.as_ref(), ..Scene::at(stop, program, charset) }, needs)
            });
            page.write(out, &title)
        }
    }
}
