//! The terminal's events. The engine looks at them too, so that no work can keep a user from stopping it.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io;
use std::rc::Rc;
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyEventKind};

use super::keys::{self, Action};
use super::signals;
use crate::engine::interrupt_when;

/// The shortest wait for a key. Given no time at all, crossterm's reader of `/dev/tty` does not look.
const GLANCE: Duration = Duration::from_micros(100);
/// Work that is over within this is never interrupted.
const GRACE: Duration = Duration::from_millis(60);

pub struct Keyboard {
    /// What came while the engine was at work.
    waiting: RefCell<VecDeque<Event>>,
    looked: Cell<Instant>,
    /// The key that interrupted it. All long work stops until this is taken.
    interruption: Cell<Option<Action>>,
}

impl Keyboard {
    pub fn new() -> Rc<Keyboard> {
        let keyboard = Rc::new(Keyboard {
            waiting: RefCell::default(),
            looked: Cell::new(Instant::now()),
            interruption: Cell::new(None),
        });
        let watched = keyboard.clone();
        interrupt_when(move || watched.interrupts());
        keyboard
    }

    pub fn next(&self, patience: Duration) -> io::Result<Option<Event>> {
        let waiting = self.waiting.borrow_mut().pop_front();
        waiting.map_or_else(|| self.read(patience), |event| Ok(Some(event)))
    }

    pub fn take_interruption(&self) -> Option<Action> {
        self.interruption.take()
    }

    fn read(&self, patience: Duration) -> io::Result<Option<Event>> {
        signals::end_if_closed();
        let event = event::poll(patience.max(GLANCE))?.then(event::read).transpose();
        self.looked.set(Instant::now());
        event
    }

    fn interrupts(&self) -> bool {
        if self.interruption.get().is_none() && self.looked.get().elapsed() >= GRACE {
            while let Ok(Some(event)) = self.read(GLANCE) {
                let action =
                    event.as_key_event().filter(|key| key.kind != KeyEventKind::Release).and_then(keys::action);
                if matches!(action, Some(Action::Close | Action::Quit)) {
                    self.waiting.borrow_mut().clear();
                    self.interruption.set(action);
                    break;
                }
                self.waiting.borrow_mut().push_back(event);
            }
        }
        self.interruption.get().is_some()
    }
}
