//! The visualiser. A key becomes an action (`keys`), an action changes the state (`app`), and the state
//! is drawn (`draw`). Only this file and `terminal` touch a terminal.

mod app;
mod draw;
mod effect;
mod files;
mod keys;
mod options;
mod overlay;
mod prompt;
mod quiz;
mod sample_list;
mod screen;
mod session;
mod signals;
pub mod terminal;

use std::io;
use std::time::{Duration, Instant};

use crossterm::event::{self, Event};

pub use app::App;
pub use effect::Effect;
use keys::Action;
pub use options::Options;
use terminal::Terminal;

/// How long the program works between two looks at the keyboard.
const SLICE: Duration = Duration::from_millis(12);
/// How often, with nothing else to do, it looks at its files and signals.
const IDLE: Duration = Duration::from_millis(100);
/// The shortest wait for a key. Given no time at all, crossterm's reader of `/dev/tty` does not look.
const GLANCE: Duration = Duration::from_micros(100);
/// How often the screen shows the progress of long work.
const PROGRESS: Duration = Duration::from_millis(50);

pub fn open(mut app: App) -> io::Result<()> {
    let mut terminal = Terminal::enter()?;
    let (mut is_stale, mut drawn) = (true, Instant::now());
    loop {
        if is_stale && (!app.is_busy() || drawn.elapsed() >= PROGRESS) {
            terminal.draw(|buffer| app.draw(buffer))?;
            (is_stale, drawn) = (false, Instant::now());
        }
        // Keys that have piled up are all taken before the next frame.
        let (mut patience, began) = (app.patience().min(IDLE), Instant::now());
        while (!is_stale || began.elapsed() < PROGRESS) && event::poll(std::mem::take(&mut patience).max(GLANCE))? {
            is_stale = true;
            match app.handle(&event::read()?) {
                Some(Effect::Quit) => return Ok(()),
                Some(Effect::Suspend) => terminal.suspend()?,
                Some(Effect::Redraw) => terminal.clear()?,
                Some(Effect::Edit(path)) => app.edited(terminal.edit(&path)?),
                Some(Effect::Derive(kind)) => {
                    terminal.draw(|buffer| app.draw(buffer))?;
                    let mut stopped_by = None;
                    app.derive(kind, &mut || {
                        stopped_by = stopping_key();
                        stopped_by.is_some() || terminal.is_signalled()
                    });
                    if stopped_by == Some(Action::Quit) {
                        return Ok(());
                    }
                }
                None => {}
            }
        }
        is_stale |= terminal.obey_signals()?;
        is_stale |= app.tick(Instant::now() + SLICE);
    }
}

fn stopping_key() -> Option<Action> {
    let Ok(Event::Key(key)) = event::poll(GLANCE).ok().filter(|is_ready| *is_ready).map(|_| event::read())? else {
        return None;
    };
    keys::action(key).filter(|action| matches!(action, Action::Close | Action::Quit))
}
