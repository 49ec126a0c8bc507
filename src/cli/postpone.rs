//! Lets a command finish what it is doing when a signal asks it to end. A second signal ends it at once.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

use signal_hook::{flag, low_level};

/// When this is dropped, the signals end the process again.
#[derive(Default)]
pub struct Postponed {
    is_next_fatal: Arc<AtomicBool>,
    /// The signal that has come, or 0.
    caught: Arc<AtomicUsize>,
}

impl Postponed {
    pub fn signals(signals: &[i32]) -> io::Result<Postponed> {
        let postponed = Postponed::default();
        for &signal in signals {
            flag::register_conditional_default(signal, postponed.is_next_fatal.clone())?;
            flag::register(signal, postponed.is_next_fatal.clone())?;
            flag::register_usize(signal, postponed.caught.clone(), signal as usize)?;
        }
        Ok(postponed)
    }

    /// A test of whether one has come.
    pub fn watcher(&self) -> impl Fn() -> bool + Clone + use<> {
        let caught = self.caught.clone();
        move || caught.load(SeqCst) != 0
    }

    /// Ends the process now, if one has come.
    pub fn obey(self) {
        let caught = self.caught.clone();
        drop(self);
        if let signal @ 1.. = caught.load(SeqCst) {
            _ = low_level::emulate_default_handler(signal as i32);
        }
    }
}

impl Drop for Postponed {
    fn drop(&mut self) {
        self.is_next_fatal.store(true, SeqCst);
    }
}
