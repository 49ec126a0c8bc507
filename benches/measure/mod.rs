//! Times whole processes, for both benchmarks.

use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

pub const OPSEM: &str = env!("CARGO_BIN_EXE_opsem");

pub struct Measured {
    pub time: Duration,
    pub peak_megabytes: f64,
    pub printed: String,
}

/// None if the program is not installed.
pub fn process(folder: &Path, words: &[&str]) -> Option<Measured> {
    let (began, mut printed) = (Instant::now(), String::new());
    let mut child = Command::new(words[0])
        .args(&words[1..])
        .current_dir(folder)
        // Maude goes by this, and not by its real directory.
        .env("PWD", folder)
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    child.stdout.take()?.read_to_string(&mut printed).expect("it prints text");
    let usage = child.wait4().expect("it can be waited for");
    assert!(matches!(usage.status.code(), Some(0 | 3)), "{words:?} failed");
    Some(Measured { time: began.elapsed(), peak_megabytes: usage.rusage.maxrss as f64 / 1e6, printed })
}

pub fn median_milliseconds(times: impl IntoIterator<Item = Duration>) -> f64 {
    let mut times: Vec<Duration> = times.into_iter().collect();
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1e3
}

pub fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "MISSED" }
}
