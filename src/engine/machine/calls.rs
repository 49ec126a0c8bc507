//! What the calls of functions in one question have in common.

use rustc_hash::FxHashMap;

use crate::rules::JudgementId;
use crate::term::Term;

#[derive(Default)]
pub struct Calls {
    /// By fingerprint, the inputs and the value.
    pub known: FxHashMap<u64, (JudgementId, Vec<Term>, Option<Term>)>,
    /// The size of the largest arguments that an outermost call has had.
    pub allowed: u64,
    /// Whether one is in progress.
    pub is_open: bool,
}
