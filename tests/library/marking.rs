//! What opsem prints is marked right, a change to it is caught where it is made, and no answer breaks the marker.

use std::rc::Rc;

use fastrand::Rng;

use super::fuzz::{assert_printable, mangled};
use super::generate::program;
use super::{Counts, FIVE, load, request, seeds, start};
use crate::engine::{Derivation, Goal, Semantics, all_steps};
use crate::export::{exercise, text};
use crate::languages::{Origin, Request, Setup, samples};
use crate::mark::{Exercise, Report, mark};
use crate::present::{Judged, Printer};
use crate::rules::ViewKind;
use crate::source::Source;
use crate::syntax::print::Charset;
use crate::trace::{Chooser, Run};

const STEPS: usize = 25;
const MOST_NODES: u64 = 150;

/// Random programs in the five languages that have generators, and every sample of every language.
fn setups(count: u64) -> impl Iterator<Item = (Rng, Setup)> {
    let random = FIVE
        .into_iter()
        .flat_map(move |language| seeds(count).map(move |seed| load(language, &program(language, seed))));
    let shipped = samples::all().into_iter().filter_map(|sample| {
        Request { origin: Origin::Text(sample.source()), language: None, input: Some("2 3".into()), ..request("", "") }
            .load()
            .ok()
    });
    (0..).map(Rng::with_seed).zip(random.chain(shipped))
}

fn stepping_views(setup: &Setup) -> impl Iterator<Item = &Rc<Semantics>> {
    setup.rules.views().filter(|view| matches!(view.kind, ViewKind::Sos | ViewKind::Machine))
}

fn runs(setup: &Setup, view: &Rc<Semantics>, chooser: Chooser) -> Vec<Run> {
    let next = |run: &Run| Some(run.clone()).and_then(|mut run| run.advance().ok().map(|()| run));
    std::iter::successors(Some(start(setup, view, chooser)), next).take(STEPS + 1).collect()
}

fn lines(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> Vec<String> {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap().lines().map(String::from).collect()
}

fn traced(runs: &[Run], charset: Charset) -> Vec<String> {
    lines(|out| runs.iter().try_for_each(|run| text::step(out, run, charset)))
}

/// Each tree of a program, with the step that it is the derivation of.
fn trees(setup: &Setup, random: &mut Rng) -> Vec<(u64, Rc<Semantics>, Vec<String>)> {
    let mut tree = |view: &Rc<Semantics>| {
        let (step, roots): (u64, Vec<Rc<Derivation>>) = if stepping_views(setup).any(|own| own.kind == view.kind) {
            let runs = runs(setup, view, Chooser::default());
            let pair = random.choice(runs.windows(2))?;
            (pair[0].steps, vec![pair[0].derivation_to(&pair[1])?])
        } else {
            let Goal::Derived(goal) = Judged::new(setup, view).goal.ok()? else { return None };
            (0, (goal.size <= MOST_NODES).then(|| goal.premises.iter().rev().cloned().collect())?)
        };
        Some((step, view.clone(), lines(|out| exercise::outline(out, Printer::new(view), &roots, None))))
    };
    setup.rules.views().filter_map(&mut tree).collect()
}

fn marked(setup: &Setup, step: u64, view: Option<ViewKind>, lines: &[String]) -> Report {
    let mut exercise = Exercise::on_program(setup);
    (exercise.step, exercise.view, exercise.reveals) = (step, view, true);
    mark(&exercise, &Source::new("answer", &lines.join("\n"))).unwrap()
}

fn story(report: &Report, lines: &[String]) -> String {
    let mistakes = report.mistakes.iter().map(|mistake| mistake.diagnostic.to_string());
    mistakes.chain(lines.iter().cloned()).collect::<Vec<_>>().join("\n")
}

/// The line with another first digit for one of the numbers that it has after `from` bytes.
fn with_another_number(line: &str, from: usize, random: &mut Rng) -> Option<String> {
    let is_first =
        |at: &usize| *at >= from && !line[..*at].ends_with(|mark: char| mark.is_alphanumeric() || "._".contains(mark));
    let starts: Vec<usize> =
        line.match_indices(|mark: char| mark.is_ascii_digit()).map(|(at, _)| at).filter(is_first).collect();
    let at = random.choice(starts)?;
    Some(format!("{}{}{}", &line[..at], if line[at..].starts_with('7') { 8 } else { 7 }, &line[at + 1..]))
}

#[test]
fn a_trace_is_right_and_a_change_to_it_is_caught_at_its_line() {
    let mut counts = Counts::default();
    for (mut random, setup) in setups(20) {
        for view in stepping_views(&setup) {
            let charset = random.choice([Charset::Unicode, Charset::Ascii]).unwrap();
            let runs = runs(&setup, view, Chooser::seeded(random.u64(..)));
            let trace = traced(&runs, charset);
            let report = marked(&setup, 0, Some(view.kind), &trace);
            assert!(report.is_ok() && report.right == runs.len() - 1, "{}", story(&report, &trace));
            assert!(report.is_complete || runs.len() > STEPS, "{}", story(&report, &trace));
            counts.add("traces", true);

            let Some(step) = random.choice(1..runs.len()) else { continue };
            let mut changed = trace.clone();
            let (what, line) = match random.u32(..3) {
                0 if let Some(other) = with_another_number(&trace[2 * step], 6, &mut random) => {
                    changed[2 * step] = other;
                    ("numbers", 2 * step)
                }
                1 if step + 1 < runs.len() => {
                    changed.drain(2 * step - 1..=2 * step);
                    ("gaps", 2 * step)
                }
                _ => {
                    let used = &runs[step].last.as_ref().unwrap().rules;
                    let others: Vec<_> =
                        view.rules().filter(|(id, rule)| !used.contains(id) && !rule.tags.quiet).collect();
                    changed[2 * step - 1] =
                        format!("  -> {}", random.choice(others).map_or("NO_SUCH_RULE", |(_, rule)| &rule.name));
                    ("names", 2 * step - 1)
                }
            };
            let report = marked(&setup, 0, Some(view.kind), &changed);
            let first = report.mistakes.first().map(|mistake| mistake.line);
            // Where there are choices, the line may be another true step.
            let has_choices = all_steps(view, &runs[step - 1].config, None).unwrap().len() > 1;
            let is_loop = what == "gaps" && runs[step].config == runs[step + 1].config;
            assert!(
                first == Some(line + 1) || has_choices || is_loop,
                "line {}\n{}",
                line + 1,
                story(&report, &changed)
            );
            assert!(first.is_none_or(|first| first >= line), "{}", story(&report, &changed));
            counts.add(what, first == Some(line + 1));
        }
    }
    counts.assert_at_least(&[("traces", 280), ("numbers", 50), ("gaps", 50), ("names", 50)]);
}

#[test]
fn an_outline_is_right_and_a_change_to_it_is_caught_at_its_node_or_the_one_below() {
    let mut counts = Counts::default();
    for (mut random, setup) in setups(20) {
        for (step, view, tree) in trees(&setup, &mut random) {
            let (report, first) = (marked(&setup, step, None, &tree), usize::from(tree[0].starts_with("define")));
            let nodes = tree.len() - first;
            assert!(report.is_ok() && report.is_complete && report.is_tree, "{}", story(&report, &tree));
            assert_eq!((report.steps, report.right), (nodes, nodes), "{}", story(&report, &tree));
            counts.add(view.kind.name(), true);

            let (line, mut changed) = (random.usize(first..tree.len()), tree.clone());
            let depth = |line: usize| tree[line].len() - tree[line].trim_start().len();
            let parent = (first..line).rfind(|earlier| depth(*earlier) < depth(line));
            let (judgement, rule) = tree[line].rsplit_once("  by ").unwrap();
            let what = match with_another_number(judgement, 0, &mut random) {
                Some(other) if random.bool() || parent.is_none() => {
                    changed[line] = format!("{other}  by {rule}");
                    "numbers"
                }
                _ if parent.is_some() => {
                    changed.drain(
                        line..(line + 1..tree.len()).find(|later| depth(*later) <= depth(line)).unwrap_or(tree.len()),
                    );
                    "gaps"
                }
                _ => continue,
            };
            let report = marked(&setup, step, Some(view.kind), &changed);
            let is_near = |found: usize| Some(found - 1) == parent || what == "numbers" && found - 1 == line;
            let is_caught = !report.is_ok() && report.mistakes.iter().all(|mistake| is_near(mistake.line));
            assert!(is_caught, "line {}\n{}", line + 1, story(&report, &changed));
            counts.add(what, true);
        }
    }
    counts.assert_at_least(&[
        ("sos", 100),
        ("machine", 100),
        ("typing", 10),
        ("big-step", 15),
        ("numbers", 100),
        ("gaps", 20),
    ]);
}

#[test]
fn a_mangled_answer_is_marked_in_printable_words() {
    let mut counts = Counts::default();
    for (mut random, setup) in setups(6) {
        let mut answers: Vec<_> = trees(&setup, &mut random).into_iter().map(|(step, _, tree)| (step, tree)).collect();
        let short =
            |view| traced(&runs(&setup, view, Chooser::default()), Charset::Unicode).into_iter().take(7).collect();
        answers.extend(stepping_views(&setup).map(|view| (0, short(view))));
        for (step, answer) in answers.iter().flat_map(|answer| [answer; 3]) {
            let changed = [mangled(&answer.join("\n"), &mut random)];
            let mut exercise = Exercise::on_program(&setup);
            (exercise.step, exercise.reveals, exercise.must_be_complete) = (*step, true, random.bool());
            let Ok(report) = mark(&exercise, &Source::new("answer", &changed[0])) else { continue };
            assert!(report.right <= report.steps, "{}", story(&report, &changed));
            for mistake in &report.mistakes {
                assert_printable(&mistake.diagnostic.to_string());
                counts.add(mistake.kind.name(), true);
            }
        }
    }
    counts.assert_at_least(&[("unreadable", 200), ("wrong", 20), ("rule", 20), ("start", 10)]);
}
