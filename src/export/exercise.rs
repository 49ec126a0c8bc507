//! Sequences and trees in the form that `opsem mark` reads: whole, or with blanks for a student to fill in.

use std::io::{self, Write};
use std::path::Path;
use std::rc::Rc;

use crate::engine::Derivation;
use crate::languages::{Program, Setup};
use crate::present::exercise::{Blank, definitions, nodes};
use crate::present::{Printer, rule_names};
use crate::rules::View;
use crate::source::visible;
use crate::trace::Run;

/// The lines that say which rules an answer is marked by, and what to do.
pub fn heading(out: &mut dyn Write, setup: &Setup, view: &View, blank: Blank, is_tree: bool) -> io::Result<()> {
    let language = &setup.program.language;
    let named = setup.changes.iter().map(|change| &change.0);
    let found = language.paths.iter().filter(|path| !named.clone().any(|own| own == *path));
    let files = found.chain(named.clone()).filter_map(|path| Path::new(path.file_name()?).to_str());
    let options = ["--lang", &language.name, "--view", view.kind.name()]
        .into_iter()
        .chain(files.flat_map(|file| ["--rules", file]));
    writeln!(out, "// opsem: {}", visible(&shlex::try_join(options).unwrap_or_default()))?;
    let wanted = match (blank, is_tree) {
        (Blank::Rules, true) => "the name of the rule that concludes the judgement",
        (Blank::Rules, false) => "the axiom of the step, or all its rules in order",
        (Blank::Steps, true) => "the judgement that the rule concludes",
        (Blank::Steps, false) => "the configuration that the step leads to",
    };
    writeln!(out, "// Replace each ? with {wanted}.")
}

/// The program's abbreviations, which a trace shows by name.
pub fn abbreviations(out: &mut dyn Write, program: &Program) -> io::Result<()> {
    let all = definitions(program);
    all.iter()
        .flat_map(|(_, text)| text.lines())
        .try_for_each(|line| writeln!(out, "{}", visible(&line.replace('\t', "    "))))
}

pub fn sequence(
    out: &mut dyn Write,
    printer: Printer<'_>,
    runs: impl Iterator<Item = Run>,
    blank: Blank,
) -> io::Result<()> {
    let arrow = printer.charset.spell("→");
    for (index, run) in runs.enumerate() {
        let config = printer.whole_configuration(&run.config);
        match blank {
            _ if index == 0 => {
                printer.definition_of_letter(&run.config).map_or(Ok(()), |line| writeln!(out, "{line}"))?;
                writeln!(out, "{config}")?
            }
            Blank::Rules => writeln!(out, "{arrow} {config}  by ?")?,
            Blank::Steps => writeln!(out, "{arrow} ?  by {}", visible(&rule_names(&run).join(", ")))?,
        }
    }
    Ok(())
}

/// Each judgement with its rule, and its premises indented under it.
pub fn outline(
    out: &mut dyn Write,
    printer: Printer<'_>,
    roots: &[Rc<Derivation>],
    blank: Option<Blank>,
) -> io::Result<()> {
    let view = printer.view;
    let step = roots.first().filter(|root| root.inputs.len() == view.components.len());
    step.and_then(|step| printer.definition_of_letter(&step.inputs)).map_or(Ok(()), |line| writeln!(out, "{line}"))?;
    for (depth, node) in roots.iter().flat_map(|root| nodes(view, root)) {
        let rule = view.rule(node.rule);
        let judgement = match blank {
            Some(Blank::Steps) if depth > 0 => "?".to_owned(),
            _ => printer
                .whole_judgement(rule.conclusion.judgement, &[&node.inputs[..], &node.outputs].concat())
                .to_string(),
        };
        let name = if blank == Some(Blank::Rules) { "?" } else { &rule.name };
        writeln!(out, "{}{judgement}  by {}", "  ".repeat(depth), visible(name))?;
    }
    Ok(())
}
