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
use crate::present::sheet::{self, Printed};
use crate::present::{Detail, Next, Printer, Scene, configuration, rule_names, verdict};
use crate::rules::View;
use crate::source::visible;
use crate::syntax::print::Charset;
use crate::trace::Halt;

/// A component of a configuration with more nodes than this is folded.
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

/// Each configuration with its redex marked, and between two the rules of the step.
pub fn trace<'a>(out: &mut dyn Write, scenes: impl Iterator<Item = Scene<'a>>) -> io::Result<()> {
    writeln!(
        out,
        r"\begin{{list}}{{}}{{\setlength{{\leftmargin}}{{4em}}\setlength{{\labelwidth}}{{3.5em}}\setlength{{\itemsep}}{{0pt}}\raggedright}}"
    )?;
    for (index, scene) in scenes.enumerate() {
        let derivation = scene.derivation().map(AsRef::as_ref);
        let shown = math(&configuration(&scene.now, derivation, Detail::new(NODES), Charset::Unicode), true);
        let arrow = if index == 0 { r"\phantom{\longrightarrow}" } else { r"{\longrightarrow}" };
        write!(out, "\\item[$\\text{{\\scriptsize {}}}\\ {arrow}$] ${shown}$", scene.now.steps)?;
        if index > 0 {
            let names: Vec<String> = rule_names(&scene.now).into_iter().map(text::rule_name).collect();
            write!(out, "\n  \\hspace{{1em}}{{\\scriptsize by~{}}}", names.join(",\n  "))?;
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
    writeln!(out, r"\end{{list}}")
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
