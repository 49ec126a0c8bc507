//! LaTeX for plain `pdflatex`: a whole document, or the part to paste. It defines no macros of its own.

mod exercise;
mod math;
mod text;
mod tree;

use std::io::{self, Write};

pub use exercise::sequence_with_blanks;
use math::math;
pub use tree::trees;

use crate::languages::Language;
use crate::present::lockstep::{Cell, Table};
use crate::present::sheet::{self, Printed};
use crate::present::{Chain, Link, Next, Printer, Scene, glossary, verdict};
use crate::rules::View;
use crate::source::visible;
use crate::syntax::print::Charset;
use crate::trace::{Halt, Lockstep};

/// A component of a configuration with more nodes than this has parts named.
const NODES: usize = 250;

const PACKAGES: &str = r"\usepackage[T1]{fontenc}
\usepackage{amsmath,amssymb,xcolor,adjustbox,ebproof}";

/// Writes `body` inside a document, or as a fragment after the packages that it needs.
pub fn document(
    out: &mut dyn Write,
    title: &str,
    is_fragment: bool,
    body: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if is_fragment {
        writeln!(out, "% This needs, in the preamble:\n% {}", PACKAGES.replace('\n', "\n% "))?;
        return body(out);
    }
    writeln!(out, "\\documentclass[a4paper]{{article}}\n{PACKAGES}")?;
    writeln!(
        out,
        "\\IfFileExists{{lmodern.sty}}{{\\usepackage{{lmodern}}}}{{}}\n\\usepackage[margin=2cm]{{geometry}}"
    )?;
    writeln!(out, "\\begin{{document}}\n\\section*{{\\raggedright {}}}", text::prose(title))?;
    body(out)?;
    writeln!(out, "\\end{{document}}")
}

/// Each configuration with its redex marked, and beside it the rules of the step that rewrites that redex.
pub fn trace<'a>(out: &mut dyn Write, view: &View, scenes: impl Iterator<Item = Scene<'a>>) -> io::Result<()> {
    writeln!(
        out,
        r"\begin{{list}}{{}}{{\setlength{{\leftmargin}}{{4em}}\setlength{{\labelwidth}}{{3.5em}}\setlength{{\itemsep}}{{0pt}}\raggedright}}"
    )?;
    let mut chain = Chain::new(Printer::new(view), NODES);
    for (index, scene) in scenes.enumerate() {
        let step = scene.derivation().map(AsRef::as_ref);
        let shown = math(&chain.line(Link { run: &scene.now, neighbour: None, step }), true);
        let arrow = if index == 0 { r"\phantom{\longrightarrow}" } else { r"{\longrightarrow}" };
        write!(out, "\\item[$\\text{{\\scriptsize {}}}\\ {arrow}$] ${shown}$", scene.now.steps)?;
        if let Some(step) = step {
            let names: Vec<String> =
                step.mark(view).rules.iter().map(|rule| text::rule_name(&view.rule(*rule).name)).collect();
            write!(out, "\n  \\hspace{{1em}}{{\\scriptsize next:~{}}}", names.join(",\n  "))?;
        }
        writeln!(out)?;
        if let Next::Halt(Halt::Ended(ending)) = &scene.next {
            let reason = verdict::reason(scene.program, scene.view(), ending).map(|reason| format!(": {reason}"));
            writeln!(
                out,
                "\\item[] {}{}.",
                verdict::headline(&scene.now, ending),
                text::prose(&reason.unwrap_or_default())
            )?;
        }
    }
    writeln!(out, r"\end{{list}}")?;
    tree::legend(out, Printer::new(view), &chain.legend(usize::MAX))
}

/// The two views side by side, a row for each position: each side's configuration, after the rule that led to it.
pub fn comparison(out: &mut dyn Write, start: &Lockstep, later: impl Iterator<Item = Lockstep>) -> io::Result<()> {
    let row = |out: &mut dyn Write, [left, right]: [String; 2], sign: &str| {
        let cell = |text: String| format!("\\parbox[t]{{.46\\linewidth}}{{\\raggedright\\small {text}\\strut}}");
        writeln!(out, "\\par\\noindent{}\\makebox[.07\\linewidth]{{{sign}}}%\n{}\\smallskip", cell(left), cell(right))
    };
    row(out, ["\\textbf{SOS}".to_owned(), "\\textbf{Machine}".to_owned()], "")?;
    let mut table = Table::new(start, Charset::Unicode);
    for lockstep in std::iter::once(start.clone()).chain(later) {
        let (cells, sign) = table.row(&lockstep);
        let cell = |cell: Option<Cell>| {
            let Some(Cell { step, rule, configuration }) = cell else { return String::new() };
            format!("{{\\scriptsize {step}~{}}}\\quad ${}$", text::rule_name(&rule), math(&configuration, true))
        };
        row(out, cells.map(cell), &sign.map(text::escape).unwrap_or_default())?;
    }
    table.legends().iter().try_for_each(|(printer, legend)| tree::legend(out, *printer, legend))
}

/// A sentence under a tree.
pub fn paragraph(out: &mut dyn Write, words: &str) -> io::Result<()> {
    writeln!(out, "\\begin{{flushleft}}{}\\end{{flushleft}}", text::prose(words))
}

pub fn rule_sheet(out: &mut dyn Write, language: &Language, views: &[&View]) -> io::Result<()> {
    for view in views {
        writeln!(
            out,
            "\\begin{{center}}\\textbf{{{}: {}}}\\end{{center}}\\nopagebreak",
            text::escape(&language.name),
            view.kind.title()
        )?;
        sheet::dropped(view).map_or(Ok(()), |dropped| paragraph(out, &dropped))?;
        let letters = glossary::letters(view)
            .into_iter()
            .map(|(letter, words)| format!("${}$:~{}.", math(&letter, false), text::prose(words)));
        let sentences: Vec<String> = letters.collect();
        writeln!(out, "\\begin{{flushleft}}\\small {}\\end{{flushleft}}", sentences.join("\\quad\n"))?;
        for equations in sheet::functions(Printer::new(view)) {
            let lines: Vec<String> = equations.iter().map(|equation| format!("${}$", math(equation, true))).collect();
            writeln!(out, "\\begin{{flushleft}}{}\\end{{flushleft}}", lines.join("\\par\n"))?;
        }
        writeln!(out, "\\begin{{center}}\\lineskip=1.4em")?;
        for (_, rule) in view.rules() {
            let Printed { premises, conclusion } = Printed::of(Printer::new(view), rule);
            let hypotheses: String =
                premises.iter().map(|premise| format!("  \\hypo{{{}}}\n", math(premise, false))).collect();
            let label = text::rule_name(&rule.name) + if rule.changed { " (changed)" } else { "" };
            let inference = format!(
                "{hypotheses}  \\infer{{{}}}[\\scriptsize {label}]{{{}}}\n",
                premises.len(),
                math(&conclusion, false)
            );
            writeln!(out, "% {}\n{}\\hspace{{2em}}", visible(&rule.sentence), tree::fitted("", &inference))?;
        }
        writeln!(out, "\\end{{center}}")?;
    }
    Ok(())
}
