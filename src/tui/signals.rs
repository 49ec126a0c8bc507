//! The signals that end or stop the process, and the terminal's closing. Only Unix has them.

pub use system::{Signals, end_if_closed};

#[cfg(unix)]
mod system {
    use std::io::{self, IsTerminal};
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
    use std::thread;
    use std::time::Duration;

    use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::{flag, iterator, low_level};

    const ENDINGS: [i32; 4] = [SIGTERM, SIGHUP, SIGINT, SIGQUIT];
    /// How long a terminal that takes no output can hold up the end of the process.
    const GRACE: Duration = Duration::from_millis(500);

    #[derive(Clone, Default)]
    pub struct Signals {
        /// The signal that has asked the process to end, or 0.
        ending: Arc<AtomicUsize>,
        stopping: Arc<AtomicBool>,
        /// Whether the shell or an editor has the terminal, so that there is nothing to give back.
        is_lent: Arc<AtomicBool>,
    }

    impl Signals {
        /// A thread of its own waits for them, so they are obeyed whatever the visualiser is doing.
        /// The terminal counts as lent until `reclaim`.
        pub fn catch(give_back: fn()) -> io::Result<Signals> {
            let signals = Signals::default();
            signals.lend();
            // Ctrl-C and Ctrl-\ in an editor are meant for the editor, so those two are not among these.
            for signal in [SIGTERM, SIGHUP].into_iter().chain(has_shell().then_some(SIGTSTP)) {
                flag::register_conditional_default(signal, signals.is_lent.clone())?;
            }
            if has_shell() {
                flag::register(SIGTSTP, signals.stopping.clone())?;
            }
            for signal in ENDINGS {
                flag::register_usize(signal, signals.ending.clone(), signal as usize)?;
            }
            let (mut arrivals, watched) = (iterator::Signals::new(ENDINGS)?, signals.clone());
            thread::Builder::new().spawn(move || arrivals.forever().for_each(|_| watched.obey(give_back)))?;
            Ok(signals)
        }

        fn obey(&self, give_back: fn()) {
            let (is_lent, signal) = (self.is_lent.load(SeqCst), self.ending.load(SeqCst) as i32);
            if signal == 0 || is_lent && matches!(signal, SIGINT | SIGQUIT) {
                return;
            }
            _ = thread::Builder::new().spawn(move || {
                // Nothing more is drawn while this is held.
                let _screen = io::stdout().lock();
                give_back();
                end(signal);
            });
            thread::sleep(GRACE);
            _ = crossterm::terminal::disable_raw_mode();
            end(signal);
        }

        pub fn lend(&self) {
            self.is_lent.store(true, SeqCst);
        }

        /// Forgets the keys that were pressed for the borrower.
        pub fn reclaim(&self) {
            for signal in [SIGINT, SIGQUIT] {
                _ = self.ending.compare_exchange(signal as usize, 0, SeqCst, SeqCst);
            }
            self.stopping.store(false, SeqCst);
            self.is_lent.store(false, SeqCst);
        }

        pub fn is_stopping(&self) -> bool {
            self.stopping.load(SeqCst)
        }

        /// Stops the whole job, as Ctrl-Z does, since the shell waits for a script that started opsem too.
        /// It returns when the shell continues the job.
        pub fn stop(&self) {
            if has_shell() {
                _ = kill_current_process_group(Signal::STOP);
            }
        }
    }

    /// Whether a shell could continue a stopped job. There is none above the job that the terminal itself started.
    fn has_shell() -> bool {
        getsid(None).is_ok_and(|session| session != getpgrp())
    }

    /// Ends the process as the signal would have.
    fn end(signal: i32) {
        _ = low_level::emulate_default_handler(signal);
    }

    /// No SIGHUP comes if whatever started opsem ignores it.
    pub fn end_if_closed() {
        if !io::stdout().is_terminal() {
            end(SIGHUP);
        }
    }
}

#[cfg(not(unix))]
mod system {
    pub struct Signals;

    impl Signals {
        pub fn catch(_give_back: fn()) -> std::io::Result<Signals> {
            Ok(Signals)
        }

        pub fn lend(&self) {}

        pub fn reclaim(&self) {}

        pub fn is_stopping(&self) -> bool {
            false
        }

        pub fn stop(&self) {}
    }

    pub fn end_if_closed() {}
}
