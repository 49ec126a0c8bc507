//! A tree too large to draw, as an indented list that folds: each conclusion, and then its premises.

use std::collections::BTreeSet;

use super::proof::{Proof, RowId};
use crate::syntax::print::{Ink, Line};

pub struct Outline {
    pub proof: Proof,
    folded: BTreeSet<RowId>,
}

impl Outline {
    pub fn new(proof: Proof) -> Outline {
        Outline { proof, folded: BTreeSet::new() }
    }

    pub fn is_folded(&self, row: RowId) -> bool {
        self.folded.contains(&row)
    }

    /// False if that changes nothing.
    pub fn set_folded(&mut self, row: RowId, fold: bool) -> bool {
        if fold { self.proof.end(row) > row + 1 && self.folded.insert(row) } else { self.folded.remove(&row) }
    }

    pub fn after(&self, row: RowId) -> Option<RowId> {
        Some(if self.is_folded(row) { self.proof.end(row) } else { row + 1 }).filter(|next| *next < self.proof.len())
    }

    /// The row in sight before `row`, which may be one past the last.
    pub fn before(&self, row: RowId) -> Option<RowId> {
        let previous = row.checked_sub(1)?;
        Some(self.folded.range(..row).copied().find(|folded| self.proof.end(*folded) > previous).unwrap_or(previous))
    }

    pub fn parent(&self, row: RowId) -> Option<RowId> {
        (0..row).rfind(|earlier| self.proof.depth(*earlier) < self.proof.depth(row))
    }

    /// A row, indented for the levels that it is beyond `base`. The indentation starts again before
    /// it takes a third of the width, and then the level is given as a number.
    pub fn line(&self, row: RowId, base: usize, width: usize) -> Line {
        let (depth, most) = (self.proof.depth(row), (width / 6).max(1));
        let level = if depth >= most { format!("[{depth}] ") } else { String::new() };
        let mark = match self.proof.rule(row) {
            _ if self.is_folded(row) => "▸ ",
            Some(_) if self.proof.end(row) > row + 1 => "▾ ",
            _ => "  ",
        };
        let lead = Line::spaces((depth - base) % most * 2)
            .and(level, Ink::Faint)
            .and(mark, Ink::Faint)
            .then(&self.proof.label(row));
        let lead =
            self.proof.charset.apply(if self.proof.rule(row).is_some() { lead.and("  ", Ink::Prose) } else { lead });
        let room = width.saturating_sub(lead.width()).max(1);
        lead.then(&self.proof.line(row, room))
    }
}
