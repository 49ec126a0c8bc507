//! However a step is taken, and under any rules, the answer is the same.

use std::rc::Rc;

use super::generate::program;
use super::generate_rules::{Target, rule_file};
use super::naive::{Tree, derivations};
use super::{Counts, Views, load, load_under, seeds, start, start_on_tape};
use crate::engine::{Derivation, Finality, Semantics, Step, Stepper, Wishes, all_steps, hurry};
use crate::languages::Setup;
use crate::present::reason;
use crate::rules::{JudgementId, Role, View};
use crate::term::Term;
use crate::trace::{Chooser, Difference, Ending, Halt, Lockstep, Run, Search, Tape, Watch};

struct Case {
    seed: u64,
    /// The rule file and the program, to show when a test fails.
    text: String,
    setup: Setup,
    view: Rc<Semantics>,
}

/// Random rule files, each with a program.
fn cases(target: Target, count: u64, program: impl Fn(u64) -> String) -> impl Iterator<Item = Case> {
    let view_of = move |setup: &Setup| match target {
        Target::WhileMachine => setup.machine().clone(),
        Target::WhileSos | Target::ImpSos => setup.sos().clone(),
    };
    let own = view_of(&load(target.language(), &program(0)));
    // Reading the rules is most of the cost of a case.
    let unused = if matches!(target, Target::WhileMachine) { "big-step" } else { "machine, big-step" };
    seeds(count).map(move |seed| {
        let (rules, program) = (format!("{}\ndrop view {unused}", rule_file(target, &own, seed)), program(seed));
        let text = format!("{rules}\n{program}");
        let setup = load_under(target.language(), &program, &rules).unwrap_or_else(|error| panic!("{error}\n{text}"));
        Case { seed, text, view: view_of(&setup), setup }
    })
}

/// Three programs in a row, so that most rules find something to match.
fn long_program(language: &str, seed: u64) -> String {
    let [first, second, third] = [0, 1, 2].map(|part| program(language, 3 * seed + part));
    match language {
        "imp" => {
            format!("{first} {}", [second, third].map(|text| text.split_once("y = 2;").unwrap().1.to_owned()).concat())
        }
        _ => format!("{}; {second}; {third}", first.replacen('\n', "\nz := 1;", 1)),
    }
}

fn is_same_tree(engine: &Derivation, naive: &Tree) -> bool {
    (engine.rule, &engine.inputs, &engine.outputs) == (naive.rule, &naive.inputs, &naive.outputs)
        && engine.premises.len() == naive.premises.len()
        && engine.premises.iter().zip(&naive.premises).all(|(engine, naive)| is_same_tree(engine, naive))
}

fn thread_of(view: &View, tree: &Tree) -> Option<i64> {
    view.position(Role::Threads).and(tree.key)
}

fn assert_same_step(view: &View, step: &Step, derivation: &Derivation, tree: &Tree, context: &str) {
    let axiom = tree.axiom(view);
    let nodes = tree.nodes(0).into_iter().map(|(_, node)| node);
    let shown = nodes.filter(|node| !view.rule(node.rule).tags.quiet || std::ptr::eq(*node, axiom));
    assert!(step.next[..] == tree.outputs[..], "the configurations differ {context}");
    assert!(is_same_tree(derivation, tree), "the derivations differ {context}");
    assert_eq!(step.mark.rules[..], shown.map(|node| node.rule).collect::<Vec<_>>(), "{context}");
    assert_eq!((step.mark.axiom, step.mark.place), (axiom.rule, axiom.place), "{context}");
    assert_eq!(step.mark.thread, thread_of(view, tree), "{context}");
    assert!(is_same_tree(derivation.axiom(), axiom), "the axioms differ {context}");
}

/// Compares all that the engine says of one configuration. None if that would take too long.
fn compare_at(run: &Run, context: &str, counts: &mut Counts) -> Option<()> {
    let (view, stepper) = (&*run.view, Stepper::new(&run.view, &run.config));
    let is_final = !derivations(view, JudgementId::FINAL, &run.config)?.is_empty();
    assert_eq!(matches!(stepper.finality().unwrap(), Finality::Final(_)), is_final, "{context}");
    let (all, mut distinct) = (derivations(view, JudgementId::STEP, &run.config)?, Vec::<Rc<Tree>>::new());
    for tree in &all {
        if !distinct
            .iter()
            .any(|known| known.outputs == tree.outputs && thread_of(view, known) == thread_of(view, tree))
        {
            distinct.push(tree.clone());
        }
    }
    if distinct.len() > 30 {
        return None;
    }
    let (mut steps, mut listed) = (Vec::new(), Vec::new());
    let list = stepper.all_while(Wishes::USUAL, &mut steps, |_, solution| {
        listed.push(solution.derivation());
        true
    });
    assert_eq!((list, steps.len()), (Ok(()), distinct.len()), "{context}");
    for ((step, listed), tree) in steps.iter().zip(listed).zip(&distinct) {
        assert_same_step(view, step, &listed, tree, context);
        assert_same_step(view, step, &stepper.derive(&step.next, &step.mark).expect(context), tree, context);
        let nodes = tree.nodes(0);
        let uses = |start| nodes.iter().filter(|(_, node)| view.rule(node.rule).name.starts_with(start)).count();
        let is_own = |rule| !view.rule(rule).changed || view.rule(rule).name.starts_with("MOVED");
        counts.add("steps", true);
        counts.add("steps by a new rule", nodes.iter().any(|(_, node)| !is_own(node.rule)));
        counts.add("steps with a helper", uses("PICK") + uses("EVEN") > 0);
        counts.add("steps after much backtracking", uses("UPTO") > 64);
    }
    match (stepper.first(None).unwrap(), all.first()) {
        (Some(step), Some(tree)) => {
            assert_same_step(view, &step, &stepper.derive(&step.next, &step.mark).expect(context), tree, context)
        }
        (step, tree) => assert!(step.is_none() && tree.is_none() && run.stuck(None).is_ok(), "{context}"),
    }
    for thread in steps.iter().filter_map(|step| step.mark.thread) {
        let own = distinct.iter().filter(|tree| tree.key == Some(thread)).map(|tree| &tree.outputs[..]);
        assert!(
            all_steps(view, &run.config, Some(thread)).unwrap().iter().map(|step| &step.next[..]).eq(own),
            "{context}"
        );
    }
    counts.add("configurations", true);
    counts.add("choices", distinct.len() > 1);
    counts.add("steps with two derivations", all.len() > distinct.len());
    counts.add("stuck", all.is_empty() && !is_final);
    Some(())
}

fn agrees_with_the_naive_interpreter(target: Target) {
    let mut counts = Counts::default();
    for Case { seed, text, setup, view } in cases(target, 250, |seed| long_program(target.language(), seed)) {
        let mut run = start(&setup, &view, Chooser::seeded(seed));
        let largest = run.config[0].size() + 100;
        while run.steps < 60
            && run.config[0].size() < largest
            && compare_at(&run, &format!("at step {} of seed {seed}\n{text}", run.steps), &mut counts).is_some()
            && run.advance().is_ok()
        {}
    }
    counts.assert_at_least(&[
        ("configurations", 3_000),
        ("choices", 100),
        ("stuck", 10),
        ("steps by a new rule", 200),
        ("steps with a helper", 30),
        ("steps with two derivations", 30),
        ("steps after much backtracking", 20),
    ]);
}

#[test]
fn an_sos_agrees_with_the_naive_interpreter() {
    agrees_with_the_naive_interpreter(Target::WhileSos);
}

#[test]
fn a_machine_agrees_with_the_naive_interpreter() {
    agrees_with_the_naive_interpreter(Target::WhileMachine);
}

#[test]
fn threads_agree_with_the_naive_interpreter() {
    agrees_with_the_naive_interpreter(Target::ImpSos);
}

/// How a run halted, in enough detail to tell any two ways apart.
fn account(run: &Run, halt: &Halt) -> String {
    match halt {
        Halt::Ended(Ending::Stuck(stuck)) => {
            format!("{} at {:?}", reason::of_stuck(&run.view, stuck), stuck.redex.place())
        }
        other => format!("{other:?}"),
    }
}

/// Equal, and from the same places in the source.
fn are_identical(left: &[Term], right: &[Term]) -> bool {
    let is_placed_alike = |(left, right): (&Term, &Term)| {
        left.place() == right.place() && are_identical(left.arguments(), right.arguments())
    };
    left == right && left.iter().zip(right).all(is_placed_alike)
}

#[test]
fn hurrying_takes_the_default_steps() {
    let mut counts = Counts::default();
    for (target, count) in [(Target::WhileSos, 400), (Target::WhileMachine, 100), (Target::ImpSos, 100)] {
        for Case { seed, text, setup, view } in cases(target, count, |seed| long_program(target.language(), seed)) {
            let (mut run, mut random) = (start(&setup, &view, Chooser::default()), fastrand::Rng::with_seed(seed));
            let (mut config, mut steps, nothing) = (run.config.clone(), 0, vec![Term::NIL; run.config.len()]);
            let mut goes_on = true;
            while goes_on && steps < 100 {
                let mut until = steps + random.u64(1..30);
                while goes_on && run.steps < until {
                    let (rule, halt) = (run.last_axiom().map(|rule| rule.changed), run.advance().err());
                    counts.add("steps by a changed rule", rule == Some(true));
                    counts.add("steps", halt.is_none());
                    // Some rules double the term at each step.
                    if run.config[0].size() > 1_000 {
                        (until, goes_on) = (run.steps, false);
                    }
                    goes_on &= halt.is_none();
                }
                _ = hurry(&view, &mut config, &mut steps, until, &nothing, u64::MAX);
                assert!(steps == run.steps && are_identical(&config, &run.config), "at step {steps}\n{text}");
            }
        }
    }
    counts.assert_at_least(&[("steps", 15_000), ("steps by a changed rule", 1_000)]);
}

#[test]
fn a_long_run_ends_the_same_in_a_hurry() {
    // A watch starts to hurry only when it has stopped keeping every configuration, after 4,096 steps.
    const LIMIT: u64 = 9_000;
    let program = |seed: u64| {
        let body = "if not x < y and k > 1 then x := (x + 3) % 7 else y := (y * 2 + x) % 5; write y to z end";
        let after = ["skip", "x := unset", "while true do x := 1 - x end"][seed as usize % 3];
        format!("k := 0; x := 1; y := 2; while k < {} do k := k + 1; {body} end; {after}", 150 + seed * 7 % 250)
    };
    let is_quick = |case: &Case| !case.text.contains("upto(70)");
    let mut counts = Counts::default();
    for target in [Target::WhileSos, Target::WhileMachine] {
        'cases: for Case { text, setup, view, .. } in cases(target, 80, program).filter(is_quick) {
            let mut slow = start(&setup, &view, Chooser::default());
            let (mut fast, mut watch) = (slow.clone(), Watch::new(&slow, LIMIT));
            let halt = loop {
                match watch.advance(&mut slow) {
                    Err(halt) => break halt,
                    Ok(()) if slow.config[0].size() > 500 => continue 'cases,
                    Ok(()) => {}
                }
            };
            let hurried = Watch::new(&fast, LIMIT).advance_by(&mut fast, u64::MAX).unwrap_err();
            assert_eq!((fast.steps, account(&fast, &hurried)), (slow.steps, account(&slow, &halt)), "{text}");
            assert!(are_identical(&fast.config, &slow.config), "{text}");
            let Halt::Ended(ending) = halt else { panic!("{halt:?}\n{text}") };
            counts.add(ending.status(), slow.steps > 4_200);
        }
    }
    counts.assert_at_least(&[("done", 2), ("stuck", 2), ("diverges", 2), ("limit", 2)]);
}

#[test]
fn input_from_a_tape_gives_the_same_run_as_input_given_whole() {
    let program =
        |seed| long_program("imp", seed).replacen("y = 2;", "y = 2 + read(); x = read() - y;", 1) + " print(read());";
    let mut counts = Counts::default();
    for Case { seed, text, mut setup, view } in cases(Target::ImpSos, 450, program) {
        let mut random = fastrand::Rng::with_seed(seed);
        let input: Vec<_> = (0..random.u32(1..6)).map(|_| Term::int(random.i64(-1..4))).collect();
        let (tape, mut coming) = (Tape::default(), input.clone().into_iter());
        let mut fed = start_on_tape(&mut setup, &view, &tape);
        setup.input = Some(input);
        let mut whole = start(&setup, &view, Chooser::default());
        while whole.steps < 100 {
            let (expected, mut outcome) = (whole.advance(), fed.advance());
            while let Err(Halt::Input) = outcome {
                coming.next().map_or_else(|| tape.close(), |value| tape.supply(vec![value]));
                outcome = fed.advance();
                counts.add("waits", true);
            }
            let context = format!("at step {} of seed {seed}, on {:?}\n{text}", whole.steps, setup.input);
            let seen = |run: &Run, outcome: &Result<(), Halt>| {
                let state = [Role::Threads, Role::Store, Role::Output].map(|role| run.component(role).cloned());
                let mark = run.last.as_ref().map(|mark| (mark.rules.clone(), mark.place, mark.thread));
                (state, mark, outcome.as_ref().err().map(|halt| account(run, halt)))
            };
            assert_eq!(seen(&fed, &outcome), seen(&whole, &expected), "{context}");
            counts.add("steps", true);
            counts.add("stuck", matches!(expected, Err(Halt::Ended(Ending::Stuck(_)))));
            counts.add("steps by a changed rule", whole.last_axiom().is_some_and(|rule| rule.changed));
            if expected.is_err() {
                break;
            }
        }
    }
    counts.assert_at_least(&[("steps", 5_000), ("waits", 800), ("stuck", 50), ("steps by a changed rule", 300)]);
}
#[test]
fn terms_with_one_fingerprint_are_still_told_apart() {
    // A long integer's fingerprint comes from only some of its words.
    let long = dashu_int::IBig::ONE << 5_000;
    let twin = &long + (dashu_int::IBig::ONE << 64);
    assert_eq!(Term::integer(long.clone()).unwrap().fingerprint(), Term::integer(twin.clone()).unwrap().fingerprint());
    let sum = |name, premises, value| format!("rule {name}\n{premises}\n---\n<add(n1, n2), m, o> -> <{value}, m, o>\n");

    // With a large store, lockstep compares only what has changed.
    for variables in [0, 40] {
        let program = (0..variables).map(|index| format!("v{index} := 1; ")).collect::<String>() + "x := 1 + 1";
        let rules = format!(
            "extends while\nview sos\n{}view machine\nrule M_ADD\n<plus :: k, n2 :: n1 :: s, m, o> -> <k, {twin} :: s, m, o>",
            sum("AEXP_ADD_INT_INT", String::new(), long.to_string())
        );
        let setup = load_under("while", &program, &rules).unwrap();
        let [sos, machine] = [setup.sos(), setup.machine()].map(|view| start(&setup, view, Chooser::default()));
        let mut lockstep = Lockstep::new(sos, machine);
        let halt = Watch::new(&lockstep, 1_000).finish(&mut lockstep);
        assert!(matches!(&halt, Halt::Differs(difference) if matches!(**difference, Difference::Store)), "{halt:?}");
    }

    // The twins are inputs to one premise and answers to another, after enough backtracking for notes to be taken.
    let rules = format!(
        "extends while\nview sos\njudgement upto(n) -> n'\njudgement same(n) -> n'\njudgement both(n) -> n'
        rule HERE\nupto(n) -> n\nrule LOWER\nn > 0\nupto(n - 1) -> n'\n---\nupto(n) -> n'\nrule SAME\nsame(n) -> n
        rule LONG\nsame({long}) -> n'\n---\nboth(n) -> n'\nrule TWIN\nsame({twin}) -> n'\n---\nboth(n) -> n'\n{}",
        sum("AEXP_ADD_INT_INT", "upto(99) -> n3\nn3 < 30\nboth(0) -> n4\nn = n4 + 0".into(), "n".into())
    );
    let setup = load_under("while", "x := 1 + 1", &rules).unwrap();
    let mut search = Search::new(start(&setup, setup.sos(), Chooser::default()), false);
    while search.expand(100) {}
    assert_eq!((search.outcomes.len(), search.cut_short), (2, None));
}
