//! The big-step view, whose positions are those of a growing derivation and not of a run.

use super::state::Session;
use super::target::Target;
use crate::languages::Viewpoint;
use crate::present::{Growth, Judged};
use crate::tui::keys::Direction;

impl Session {
    pub fn is_growing(&self) -> bool {
        self.viewpoint == Viewpoint::BigStep
    }

    /// Goes to a position, or else to the last.
    pub(super) fn grow_to(&mut self, position: u64) {
        self.grown = self.growth.as_ref().map_or(position, |growth| position.min(growth.extent()));
    }

    /// Derives the goal, if that is still to do. That is left until after a frame, since it may take long.
    pub(super) fn derive(&mut self) {
        if let Some(view) = self.setup.goal_view().filter(|_| self.growth.is_none()) {
            self.growth = Some(Growth::new(&self.setup, Judged::new(&self.setup, view), self.charset));
            self.grow_to(self.grown);
        }
    }

    /// False if there is no such judgement.
    pub(super) fn scan_growth(&mut self, target: &Target, direction: Direction) -> bool {
        let Some(growth) = &self.growth else { return true };
        let is_met = |position: &u64| target.is_met_in_tree(&self.setup.program, growth, *position);
        let found = match direction {
            Direction::Forward => (self.grown + 1..=growth.extent()).find(is_met),
            Direction::Back => (0..self.grown).rfind(is_met),
        };
        found.inspect(|position| self.grown = *position).is_some()
    }
}
