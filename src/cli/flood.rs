//! Warns before a trace prints millions of lines to a terminal.

use std::time::{Duration, Instant};

use super::status::say;
use crate::limits::grouped;
use crate::trace::{Run, Watch};

/// The lines that are worth a warning.
const MANY: u64 = 1_000_000;
/// How long it looks ahead. A run whose steps are slow gets its warning if it is still going after this.
const LOOK: Duration = Duration::from_secs(2);
/// The time to read the warning, before the lines push it off the screen.
const PAUSE: Duration = Duration::from_secs(3);

/// For a trace that is about to print `lines` lines for each step of a run, up to the step `last`.
pub fn warn(mut run: Run, last: u64, lines: u64) {
    let (horizon, began) = (run.steps.saturating_add(MANY / lines), Instant::now());
    if last < horizon {
        return;
    }
    let mut watch = Watch::new(&run, last);
    while run.steps < horizon && began.elapsed() < LOOK {
        if watch.advance(&mut run).is_err() {
            return;
        }
    }
    say(format!(
        "note: this may be heading for millions of lines\n  = the run has not ended after {} steps\n  \
         = `--from N` and `--to N` choose a part, and `-o FILE` writes to a file\n  \
         = printing starts in {} seconds, and Ctrl-C stops it",
        grouped(run.steps),
        PAUSE.as_secs()
    ));
    std::thread::sleep(PAUSE);
}
