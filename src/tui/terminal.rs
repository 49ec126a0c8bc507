//! Takes over the terminal, and gives it back: on return, error, panic and signal, and for an editor.

use std::io::{self, BufWriter, Stdout};
use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crossterm::event::{DisableMouseCapture, EnableMouseCapture};
use crossterm::terminal::{
    Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;

use super::signals::{self, Signals};

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub struct Terminal {
    screen: ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>,
    signals: Signals,
}

fn take() -> io::Result<()> {
    enable_raw_mode()?;
    IS_TAKEN.store(true, Ordering::SeqCst);
    execute!(io::stdout(), EnterAlternateScreen, EnableMouseCapture, cursor::Hide, Clear(ClearType::All))
}

/// Errors are of no use here: the terminal may be gone.
fn give_back() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        let _ = execute!(io::stdout(), DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
        let _ = disable_raw_mode();
    }
}

impl Terminal {
    pub fn enter() -> io::Result<Terminal> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            give_back();
            report(panic);
        }));
        let screen = ratatui::Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))?;
        let terminal = Terminal { screen, signals: Signals::catch()? };
        take()?;
        Ok(terminal)
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Buffer)) -> io::Result<()> {
        self.screen.draw(|frame| draw(frame.buffer_mut())).map(drop)
    }

    /// Makes the next frame be drawn whole.
    pub fn clear(&mut self) -> io::Result<()> {
        self.screen.swap_buffers();
        execute!(io::stdout(), Clear(ClearType::All))
    }

    fn lend<T>(&mut self, borrower: impl FnOnce(&Signals) -> T) -> io::Result<T> {
        give_back();
        let value = borrower(&self.signals);
        take()?;
        self.clear()?;
        Ok(value)
    }

    pub fn suspend(&mut self) -> io::Result<()> {
        self.lend(|_| signals::stop())
    }

    pub fn signals(&self) -> Signals {
        self.signals.clone()
    }

    /// Does not return if a signal has asked the process to end. True if the screen needs drawing.
    pub fn obey_signals(&mut self) -> io::Result<bool> {
        if self.signals.is_ending() {
            give_back();
            self.signals.end();
        }
        let is_stopped = self.signals.take_stop();
        if is_stopped {
            self.suspend()?;
        }
        Ok(is_stopped)
    }

    /// Runs the user's editor. The inner error says why that failed.
    pub fn edit(&mut self, path: &Path) -> io::Result<Result<(), String>> {
        let named = ["EDITOR", "VISUAL"]
            .iter()
            .filter_map(|name| std::env::var(name).ok())
            .find(|editor| !editor.trim().is_empty());
        let editor = named.unwrap_or(if cfg!(windows) { "notepad" } else { "vi" }.to_owned());
        let words = shlex::split(&editor)
            .filter(|words| !words.is_empty() && !Path::new(&editor).is_file())
            .unwrap_or(vec![editor]);
        let mut command = Command::new(&words[0]);
        // An absolute path cannot be taken for an option.
        command.args(&words[1..]).arg(std::path::absolute(path)?);
        #[cfg(unix)]
        if let Ok(keyboard) = std::fs::File::open("/dev/tty") {
            command.stdin(keyboard);
        }
        let run = |signals: &Signals| {
            let mut child = command.spawn()?;
            while child.try_wait()?.is_none() {
                signals.leave_to_child();
                if signals.is_ending() {
                    signals.end();
                }
                std::thread::sleep(Duration::from_millis(20));
            }
            signals.leave_to_child();
            Ok(())
        };
        Ok(self
            .lend(run)?
            .map_err(|error: io::Error| format!("Set EDITOR: `{}` cannot be run ({})", words[0], error.kind())))
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        give_back();
    }
}
