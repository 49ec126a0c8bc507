//! The signals that end or stop the process. They only set a flag, so that the terminal can be given back first.

pub use system::{Signals, stop};

#[cfg(unix)]
mod system {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::{flag, low_level};

    #[derive(Clone, Default)]
    pub struct Signals {
        ending: Arc<AtomicUsize>,
        stopping: Arc<AtomicBool>,
    }

    impl Signals {
        pub fn catch() -> std::io::Result<Signals> {
            let signals = Signals::default();
            for signal in [SIGTERM, SIGHUP, SIGINT, SIGQUIT] {
                flag::register_usize(signal, signals.ending.clone(), signal as usize)?;
            }
            flag::register(SIGTSTP, signals.stopping.clone())?;
            Ok(signals)
        }

        pub fn is_ending(&self) -> bool {
            self.ending.load(SeqCst) != 0
        }

        /// Ends the process as the signal would have.
        pub fn end(&self) {
            let _ = low_level::emulate_default_handler(self.ending.load(SeqCst) as i32);
        }

        pub fn take_stop(&self) -> bool {
            self.stopping.swap(false, SeqCst)
        }

        /// Ctrl-C in an editor is meant for the editor, and Ctrl-Z for both.
        pub fn leave_to_child(&self) {
            let _ = self.ending.compare_exchange(SIGINT as usize, 0, SeqCst, SeqCst);
            if self.take_stop() {
                stop();
            }
        }
    }

    /// Returns when the shell continues the process.
    pub fn stop() {
        let _ = low_level::emulate_default_handler(SIGTSTP);
    }
}

/// Other systems have no such signals.
#[cfg(not(unix))]
mod system {
    #[derive(Clone)]
    pub struct Signals;

    impl Signals {
        pub fn catch() -> std::io::Result<Signals> {
            Ok(Signals)
        }

        pub fn is_ending(&self) -> bool {
            false
        }

        pub fn end(&self) {}

        pub fn take_stop(&self) -> bool {
            false
        }

        pub fn leave_to_child(&self) {}
    }

    pub fn stop() {}
}
