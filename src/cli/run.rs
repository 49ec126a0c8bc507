//! `opsem run`. Input is read as the program asks for it, after its prompt has been written.

use std::io::{self, Write};

use anyhow::Result;

use super::args;
use super::check::explain_goal;
use super::destination::to_standard_output;
use super::input::{read_line_into, take_standard_input};
use super::load::{big_step, start};
use super::status::{Status, ending_of, explain};
use crate::export::json::{self, Json};
use crate::export::text;
use crate::languages::Setup;
use crate::present::{Judged, Printer};
use crate::rules::{Role, ViewKind};
use crate::syntax::print::Charset;
use crate::term::Term;
use crate::trace::{Halt, Run, Tape, Watch};

/// Output is written at least once in this many steps.
const FLUSH: u64 = 1 << 16;

pub fn command(arguments: &args::Run, charset: Charset) -> Result<Status> {
    let (mut setup, chooser, tape) = (arguments.program.load()?, arguments.stepping.chooser(), Tape::default());
    if arguments.view.kind(&setup) == ViewKind::BigStep {
        take_standard_input(&mut setup)?;
        return evaluate(arguments, &setup, charset);
    }
    if chooser.is_planned() {
        take_standard_input(&mut setup)?;
    }
    let mut run = start(&setup, arguments.view.of(&setup)?, chooser, &tape)?;
    let mut watch = Watch::new(&run, arguments.stepping.max_steps);
    let ending = to_standard_output(|out| {
        let mut written = Written { log: Term::NIL, is_mid_line: false };
        let ending = loop {
            let halt = watch.advance_by(&mut run, FLUSH).err();
            if !arguments.json {
                written.catch_up(out, &run)?;
            }
            match halt {
                None => {}
                Some(Halt::Input) => read_line_into(&tape)?,
                Some(halt) => break ending_of(halt)?,
            }
        };
        if arguments.json {
            json::write(out, &Json { program: &setup.program, charset }.run(&run, &ending))?;
        } else {
            out.write_all(if written.is_mid_line { b"\n" } else { b"" })?;
            text::summary(out, &run, &ending, charset)?;
        }
        Ok(ending)
    })?;
    Ok(explain(&setup.program, &run.view, &ending, charset))
}

fn evaluate(arguments: &args::Run, setup: &Setup, charset: Charset) -> Result<Status> {
    let judged = Judged::without_trees(setup, big_step(setup)?);
    to_standard_output(|out| match arguments.json {
        true => Ok(json::write(out, &Json { program: &setup.program, charset }.evaluation(&judged))?),
        false => Ok(text::evaluation(out, &judged, charset)?),
    })?;
    Ok(explain_goal(&setup.program, &judged, charset))
}

/// How much of the output has been written.
struct Written {
    log: Term,
    is_mid_line: bool,
}

impl Written {
    fn catch_up(&mut self, out: &mut dyn Write, run: &Run) -> io::Result<()> {
        let Some(log) = run.component(Role::Output) else { return Ok(()) };
        let tails = std::iter::successors(Some(log), |log| Some(log.uncons()?.1));
        let new = tails
            .take_while(|tail| tail.fingerprint() != self.log.fingerprint())
            .flat_map(|tail| tail.items().next().cloned());
        let text = Printer::new(&run.view).output(&Term::list(new.collect()), usize::MAX);
        self.log = log.clone();
        self.is_mid_line = text.chars().last().map_or(self.is_mid_line, |last| last != '\n');
        text::output(out, &text)?;
        out.flush()
    }
}
