//! The terminal as a file to read keys from, whatever standard input is. Only Unix needs this.

use std::fs::File;
use std::io;

use rustix::fs::{Mode, OFlags, open};

fn reopen(flags: OFlags) -> Option<File> {
    let own = rustix::termios::ttyname(io::stdin(), Vec::new()).ok();
    let mut names = own.as_deref().into_iter().chain([c"/dev/tty"]);
    let flags = flags | OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    names.find_map(|name| open(name, flags, Mode::empty()).ok()).map(File::from)
}

/// After a key that it cannot parse, crossterm reads standard input again, and would wait there for the next key.
/// The terminal is opened afresh, because the shell shares the old opening and expects it to wait.
pub fn never_wait_for_keys() -> io::Result<()> {
    Ok(reopen(OFlags::NONBLOCK).map_or(Ok(()), rustix::stdio::dup2_stdin)?)
}

/// Standard input for another program.
pub fn for_a_child() -> Option<File> {
    reopen(OFlags::empty())
}
