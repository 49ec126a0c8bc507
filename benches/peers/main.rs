//! opsem beside Maude and PLT Redex, on the programs in this folder: `cargo bench --bench peers`.
//!
//! The two sides of a contest take turns, so that both meet the same noise, and each answer is checked.

#[path = "../measure/mod.rs"]
mod measure;

use std::collections::BTreeSet;
use std::path::Path;

use measure::{Measured, OPSEM, median_milliseconds, process, verdict};

struct Contest {
    work: &'static str,
    ours: &'static [&'static str],
    theirs: &'static [&'static str],
    rounds: usize,
    /// How many times as fast opsem is meant to be.
    goal: Option<f64>,
    answer: Answer,
}

enum Answer {
    /// The variable that holds it, and every value that it can end with.
    Values(&'static str, std::ops::RangeInclusive<u64>),
    /// What opsem prints, and what the peer does.
    Printed([&'static str; 2]),
}

const FALSE: &str = "Result: λt. λf. f\n";

const SOS: &[&str] = &[OPSEM, "run", "sum.while", "--set", "n=20000"];

const CONTESTS: [Contest; 6] = [
    Contest {
        work: "SOS, sum to 20,000",
        ours: SOS,
        theirs: &["maude", "-no-banner", "sum-sos.maude"],
        rounds: 15,
        goal: Some(35.0),
        answer: Answer::Values("s", 200_010_000..=200_010_000),
    },
    Contest {
        work: "SOS, sum to 20,000",
        ours: SOS,
        theirs: &["racket", "while.rkt", "20000"],
        rounds: 3,
        goal: None,
        answer: Answer::Values("s", 200_010_000..=200_010_000),
    },
    Contest {
        work: "machine, sum to 100,000",
        ours: &[OPSEM, "run", "sum.while", "--set", "n=100000", "--view", "machine"],
        theirs: &["maude", "-no-banner", "sum-machine.maude"],
        rounds: 15,
        goal: Some(5.0),
        answer: Answer::Values("s", 5_000_050_000..=5_000_050_000),
    },
    Contest {
        work: "search, two racing threads",
        ours: &[OPSEM, "search", "race.imp"],
        theirs: &["maude", "-no-banner", "race.maude"],
        rounds: 7,
        goal: Some(6.0),
        answer: Answer::Values("c", 2..=20),
    },
    Contest {
        work: "normal order, Church numerals, 3⁹",
        ours: &[OPSEM, "run", "church.lam"],
        theirs: &["maude", "-no-banner", "church.maude"],
        rounds: 7,
        goal: Some(10.0),
        answer: Answer::Printed([FALSE, "run(lam('t, lam('f, v('f))))"]),
    },
    Contest {
        work: "normal order, Church numerals, 3⁴",
        ours: &[OPSEM, "run", "church-small.lam"],
        theirs: &["racket", "church.rkt"],
        rounds: 3,
        goal: Some(10.0),
        answer: Answer::Printed([FALSE, "is false: #t"]),
    },
];

/// The values of a variable, as opsem (` s = 3`), Maude (`['s,3]`) or Redex (`(s 3)`) prints them.
fn values(printed: &str, name: &str) -> BTreeSet<u64> {
    // Maude echoes its command, which has the starting values.
    let results = printed.split_once("rewrites:").map_or(printed, |(_, results)| results);
    let number = |after: &str| after.split(|mark: char| !mark.is_ascii_digit()).next()?.parse().ok();
    [format!(" {name} = "), format!("['{name},"), format!("({name} ")]
        .iter()
        .flat_map(|lead| results.split(lead.as_str()).skip(1))
        .filter_map(number)
        .collect()
}

fn main() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers");
    println!("| work | peer | opsem | the peer | times as fast | goal |\n|---|---|---|---|---|---|");
    for Contest { work, ours, theirs, rounds, goal, answer } in CONTESTS {
        let rounds: Option<Vec<[Measured; 2]>> =
            (0..rounds).map(|_| Some([process(&folder, ours)?, process(&folder, theirs)?])).collect();
        let Some(rounds) = rounds else {
            println!("| {work} | {} is not installed: skipped | | | | |", theirs[0]);
            continue;
        };
        for (side, Measured { printed, .. }) in rounds.iter().flat_map(|round| round.iter().enumerate()) {
            let is_right = match &answer {
                Answer::Values(name, wanted) => values(printed, name) == wanted.clone().collect(),
                Answer::Printed(wanted) => printed.contains(wanted[side]),
            };
            assert!(is_right, "a wrong answer:\n{printed}");
        }
        let [(our_time, our_peak), (their_time, their_peak)] = [0, 1].map(|side| {
            (median_milliseconds(rounds.iter().map(|round| round[side].time)), rounds[0][side].peak_megabytes)
        });
        let ratio = their_time / our_time;
        let goal = goal.map(|goal| format!("{goal}, {}", verdict(ratio >= goal))).unwrap_or_default();
        println!(
            "| {work} | {} | {our_time:.0} ms, {our_peak:.0} MB | {their_time:.0} ms, {their_peak:.0} MB | {ratio:.1} | {goal} |",
            theirs[0]
        );
    }
}
