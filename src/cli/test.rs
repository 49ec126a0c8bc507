//! `opsem test`.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Error, Result};
use signal_hook::consts::SIGINT;

use super::args;
use super::destination::to_standard_output;
use super::load::language_named;
use super::postpone::Postponed;
use super::progress::Progress;
use super::status::{Status, say};
use super::test_report::{Exhibit, as_json, in_words};
use crate::engine;
use crate::export::json;
use crate::languages::Change;
use crate::present::counted;
use crate::source::visible;
use crate::syntax::print::Charset;
use crate::trial::{Breach, Case, Harvest, Plan};

const SECONDS: f64 = 5.0;

pub fn command(arguments: &args::Test, charset: Charset) -> Result<Status> {
    let language = language_named(arguments.language.as_deref(), &arguments.changes.list())?;
    let (rules, doubts) = language.rules()?;
    doubts.iter().for_each(say);
    let others: Vec<Change> =
        arguments.against.iter().filter(|name| *name != Path::new("base")).cloned().map(Change).collect();
    let against = (!arguments.against.is_empty()).then(|| language.beside(&others)?.rules()).transpose()?;
    let plan = Plan {
        language: &language,
        rules: &rules,
        against: against.as_ref().map(|(rules, _)| rules),
        properties: &arguments.property,
        seed: arguments.seed,
    };
    let harvest = run(&plan, arguments)?;
    let exhibit = |(case, breach): &(Case, Breach)| Exhibit::of(arguments, &language, &rules, case, breach);
    let [failure, choice] = [&harvest.counterexample, &harvest.choice].map(|found| found.as_ref().map(exhibit));
    to_standard_output(|out| {
        if arguments.json {
            return Ok(json::write(out, &as_json(&harvest, failure.as_ref(), choice.as_ref()))?);
        }
        let lines = in_words(&harvest, failure.as_ref(), choice.as_ref(), charset);
        Ok(lines.iter().try_for_each(|line| writeln!(out, "{}", visible(line)))?)
    })?;
    Ok(if failure.is_some() { Status::Failure } else { Status::Success })
}

/// Until the time or the programs are up, or Ctrl-C is pressed. A second Ctrl-C ends the process.
fn run(plan: &Plan<'_>, arguments: &args::Test) -> Result<Harvest> {
    let control_c = Postponed::signals(&[SIGINT])?;
    let is_interrupted = control_c.watcher();
    let seconds = arguments.seconds.or(arguments.programs.is_none().then_some(SECONDS));
    let (time, began) = (seconds.map(Duration::try_from_secs_f64).transpose()?, Instant::now());
    let is_over = move || is_interrupted() || time.is_some_and(|time| began.elapsed() >= time);
    let mut progress = Progress::start();
    engine::interrupt_when(is_over.clone());
    let harvest = plan.run(|tried| {
        progress.show(|| format!("{} tried; Ctrl-C stops", counted(tried, "program")));
        !is_over() && arguments.programs.is_none_or(|most| tried < most)
    });
    engine::interrupt_when(|| false);
    harvest.map_err(Error::msg)
}
