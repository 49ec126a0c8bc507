//! A configuration, and a step from one to the next.

use smallvec::SmallVec;

use crate::rules::RuleId;
use crate::term::{Place, Symbol, Term, mix};

/// The components of a configuration, in the order of its declaration.
pub type Config = SmallVec<[Term; 5]>;

/// A thread's number. The lower, the older.
pub type Thread = i64;

/// What a step did, short of its derivation.
#[derive(Clone, Debug, Default)]
pub struct Mark {
    /// The rules of its derivation, root first, without the quiet ones. There is at least one.
    pub rules: SmallVec<[RuleId; 12]>,
    /// The rule that does the work.
    pub axiom: RuleId,
    /// Where the redex is in the source.
    pub place: Place,
    pub thread: Option<Thread>,
    /// The name through which other threads can observe it.
    pub shared_name: Option<Symbol>,
}

#[derive(Clone, Debug)]
pub struct Step {
    /// Empty if the step waits for input.
    pub next: Config,
    pub mark: Mark,
}

impl Step {
    pub fn awaits_input(&self) -> bool {
        self.next.is_empty()
    }
}

/// Equal for equal lists of terms, and almost surely different for others.
#[inline]
pub fn fingerprint(terms: &[Term]) -> u64 {
    terms.iter().fold(0, |key, term| mix(key, term.fingerprint()))
}
