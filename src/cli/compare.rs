//! `opsem compare`.

use anyhow::{Result, anyhow};

use super::destination::to_standard_output;
use super::status::{Status, ending_of, explain};
use super::{args, load};
use crate::export::json::{self, Json};
use crate::export::text;
use crate::present::counted;
use crate::present::lockstep::{Parting, agreement};
use crate::rules::ViewKind;
use crate::syntax::print::Charset;
use crate::trace::{Chooser, Ending, Halt, Lockstep, Run, Tape, Watch};

pub fn command(arguments: &args::Compare, charset: Charset) -> Result<Status> {
    let (setup, limit) = (arguments.program.load_with_input()?, arguments.stepping.max_steps);
    let [sos, machine] = [ViewKind::Sos, ViewKind::Machine]
        .map(|kind| setup.semantics(kind).map_err(|lack| anyhow!("there is nothing to compare: {lack}")));
    let (sos, machine) = (load::start(&setup, sos?, Chooser::default(), &Tape::default())?, machine?);
    let start = Lockstep::new(sos, arguments.stepping.start(&setup, machine)?);
    let (mut lockstep, mut watch) = (start.clone(), Watch::new(&start, limit));
    let ending = to_standard_output(|out| {
        let halt = if arguments.json {
            watch.finish(&mut lockstep)
        } else {
            text::comparison_heading(out)?;
            loop {
                let before = lockstep.clone();
                match watch.advance(&mut lockstep) {
                    Ok(()) => text::beat(out, &before, &lockstep, charset)?,
                    Err(halt) => break halt,
                }
            }
        };
        let verdict = match halt {
            Halt::Differs(difference) => Err(Parting::of(&setup.program, &lockstep, &difference)),
            halt => Ok(ending_of(halt)?),
        };
        if arguments.json {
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
        writeln!(out, "\n{}", charset.spell(&words))?;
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
            _ => ending_of(Watch::new(&run, limit).finish(&mut run))?,
        };
        Ok((run, ending))
    })
}
