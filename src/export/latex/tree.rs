//! Derivation trees, with ebproof. One that is too wide or too tall for a page is cut into named parts.

use std::collections::VecDeque;
use std::io::{self, Write};

use super::exercise::line_to_fill;
use super::math::math;
use super::text::label;
use crate::present::exercise::Blank;
use crate::present::{Legend, Printer, Proof, RowId};

/// In characters. A part of this width needs little or no shrinking.
const WIDTH: usize = 115;
const JUDGEMENT_WIDTH: usize = 100;
const LEVELS: usize = 16;
const GAP: usize = 4;

/// A tree that shrinks if it would pass the margin.
pub fn fitted(name: &str, inferences: &str) -> String {
    format!("\\adjustbox{{max width=\\linewidth}}{{{name}\\begin{{prooftree}}\n{inferences}\\end{{prooftree}}}}")
}

pub fn trees(out: &mut dyn Write, proof: &Proof, blank: Option<Blank>) -> io::Result<()> {
    // The first pass settles what is named, so that a part has its name in every row.
    (0..proof.len()).for_each(|row| _ = proof.line(row, JUDGEMENT_WIDTH));
    let mut parts = Parts { proof, blank, is_cut: cuts(proof), waiting: VecDeque::new(), named: 0 };
    proof.forget_names();
    for root in proof.roots() {
        parts.waiting.push_back((root, String::new()));
        while let Some((row, name)) = parts.waiting.pop_front() {
            writeln!(out, "\\begin{{center}}\n{}\n\\end{{center}}", fitted(&name, &parts.inferences(row)))?;
        }
    }
    legend(out, proof.printer(), &proof.legend(usize::MAX))
}

/// What each name stands for, in full.
pub fn legend(out: &mut dyn Write, printer: Printer<'_>, legend: &Legend) -> io::Result<()> {
    if legend.entries.is_empty() {
        return Ok(());
    }
    writeln!(out, "\\begin{{flushleft}}where")?;
    for entry in &legend.entries {
        writeln!(out, "\\par\\hangindent=4em\\quad ${}$", math(&entry.whole(printer), true))?;
    }
    writeln!(out, "\\end{{flushleft}}")
}

/// Which rows start a part of their own. From the leaves down, the largest premise goes until the rest fit.
fn cuts(proof: &Proof) -> Vec<bool> {
    let (mut is_cut, mut sizes) = (vec![false; proof.len()], vec![(0, 0); proof.len()]);
    for row in (0..proof.len()).rev() {
        let mut premises: Vec<RowId> = proof.premises(row).collect();
        premises.sort_by_key(|premise| sizes[*premise].0);
        let mut width: usize = premises.iter().map(|premise| sizes[*premise].0 + GAP).sum();
        let mut levels = 0;
        for premise in premises.iter().copied().rev() {
            let (own_width, own_levels) = sizes[premise];
            is_cut[premise] =
                proof.rule(premise).is_some() && (width > WIDTH + GAP && premises.len() > 1 || own_levels >= LEVELS);
            if is_cut[premise] { width -= own_width } else { levels = levels.max(own_levels) }
        }
        sizes[row] = (
            width.saturating_sub(GAP).max(proof.line(row, JUDGEMENT_WIDTH).width() + proof.label(row).width()),
            levels + 1,
        );
    }
    is_cut
}

struct Parts<'a> {
    proof: &'a Proof,
    blank: Option<Blank>,
    is_cut: Vec<bool>,
    waiting: VecDeque<(RowId, String)>,
    named: usize,
}

impl Parts<'_> {
    fn inferences(&mut self, row: RowId) -> String {
        let proof = self.proof;
        let judgement = match self.blank {
            Some(Blank::Steps) if proof.depth(row) > 0 => {
                line_to_fill(if proof.rule(row).is_some() { "16em" } else { "8em" })
            }
            _ => math(&proof.line(row, JUDGEMENT_WIDTH), false),
        };
        if proof.rule(row).is_none() {
            return format!("  \\hypo{{{judgement}}}\n");
        }
        let above: Vec<String> = proof
            .premises(row)
            .map(|premise| if self.is_cut[premise] { self.refer(premise) } else { self.inferences(premise) })
            .collect();
        format!(
            "{}  \\infer{{{}}}[\\scriptsize {}]{{{judgement}}}\n",
            above.concat(),
            above.len(),
            if self.blank == Some(Blank::Rules) { line_to_fill("8em") } else { label(&proof.label(row)) }
        )
    }

    fn refer(&mut self, row: RowId) -> String {
        self.named += 1;
        let name = format!("\\mathcal{{D}}_{{{}}}", self.named);
        self.waiting.push_back((row, format!("${name} ={{}}$")));
        format!("  \\hypo{{{name}}}\n")
    }
}
