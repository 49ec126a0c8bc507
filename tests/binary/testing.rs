//! `opsem test`.

use crate::Desk;

const SWAPPED: &str = "language mine extends simp\nview machine\nrule M_IOP\n  <iop :: c, n1 :: n2 :: s, m> -> <c, ⟦n1 iop n2⟧ :: s, m>\n";

#[test]
fn nothing_is_found_in_what_ships() {
    for language in [
        "simp",
        "while",
        "imp",
        "ct",
        "js",
        "lambda",
        "stlc",
        "l2",
        "nielson",
        "while --rules repeat",
        "nielson --rules or",
    ] {
        let found = Desk::new().opsem(&format!("test {language} --programs 500 --json")).exits(0).json();
        assert!(found["tried"] == 500 && found["size"].as_u64() >= Some(2), "{language}: {found}");
    }
}

#[test]
fn a_run_that_repeats_agrees_with_having_no_derivation() {
    let rules = "language spin\nprogram e\nsort e ::= \"spin\"\nview sos\nconfiguration <program e>\nrule R\n  spin -> spin\n\
        view big-step\njudgement \"e ⇓\"\ngoal <e> where e ⇓\n";
    let desk = Desk::with("spin.rules", rules);
    desk.opsem("test spin.rules --programs 5").exits(0);
    desk.write("spin.rules", rules.to_owned() + "rule B\n  spin ⇓\n")
        .opsem("test spin.rules --programs 5")
        .exits(1)
        .says("repeats for ever");
}

#[test]
fn a_disagreement_is_shrunk_and_can_be_replayed() {
    let desk = Desk::with("mine.rules", SWAPPED);
    let found = desk.opsem("test simp --rules mine.rules --programs 20000 --json").exits(1).json();
    assert_eq!((&found["property"], &found["program"]), (&"agreement".into(), &"x := 0 - 1".into()));
    assert!(
        found["command"].as_str().unwrap().contains("--rules mine.rules --lang simp --set 'x=0' --view compare --step")
    );
    desk.piping("x := 0 - 1", "compare - --lang simp --rules mine.rules").exits(1);
    desk.opsem("test simp --rules mine.rules --programs 20000")
        .exits(1)
        .says("The SOS is done, with x = -1.")
        .says("the stores differ");
}

#[test]
fn a_machine_that_counts_wrongly_disagrees() {
    let rule = "rule M_DEF\n  <defining(x) :: c, v :: s, m, cnt, fm> -> <c, s, m[x := v], cnt + 2, fm>";
    let desk = Desk::with("mine.rules", format!("language mine extends ct\nview machine\n{rule}\n"));
    desk.opsem("test --rules mine.rules --programs 20000").exits(1).says("the counters differ");
}

#[test]
fn an_unsound_typing_rule_breaks_progress_or_preservation() {
    for (rule, property) in [
        ("T-Succ\n  Γ |- t1 : T\n  ---\n  Γ |- succ t1 : Nat", "progress"),
        ("T-Ascribe\n  Γ |- t1 as T : T", "preservation"),
    ] {
        let desk = Desk::with("mine.rules", format!("language mine extends stlc\nview typing\nrule {rule}\n"));
        let found = desk
            .opsem(&format!("test stlc --rules mine.rules --programs 20000 --property {property} --json"))
            .exits(1)
            .json();
        let program = found["program"].as_str().unwrap();
        assert!(program.len() < 16, "{found}");
        desk.piping(program, "check - --lang stlc --rules mine.rules").exits(0);
        desk.piping(program, "check - --lang stlc").exits(1);
    }
}

#[test]
fn two_sets_of_rules_are_told_apart_by_a_program_of_both() {
    let desk = Desk::new();
    let found = desk.opsem("test lambda --rules call-by-name --against base --programs 20000 --json").exits(1).json();
    let program = found["program"].as_str().unwrap();
    assert_ne!(
        desk.piping(program, "run - --lang lambda").out,
        desk.piping(program, "run - --lang lambda --rules call-by-name").out
    );
    desk.opsem("test lambda --rules contexts --against base --programs 1000").exits(0);
    desk.opsem("test while --rules repeat --against base --programs 1000").exits(0);
}

#[test]
fn a_choice_is_reported_and_fails_only_on_request() {
    let desk = Desk::new();
    desk.opsem("test nielson --rules or --programs 300").exits(0).says("not deterministic").says("or1_sos");
    desk.opsem("test nielson --rules or --programs 300 --property deterministic").exits(1);
    desk.opsem("test nielson --property progress").exits(2).says("needs a typing view");
    desk.opsem("test while --rules zero-default --programs 20")
        .exits(0)
        .says("View big-step is left out")
        .says("Never fired");
}

#[test]
fn a_seed_gives_the_same_programs_again() {
    let printed = |seed: u32| Desk::new().opsem(&format!("test stlc --programs 2600 --seed {seed}")).exits(0).out;
    assert_eq!(printed(1), printed(1));
}
