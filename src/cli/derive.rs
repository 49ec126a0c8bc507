//! `opsem derive`.

use anyhow::{Error, Result, bail};

use super::args::{self, TreeFormat};
use super::check;
use super::load::{big_step, title};
use super::status::{Status, ending_of, explain};
use super::trace::too_short;
use crate::engine::Goal;
use crate::export::{latex, text};
use crate::languages::Setup;
use crate::present::{Judged, Next, Proof, Scene, verdict};
use crate::rules::ViewKind;
use crate::syntax::print::Charset;
use crate::trace::{Ending, Walk};

pub fn command(arguments: &args::Derive, charset: Charset) -> Result<Status> {
    arguments.typesetting.check(arguments.format == TreeFormat::Latex)?;
    match arguments.which.step {
        Some(step) => of_step(arguments, step, charset),
        None => of_goal(arguments, if arguments.which.typing { ViewKind::Typing } else { ViewKind::BigStep }, charset),
    }
}

fn of_step(arguments: &args::Derive, step: u64, charset: Charset) -> Result<Status> {
    let setup = arguments.program.load_with_input()?;
    let view = arguments.view.of(&setup)?;
    let mut walk = Walk::new(arguments.stepping.start(&setup, view)?, arguments.stepping.max_steps, step..=step);
    walk.watch.ignore_repeats();
    let Some(stop) = walk.next() else { return too_short(&setup, walk, step, charset) };
    let (derivation, ending) = match Scene::at(stop, &setup.program, charset).next {
        Next::Step(derivation) | Next::Reads(derivation) => (Some(derivation), None),
        Next::Hidden => bail!("the derivation of step {step} is too large to show"),
        Next::Halt(halt) => match ending_of(halt)? {
            Ending::Done(_) => bail!("the run is done at step {step}, so no step leads on from it"),
            Ending::Stuck(stuck) => (stuck.attempt.clone(), Some(Ending::Stuck(stuck))),
            ending => (None, Some(ending)),
        },
    };
    if let Some(derivation) = derivation {
        let failure = ending.as_ref().and_then(|ending| verdict::reason(&setup.program, view, ending));
        let title = format!("{}, step {step}", title(&setup, view));
        write(arguments, &setup, &title, Proof::of_step(view, &derivation, arguments.charset(charset)), failure)?;
    }
    Ok(ending.map_or(Status::Success, |ending| explain(&setup.program, view, &ending, charset)))
}

fn of_goal(arguments: &args::Derive, kind: ViewKind, charset: Charset) -> Result<Status> {
    let setup: Setup = arguments.program.load()?;
    let view = if kind == ViewKind::BigStep { big_step(&setup)? } else { setup.semantics(kind).map_err(Error::msg)? };
    let judged = Judged::new(&setup, view);
    if let Some(proof) = judged.proof(arguments.charset(charset)) {
        let failure = if let Ok(Goal::Failed(stuck)) = &judged.goal {
            Some(verdict::failure(&setup.program, view, stuck))
        } else {
            None
        };
        write(arguments, &setup, &title(&setup, view), proof, failure)?;
    }
    Ok(check::explain_goal(&setup.program, &judged, charset))
}

impl args::Derive {
    /// LaTeX has commands for every symbol.
    fn charset(&self, wanted: Charset) -> Charset {
        if self.format == TreeFormat::Latex { Charset::Unicode } else { wanted }
    }
}

fn write(arguments: &args::Derive, setup: &Setup, title: &str, proof: Proof, failure: Option<String>) -> Result<()> {
    arguments.typesetting.destination.write(&arguments.program.files(setup), |out| match arguments.format {
        TreeFormat::Text => Ok(text::trees(out, proof)?),
        TreeFormat::Latex => Ok(latex::document(out, title, arguments.typesetting.fragment, |out| {
            latex::trees(out, &proof)?;
            failure.map_or(Ok(()), |failure| latex::paragraph(out, &format!("The derivation fails: {failure}.")))
        })?),
    })
}
