//! `opsem compare`.

use anyhow::{Result, anyhow, ensure};

use super::args::{self, TraceFormat};
use super::load;
use super::status::{Status, ending_of, explain};
use crate::engine::work_done;
use crate::export::html::{MOST_STEPS, Page};
use crate::export::json::{self, Json};
use crate::export::{latex, text};
use crate::limits::{Limit, ROWS, WORK, grouped, scaled};
use crate::present::counted;
use crate::present::lockstep::{Parting, agreement};
use crate::rules::ViewKind;
use crate::syntax::print::Charset;
use crate::trace::{Chooser, Ending, Halt, Lockstep, Process, Run, Tape, Watch};

pub fn command(arguments: &args::Compare, charset: Charset) -> Result<Status> {
    let (setup, limit) = (arguments.program.load_with_input()?, arguments.stepping.max_steps);
    let [sos, machine] = [ViewKind::Sos, ViewKind::Machine]
        .map(|kind| setup.semantics(kind).map_err(|lack| anyhow!("there is nothing to compare: {lack}")));
    let (sos, machine) = (load::start(&setup, sos?, Chooser::default(), &Tape::default())?, machine?);
    let start = Lockstep::new(sos, arguments.stepping.start(&setup, machine)?);
    let (mut lockstep, mut watch) = (start.clone(), Watch::new(&start, limit));
    let format = if arguments.json { TraceFormat::Json } else { arguments.format };
    arguments.typesetting.check(format == TraceFormat::Latex)?;
    if matches!(format, TraceFormat::Latex | TraceFormat::Html) {
        let mut trial = Watch::new(&start, limit);
        let mut ahead = start.clone();
        let is_too_long = (0..=MOST_STEPS).all(|_| trial.advance(&mut ahead).is_ok());
        ensure!(
            !is_too_long,
            "a document holds up to {} steps, and this has more: lower `--max-steps`",
            grouped(MOST_STEPS)
        );
    }
    let ending = arguments.typesetting.destination.write(&arguments.program.files(&setup), |out| {
        let (mut later, mut printing) = (Vec::new(), 0);
        // A row takes longer to print the taller its derivation is.
        let printing_allowed = scaled(WORK / 16, arguments.max_rows, ROWS);
        if format == TraceFormat::Text {
            text::comparison_heading(out)?;
        }
        let halt = loop {
            if format == TraceFormat::Json {
                break watch.finish(&mut lockstep);
            }
            if format == TraceFormat::Text && (lockstep.position() == arguments.max_rows || printing > printing_allowed)
            {
                let printed = lockstep.position();
                let halt = watch.finish(&mut lockstep);
                if let Some(rest) = std::num::NonZero::new(lockstep.position() - printed) {
                    writeln!(out, "and {} more, which a higher `--max-rows` would show", counted(rest.get(), "row"))?;
                }
                break halt;
            }
            let before = lockstep.clone();
            match watch.advance(&mut lockstep) {
                Ok(()) if format == TraceFormat::Text => {
                    let began = work_done();
                    text::beat(out, &before, &lockstep, charset)?;
                    printing += work_done() - began;
                }
                Ok(()) => later.push(lockstep.clone()),
                Err(halt) => break halt,
            }
        };
        let verdict = match halt {
            Halt::Differs(difference) => Err(Parting::of(&setup.program, &lockstep, &difference)),
            halt => Ok(ending_of(halt)?),
        };
        if format == TraceFormat::Json {
            let [sos, machine] = ends(&start, &lockstep, verdict.as_ref().ok(), limit);
            let (sos, machine, difference) = (sos?, machine?, verdict.as_ref().err().map(Parting::to_string));
            let writer = Json { program: &setup.program, charset };
            json::write(
                out,
                &writer.comparison(lockstep.pairs, [(&sos.0, &sos.1), (&machine.0, &machine.1)], difference),
            )?;
            return Ok(verdict.ok());
        }
        let words = match &verdict {
            Ok(ending) => format!(
                "{}. The SOS took {}, and the machine {}.",
                agreement(&lockstep, ending),
                counted(lockstep.sos.steps, "step"),
                lockstep.machine.steps
            ),
            Err(Parting { what, sos, machine, pair }) => {
                format!("The views differ at pair {pair}: {what}.\n  SOS:     {sos}\n  Machine: {machine}")
            }
        };
        let title = format!("{}, SOS and machine", setup.program.file_name());
        match format {
            TraceFormat::Latex => latex::document(out, &title, arguments.typesetting.fragment, |out| {
                latex::comparison(out, &start, later.into_iter())?;
                words.lines().try_for_each(|words| latex::paragraph(out, words))
            })?,
            TraceFormat::Html => Page::of_comparison(&start, later.into_iter(), &words, charset).write(out, &title)?,
            _ => writeln!(out, "\n{}", charset.spell(&words))?,
        }
        Ok(verdict.ok())
    })?;
    Ok(match ending.map(|ending| explain(&setup.program, machine, &ending, charset)) {
        None => Status::Failure,
        Some(Status::Unfinished) => Status::Unfinished,
        Some(_) => Status::Success,
    })
}

/// How each side ends. Where the lockstep stopped short of that, each goes on alone.
fn ends(start: &Lockstep, last: &Lockstep, agreed: Option<&Ending>, limit: u64) -> [Result<(Run, Ending)>; 2] {
    // Only from its start does a run find its own first repeat.
    let restarts = matches!(agreed, Some(Ending::Diverges { .. })) && start.machine.chooser.is_default_from(0);
    let from = if restarts { start } else { last };
    [&from.sos, &from.machine].map(|run| {
        let mut run = run.clone();
        let ending = match agreed {
            Some(Ending::Stuck(_)) => run.stuck(None)?,
            Some(Ending::Limit(met)) if met.is_of_a_run() && !matches!(met, Limit::Steps(_)) => Ending::Limit(*met),
            _ => ending_of(Watch::new(&run, limit).hurry_to_end(&mut run))?,
        };
        Ok((run, ending))
    })
}
