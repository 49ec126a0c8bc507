//! The visualiser in a pseudo-terminal of 80 by 24, with a clock on its answers.

use std::io::{Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::measure::OPSEM;

pub struct Terminal {
    screen: vt100::Parser,
    reader: Box<dyn Read + Send>,
    keyboard: Box<dyn Write + Send>,
    child: Box<dyn Child + Send + Sync>,
    _master: Box<dyn MasterPty + Send>,
}

impl Terminal {
    /// With the time from launch until `words` were on the screen.
    pub fn open(folder: &Path, arguments: &[&str], words: &str) -> (Terminal, Duration) {
        let pty = native_pty_system().openpty(PtySize::default()).expect("a pseudo-terminal");
        let mut command = CommandBuilder::new(OPSEM);
        command.args(arguments);
        command.cwd(folder);
        let (reader, keyboard) =
            (pty.master.try_clone_reader().expect("a reader"), pty.master.take_writer().expect("a writer"));
        let began = Instant::now();
        let child = pty.slave.spawn_command(command).expect("opsem is built");
        drop(pty.slave);
        let mut terminal = Terminal { screen: vt100::Parser::default(), reader, keyboard, child, _master: pty.master };
        terminal.answer("", words);
        (terminal, began.elapsed())
    }

    /// The time from pressing `keys` until `words` are on the screen.
    pub fn answer(&mut self, keys: &str, words: &str) -> Duration {
        let (began, mut buffer) = (Instant::now(), [0; 1 << 14]);
        self.keyboard.write_all(keys.as_bytes()).expect("a keyboard");
        while !self.screen.screen().contents().replace('\n', " ").contains(words) {
            let count = self.reader.read(&mut buffer).unwrap_or(0);
            assert!(count > 0, "opsem ended before {words:?}:\n{}", self.screen.screen().contents());
            self.screen.process(&buffer[..count]);
        }
        began.elapsed()
    }

    /// Known only on Linux.
    pub fn peak_megabytes(&self) -> Option<f64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.process_id()?)).ok()?;
        Some(status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse::<f64>().ok()? * 1024.0 / 1e6)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
