//! What a view records: one run, or two in lockstep.

use crate::trace::{Beat, Halt, Lockstep, Process, Run};

#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "a single run is the usual case, and is copied at every step")]
pub enum Watched {
    One(Run),
    Both(Box<Lockstep>),
}

impl Watched {
    /// The runs that took the step to here.
    pub fn movers(&self) -> impl Iterator<Item = &Run> {
        let waiting = match self {
            Watched::Both(lockstep) if lockstep.last == Some(Beat::Sos) => Some(1),
            Watched::Both(lockstep) if lockstep.last == Some(Beat::Machine) => Some(0),
            _ => None,
        };
        self.runs().enumerate().filter(move |(index, _)| Some(*index) != waiting).map(|(_, run)| run)
    }
}

impl Process for Watched {
    #[inline]
    fn position(&self) -> u64 {
        match self {
            Watched::One(run) => run.position(),
            Watched::Both(lockstep) => lockstep.position(),
        }
    }

    #[inline]
    fn advance(&mut self) -> Result<(), Halt> {
        match self {
            Watched::One(run) => run.advance(),
            Watched::Both(lockstep) => lockstep.advance(),
        }
    }

    #[inline]
    fn runs(&self) -> impl Iterator<Item = &Run> {
        let sos = if let Watched::Both(lockstep) = self { Some(&lockstep.sos) } else { None };
        sos.into_iter().chain([self.leader()])
    }

    fn leader(&self) -> &Run {
        match self {
            Watched::One(run) => run,
            Watched::Both(lockstep) => lockstep.leader(),
        }
    }

    fn leader_mut(&mut self) -> &mut Run {
        match self {
            Watched::One(run) => run,
            Watched::Both(lockstep) => lockstep.leader_mut(),
        }
    }
}
