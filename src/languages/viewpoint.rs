//! One way of watching a run.

use crate::rules::ViewKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Viewpoint {
    Sos,
    Machine,
    Compare,
}

impl Viewpoint {
    pub const ALL: [Viewpoint; 3] = [Viewpoint::Sos, Viewpoint::Machine, Viewpoint::Compare];

    pub fn name(self) -> &'static str {
        ["sos", "machine", "compare"][self as usize]
    }

    /// The views that it runs.
    pub fn kinds(self) -> &'static [ViewKind] {
        [&[ViewKind::Sos][..], &[ViewKind::Machine], &[ViewKind::Sos, ViewKind::Machine]][self as usize]
    }
}
