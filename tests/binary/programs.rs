//! Each file under `tests/programs` says, in comments, what to run on it and what must come back:
//!
//! | line | meaning |
//! |---|---|
//! | `//$ run --json` | a command, to which the file is given. A `run` without `--view` is run in both views |
//! | `//? 1` | its exit status, if that is not 0 |
//! | `//= {"steps": 3}` | some keys of its next line of JSON |
//! | `//~ words` | words that it prints |

use serde_json::Value;

use crate::{Desk, files_under, project};

/// A store or a set of types is compared whole, and any other object by the keys that are expected.
fn holds(expected: &Value, actual: &Value) -> bool {
    let Some(keys) = expected.as_object() else { return expected == actual };
    keys.iter().all(|(key, value)| {
        actual
            .get(key)
            .is_some_and(|found| if key == "store" || key == "types" { value == found } else { holds(value, found) })
    })
}

#[test]
fn programs_give_what_their_comments_expect() {
    let paths = files_under(&project("tests/programs"));
    assert!(paths.len() >= 50, "only {} programs were found", paths.len());
    for path in paths {
        let (name, text) = (path.file_name().unwrap().to_str().unwrap(), std::fs::read_to_string(&path).unwrap());
        let desk = Desk::with(name, &text);
        assert!(text.contains("\n//$ "), "{name} expects nothing");
        for case in text.split("\n//$ ").skip(1) {
            let command = case.lines().next().unwrap();
            let marked = |mark: &'static str| case.lines().filter_map(move |line| line.strip_prefix(mark));
            let in_both = command.starts_with("run") && !command.contains("--view");
            for view in if in_both { &["--view sos", "--view machine"][..] } else { &[""] } {
                println!("{command} {name} {view}");
                let answer = desk.opsem(&format!("{command} {name} {view}"));
                let answer = marked("//~ ").fold(
                    answer.exits(marked("//? ").next().map_or(0, |status| status.parse().unwrap())),
                    |answer, words| answer.says(words),
                );
                let mut lines = answer.out.lines();
                for expected in marked("//= ") {
                    let actual = serde_json::from_str(lines.next().unwrap()).unwrap();
                    assert!(
                        holds(&serde_json::from_str(expected).unwrap(), &actual),
                        "expected {expected}\nbut got {actual}"
                    );
                }
            }
        }
    }
}

#[test]
fn each_sample_ends_as_its_lesson_says_and_the_views_agree() {
    let desk = Desk::new();
    let listing = desk.opsem("samples").exits(0).out;
    for (name, lesson) in listing.lines().map(|line| line.split_once(' ').unwrap()) {
        let status = [("Stuck", 1), ("Diverges", 3)]
            .iter()
            .find(|(word, _)| lesson.contains(word))
            .map_or(0, |(_, status)| *status);
        desk.write(name, desk.opsem(&format!("samples {name}")).exits(0).out);
        let answer = desk.piping("3 0", &format!("run {name}")).exits(status);
        assert!(!answer.err.contains("warning"), "{}", answer.err);
        let compared = desk.piping("3 0", &format!("compare {name}"));
        if !(compared.err.contains("has no machine") && desk.read(name).contains("--rules")) {
            compared.exits(if status == 3 { 3 } else { 0 }).says("The views agree");
        }
    }
    assert!(listing.matches(".l1 ").count() + listing.matches(".l2 ").count() >= 5);
    for language in ["simp ", "while ", "imp ", "ct ", "js ", "lam ", "stlc ", "nielson "] {
        assert!(listing.matches(&format!(".{language}")).count() >= 5);
    }
}

#[test]
fn the_races_among_the_samples_have_the_outcomes_that_they_teach() {
    let desk = Desk::new();
    let values_of_c = |name: &str| {
        let search = desk.opsem(&format!("search samples/imp/{name}.imp --json")).exits(0).json();
        let mut values: Vec<String> = Vec::new();
        for outcome in search["outcomes"].as_array().unwrap() {
            let replay = desk.opsem(&format!("run samples/imp/{name}.imp --json --schedule {}", outcome["schedule"]));
            assert_eq!(replay.exits(0).json()["store"], outcome["store"]);
            values.push(outcome["store"]["c"].as_str().unwrap().to_owned());
        }
        values.dedup();
        values
    };
    assert_eq!(values_of_c("lost-update"), ["1", "2"]);
    assert_eq!(values_of_c("peterson"), ["2"]);
}
