//! What the keys do.

use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseEvent, MouseEventKind};

use super::driver::{Driver, options, sample};
use super::generate::program;
use super::{Counts, request, seeds, with_rule_file};
use crate::languages::Viewpoint::{Compare, Machine, Sos};
use crate::languages::{Change, Origin, Request};
use crate::trace::Chooser;
use crate::tui::{App, Options};

fn typed(language: &str, text: &str) -> Driver {
    Driver::open(request(language, text), options())
}

#[test]
fn the_arrows_and_their_aliases_move() {
    let mut driver = Driver::at("sum.simp", Machine, 0);
    driver.shows("step 0 of 71").keys("←→l ").shows("step 3 of").keys("h←").shows("step 1 of");
    driver.keys("↓").shows("step 4 of").shows("● x ↦ 3").keys("j").shows("step 8 of").keys("k↑").shows("step 0 of");
    driver.keys("⇲").shows("Done after 71 steps").keys("→⇱g23⏎").shows("step 23 of").keys("g999⏎").shows("step 71 of");
    driver.keys("⇱s").shows("Rule · M_ASSIGN ·").keys("ss").shows("Rule · M_VAR").keys("S").shows("step 7 of");
    driver.send(Event::Key(KeyEvent::new_with_kind(KeyCode::Right, KeyModifiers::NONE, KeyEventKind::Release)));
    driver.send(Event::Key(KeyCode::PageDown.into()));
    driver.shows("step 8 of");
}

#[test]
fn the_redex_is_highlighted_in_the_source_and_in_the_term() {
    assert_eq!(typed("while", "x := 1;\ny := (x + 2) * 3").keys("→→→").highlighted()[..3], ["1 + 2", "x + 2", "1 + 2"]);
}

#[test]
fn a_repeat_and_the_limit_can_be_gone_past() {
    typed("while", "while true do skip end")
        .keys("⇲")
        .shows("Diverges")
        .shows("step 3\n")
        .keys("→")
        .shows("step 4\n")
        .lacks("Diverges");
    let mut driver =
        Driver::open(request("while", "x := 0; while true do x := x + 1 end"), Options { limit: 50, ..options() });
    driver.keys("⇲").shows("limit of 50 steps").keys("→").shows("step 51\n").keys("⇲").shows("limit of 100 steps");
}

#[test]
fn long_work_shows_progress_and_stops_on_escape() {
    let mut driver = Driver::open(
        request("while", "x := 0; while true do x := x + 1 end"),
        Options { limit: u64::MAX, ..options() },
    );
    driver.app.handle(&Event::Key(KeyCode::End.into()));
    driver.shows("working: ").keys("⎋").lacks("working").lacks("step 0\n");
}

#[test]
fn finding_goes_both_ways_and_completes_names() {
    let mut driver = Driver::at("sum.simp", Sos, 0);
    driver
        .keys("/ass⇥")
        .shows("Find: assign1")
        .keys("⇥")
        .shows("Find: assign2")
        .keys("⎋/IF1⏎")
        .shows("Rule · if1")
        .shows("step 7 ");
    driver.keys("n").shows("step 20 ").keys("N").shows("step 7 ").keys("N").shows("No earlier use of if1");
    driver.keys("/sum⏎").shows("● sum ↦ 3").keys("/line 5⏎").shows("▶ 5");
    driver
        .keys("/dref⏎")
        .shows("did you mean deref?")
        .keys("/M_VAR⏎")
        .shows("other view")
        .keys("/line 99⏎")
        .shows("no line 99");
}

#[test]
fn playing_moves_on_by_itself_and_stops_at_the_end() {
    let mut driver = Driver::at("expression.simp", Sos, 0);
    driver.keys("++++++p").shows("1000 steps a second");
    driver.app.tick(Instant::now());
    driver.shows("Done after 5 steps").lacks("pause");
}

#[test]
fn tab_keeps_the_matching_point() {
    let mut driver = Driver::at("sum.simp", Machine, 25);
    driver
        .shows("M_IOP")
        .keys("⇥")
        .shows("▶ op ")
        .shows("▶ M_IOP")
        .keys("⇥")
        .shows("Rule · op ")
        .keys("⇥")
        .shows("step 25 of 71");
    driver.keys("⇲⇥").shows("both are done").keys("⇥").shows("Done after 47 steps").keys("⇱⇥").shows("step 0 of 71");
}

#[test]
fn tab_keeps_the_store_under_any_schedule() {
    let store = |driver: &mut Driver| {
        driver
            .text()
            .lines()
            .filter_map(|line| Some(line.split_once("x ↦ ℓ")?.1.split_whitespace().nth(2)?.to_owned()))
            .next()
    };
    let mut counts = Counts::default();
    for seed in seeds(60) {
        let text = program("imp", seed).replace("int x;", "{}");
        let options = Options {
            view: Some(Machine),
            step: Some(10 + seed % 40),
            chooser: Chooser::seeded(seed),
            limit: 500,
            ..options()
        };
        let mut driver = Driver::open(request("imp", &text), options);
        driver.size = (160, 48);
        if !driver.text().contains("Rule · ") {
            continue;
        }
        let before = store(&mut driver);
        assert_eq!(store(driver.keys("⇥").shows("[Compare]")), before, "{text}");
        assert_eq!(store(driver.keys("⇥").shows("[SOS]").lacks("last common point")), before, "{text}");
        counts.add("stores", before.is_some());
    }
    counts.assert_at_least(&[("stores", 15)]);
}

#[test]
fn a_chosen_thread_keeps_moving_and_the_other_view_follows() {
    let mut driver = Driver::at("lost-update.imp", Sos, 5);
    driver.shows("2 steps are possible").keys("→c2").shows("thread 1 moves").keys("⇲").shows("c ↦ ℓ₀ ↦ 1");
    driver.keys("⇥").shows("[Machine]").shows("c ↦ ℓ₀ ↦ 1").keys("⇥").shows("both are done").shows("c ↦ ℓ₀ ↦ 1");
    driver.keys("⇥g6⏎c1⇲").shows("c ↦ ℓ₀ ↦ 2");
}

#[test]
fn a_choice_that_the_machine_cannot_follow_stays_at_the_last_common_point() {
    let mut driver = typed("imp", "int x; x = (++x + ++x) * ++x;");
    driver.keys("/INCREMENT⏎→c2").shows("x ↦ ℓ₀ ↦ 2").keys("⇥").shows("cannot follow that choice").shows("x ↦ ℓ₀ ↦ 1");
}

fn under(language: &str, text: &str, rules: &str) -> Driver {
    with_rule_file(request(language, text), rules, |request| Driver::open(request, options()))
}

#[test]
fn choices_are_listed_once_after_a_very_long_step() {
    let rules = "extends while\nview sos\njudgement count(n) -> n'\nrule DONE quiet\ncount(0) -> 7
        rule MORE quiet\nn > 0\ncount(n - 1) -> n'\n---\ncount(n) -> n'
        rule SLOW\ncount(n1) -> n\n---\n<add(n1, n2), m, o> -> <n, m, o>";
    under("while", "x := 15000 + 1", rules).shows("2 steps are possible").keys("c2⇲").shows("x ↦ 7");
}

#[test]
fn every_view_can_be_drawn_with_no_thread_left() {
    let rules = "extends imp\nview sos\nrule HALT\nt |- <halt, rho, sigma, i, o, P> -> <ended, rho, sigma, i, o, P>";
    let mut driver = under("imp", "spawn {} halt;", rules);
    for size in [(80, 24), (160, 48)] {
        driver.size = size;
        driver.keys("⇲").shows("[SOS]").shows("Stuck").keys("zzzzzzz⎋⇥⇥").shows("[Compare]").keys("⇲⇥");
    }
}

#[test]
fn input_is_asked_for_once_and_remembered() {
    let mut driver = Driver::at("squares.imp", Sos, 0);
    driver
        .keys("⇲")
        .shows("a number to read")
        .keys("12⏎")
        .shows("n? 144")
        .keys("⎋⇱")
        .shows("│ 12 ")
        .keys("⇲")
        .shows("n? 144");
    driver.keys("⇥").shows("[Machine]").shows("n? 144").keys("⇲");
    driver.send(Event::Key(KeyEvent::new(KeyCode::Char('d'), KeyModifiers::CONTROL)));
    driver.shows("no input left");
}

#[test]
fn the_quiz_hides_the_step_and_says_why_a_pick_is_wrong() {
    let mut driver = typed("while", "if 2 < 1 then skip end");
    assert!(driver.keys("x").lacks("▶").lacks("Rule ·").highlighted().is_empty());
    let number = |driver: &mut Driver, rule: &str| {
        driver.text().lines().find(|line| line.contains(rule)).unwrap().chars().nth(2).unwrap().to_string()
    };
    let (wrong, right) = (number(&mut driver, "BEXP_LT_TRUE"), number(&mut driver, "BEXP_LT_FALSE"));
    driver
        .keys("→")
        .shows("step 0")
        .keys(&wrong)
        .shows("does not apply: `(2 < 1) = true` does not hold")
        .shows("Score 0 of 1");
    driver.keys(&right).shows("Rule · BEXP_LT_FALSE").keys("→");
    let right = number(&mut driver, "C_IF_FALSE");
    driver.keys(&right).shows("Score 1 of 2");
}

#[test]
fn zooming_and_the_wheel_scroll() {
    let text: String = (1..=100).map(|line| format!("v{line} := {line};\n")).collect();
    let mut driver = typed("while", &text);
    driver.lacks("v11 :=").send(Event::Mouse(MouseEvent {
        kind: MouseEventKind::ScrollDown,
        column: 5,
        row: 3,
        modifiers: KeyModifiers::NONE,
    }));
    driver
        .shows("11 v11 :=")
        .keys("→z")
        .lacks("Store")
        .shows("v20 :=")
        .lacks("v21")
        .keys("↓")
        .shows("v21")
        .keys("zz")
        .shows("Store")
        .keys("⎋")
        .shows("Program");
}

#[test]
fn a_tree_folds() {
    Driver::at("small-steps.while", Sos, 0)
        .keys("b↓↓↓")
        .shows("B_LOOKUP")
        .keys("←")
        .lacks("B_LOOKUP  ")
        .keys("→")
        .shows("B_LOOKUP  ");
    let changed = Request { changes: vec![Change("zero-default".into())], ..sample("gcd.while") };
    Driver::open(changed, options()).shows("+ zero-default").keys("b").shows("two may differ");
}

#[test]
fn the_sample_list_opens_a_sample_and_comes_back() {
    let mut driver = Driver::of(App::with_samples(Request { language: None, ..request("", "") }, options()));
    driver.keys("⇲⏎").shows("undeclared.js · js").keys("⎋").shows("Samples");
}

#[test]
fn control_characters_are_shown_escaped() {
    typed("imp", "print(\"\\x1b[2J\");\n// \x07").shows("\\x07").keys("⇲").shows("│ \\x1b[2J");
}

#[test]
fn a_save_reloads_at_the_same_position_and_an_error_covers_the_last_good_run() {
    let folder = tempfile::tempdir().unwrap();
    let [file, rules, draft] = ["p.while", "my.rules", "draft"].map(|name| folder.path().join(name));
    std::fs::write(&file, "x := 1 + 2; y := x").unwrap();
    std::fs::write(&rules, "extends while").unwrap();
    let request =
        Request { origin: Origin::File(file.clone()), changes: vec![Change(rules.clone())], ..request("while", "") };
    let mut driver = Driver::open(request, Options { view: Some(Compare), ..options() });
    let save = |driver: &mut Driver, path, text: &str, awaited: &str| {
        std::fs::write(&draft, text).unwrap();
        std::fs::rename(&draft, path).unwrap();
        for _ in 0..2_000 {
            driver.app.tick(Instant::now());
            if driver.text().contains(awaited) {
                break;
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        driver.shows(awaited);
    };
    driver.keys("↓").shows("step 7 ").shows("x ↦ 3");
    save(&mut driver, &file, "x := 1 + ; y := x", "expected an expression");
    driver.shows("x ↦ 3");
    save(&mut driver, &file, "x := 10 + 2; y := x", "x ↦ 12");
    driver.shows("step 7 ").lacks("expected");
    save(
        &mut driver,
        &rules,
        "extends while\nview sos\nrule AEXP_ADD_INT_INT\n  <add(n1, n2), m, o> -> <n1, m, o>\nrule C_ASSIGN_INT\n <assign(x, n), m, o> -> <stop, m, o>",
        "The views differ at pair 2",
    );
    driver.keys("←").shows("C_ASSIGN_INT (changed)");
}
