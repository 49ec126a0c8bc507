//! A line on standard error that shows how far a long piece of work has got. It appears only on a terminal.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_millis(200);

/// The line is rubbed out when this is dropped.
pub struct Progress {
    /// When the line is next brought up to date. None without a terminal.
    due: Option<Instant>,
    is_shown: bool,
}

impl Progress {
    pub fn start() -> Progress {
        Progress { due: io::stderr().is_terminal().then(|| Instant::now() + INTERVAL), is_shown: false }
    }

    pub fn show(&mut self, line: impl FnOnce() -> String) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            (self.due, self.is_shown) = (Some(Instant::now() + INTERVAL), true);
            overwrite(&line());
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.is_shown {
            overwrite("");
        }
    }
}

/// It uses no escape sequence, which a dumb terminal or an old Windows console would print.
fn overwrite(line: &str) {
    let columns = crossterm::terminal::size().ok().map(|(columns, _)| columns).filter(|columns| *columns > 0);
    // A line that reached the last column would wrap.
    let width = usize::from(columns.unwrap_or(80)) - 1;
    _ = io::stderr().write_all(format!("\r{:width$}\r{line:.width$}", "").as_bytes());
}
