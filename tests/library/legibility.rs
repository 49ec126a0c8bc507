//! What a screen shows: its marks and names, and the room that each pane gets.

use super::driver::{Driver, options, typed, under};
use super::request;
use crate::languages::Viewpoint::{Compare, Machine, Sos};
use crate::tui::Options;

#[test]
fn a_part_has_one_name_on_both_sides_and_zooming_names_less() {
    let mut driver = Driver::at("gcd.while", Sos, 7);
    driver
        .shows("⟨if 12 > 18 then c₁ else b := b - a end; c₂, m, o⟩")
        .shows("→ ⟨if false then c₁ else b := b - a end; c₂, m, o⟩");
    driver.shows("c₁ = a := a - b").keys("Z").lacks("Program").shows("m = {a ↦ 12, b ↦ 18}").keys("Z").shows("Program");
}

#[test]
fn room_follows_need() {
    let text: String = (1..=15).map(|number| format!("x{number} := {number};\n")).collect();
    let screen = typed("while", &text).keys("⇲").lacks("Output").text();
    assert_eq!(screen.matches(" ↦ ").count(), 15, "{screen}");
    assert!(screen.find("x2  ↦") < screen.find("x10 ↦"), "{screen}");
    typed("while", "write 1 to out").shows("Output");
    let long = format!("x := {}1 * 77", "1000 + ".repeat(9));
    assert!(
        typed("while", &long).keys("/AEXP_MULT_INT_INT⏎").highlighted().iter().filter(|text| *text == "1 * 77").count()
            > 2
    );
}

#[test]
fn nine_long_names_and_an_output_are_all_in_sight_on_a_small_screen() {
    let names = ["candidate", "count", "digits", "divisor", "isprime", "limit", "rest", "total"];
    let text = names.map(|name| format!("{name} := 12;\n")).concat() + "write limit to out";
    for view in [Sos, Machine, Compare] {
        let mut driver = Driver::open(request("while", &text), Options { view: Some(view), ..options() });
        let screen = driver.keys("⇲").shows("out: 12").text();
        assert_eq!(screen.matches(" ↦ 12").count(), 9, "{screen}");
    }
}

#[test]
fn a_pane_stays_where_it_is_until_its_mark_would_be_out_of_sight() {
    let text: String = (1..=40).map(|line| format!("x := {line};\n")).collect();
    let first_line =
        |driver: &mut Driver| driver.text().lines().nth(2).unwrap().chars().skip(2).take(3).collect::<String>();
    let mut driver = typed("while", &text);
    let top = first_line(driver.keys("/line 20⏎"));
    let last = top.trim().parse::<usize>().unwrap() + 7;
    assert_eq!(first_line(driver.keys(&format!("/line {last}⏎"))), top);
    assert_ne!(first_line(driver.keys("/line 35⏎").shows("▶ 35")), top);
}

#[test]
fn the_history_keeps_a_redex_in_sight_when_its_step_also_changes_an_environment() {
    let text = "int i; while (i < 3) { int first, second, third; i = i + 1; } print(\"that was all of it\", i, i, i);";
    let screen = typed("imp", text).keys("/DECLARE⏎nn→H").text();
    assert!(screen.contains("∅·") && !screen.contains("{}·"), "{screen}");
    let declarations: Vec<&str> = screen.lines().filter(|line| line.contains("DECLARE")).collect();
    assert!(declarations.len() > 1 && declarations.iter().all(|line| line.contains("int ")), "{screen}");
}

#[test]
fn the_help_and_the_sheet_explain_the_letters() {
    let mut driver = typed("imp", "int x;");
    driver.shows("thread 0 ⊢").shows("int ε;").keys("?⇲").shows("an environment").shows("A structural rule");
    driver.keys("r⇱").shows("a thread's number");
}

#[test]
fn a_binder_and_its_occurrences_are_marked_before_a_step_and_the_copies_after_it() {
    use ratatui::style::Modifier;
    let marked = |driver: &mut Driver, modifier| -> String {
        driver
            .buffer()
            .content
            .iter()
            .filter(|cell| cell.modifier.contains(modifier))
            .map(|cell| cell.symbol())
            .collect()
    };
    let mut driver = typed("lambda", "(λx. λy. x y x) a");
    assert_eq!([marked(&mut driver, Modifier::REVERSED), marked(&mut driver, Modifier::UNDERLINED)], ["xxx", ""]);
    assert_eq!(marked(driver.keys("→"), Modifier::UNDERLINED), "aa");
}

#[test]
fn a_side_condition_writes_a_context_as_its_language_does() {
    typed("stlc", "λf:Nat -> Nat. λn:Nat. f n").keys("t").shows("(f:Nat -> Nat, n:Nat)(f) = Nat -> Nat").lacks("↦");
    typed("l2", "fn n:int => n").keys("t").shows("(n:int)(n) = int");
}

#[test]
fn outside_the_source_braces_are_only_those_of_a_configuration_that_has_them() {
    let text = "fdef one(a):\n  return a;\nexpose fdef main():\n  def x := 0;\n  for i from 0 to 2: {x := one(i); skip};\n  return x";
    let mut driver = typed("ct", text);
    driver.size = (160, 48);
    for _ in 0..8 {
        let screen = driver.keys("→").text().replace("{x := one(i); skip}", "");
        assert_eq!(screen.matches('{').count(), screen.matches("{fm, ").count(), "{screen}");
    }
}

#[test]
fn a_name_has_one_meaning_in_the_printed_rule_the_tree_and_the_history() {
    Driver::at("gcd.while", Sos, 8).shows("if false then c₁ else c₂ end").lacks("c₁ = ").lacks("c₂ = ").shows("c₃ = ");
    let (mut driver, mut shared) = (Driver::at("gcd.while", Sos, 4), 0);
    driver.size = (120, 40);
    for _ in 0..30 {
        let screen = driver.keys("→").shows("History").text();
        for name in ["c₁ = ", "c₂ = ", "c₃ = "] {
            let starts: Vec<String> = screen.split(name).skip(1).map(|rest| rest.chars().take(6).collect()).collect();
            assert!(starts.windows(2).all(|pair| pair[0] == pair[1]), "{screen}");
            shared += usize::from(starts.len() > 1);
        }
    }
    assert!(shared > 0);
}

#[test]
fn a_warning_is_wrapped_in_full_and_the_others_are_counted() {
    let mut driver = typed("while", &"while false do\n  x := 1;\n  y := 2;\n".repeat(2));
    for size in [(80, 24), (48, 16)] {
        driver.size = size;
        let words = driver.text().split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(
            words.contains("line 3: this is indented like the body on line 2, but is outside that body (1 more"),
            "{words}"
        );
    }
}

#[test]
fn control_characters_are_shown_escaped() {
    typed("imp", "print(\"\\x1b[2J\");\n// \x07").shows("\\x07").keys("⇲").shows("│ \\x1b[2J");
}

#[test]
fn the_redex_is_highlighted_in_the_source_and_in_the_term() {
    assert_eq!(typed("while", "x := 1;\ny := (x + 2) * 3").keys("→→→").highlighted()[..3], ["1 + 2", "x + 2", "1 + 2"]);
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
