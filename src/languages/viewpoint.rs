//! One way of watching a run.

use crate::rules::ViewKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Viewpoint {
    Sos,
    Machine,
    Compare,
    BigStep,
}

impl Viewpoint {
    pub const ALL: [Viewpoint; 4] = [Viewpoint::Sos, Viewpoint::Machine, Viewpoint::Compare, Viewpoint::BigStep];

    pub fn name(self) -> &'static str {
        ["sos", "machine", "compare", "big-step"][self as usize]
    }

    /// The views that it runs.
    pub fn kinds(self) -> &'static [ViewKind] {
        [&[ViewKind::Sos][..], &[ViewKind::Machine], &[ViewKind::Sos, ViewKind::Machine], &[ViewKind::BigStep]]
            [self as usize]
    }
}
