//! The loop that draws, takes keys and gets on with long work.

use std::io;
use std::time::{Duration, Instant};

use super::app::App;
use super::effect::Effect;
use super::keyboard::Keyboard;
use super::keys::Action;
use super::terminal::Terminal;

/// How long the program works between two looks at the keyboard.
const SLICE: Duration = Duration::from_millis(12);
/// How often, with nothing else to do, it looks at its files and signals.
const IDLE: Duration = Duration::from_millis(100);
/// How often the screen shows the progress of long work.
const PROGRESS: Duration = Duration::from_millis(50);

pub fn open(mut app: App) -> io::Result<()> {
    let mut terminal = Terminal::enter()?;
    let keyboard = Keyboard::new();
    let (mut is_stale, mut drawn) = (true, Instant::now());
    loop {
        if is_stale && (!app.is_busy() || drawn.elapsed() >= PROGRESS) {
            terminal.draw(|buffer| app.draw(buffer))?;
            (is_stale, drawn) = (false, Instant::now());
        }
        // Keys that have piled up are all taken before the next frame.
        let (mut patience, began) = (app.patience().min(IDLE), Instant::now());
        while (!is_stale || began.elapsed() < PROGRESS)
            && let Some(event) = keyboard.next(std::mem::take(&mut patience))?
        {
            is_stale = true;
            match app.handle(&event) {
                Some(Effect::Quit) => return Ok(()),
                Some(Effect::Suspend) => terminal.suspend()?,
                Some(Effect::Redraw) => terminal.clear()?,
                Some(Effect::Edit(path)) => app.edited(terminal.edit(&path)?),
                Some(Effect::Derive(kind)) => {
                    terminal.draw(|buffer| app.draw(buffer))?;
                    app.derive(kind);
                }
                None => {}
            }
        }
        match keyboard.take_interruption() {
            Some(Action::Quit) => return Ok(()),
            Some(_) => {
                app.interrupt();
                is_stale = true;
            }
            None => {}
        }
        is_stale |= terminal.obey_signals()?;
        is_stale |= app.tick(Instant::now() + SLICE);
    }
}
