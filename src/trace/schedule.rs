//! A list of choices in the form that `search` prints and `--schedule` reads: `1x12,2,1x3`.
//!
//! It has one number for each configuration that can take several steps, counted from 1 in the
//! order of the rules, and `NxK` is N, K times. When it runs out, the default steps follow.

use std::fmt;
use std::str::FromStr;

/// Each index (from 0), and how many times in a row it is taken.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Schedule(pub(super) Vec<(usize, u64)>);

#[derive(Debug, thiserror::Error)]
#[error("a schedule is `default`, or choices such as `1x12,2,1x3`, as `opsem search` prints them")]
pub struct Malformed;

const EMPTY: &str = "default";

impl FromIterator<usize> for Schedule {
    fn from_iter<I: IntoIterator<Item = usize>>(indices: I) -> Schedule {
        let mut runs: Vec<(usize, u64)> = Vec::new();
        for index in indices {
            match runs.last_mut() {
                Some((last, count)) if *last == index => *count += 1,
                _ => runs.push((index, 1)),
            }
        }
        runs.pop_if(|(index, _)| *index == 0);
        Schedule(runs)
    }
}

impl FromStr for Schedule {
    type Err = Malformed;

    fn from_str(text: &str) -> Result<Schedule, Malformed> {
        let run = |word: &str| {
            let (choice, count) = word.split_once(['x', '×']).unwrap_or((word, "1"));
            Some((choice.parse::<usize>().ok()?.checked_sub(1)?, count.parse().ok().filter(|count| *count > 0)?))
        };
        let words = text.split([',', ' ']).filter(|word| !word.is_empty() && text != EMPTY);
        words.map(run).collect::<Option<_>>().map(Schedule).ok_or(Malformed)
    }
}

impl fmt::Display for Schedule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = |(index, count): &(usize, u64)| {
            if *count == 1 { format!("{}", index + 1) } else { format!("{}x{count}", index + 1) }
        };
        let words: Vec<String> = self.0.iter().map(word).collect();
        out.write_str(&if words.is_empty() { EMPTY.to_owned() } else { words.join(",") })
    }
}

#[test]
fn a_schedule_reads_back_and_drops_its_default_tail() {
    let schedule: Schedule = [0, 0, 1, 2, 2, 0, 0].into_iter().collect();
    assert_eq!(schedule.to_string(), "1x2,2,3x2");
    assert_eq!("1x2,2,3x2".parse::<Schedule>().unwrap(), schedule);
    assert_eq!("default".parse::<Schedule>().unwrap(), Schedule::default());
    assert!(["0", "1x0", "x", "-1", "1,a"].iter().all(|text| text.parse::<Schedule>().is_err()));
}
