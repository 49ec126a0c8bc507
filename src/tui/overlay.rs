//! What can lie over the panes, and the keys that each takes for itself.

use std::rc::Rc;

use super::keys::{Action, Direction};
use crate::engine::Derivation;
use crate::present::{Outline, RowId};

pub enum Overlay {
    Help,
    Sheet,
    Choices(Choices),
    Tree(Box<Tree>),
}

pub struct Choices {
    pub derivations: Vec<Rc<Derivation>>,
    pub selected: usize,
}

/// A typing or big-step derivation.
pub struct Tree {
    pub outline: Outline,
    pub cursor: RowId,
    /// The first row in sight.
    pub top: RowId,
    /// Why it stops short, or why it may mislead.
    pub remarks: Vec<String>,
}

/// The index after an action that moves through a list of `count`.
pub fn moved(index: usize, count: usize, action: Action) -> Option<usize> {
    let wanted = match action {
        Action::Change(Direction::Forward) => index + 1,
        Action::Change(Direction::Back) => index.saturating_sub(1),
        Action::First => 0,
        Action::Last => usize::MAX,
        _ => return None,
    };
    Some(wanted.min(count.saturating_sub(1)))
}

impl Tree {
    /// It opens at the failure, if there is one.
    pub fn new(outline: Outline, remarks: Vec<String>) -> Tree {
        let proof = &outline.proof;
        let cursor = (0..proof.len()).find(|row| proof.rule(*row).is_some() && proof.is_failure(*row)).unwrap_or(0);
        Tree { outline, cursor, top: 0, remarks }
    }

    /// Moves the cursor by a number of the rows that are in sight.
    pub fn travel(&mut self, rows: isize) {
        let next = |row: &RowId| if rows < 0 { self.outline.before(*row) } else { self.outline.after(*row) };
        self.cursor = std::iter::successors(Some(self.cursor), next).take(rows.unsigned_abs() + 1).last().unwrap_or(0);
    }

    /// False if the action is not for a tree.
    pub fn act(&mut self, action: Action) -> bool {
        let (outline, cursor) = (&mut self.outline, self.cursor);
        match action {
            Action::Change(direction) => self.travel(if direction == Direction::Forward { 1 } else { -1 }),
            Action::First => self.cursor = 0,
            Action::Last => self.cursor = outline.before(outline.proof.len()).unwrap_or(0),
            Action::Confirm => _ = outline.set_folded(cursor, !outline.is_folded(cursor)),
            Action::Step(Direction::Forward) if outline.set_folded(cursor, false) => {}
            Action::Step(Direction::Forward) => self.travel(1),
            Action::Step(Direction::Back) if outline.set_folded(cursor, true) => {}
            Action::Step(Direction::Back) => self.cursor = outline.parent(cursor).unwrap_or(cursor),
            _ => return false,
        }
        true
    }

    /// The rows in sight, scrolled no further than it takes to have the cursor among them.
    pub fn rows(&mut self, height: usize) -> Vec<RowId> {
        let above = std::iter::successors(Some(self.cursor), |row| self.outline.before(*row)).take(height);
        self.top = above.take_while(|row| *row >= self.top).last().unwrap_or(self.cursor);
        std::iter::successors(Some(self.top), |row| self.outline.after(*row)).take(height).collect()
    }
}
