//! What `opsem test` prints.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::args;
use super::shell::{CommandLine, unix_word};
use crate::engine::{self, Rules};
use crate::languages::Language;
use crate::present::lockstep::Parting;
use crate::present::{Printer, counted};
use crate::rules::ViewKind;
use crate::syntax::print::Charset;
use crate::trace::{Chooser, Halt, Lockstep, Process, Run, Tape, Watch};
use crate::trial::{Breach, Case, Harvest, INPUT, Property};

/// No way to pipe a text suits both cmd and PowerShell, so on Windows the user saves the program under this name.
const SAVED_AS: Option<&str> = if cfg!(windows) { Some("found.txt") } else { None };

/// A program that was found, as it is reported.
pub struct Exhibit {
    property: Property,
    text: String,
    settings: Vec<(String, String)>,
    words: Vec<String>,
    command: String,
}

impl Exhibit {
    pub fn of(arguments: &args::Test, language: &Language, rules: &Rules, case: &Case, breach: &Breach) -> Exhibit {
        let text = case.program.as_ref().map(|program| program.source.text().to_owned()).unwrap_or_default();
        let settings: Vec<_> = case
            .settings
            .iter()
            .map(|(name, value)| (name.to_string(), Printer::new(&rules.syntax).text(value)))
            .collect();
        let (mut words, mut view, mut step) = (breach.words.clone(), breach.moment.0.name(), breach.moment.1);
        if let Some((parting, beat)) = breach.is_in_lockstep.then(|| parting(rules, case)).flatten() {
            words.push(format!("They part {parting}."));
            (view, step) = ("compare", beat);
        }
        let own_file = arguments.language.iter().map(PathBuf::from).filter(|file| language.paths.contains(file));
        let named: Vec<PathBuf> = own_file.chain(arguments.changes.rules.clone()).collect();
        let found_beside = language.paths.get(..1).filter(|_| named.is_empty());
        let takes_steps = breach.moment.0 != ViewKind::BigStep;
        let opening = CommandLine::visualiser(Path::new(SAVED_AS.unwrap_or("-")))
            .rules(found_beside.unwrap_or(&named))
            .option("--lang", &language.name)
            .options("--set", settings.iter().map(|(name, value)| format!("{name}={value}")))
            .options("--input", case.reads.then(|| INPUT.map(|number| number.to_string()).join(" ")))
            .options("--view", takes_steps.then_some(view))
            .options("--step", takes_steps.then_some(step));
        let command = match SAVED_AS {
            Some(_) => opening.to_string(),
            None => format!("printf %s {} | {opening}", unix_word(text.as_ref())),
        };
        Exhibit { property: breach.property, command, text, settings, words }
    }

    fn lines(&self, charset: Charset) -> Vec<String> {
        let settings: Vec<String> = self.settings.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        let from = if settings.is_empty() { String::new() } else { format!("    from {}", settings.join(", ")) };
        let words = self.words.iter().map(|sentence| charset.spell(sentence));
        let first = SAVED_AS.map(|name| format!(", save it as {name} and run")).unwrap_or_default();
        [String::new(), format!("  {}{from}", self.text), String::new()]
            .into_iter()
            .chain(words)
            .chain([format!("To watch it{first}: {}", self.command)])
            .collect()
    }
}

/// Where Compare stops on a program, and at which of its steps.
fn parting(rules: &Rules, case: &Case) -> Option<(Parting, u64)> {
    let start = |kind| {
        let view = rules.view(kind)?;
        Some(Run::new(view, engine::start(view, &case.given(&case.term)).ok()?, Chooser::default(), &Tape::default()))
    };
    let mut lockstep = Lockstep::new(start(ViewKind::Sos)?, start(ViewKind::Machine)?);
    let Halt::Differs(difference) = Watch::new(&lockstep, 10_000).finish(&mut lockstep) else { return None };
    Some((Parting::of(case.program.as_ref()?, &lockstep, &difference), lockstep.position()))
}

pub fn in_words(
    harvest: &Harvest,
    failure: Option<&Exhibit>,
    choice: Option<&Exhibit>,
    charset: Charset,
) -> Vec<String> {
    let tried = counted(harvest.tried, "program");
    if let Some(failure) = failure {
        return [
            vec![format!("This program breaks `{}`. It was found after {tried}.", failure.property.name())],
            failure.lines(charset),
        ]
        .concat();
    }
    let checked: Vec<&str> = harvest.checked.iter().map(|property| property.name()).collect();
    let mut lines = vec![
        format!(
            "No counterexample was found in {tried}, which include all of up to {}.",
            counted(harvest.covered as u64, "node")
        ),
        format!("Checked: {}.", if checked.is_empty() { "nothing".to_owned() } else { checked.join(", ") }),
    ];
    lines.extend(
        harvest
            .left_out
            .map(|kind| format!("View {} is left out, since the others are changed and it is not.", kind.name())),
    );
    lines.extend(
        harvest
            .unfired
            .iter()
            .map(|(kind, names)| format!("Never fired in view {}: {}.", kind.name(), names.join(", "))),
    );
    lines.extend(harvest.unfired.is_empty().then(|| "Every rule fired.".to_owned()));
    lines.extend(choice.into_iter().flat_map(|choice| {
        [vec!["The rules are not deterministic, as this program shows.".to_owned()], choice.lines(charset)].concat()
    }));
    lines
}

pub fn as_json(harvest: &Harvest, failure: Option<&Exhibit>, choice: Option<&Exhibit>) -> serde_json::Value {
    let settings = |failure: &Exhibit| {
        failure
            .settings
            .iter()
            .map(|(name, value)| (name.clone(), value.as_str().into()))
            .collect::<serde_json::Map<_, _>>()
    };
    json!({
        "ok": failure.is_none(),
        "tried": harvest.tried,
        "property": failure.map(|failure| failure.property.name()),
        "program": failure.map(|failure| &failure.text),
        "set": failure.map(settings),
        "reason": failure.map(|failure| failure.words.join(" ")),
        "command": failure.map(|failure| &failure.command),
        "size": harvest.covered,
        "checked": harvest.checked.iter().map(|property| property.name()).collect::<Vec<_>>(),
        "left_out": harvest.left_out.map(ViewKind::name),
        "choice": choice.map(|choice| &choice.text),
        "unfired": harvest.unfired.iter().map(|(kind, names)| (kind.name().to_owned(), json!(names))).collect::<serde_json::Map<_, _>>(),
    })
}
