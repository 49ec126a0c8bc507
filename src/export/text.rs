//! Plain text, for a terminal or a file.

use std::io::{self, Write};

use crate::languages::{Language, Program};
use crate::present::lockstep::sign;
use crate::present::{
    Detail, Judged, Outline, Printer, Proof, Room, configuration, counted, glossary, rule_names, sheet, store, verdict,
};
use crate::rules::{Role, View};
use crate::source::visible;
use crate::syntax::print::{Charset, Ink, Line};
use crate::term::Term;
use crate::trace::{Ending, Lockstep, Outcome, Run};

/// The width that trees and rule sheets keep within.
const WIDTH: usize = 110;
/// The width of one side of a comparison.
const COLUMN: usize = 38;

fn write_lines(out: &mut dyn Write, lines: &[Line]) -> io::Result<()> {
    lines.iter().try_for_each(|line| writeln!(out, "{}", line.text().trim_end()))
}

/// A program's output, with any control character but a line end or a tab escaped.
pub fn output(out: &mut dyn Write, text: &str) -> io::Result<()> {
    text.split_inclusive(['\n', '\t']).try_for_each(|piece| {
        let (words, end) = piece.split_at(piece.trim_end_matches(['\n', '\t']).len());
        write!(out, "{}{end}", visible(words))
    })
}

/// What a run ended with, but for its output.
pub fn summary(out: &mut dyn Write, run: &Run, ending: &Ending, charset: Charset) -> io::Result<()> {
    let (printer, store) = (Printer { view: &run.view, charset }, store(run));
    if !run.memories().is_empty() {
        writeln!(out, "Store:{}", if store.is_empty() { " empty" } else { "" })?;
    }
    store.iter().try_for_each(|(name, value)| writeln!(out, "  {name} = {value}"))?;
    for (label, value) in [("Result", ending.result()), ("Counter", run.component(Role::Counter))] {
        value.map_or(Ok(()), |value| writeln!(out, "{label}: {}", printer.text(value)))?;
    }
    writeln!(out, "{}.", verdict::headline(run, ending))
}

/// What a big-step derivation gives, as a run would have printed it.
pub fn evaluation(out: &mut dyn Write, judged: &Judged, charset: Charset) -> io::Result<()> {
    let printer = Printer { view: &judged.view, charset };
    let written = judged.gives(Some(Role::Output)).map(|(log, _)| printer.output(log, usize::MAX)).unwrap_or_default();
    output(out, &written)?;
    write!(out, "{}", if written.is_empty() || written.ends_with('\n') { "" } else { "\n" })?;
    if let Some(store) = judged.gives(Some(Role::Store)).and_then(|(store, _)| store.as_map()) {
        writeln!(out, "Store:{}", if store.is_empty() { " empty" } else { "" })?;
        store.iter().try_for_each(|(name, value)| writeln!(out, "  {name} = {}", printer.text(value)))?;
    }
    judged.gives(None).map_or(Ok(()), |(result, sort)| writeln!(out, "Result: {}", printer.sorted(result, sort)))?;
    match judged.is_derived() {
        true => writeln!(out, "Done, by a derivation of {}.", counted(judged.size(), "node")),
        false => writeln!(out, "There is no derivation."),
    }
}

/// One configuration of a trace, after the rules that led to it.
pub fn step(out: &mut dyn Write, run: &Run, charset: Charset) -> io::Result<()> {
    if let Some(mark) = &run.last {
        let thread = mark.thread.map(|thread| format!(" (thread {thread})")).unwrap_or_default();
        writeln!(out, "{:>7} {}{thread}", charset.spell("→"), visible(&rule_names(run).join(", ")))?;
    }
    writeln!(out, "{:>4}  {}", run.steps, configuration(run, Detail::new(crate::limits::TRACED_NODES), charset))
}

/// Each tree as a figure if it fits, and otherwise as an outline.
pub fn trees(out: &mut dyn Write, proof: Proof) -> io::Result<()> {
    let outline = Outline::new(proof);
    let proof = &outline.proof;
    for root in proof.roots() {
        if root > 0 {
            writeln!(out)?;
        }
        let width = if proof.axiom().is_some() { 2 * WIDTH } else { WIDTH };
        if let Some(figure) = proof.figure(root, Room { width, may_break: false }, WIDTH / 2) {
            write_lines(out, &figure)?;
        } else {
            let listed = || (root..proof.end(root)).map(|row| outline.line(row, 0, 2 * WIDTH));
            // The first pass settles what is named, so that a part has its name in every row.
            proof.forget_choices();
            listed().for_each(drop);
            proof.forget_names();
            listed().try_for_each(|line| writeln!(out, "{line}"))?;
        }
        for (index, entry) in proof.legend(usize::MAX).entries.iter().enumerate() {
            writeln!(out, "{} {}", if index == 0 { "\nwhere" } else { "     " }, entry.whole(proof.printer()))?;
        }
    }
    Ok(())
}

pub fn rule_sheet(out: &mut dyn Write, language: &Language, views: &[&View], charset: Charset) -> io::Result<()> {
    for view in views {
        let title = format!("{}: {}", visible(&language.name), view.kind.title());
        writeln!(out, "{title}\n{}\n", "=".repeat(title.chars().count()))?;
        sheet::dropped(view).map_or(Ok(()), |dropped| writeln!(out, "{}\n", visible(&dropped)))?;
        write_lines(out, &glossary::lines(view, WIDTH, charset))?;
        writeln!(out)?;
        for equations in sheet::functions(Printer { view, charset }) {
            write_lines(
                out,
                &equations.iter().flat_map(|line| Line::spaces(4).then(line).wrapped(WIDTH, 8)).collect::<Vec<_>>(),
            )?;
            writeln!(out)?;
        }
        for (_, rule) in view.rules() {
            write_lines(out, &sheet::entry(Printer { view, charset }, rule, WIDTH))?;
            writeln!(out)?;
        }
    }
    let variants = language.variants();
    if !variants.is_empty() {
        writeln!(out, "Variants, for `--rules NAME`:")?;
    }
    variants.iter().try_for_each(|variant| writeln!(out, "  {:<18}{}", variant.name, variant.summary()))
}

pub fn comparison_heading(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{:<COLUMN$}    step  Machine", "step  SOS")
}

/// The step that each side took, if it did, and a sign between them for a pair.
pub fn beat(out: &mut dyn Write, before: &Lockstep, after: &Lockstep, charset: Charset) -> io::Result<()> {
    let side = |before: &Run, after: &Run| {
        let Some(derivation) = before.derivation_to(after).filter(|_| after.steps > before.steps) else {
            return Line::default();
        };
        let axiom = derivation.axiom();
        let lead = Line::of(format!("{:>4}  {}  ", after.steps, after.view.rule(axiom.rule).name), Ink::Rule);
        let room = COLUMN.saturating_sub(lead.width()).max(8);
        lead.then(&Printer { view: &after.view, charset }.fitted(axiom.redex(), None, room))
    };
    let sign = sign(after).unwrap_or(" ");
    let row = side(&before.sos, &after.sos).padded(COLUMN).and(format!(" {:<2} ", charset.spell(sign)), Ink::Prose);
    write_lines(out, &[row.then(&side(&before.machine, &after.machine))])
}

/// An outcome's store and output, a line each.
pub fn observed(run: &Run) -> Vec<String> {
    let store: Vec<String> = store(run).iter().map(|(name, value)| format!("{name} = {value}")).collect();
    let printer = Printer::new(&run.view);
    let output =
        run.component(Role::Output).map(|log| printer.output(log, usize::MAX)).filter(|output| !output.is_empty());
    let output = output.map(|output| format!("output {}", printer.text(&Term::text(output))));
    (!store.is_empty()).then(|| store.join(", ")).into_iter().chain(output).collect()
}

/// `command` opens the outcome in the visualiser.
pub fn outcome(
    out: &mut dyn Write,
    number: usize,
    outcome: &Outcome,
    program: &Program,
    command: &str,
    charset: Charset,
) -> io::Result<()> {
    let Outcome { run, ending, .. } = outcome;
    let mut lines = observed(run);
    lines.extend(ending.result().map(|result| format!("result {}", Printer::new(&run.view).text(result))));
    lines.extend(verdict::reason(program, &run.view, ending).map(|reason| charset.spell(&reason)));
    write!(out, "{number:>3}. {:<6}", ending.status())?;
    let indent = " ".repeat(11);
    writeln!(out, "{}\n{indent}{}", lines.join(&format!("\n{indent}")), visible(command))
}
