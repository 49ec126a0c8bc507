//! Takes over the terminal, and gives it back: on return, error, panic and signal, and for an editor.

use std::io::{self, BufWriter, Stdout};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::event::{DisableMouseCapture, EnableMouseCapture};
use crossterm::terminal::{
    Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;

use super::editor;
use super::signals::{self, Signals};

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub struct Terminal {
    screen: ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>,
    signals: Signals,
}

/// Errors are of no use here: the terminal may be gone.
fn give_back() {
    let _screen = io::stdout().lock();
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
        let terminal = Terminal { screen, signals: Signals::catch(give_back)? };
        #[cfg(unix)]
        super::device::never_wait_for_keys()?;
        terminal.take()?;
        Ok(terminal)
    }

    fn take(&self) -> io::Result<()> {
        let mut screen = io::stdout().lock();
        enable_raw_mode()?;
        IS_TAKEN.store(true, Ordering::SeqCst);
        self.signals.reclaim();
        execute!(screen, EnterAlternateScreen, EnableMouseCapture, cursor::Hide, Clear(ClearType::All))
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
        self.signals.lend();
        let value = borrower(&self.signals);
        self.take()?;
        self.clear()?;
        Ok(value)
    }

    pub fn suspend(&mut self) -> io::Result<()> {
        self.lend(Signals::stop)
    }

    /// Suspends if a signal has asked for that. True if the screen needs drawing.
    pub fn obey_signals(&mut self) -> io::Result<bool> {
        let is_stopping = self.signals.is_stopping();
        if is_stopping {
            self.suspend()?;
        }
        Ok(is_stopping)
    }

    /// Runs the user's editor. The inner error says why that failed.
    pub fn edit(&mut self, path: &Path) -> io::Result<Result<(), String>> {
        self.lend(|_| editor::edit(path))
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // ratatui would panic, on finding that it cannot show the cursor or say so.
        signals::end_if_closed();
        give_back();
    }
}
