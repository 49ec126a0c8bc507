//! What can be advanced, watched and recorded.

use super::halt::Halt;
use super::run::Run;

/// One run, or two in lockstep. It is cheap to copy, and a copy takes the same steps.
pub trait Process: Clone {
    /// How many times it has advanced.
    fn position(&self) -> u64;

    /// Leaves it as it was if it halts.
    fn advance(&mut self) -> Result<(), Halt>;

    fn runs(&self) -> impl Iterator<Item = &Run>;

    /// The run that makes the choices.
    fn leader(&self) -> &Run;

    fn leader_mut(&mut self) -> &mut Run;
}

impl Process for Run {
    #[inline]
    fn position(&self) -> u64 {
        self.steps
    }

    fn advance(&mut self) -> Result<(), Halt> {
        Run::advance(self)
    }

    fn runs(&self) -> impl Iterator<Item = &Run> {
        std::iter::once(self)
    }

    fn leader(&self) -> &Run {
        self
    }

    fn leader_mut(&mut self) -> &mut Run {
        self
    }
}
