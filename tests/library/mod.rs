//! Tests that reach inside the library, which keeps its modules private. `src/lib.rs` includes them.

mod coverage;
mod driver;
mod fuzz;
mod generate;
mod picture;
mod properties;
#[cfg(unix)]
mod restore;
mod screens;
mod visualiser;

use std::rc::Rc;

use crate::engine::Semantics;
use crate::languages::{Change, Language, Origin, Request, Setup};
use crate::source::Source;
use crate::trace::{Chooser, Ending, Halt, Run, Tape, Watch};

/// How many seeds a random test takes. `OPSEM_EFFORT=100` makes a long run of them all.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("OPSEM_EFFORT").map_or(1, |effort| effort.parse().expect("a number"))
}

fn request(language: &str, text: &str) -> Request {
    Request {
        origin: Origin::Text(Source::new(format!("p.{language}"), text)),
        language: Language::named(language),
        settings: Vec::new(),
        input: None,
        changes: Vec::new(),
    }
}

fn load_with(language: &str, text: &str, variants: &[&str]) -> Setup {
    let changes = variants.iter().map(|name| Change(name.into())).collect();
    let mut setup =
        Request { changes, ..request(language, text) }.load().unwrap_or_else(|error| panic!("{error}\n{text}"));
    setup.input.get_or_insert_default();
    setup
}

fn load(language: &str, text: &str) -> Setup {
    load_with(language, text, &[])
}

fn start(setup: &Setup, view: &Rc<Semantics>, chooser: Chooser) -> Run {
    Run::new(view, setup.start(view), chooser, &Tape::default())
}

fn finish(mut run: Run, limit: u64) -> (Run, Ending) {
    match Watch::new(&run, limit).finish(&mut run) {
        Halt::Ended(ending) => (run, ending),
        halt => panic!("{halt:?}"),
    }
}
