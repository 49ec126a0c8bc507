//! What the library's tests share: loading a program, running it, and seeds.

mod binding;
mod courses;
mod coverage;
mod driver;
mod engine;
mod fuzz;
mod generate;
mod generate_rules;
mod generate_terms;
mod legibility;
mod marking;
mod naive;
mod naming;
mod panes;
mod picture;
mod properties;
mod reading;
#[cfg(unix)]
mod restore;
mod screens;
mod units;
mod visualiser;
mod writing;

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::engine::Semantics;
use crate::languages::{Change, Origin, Request, Setup, Shipped};
use crate::rules::ViewKind;
use crate::source::Source;
use crate::trace::{Chooser, Ending, Halt, Run, Tape, Watch};

/// How many seeds a random test takes. `OPSEM_EFFORT=100` makes a long run of them all.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("OPSEM_EFFORT").map_or(1, |effort| effort.parse().expect("a number"))
}

/// How often a random test reached each of the things that it is there to check.
#[derive(Default)]
struct Counts(BTreeMap<&'static str, usize>);

impl Counts {
    fn add(&mut self, what: &'static str, happened: bool) {
        *self.0.entry(what).or_default() += usize::from(happened);
    }

    #[track_caller]
    fn assert_at_least(&self, wanted: &[(&str, usize)]) {
        println!("{:?}", self.0);
        for (what, least) in wanted {
            assert!(self.0.get(what).is_some_and(|count| count >= least), "fewer than {least} of {what:?}");
        }
    }
}

fn request(language: &str, text: &str) -> Request {
    Request {
        origin: Origin::Text(Source::new(format!("p.{language}"), text)),
        language: Some(language.to_owned()),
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

/// Lends the request with a rule file that has this text.
fn with_rule_file<T>(request: Request, rules: &str, then: impl FnOnce(Request) -> T) -> T {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, rules).unwrap();
    then(Request { changes: vec![Change(file.path().into())], ..request })
}

fn load_under(language: &str, text: &str, rules: &str) -> Result<Setup, String> {
    let mut setup =
        with_rule_file(request(language, text), rules, |request| request.load()).map_err(|error| error.to_string())?;
    setup.input.get_or_insert_default();
    Ok(setup)
}

/// Takes the setup's input away, so that the run asks the tape for it.
fn start_on_tape(setup: &mut Setup, view: &Rc<Semantics>, tape: &Tape) -> Run {
    setup.input = None;
    Run::new(view, setup.start(view).unwrap(), Chooser::default(), tape)
}

fn start(setup: &Setup, view: &Rc<Semantics>, chooser: Chooser) -> Run {
    Run::new(view, setup.start(view).unwrap(), chooser, &Tape::default())
}

fn finish(mut run: Run, limit: u64) -> (Run, Ending) {
    match Watch::new(&run, limit).finish(&mut run) {
        Halt::Ended(ending) => (run, ending),
        halt => panic!("{halt:?}"),
    }
}

trait Views {
    fn sos(&self) -> &Rc<Semantics>;
    fn machine(&self) -> &Rc<Semantics>;
}

impl Views for Setup {
    fn sos(&self) -> &Rc<Semantics> {
        self.semantics(ViewKind::Sos).unwrap()
    }

    fn machine(&self) -> &Rc<Semantics> {
        self.semantics(ViewKind::Machine).unwrap()
    }
}

/// The languages that have front ends, and so generators of programs.
const FIVE: [&str; 5] = ["while", "simp", "imp", "ct", "js"];

fn five() -> impl Iterator<Item = Shipped> {
    FIVE.into_iter().filter_map(Shipped::named)
}

/// What `opsem rules LANGUAGE --format source` printed in version 1: the rules in prefix form.
fn released(language: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/released/{language}.rules", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// With starting values for the names that random programs use, if the language has a store of them.
fn load_course(language: &str, text: &str, variants: &[&str]) -> Setup {
    let settings = if matches!(language, "l2" | "nielson") {
        vec!["a=1".into(), "b=2".into(), "loop=0".into()]
    } else {
        Vec::new()
    };
    let changes = variants.iter().map(|name| Change(name.into())).collect();
    Request { changes, settings, ..request(language, text) }.load().unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// Each language that is rule files alone, as it is and under each variant, with some program in it.
fn courses() -> impl Iterator<Item = (&'static str, Vec<&'static str>, Setup)> {
    Shipped::all().into_iter().filter(|language| !FIVE.contains(&language.name)).flat_map(|language| {
        let variants =
            [Vec::new()].into_iter().chain(language.variants().into_iter().map(|variant| vec![variant.name]));
        variants.map(move |variants| (language.name, variants.clone(), load_course(language.name, "skip", &variants)))
    })
}
