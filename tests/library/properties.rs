//! What holds of every program, tried on seeded random ones.

use std::collections::{BTreeMap, BTreeSet};

use super::generate::program;
use super::{Counts, FIVE, Views, finish, five, load, load_with, request, seeds, start};
use crate::engine::{Goal, Stepper, all_steps};
use crate::languages::{Request, Setup};
use crate::present::{Judged, Printer, reason, store};
use crate::rules::{Role, ViewKind};
use crate::term::{Key, Term};
use crate::trace::{Chooser, Ending, Halt, Lockstep, Recording, Run, Search, Walk, Watch};

const LIMIT: u64 = 1_500;

fn programs(language: &str, count: u64) -> impl Iterator<Item = (String, Setup)> {
    seeds(count).map(move |seed| program(language, seed)).map(move |text| (text.clone(), load(language, &text)))
}

/// All that an observer sees at the end of a run.
fn observed(run: &Run, ending: &Ending) -> String {
    let text = |term: Option<&Term>| term.map(|term| Printer::new(&run.view).text(term));
    let output = run.component(Role::Output).map(|log| Printer::new(&run.view).output(log, usize::MAX));
    format!(
        "{} {:?} {output:?} {:?} {:?}",
        ending.status(),
        store(run),
        text(run.component(Role::Counter)),
        text(ending.result())
    )
}

fn assert_agree(text: &str, setup: &Setup, chooser: Chooser, counts: &mut Counts) {
    let mut lockstep =
        Lockstep::new(start(setup, setup.sos(), Chooser::default()), start(setup, setup.machine(), chooser));
    let halt = Watch::new(&lockstep, LIMIT).finish(&mut lockstep);
    let Halt::Ended(ending) = halt else { panic!("{halt:?} at pair {}\n{text}", lockstep.pairs) };
    counts.add(ending.status(), lockstep.pairs > 0);
}

#[test]
fn the_two_views_end_alike() {
    // imp's views differ on purpose in the operands that a stuck thread can still reduce.
    for language in ["simp", "while", "ct", "js"] {
        let mut statuses = BTreeMap::new();
        for (text, setup) in programs(language, 200) {
            let (sos, ending) = finish(start(&setup, setup.sos(), Chooser::default()), LIMIT);
            *statuses.entry(ending.status()).or_insert(0) += 1;
            if !ending.is_open() {
                let (machine, other) = finish(start(&setup, setup.machine(), Chooser::default()), 20 * LIMIT);
                assert_eq!(observed(&sos, &ending), observed(&machine, &other), "{text}");
            }
        }
        assert!(statuses["done"] >= 40 && statuses["stuck"] >= 5, "{language}: {statuses:?}");
    }
}

#[test]
fn the_two_views_agree_in_lockstep() {
    for language in FIVE {
        let mut counts = Counts::default();
        for (seed, (text, setup)) in (0..).zip(programs(language, 200)) {
            assert_agree(&text, &setup, Chooser::default(), &mut counts);
            assert_agree(&text, &setup, Chooser::seeded(seed), &mut counts);
        }
        counts.assert_at_least(&[("done", 80), ("stuck", 10)]);
    }
}

#[test]
fn the_two_views_agree_under_each_variant() {
    let mut counts = Counts::default();
    for language in five() {
        for (variant, seed) in language.variants().iter().flat_map(|variant| seeds(80).map(move |seed| (variant, seed)))
        {
            let text = program(language.name, seed);
            assert_agree(&text, &load_with(language.name, &text, &[variant.name]), Chooser::default(), &mut counts);
        }
    }
    counts.assert_at_least(&[("done", 100), ("stuck", 10)]);
}

#[test]
fn printing_and_then_parsing_gives_the_same_term() {
    for language in FIVE {
        for (text, setup) in programs(language, 200) {
            let (printer, term) = (Printer::new(setup.sos()), &setup.program.term);
            let whole = |body: &Term, show: &dyn Fn(&Term) -> String| match body.arguments() {
                [functions, exposed] if language == "ct" => {
                    let (name, function) = functions.as_map().unwrap().iter().next().unwrap();
                    format!(
                        "fdef {name}(x, y, a): {}\nexpose fdef g(x, y, a): {}",
                        show(&function.arguments()[1]),
                        show(exposed)
                    )
                }
                _ => show(body),
            };
            let block = |term: &Term| {
                let lines = printer.view.signature.block(&Default::default(), term, None, 10_000);
                lines.iter().map(|line| format!("{line}\n")).collect()
            };
            for printed in [whole(term, &|term| printer.text(term)), whole(term, &block)] {
                let again =
                    request(language, &printed).load_to_check().unwrap_or_else(|error| panic!("{error}\n{text}"));
                assert!(again.program.term == *term, "{text}\n{printed}");
            }
        }
    }
}

#[test]
fn every_language_but_imp_is_deterministic() {
    let mut counts = Counts::default();
    for (text, setup) in ["simp", "while", "ct", "js"].into_iter().flat_map(|language| programs(language, 60)) {
        for view in [setup.sos(), setup.machine()] {
            for stop in Walk::new(start(&setup, view, Chooser::default()), 300, 0..=300) {
                let possible = all_steps(view, &stop.now.config, None).expect(&text).len();
                assert!(possible <= 1 && (possible == 1 || stop.after.is_err()), "step {}\n{text}", stop.now.steps);
                counts.add("steps", possible == 1);
            }
        }
    }
    counts.assert_at_least(&[("steps", 10_000)]);
}

#[test]
fn the_step_that_is_taken_is_the_one_that_is_derived() {
    let mut counts = Counts::default();
    for (text, setup) in FIVE.into_iter().flat_map(|language| programs(language, 40)) {
        for view in [setup.sos(), setup.machine()] {
            for stop in Walk::new(start(&setup, view, Chooser::default()), 200, 0..=200) {
                let Ok(after) = stop.after else { continue };
                let (derivation, mark) = (stop.now.derivation_to(&after).expect(&text), after.last.unwrap());
                let shown: Vec<_> =
                    derivation.nodes().map(|node| node.rule).filter(|rule| !view.rule(*rule).tags.quiet).collect();
                assert_eq!(shown[..], mark.rules[..], "{text}");
                let place = derivation.axiom().redex().place();
                assert!(
                    setup.program.span(mark.place).is_some() && (place == mark.place || place.index().is_none()),
                    "{text}"
                );
                assert!(
                    Stepper::new(view, &stop.now.config).first(None).unwrap().unwrap().next == after.config,
                    "{text}"
                );
                counts.add("steps", true);
            }
        }
    }
    counts.assert_at_least(&[("steps", 5_000)]);
}

#[test]
fn going_back_and_forth_finds_the_same_configurations() {
    let race =
        "int c, i, j; spawn while (i < 150) { c = c + 1; i = i + 1; } while (j < 150) { c = c * 2 % 1001; j = j + 1; }";
    let long = [(race.to_owned(), load("imp", race))];
    for (seed, (text, setup)) in (0..).zip(FIVE.into_iter().flat_map(|language| programs(language, 20)).chain(long)) {
        let first = start(&setup, setup.machine(), Chooser::seeded(seed));
        let configs: Vec<_> = Walk::new(first.clone(), 5_000, 0..=u64::MAX).map(|stop| stop.now.config).collect();
        let (mut recording, mut random) = (Recording::new(first, 5_000), fastrand::Rng::with_seed(seed));
        recording.extend(|_| false, None);
        for position in (0..30).map(|_| random.usize(..configs.len())) {
            for position in [position, position.saturating_sub(1), position] {
                assert!(recording.get(position as u64).unwrap().config == configs[position], "step {position}\n{text}");
            }
        }
    }
}

#[test]
fn the_big_step_rules_agree_with_the_sos() {
    let mut counts = Counts::default();
    for (text, setup) in ["simp", "while"].into_iter().flat_map(|language| programs(language, 200)) {
        let (run, ending) = finish(start(&setup, setup.sos(), Chooser::default()), LIMIT);
        if ending.is_open() {
            continue;
        }
        match Judged::new(&setup, setup.rules.view(ViewKind::BigStep).unwrap()).goal.expect(&text) {
            Goal::Derived(root) => {
                assert!(matches!(ending, Ending::Done(_)) && root.outputs[..] == run.config[1..], "{text}")
            }
            Goal::Failed(_) => assert!(matches!(ending, Ending::Stuck(_)), "{text}"),
        }
        counts.add(ending.status(), true);
    }
    counts.assert_at_least(&[("done", 150), ("stuck", 30)]);
}

#[test]
fn the_counter_of_a_finished_ct_run_does_not_depend_on_its_inputs() {
    let mut compared = 0;
    for seed in seeds(120) {
        let (text, mut random, mut counts) = (program("ct", seed), fastrand::Rng::with_seed(seed), Vec::new());
        for _ in 0..4 {
            let [x, y, first, second] = [(); 4].map(|()| random.i32(..) >> random.u32(..32));
            let settings = vec![format!("x={x}"), format!("y={y}"), format!("a=[{first}, {second}]")];
            let setup = Request { settings, ..request("ct", &text) }.load().unwrap();
            let ends =
                [setup.sos(), setup.machine()].map(|view| finish(start(&setup, view, Chooser::default()), 100_000));
            counts.extend(
                ends.iter()
                    .filter(|(_, ending)| matches!(ending, Ending::Done(_)))
                    .map(|(run, _)| run.component(Role::Counter).unwrap().as_int().unwrap()),
            );
        }
        compared += usize::from(counts.len() > 2);
        assert!(counts.iter().all(|count| *count == counts[0]), "{counts:?}\n{text}");
    }
    assert!(compared > 40, "only {compared} programs finished on several inputs");
}

#[test]
fn a_well_typed_js_program_is_never_stuck_and_reads_only_its_types() {
    let mut reads = 0;
    for (text, setup) in programs("js", 1_000) {
        let judged = Judged::new(&setup, setup.rules.view(ViewKind::Typing).unwrap());
        let Some(types) = judged.types() else { continue };
        for view in [setup.sos(), setup.machine()] {
            for stop in Walk::new(start(&setup, view, Chooser::default()), LIMIT, 0..=u64::MAX) {
                let after = match &stop.after {
                    Ok(after) if after.last_axiom().unwrap().name.ends_with("DEREF") => after,
                    Ok(_) | Err(Halt::Ended(Ending::Done(_))) => continue,
                    Err(halt) => panic!("{halt:?}\n{text}"),
                };
                let name = Key::of(stop.now.derivation_to(after).unwrap().axiom().redex()).unwrap();
                let value = Printer::new(view).text(stop.now.memories()[0].get(name).unwrap());
                let kind = match value.as_str() {
                    "true" | "false" => "boolean",
                    "null" | "undefined" => &value,
                    _ if value.starts_with('"') => "string",
                    _ => "number",
                };
                assert_eq!(Printer::new(&judged.view).text(types.get(name).unwrap()), format!("ref<{kind}>"), "{text}");
                reads += 1;
            }
        }
    }
    assert!(reads > 200, "only {reads} reads were checked");
}

#[test]
fn the_reduced_search_finds_what_the_full_one_does_and_its_schedules_replay() {
    let (mut racing, mut diverging) = (0, 0);
    for (text, setup) in programs("imp", 150) {
        for view in [setup.sos(), setup.machine()] {
            let [full, mut reduced] = [false, true].map(|reduce| {
                let mut search = Search::new(start(&setup, view, Chooser::default()), reduce);
                while search.expand(2_000) {}
                search
            });
            if full.cut_short.is_some() || reduced.cut_short.is_some() {
                continue;
            }
            let seen = |search: &Search| {
                search.outcomes.iter().map(|outcome| observed(&outcome.run, &outcome.ending)).collect::<BTreeSet<_>>()
            };
            assert_eq!((seen(&full), full.graph.has_cycle()), (seen(&reduced), reduced.graph.has_cycle()), "{text}");
            for index in 0..reduced.outcomes.len() {
                let (run, ending) = finish(start(&setup, view, Chooser::scheduled(reduced.schedule(index))), 1_000_000);
                assert_eq!(
                    observed(&run, &ending),
                    observed(&reduced.outcomes[index].run, &reduced.outcomes[index].ending),
                    "{text}"
                );
            }
            racing += usize::from(full.outcomes.len() > 1);
            diverging += usize::from(full.graph.has_cycle());
        }
    }
    assert!(racing >= 20 && diverging >= 3, "{racing} programs had a race, and {diverging} could diverge");
}

#[test]
fn a_repeat_is_found_however_late_it_comes() {
    let setup = load("while", "i := 0; while i < 3000 do i := i + 1 end; while true do i := 1 - i end");
    let first = start(&setup, setup.sos(), Chooser::default());
    let Ending::Diverges { first: earlier, again } = finish(first.clone(), 1_000_000).1 else {
        panic!("no repeat was found")
    };
    let mut hurried = first.clone();
    let halt = Watch::new(&first, 1_000_000).advance_by(&mut hurried, u64::MAX);
    assert!(
        matches!(halt, Err(Halt::Ended(Ending::Diverges { first, .. })) if first == earlier) && hurried.steps == again
    );
    let at = |step| {
        let mut run = first.clone();
        (0..step).for_each(|_| run.advance().unwrap());
        run.config
    };
    assert!(earlier < again && at(earlier) == at(again));
}

#[test]
fn the_two_views_give_the_same_reason_for_being_stuck() {
    for language in FIVE {
        let mut counts = Counts::default();
        for (text, setup) in programs(language, 300) {
            let [sos, machine] =
                [setup.sos(), setup.machine()].map(|view| finish(start(&setup, view, Chooser::default()), LIMIT));
            // Only in imp may they point at different redexes, if several fail.
            if let (Ending::Stuck(left), Ending::Stuck(right)) = (&sos.1, &machine.1)
                && (language != "imp" || left.redex.place() == right.redex.place())
            {
                assert_eq!(reason::of_stuck(&sos.0.view, left), reason::of_stuck(&machine.0.view, right), "{text}");
                counts.add("reasons", true);
            }
        }
        counts.assert_at_least(&[("reasons", 10)]);
    }
}
