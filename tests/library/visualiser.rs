//! What the keys do.

use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseEvent, MouseEventKind};

use super::driver::{Driver, options, sample, typed, under};
use super::generate::program;
use super::{Counts, request, seeds};
use crate::languages::Viewpoint::{BigStep, Compare, Machine, Sos};
use crate::languages::{Change, Origin, Request};
use crate::trace::Chooser;
use crate::tui::{App, Options};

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
        .shows("another view")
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
        .keys("⇥⇥")
        .shows("Rule · op ")
        .keys("⇥")
        .shows("step 25 of 71");
    driver.keys("⇲⇥").shows("both are done").keys("⇥⇥").shows("Done after 47 steps").keys("⇱⇥").shows("step 0 of 71");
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

#[test]
fn choices_are_listed_once_after_a_very_long_step() {
    let rules = "extends while\nview sos\njudgement count(n) -> n'\nrule DONE quiet\ncount(0) -> 7
        rule MORE quiet\nn > 0\ncount(n - 1) -> n'\n---\ncount(n) -> n'
        rule SLOW\ncount(n1) -> n\n---\n<add(n1, n2), m, o> -> <n, m, o>";
    under("while", "x := 15000 + 1", rules).shows("2 steps are possible").keys("c2⇲").shows("x ↦ 7");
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
        .shows("does not apply: its premise `(n₁ < n₂) = true` does not hold")
        .shows("Score 0 of 1");
    driver.keys(&right).shows("Rule · BEXP_LT_FALSE").keys("→");
    let right = number(&mut driver, "C_IF_FALSE");
    driver.keys(&right).shows("Score 1 of 2");
}

#[test]
fn zooming_and_the_wheel_scroll() {
    let text: String = (1..=100).map(|line| format!("v{line} := {line};\n")).collect();
    let mut driver = typed("while", &text);
    driver.lacks("10 v10 :=").send(Event::Mouse(MouseEvent {
        kind: MouseEventKind::ScrollDown,
        column: 5,
        row: 3,
        modifiers: KeyModifiers::NONE,
    }));
    driver
        .shows("10 v10 :=")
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
    driver.keys("⇲⏎").shows("wrong.stlc · stlc").keys("⎋").shows("Samples");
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

#[test]
fn the_history_has_a_pane_where_there_is_room_and_a_key_everywhere() {
    let mut driver = typed("while", "x := 1; y := x");
    driver
        .keys("→→")
        .lacks("History")
        .keys("H")
        .shows("0   ⟨x := 1; y := x, {}, none⟩")
        .shows("▶ 2 → ⟨y := x, {x ↦ 1}, none⟩");
    driver.size = (120, 35);
    driver.keys("H").shows("Program").shows("1 → ⟨stop; y := x, {x ↦ 1}, none⟩  C_SEQ_STOP");
    let mut driver = Driver::at("closures.lam", Sos, 2);
    driver.size = (120, 35);
    driver.shows("History");
    let mut driver = Driver::at("sum.simp", Sos, 47);
    driver.keys("H").lacks(" 0   ⟨").keys(&"↑".repeat(47)).shows(" 0   ⟨");
}

#[test]
fn the_big_step_tree_grows_in_the_order_in_which_it_is_derived() {
    let mut driver =
        Driver::open(request("while", "x := 1 + 2;\ny := x"), Options { view: Some(BigStep), ..options() });
    driver.shows("step 0 of 10").shows("⟨x := 1 + 2; y := x, m₀, none⟩ ⇓ ⟨?, ?⟩").lacks("B_ASSIGN");
    assert_eq!(driver.keys("→→").shows("⟨1 + 2, m₀⟩ ⇓ ?").highlighted(), ["1 + 2", "1 + 2"]);
    driver.keys("o").shows("⟨1 + 2, m₀⟩ ⇓ 3").keys("↓").shows("⇓ ⟨m₁, none⟩").shows("m₁ = {x ↦ 3}");
    driver.keys("/B_LOOKUP⏎").shows("▶ 2 y := x").keys("⇲").shows("done, with 7 nodes").keys("⇥").shows("[SOS]");
    let stuck = Options { view: Some(BigStep), ..options() };
    Driver::open(request("while", "x := y"), stuck).keys("⇲").shows("No derivation: `y` has no value");
}

#[test]
fn a_language_with_only_big_step_rules_opens_on_its_tree() {
    let rules = "language sums\nprogram e\nsort n ::= integer\nsort e ::= n | \"e1 + e2\" left 6\nview big-step
judgement \"e ⇓ n\" gives n\ngoal <e> gives n where e => n\nrule NUM\n  n => n
rule ADD\n  e1 => n1\n  e2 => n2\n  ---\n  e1 + e2 => n1 + n2";
    let mut driver = under("sums", "1 + 2", rules);
    driver.shows("[Big-step]").lacks("SOS").shows("e₁ + e₂ ⇓ ⟦n₁ + n₂⟧").keys("⇥").shows("no other view");
    driver.keys("xcHr⎋⇲").shows("1 + 2 ⇓ 3");
}

#[test]
fn stepping_over_takes_a_statement_an_iteration_or_a_call() {
    let text = "n := 1 + 2;\nwhile n > 0 do\n  n := n - 1\nend;\nn := 9";
    for view in [Sos, Machine] {
        let mut driver = Driver::open(request("while", text), Options { view: Some(view), ..options() });
        driver.keys("o").shows("▶ 2").shows("n ↦ 3").keys("/line 3⏎o").shows("n ↦ 2").lacks("▶ 3");
    }
    let mut driver = typed("while", text);
    driver.keys("oo").shows("Rule · C_WHILE").shows("n ↦ 2").keys("o").shows("n ↦ 1").keys("oo").shows("▶ 5");
    let call = "fdef one(a):\n  return a + 1;\nexpose fdef main():\n  def x := one(1);\n  return x";
    typed("ct", call).keys("o").shows("▶ 5").shows("x ↦ 2");
    typed("lambda", "(λf. f) ((λx. (λy. y) x) a)").keys("o").shows("step 2 of 3");
}

#[test]
fn stepping_back_over_retraces_the_steps_over() {
    let position = |driver: &mut Driver| driver.text().lines().next().unwrap().to_owned();
    let programs = [
        ("while", "n := 1 + 2; while n > 0 do m := n; n := n - 1 end; if n = 0 then n := 8; n := 9 end; m := 1"),
        ("simp", "n := 2; while !n > 0 do { m := !n; n := !n - 1 }; m := 1"),
        ("imp", "int i; while (i < 2) { int j; j = i; i = i + 1; } print(i);"),
        (
            "ct",
            "fdef one(a): def b := a; return b + 1; expose fdef main(): def x := one(1); for i from 0 to 2: x := one(x); return x",
        ),
        ("js", "var x = 1; x = 2; x"),
        ("nielson", "x := 2; while ¬(x = 0) do (y := x; x := x - 1); y := 5"),
    ];
    for ((language, text), view) in programs.into_iter().flat_map(|own| [Sos, Machine, Compare].map(|view| (own, view)))
    {
        let mut driver = Driver::open(request(language, text), Options { view: Some(view), ..options() });
        let mut stops: Vec<String> = (0..12).map(|_| position(driver.keys("o"))).collect();
        stops.dedup();
        for stop in stops.iter().rev().skip(1) {
            assert_eq!(position(driver.keys("O")), *stop, "{stops:#?}");
        }
        driver.keys("OO").shows("step 0 of");
    }
    typed("while", "x := 1; y := 2 + 3 + 4").keys("g4⏎O").shows("step 2 of");
    typed("lambda", "(λf. f) ((λx. (λy. y) x) a)").keys("o").shows("step 2 of 3").keys("O").shows("step 0 of");
    let mut driver = Driver::at("triangle.l1", Sos, 0);
    let heads = [0, 1].map(|_| position(driver.keys("o").shows("Rule · while")));
    assert!(heads[0] != heads[1] && position(driver.keys("O")) == heads[0]);
    Driver::at("sum.simp", BigStep, 1).keys("o").lacks("step 1 of").keys("O").shows("step 1 of");
}

#[test]
fn finding_takes_a_value_a_visit_and_a_line_inside_an_expression() {
    let mut driver = typed("while", "n := 3;\nwhile n > 0 do\n  n := n\n    - 1\nend");
    driver.keys("/line 3⏎").shows("n ↦ 3").keys("n").shows("n ↦ 2").shows("Rule · AEXP_LOOKUP");
    driver.keys("⇱/line 4⏎").shows("Rule · AEXP_OP_INT_INT").keys("/n = 1⏎").shows("● n ↦ 1");
    driver.keys("/n = 7⏎").shows("No later change of n to 7");
}

#[test]
fn the_quiz_offers_axioms_that_nearly_apply_and_its_replies_keep_the_redex_hidden() {
    let mut driver = typed("while", "x := 41 + 17");
    let offered = driver.keys("x").shows("AEXP_ADD_INT_INT").text();
    let answers: Vec<&str> =
        offered.lines().filter(|line| line.contains(" → ")).filter(|line| line.starts_with('│')).collect();
    assert!(answers.iter().filter(|line| line.contains("_INT")).count() >= 3, "{offered}");
    for wrong in answers.iter().filter(|line| !line.contains("AEXP_ADD_INT_INT")) {
        let screen = driver.keys(&wrong.chars().nth(2).unwrap().to_string()).shows("does not apply").text();
        let (_, reply) = screen.split_once("does not apply").unwrap();
        assert!(!reply.contains("41") && !reply.contains("17"), "{screen}");
    }
}

#[test]
fn the_rivals_of_a_lookup_are_the_rules_that_wait_for_it() {
    let mut driver = typed("while", "n := 5; if n > 1 then n := n * 2 end");
    let offered = driver.keys("/AEXP_LOOKUP⏎x").shows("C_IF_TRUE").lacks("AEXP_ADD").text();
    let rival = offered.lines().find(|line| line.contains("BEXP_CMP_INT_INT")).unwrap();
    driver.keys(&rival.chars().nth(2).unwrap().to_string()).shows("what stands for `n₁` is not an integer");
}
