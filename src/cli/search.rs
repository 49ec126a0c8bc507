//! `opsem search`.

use std::io::Write;

use anyhow::Result;

use super::args::{self, SearchFormat};
use super::load::start;
use super::progress::Progress;
use super::shell::CommandLine;
use super::status::{Status, explain};
use crate::export::json::{self, Json};
use crate::export::{dot, text};
use crate::languages::Setup;
use crate::present::{Printer, counted, store};
use crate::syntax::print::Charset;
use crate::trace::{Chooser, Ending, Outcome, Schedule, Search, Tape};

pub fn command(arguments: &args::Search, charset: Charset) -> Result<Status> {
    let setup = arguments.program.load_with_input()?;
    let view = arguments.view.of(&setup)?;
    let mut search = Search::new(start(&setup, view, Chooser::default(), &Tape::default())?, true);
    arguments.destination.write(&arguments.program.files(&setup), |out| {
        explore(&mut search, arguments.max_states);
        if arguments.format == SearchFormat::Dot {
            return Ok(dot::write(out, &mut search, charset)?);
        }
        let schedules: Vec<Schedule> = (0..search.outcomes.len()).map(|outcome| search.schedule(outcome)).collect();
        let mut outcomes: Vec<(&Outcome, Schedule)> = search.outcomes.iter().zip(schedules).collect();
        outcomes.sort_by_cached_key(|(outcome, _)| reading_order(outcome));
        if arguments.json || arguments.format == SearchFormat::Json {
            let writer = Json { program: &setup.program, charset };
            return Ok(json::write(
                out,
                &writer.search(search.count(), search.cut_short.is_none(), search.graph.has_cycle(), &outcomes),
            )?);
        }
        let command = opening_command(arguments, &setup);
        for (index, (outcome, schedule)) in outcomes.iter().enumerate() {
            text::outcome(
                out,
                index + 1,
                outcome,
                &setup.program,
                &command.clone().option("--schedule", schedule).to_string(),
                charset,
            )?;
        }
        Ok(summary(out, &search)?)
    })?;
    Ok(search.cut_short.map_or(Status::Success, |limit| explain(&setup.program, view, &Ending::Limit(limit), charset)))
}

fn explore(search: &mut Search, limit: usize) {
    let mut progress = Progress::start();
    while search.expand(limit) {
        progress.show(|| {
            let (states, outcomes) = (search.count() as u64, search.outcomes.len() as u64);
            format!("searching: {}, {}", counted(states, "state"), counted(outcomes, "outcome"))
        });
    }
}

/// Shorter values first, which puts natural numbers in order.
fn reading_order(outcome: &Outcome) -> impl Ord + use<> {
    let values: Vec<_> = store(&outcome.run).into_iter().map(|(name, value)| (name, value.len(), value)).collect();
    (outcome.ending.status(), values, text::observed(&outcome.run))
}

fn summary(out: &mut dyn Write, search: &Search) -> std::io::Result<()> {
    let (outcomes, states) =
        (counted(search.outcomes.len() as u64, "outcome"), counted(search.count() as u64, "state"));
    let divergence = match (search.graph.has_cycle(), search.cut_short) {
        (true, _) => "The program can diverge: some run never ends.",
        (false, None) => "Every run ends.",
        (false, Some(_)) => "No run that diverges has been found.",
    };
    let extent = if search.cut_short.is_some() { "so far: the search is incomplete" } else { "in all" };
    writeln!(
        out,
        "{}{outcomes} from {states} {extent}. {divergence}",
        if search.outcomes.is_empty() { "" } else { "\n" }
    )
}

/// The command that opens this program in the visualiser, under the options of the search.
fn opening_command(arguments: &args::Search, setup: &Setup) -> CommandLine {
    let is_view_named = arguments.view.view.is_some() || setup.view != setup.usual_view();
    let input = setup.input.as_ref().filter(|_| setup.program.reads).map(|input| {
        input.iter().map(|value| Printer::new(&setup.rules.syntax).text(value)).collect::<Vec<_>>().join(" ")
    });
    CommandLine::visualiser(&arguments.program.file)
        .options("--lang", &arguments.program.loading.lang)
        .options("--view", is_view_named.then(|| arguments.view.kind(setup).name()))
        .options("--set", &arguments.program.loading.set)
        .rules(&arguments.program.loading.changes.rules)
        .options("--input", input)
}
