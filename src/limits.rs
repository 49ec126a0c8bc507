//! The sizes past which opsem stops with a message, and the guard that keeps recursion off the
//! end of the stack below them.

use std::cell::Cell;

/// The largest program, rule file or input, in bytes.
pub const FILE_BYTES: usize = 4 << 20;
/// How deeply brackets, blocks or one chain of operators may nest.
pub const NESTING: u32 = 2_000;
/// The largest integer, in bits.
pub const INTEGER_BITS: usize = 1_000_000;
/// The default of `--max-steps`.
pub const STEPS: u64 = 10_000_000;
/// The default of `--max-states`.
pub const STATES: usize = 1_000_000;
/// The judgements that a run or a search may try in all. It grows with the limit on steps or on states. An ordinary
/// run meets the limit on steps first, so this stops one whose steps are costly.
pub const WORK: u64 = 80_000_000;
/// The work of an ordinary step. A run on its own may do this much for each step besides.
pub const STEP_WORK: u64 = 8;
/// The threads of a run at one time. It grows with the limit on steps.
pub const THREADS: u64 = 50_000;
/// The output of a run, in MiB. It grows with the limit on steps.
pub const OUTPUT: u64 = 64;
/// The default of `--max-rows`.
pub const ROWS: u64 = 100_000;
/// The default of `--max-stack`, in MiB.
pub const STACK: u64 = 768;
/// The height of one derivation.
pub const DERIVATION_DEPTH: u32 = 20_000;
/// The judgements tried in search of one step, or of one tree.
pub const DERIVATION_SIZE: u64 = 2_000_000;
/// A term with more nodes than this is folded even where it would be printed in full.
pub const PRINTED_NODES: usize = 5_000_000;
/// A trace folds a component of a configuration that has more nodes than this.
pub const TRACED_NODES: usize = 600;
/// The configurations that marking looks at for one `->*`.
pub const STARRED_STATES: usize = 100_000;
/// The same for a line that is not one step on, to see whether it is several.
pub const SKIPPED_STATES: usize = 1_000;
/// The same for a whole answer.
pub const MARKED_STATES: usize = 1_000_000;
/// The steps from one configuration that a line is compared with.
pub const MARKED_CHOICES: usize = 10_000;
/// How deeply a term in a rule may nest.
pub const RULE_NESTING: u32 = 200;
/// The rules of one view.
pub const RULES: usize = 5_000;
/// The premises of one rule.
pub const PREMISES: usize = 1_000;
/// The metavariables of one rule.
pub const METAVARIABLES: usize = 5_000;
/// The sorts of one view.
pub const SORTS: usize = 1_000;
/// The constructors of one language, over all its views.
pub const CONSTRUCTORS: usize = 4_000;
/// The arguments of a constructor, and the inputs or the outputs of a judgement.
pub const ARGUMENTS: usize = 1_000;

/// A limit that a run met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("the limit of {} steps is reached", grouped(*.0))]
    Steps(u64),
    #[error("the limit of {} states is reached", grouped(*.0 as u64))]
    States(usize),
    #[error("the steps are so costly that the limit of {} units of work is reached", grouped(*.0))]
    Work(u64),
    #[error("the states are so costly that the limit of {} units of work is reached", grouped(*.0))]
    SearchWork(u64),
    #[error("there are more threads than the limit of {}", grouped(*.0))]
    Threads(u64),
    #[error("the output grew past the limit of {} MiB", grouped(*.0))]
    Output(u64),
    #[error("a derivation needs more than the limit of {} MiB of stack", grouped(*.0))]
    Stack(u64),
    #[error("an integer grew past the limit of {} bits", grouped(INTEGER_BITS as u64))]
    Integer,
    #[error("a string grew past the limit of 4 MiB")]
    String,
    #[error("a derivation met the depth limit of {}", grouped(DERIVATION_DEPTH.into()))]
    Depth,
    #[error("a derivation met the limit of {} judgements", grouped(DERIVATION_SIZE))]
    Size,
    #[error("the search for a derivation was stopped")]
    Interrupted,
}

impl Limit {
    /// Whether a higher limit on steps lets the run go on.
    pub fn is_of_a_run(self) -> bool {
        matches!(self, Limit::Steps(_) | Limit::Work(_) | Limit::Threads(_) | Limit::Output(_))
    }

    /// The option that raises it.
    pub fn option(self) -> Option<&'static str> {
        match self {
            Limit::States(_) | Limit::SearchWork(_) => Some("--max-states"),
            Limit::Stack(_) => Some("--max-stack"),
            _ => self.is_of_a_run().then_some("--max-steps"),
        }
    }
}

/// A limit that is `usual` until the user raises another from its `default` to `given`, and then grows in proportion.
pub fn scaled(usual: u64, given: u64, default: u64) -> u64 {
    u64::try_from(u128::from(usual) * u128::from(given.max(default)) / u128::from(default)).unwrap_or(u64::MAX)
}

/// A count with its thousands separated: `2,000`.
pub fn grouped(count: u64) -> String {
    let digits = count.to_string();
    let mut text = String::new();
    for (index, digit) in digits.char_indices() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Runs one level of a recursion whose depth the input decides, on a new stack segment if the
/// current one is nearly full.
#[inline]
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    if stacker::remaining_stack().is_some_and(|left| left >= 256 << 10) { level() } else { on_new_segment(level) }
}

#[cold]
fn on_new_segment<R>(level: impl FnOnce() -> R) -> R {
    const MEBIBYTES: u64 = 4;
    STACK_IN_USE.set(STACK_IN_USE.get() + MEBIBYTES);
    let result = stacker::grow((MEBIBYTES << 20) as usize, level);
    STACK_IN_USE.set(STACK_IN_USE.get() - MEBIBYTES);
    result
}

thread_local! {
    static STACK_IN_USE: Cell<u64> = const { Cell::new(0) };
    /// In MiB.
    pub static STACK_ALLOWED: Cell<u64> = const { Cell::new(STACK) };
}

/// How many MiB [`deep`] has added to the stack.
pub fn stack_in_use() -> u64 {
    STACK_IN_USE.get()
}

/// What to say of a rule file that has too many of something.
pub fn over_limit(things: &str, limit: usize) -> String {
    format!("there are more {things} than the limit of {}", grouped(limit as u64))
}
