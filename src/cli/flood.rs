//! Warns before millions of lines are printed to a terminal.

use std::time::{Duration, Instant};

use super::status::say;
use crate::limits::grouped;
use crate::trace::{Process, Watch};

/// The lines that are worth a warning.
const MANY: u64 = 1_000_000;
/// How long it looks ahead. A run whose steps are slow gets its warning if it is still going after this.
const LOOK: Duration = Duration::from_secs(2);
/// The time to read the warning, before the lines push it off the screen.
const PAUSE: Duration = Duration::from_secs(3);

/// For a command that is about to print `lines` lines for each step of a process, up to the step `last`.
pub fn warn<P: Process>(mut process: P, last: u64, lines: u64, advice: &str) {
    let (first, began) = (process.position(), Instant::now());
    let horizon = first.saturating_add(MANY / lines);
    if last < horizon {
        return;
    }
    let mut watch = Watch::new(&process, last);
    while process.position() < horizon && began.elapsed() < LOOK {
        if watch.advance(&mut process).is_err() {
            return;
        }
    }
    say(format!(
        "note: this may be heading for millions of lines\n  = the run has not ended after {} steps\n  \
         = {advice}\n  = printing starts in {} seconds, and Ctrl-C stops it",
        grouped(process.position()),
        PAUSE.as_secs()
    ));
    std::thread::sleep(PAUSE);
}
