//! The commands that take no program: `rules`, `samples` and `completions`.

use anyhow::{Result, bail, ensure};
use clap::CommandFactory;

use super::args::{self, Arguments, SheetFormat};
use super::destination::to_standard_output;
use super::load::language_named;
use super::status::{Status, say};
use crate::export::{latex, rule_source, text};
use crate::languages::samples::{self, Sample};
use crate::rules::View;
use crate::source::closest;
use crate::syntax::print::Charset;

pub fn rules(arguments: &args::Rules, charset: Charset) -> Result<Status> {
    arguments.typesetting.check(arguments.format == SheetFormat::Latex)?;
    let language = &language_named(arguments.language.as_deref(), &arguments.changes.list())?;
    let (rules, doubts) = language.rules()?;
    doubts.iter().for_each(say);
    let views: Vec<&View> =
        rules.views().map(|view| &***view).filter(|view| arguments.view.is_none_or(|kind| kind == view.kind)).collect();
    ensure!(!views.is_empty(), "{} has no {} rules", language.name, arguments.view.map_or("", |kind| kind.name()));
    let sources: Vec<_> = language.paths.iter().map(AsRef::as_ref).collect();
    arguments.typesetting.destination.write(&sources, |out| {
        let title = format!("The rules of {}", language.name);
        match arguments.format {
            SheetFormat::Text => text::rule_sheet(out, language, &views, charset)?,
            SheetFormat::Source => rule_source::write(out, language, &rules, &views)?,
            SheetFormat::Latex => latex::document(out, &title, arguments.typesetting.fragment, |out| {
                latex::rule_sheet(out, language, &views)
            })?,
        }
        Ok(Status::Success)
    })
}

pub fn samples(name: Option<&str>) -> Result<Status> {
    let all = samples::all();
    let text = match name.map(|name| (name, samples::matching(name))) {
        None => all.iter().map(|sample| format!("{:<26}{}\n", sample.name, sample.lesson())).collect(),
        Some((_, meant)) if meant.len() == 1 => meant[0].text.to_owned(),
        Some((name, meant)) if meant.is_empty() => {
            let advice =
                closest(name, all.iter().map(|sample| sample.name)).map(|meant| format!("did you mean `{meant}`?"));
            bail!("there is no sample `{name}`; {}", advice.unwrap_or("`opsem samples` lists them".to_owned()))
        }
        Some((name, meant)) => bail!(
            "`{name}` could be {}",
            meant.iter().map(|sample: &Sample| sample.name).collect::<Vec<_>>().join(" or ")
        ),
    };
    to_standard_output(|out| Ok(out.write_all(text.as_bytes())?))?;
    Ok(Status::Success)
}

pub fn completions(shell: clap_complete::Shell) -> Result<Status> {
    // The generator panics if a write fails, as one to a closed pipe does.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "opsem", &mut script);
    to_standard_output(|out| Ok(out.write_all(&script)?))?;
    Ok(Status::Success)
}
