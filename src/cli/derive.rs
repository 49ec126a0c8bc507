//! `opsem derive`.

use std::rc::Rc;

use anyhow::{Error, Result, bail, ensure};

use super::args::{self, TreeFormat};
use super::check;
use super::load::{big_step, title};
use super::status::{Status, ending_of, explain};
use super::trace::too_short;
use crate::engine::{Derivation, Goal};
use crate::export::html::{MOST_STEPS, Page};
use crate::export::{exercise, latex, text};
use crate::languages::Setup;
use crate::limits::grouped;
use crate::present::{Growth, Judged, Next, Proof, Scene, verdict};
use crate::rules::ViewKind;
use crate::syntax::print::Charset;
use crate::trace::{Ending, Walk};

pub fn command(arguments: &args::Derive, charset: Charset) -> Result<Status> {
    arguments.typesetting.check(arguments.format == TreeFormat::Latex)?;
    let is_page = arguments.format == TreeFormat::Html;
    ensure!(!is_page || arguments.exercise.blank.is_none(), "`--blank` goes with text or LaTeX");
    match arguments.which.step {
        Some(_) if is_page => {
            bail!("a page of steps comes from `opsem trace --format html`, with `--from` and `--to`")
        }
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
        write(
            arguments,
            &setup,
            &title,
            Proof::of_step(view, &derivation, arguments.charset(charset)),
            std::slice::from_ref(&derivation),
            failure,
        )?;
    }
    Ok(ending.map_or(Status::Success, |ending| explain(&setup.program, view, &ending, charset)))
}

fn of_goal(arguments: &args::Derive, kind: ViewKind, charset: Charset) -> Result<Status> {
    let setup: Setup = arguments.program.load()?;
    let view = if kind == ViewKind::BigStep { big_step(&setup)? } else { setup.semantics(kind).map_err(Error::msg)? };
    let judged = Judged::new(&setup, view);
    if arguments.format == TreeFormat::Html {
        let growth = Growth::new(&setup, judged, charset);
        ensure!(
            growth.extent() <= MOST_STEPS,
            "a page holds up to {} steps, and this derivation has more",
            grouped(MOST_STEPS)
        );
        let page = Page::of_growth(&setup.program, &growth, charset);
        arguments
            .typesetting
            .destination
            .write(&arguments.program.files(&setup), |out| Ok(page.write(out, &title(&setup, view))?))?;
        return Ok(check::explain_goal(&setup.program, &growth.judged, charset));
    }
    if let Some(proof) = judged.proof(arguments.charset(charset)) {
        let failure = if let Ok(Goal::Failed(stuck)) = &judged.goal {
            Some(verdict::failure(&setup.program, view, stuck))
        } else {
            None
        };
        let roots: Vec<_> = judged
            .goal
            .iter()
            .flat_map(|goal| if let Goal::Derived(root) = goal { &root.premises[..] } else { &[] })
            .rev()
            .cloned()
            .collect();
        write(arguments, &setup, &title(&setup, view), proof, &roots, failure)?;
    }
    Ok(check::explain_goal(&setup.program, &judged, charset))
}

impl args::Derive {
    /// LaTeX has commands for every symbol.
    fn charset(&self, wanted: Charset) -> Charset {
        if self.format == TreeFormat::Latex { Charset::Unicode } else { wanted }
    }
}

/// `roots` are the derivations that `proof` shows. An attempt that fails makes no outline, and no exercise.
fn write(
    arguments: &args::Derive,
    setup: &Setup,
    title: &str,
    proof: Proof,
    roots: &[Rc<Derivation>],
    failure: Option<String>,
) -> Result<()> {
    let blank = arguments.exercise.blank;
    if failure.is_some() && (blank.is_some() || arguments.format == TreeFormat::Outline) {
        return Ok(());
    }
    arguments.typesetting.destination.write(&arguments.program.files(setup), |out| match arguments.format {
        TreeFormat::Text if blank.is_none() => Ok(text::trees(out, proof)?),
        TreeFormat::Text | TreeFormat::Outline | TreeFormat::Html => {
            blank.map_or(Ok(()), |blank| exercise::heading(out, setup, &proof.view, blank, true))?;
            Ok(exercise::outline(out, proof.printer(), roots, blank)?)
        }
        TreeFormat::Latex => Ok(latex::document(out, title, arguments.typesetting.fragment, |out| {
            latex::trees(out, &proof, blank)?;
            failure.map_or(Ok(()), |failure| latex::paragraph(out, &format!("The derivation fails: {failure}.")))
        })?),
    })
}
