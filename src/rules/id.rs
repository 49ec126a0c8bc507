//! The numbers by which a view knows its rules and its judgements.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClauseKind {
    Start,
    Final,
    Observe,
    Goal,
}

impl ClauseKind {
    pub fn name(self) -> &'static str {
        ["start", "final", "observe", "goal"][self as usize]
    }
}

/// A rule's index in its view.
pub type RuleId = u16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct JudgementId(pub usize);

impl JudgementId {
    /// Each kind of clause is a judgement too, and these come first in every view.
    pub const CLAUSES: [ClauseKind; 4] = [ClauseKind::Start, ClauseKind::Final, ClauseKind::Observe, ClauseKind::Goal];
    pub const START: JudgementId = JudgementId::of(ClauseKind::Start);
    pub const FINAL: JudgementId = JudgementId::of(ClauseKind::Final);
    pub const OBSERVE: JudgementId = JudgementId::of(ClauseKind::Observe);
    pub const GOAL: JudgementId = JudgementId::of(ClauseKind::Goal);
    /// The step from one configuration to the next.
    pub const STEP: JudgementId = JudgementId(4);

    pub(super) const fn of(kind: ClauseKind) -> JudgementId {
        JudgementId(kind as usize)
    }
}
