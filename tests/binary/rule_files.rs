//! Changing the rules: lint, the source format, and wrong machines.

use crate::{Desk, project};

#[test]
fn lint_finds_each_of_the_handouts_mistakes() {
    let unbound = |rule: &str, name: &str| format!("in rule {rule}, the metavariable `{name}` is unbound");
    let mistakes = [
        ("simp", vec![unbound("M_BOOL", "n")]),
        ("ct", vec![unbound("EXR_FN_CALL", "cnt'"), unbound("STR_ARR_ASSIGN_VAL", "a")]),
        ("js", vec![unbound("DEREF_TYPE", "T")]),
        (
            "while",
            vec![
                "AEXP_INT_CONSTANT steps a term to itself".into(),
                unbound("AEXP_ADD_INT_AEXP", "n2"),
                unbound("AEXP_MULT_INT_AEXP", "n2"),
                unbound("BEXP_LT_INT_AEXP", "n2"),
                "already has a rule BEXP_LT_INT_INT".into(),
            ],
        ),
    ];
    for (language, wanted) in mistakes {
        let desk =
            Desk::with("r.rules", std::fs::read(project(&format!("samples/rules/{language}-handout.rules"))).unwrap());
        let answer = desk.opsem("lint r.rules").exits(1).says(&format!("{} mistake", wanted.len()));
        wanted.iter().fold(answer, |answer, words| answer.says(words));
    }
}

#[test]
fn lint_names_each_kind_of_mistake_and_a_run_refuses_the_same_way() {
    let desk = Desk::with("p.while", "skip");
    let mistakes = [
        ("rule R\n<ad(n1, n2), m, o> -> <n1, m, o>", "did you mean `add`?", 2),
        ("rule R\n<add(q1, n2), m, o> -> <n2, m, o>", "no sort has the stem `q`", 2),
        ("rule R\n<add(n1), m, o> -> <n1, m, o>", "wrong arity", 2),
        ("rule R\n<add(skip, n), m, o> -> <n, m, o>", "wrong sort", 2),
        ("rule R\n<n, m> -> <n, m>", "no judgement has this form", 2),
        ("rule R\n<n1 + n2, m, o> -> <n1, m, o>", "prefix form", 2),
        ("rule C_ASIGN_INT\n<assign(x, n), m, o> -> <stop, m, o>", "did you mean to replace `C_ASSIGN_INT`?", 0),
        ("sort q ::= n1", "`n1` reads as a metavariable", 2),
        ("drop C_SEQ3", "cannot drop C_SEQ3", 2),
        ("rule R\n<repeat(c, b), m, o> -> <c, m, o>", "`sort … += …` adds a form", 2),
        ("rule R\n<skip, m, o> -> <stop, m, o>", "steps a final configuration", 0),
        ("rule R\n<while(b, c), m, o> -> <while(b, c), m, o>", "steps a term to itself", 0),
    ];
    for (text, words, status) in mistakes {
        desk.write("r.rules", format!("extends while\nview sos\n{text}"));
        desk.opsem("lint r.rules").exits(1).says(words).says("r.rules:");
        desk.opsem("run p.while --rules r.rules").exits(status).says(words);
    }
    for text in
        ["view sos\nrule R\n<x := n, m, o> -> <skip, m, o>", "view sos\nrule R\n<repeat c until b, m, o> -> <c, m, o>"]
    {
        desk.write("r.rules", format!("extends while\n{text}"))
            .opsem("lint r.rules")
            .exits(2)
            .says("change the first line");
    }
    desk.write("r.rules", "extends while\nview sos\nsort c += twice(c) \"twice c\" prefix 2\nrule R\n<twice(c), m, o> -> <seq(c, c), m, o>");
    desk.write("q.while", "twice k := k + 1").opsem("run q.while --set k=0 --rules r.rules").exits(0).says("k = 2");
    desk.write("r.rules", "extends simp").opsem("run p.while --rules r.rules").exits(2).says("for simp, not for while");
    desk.opsem("run p.while --rules zero-defualt").exits(2).says("did you mean `zero-default`?");
}

#[test]
fn compare_catches_a_wrong_machine() {
    let desk = Desk::with("p.simp", "(); x := 5 - 3; if !x > 0 then y := 1 else y := 2");
    let machines = [
        (
            "rule M_IOP\nn = n1 `iop` n2\n---\n<iop :: c, n1 :: n2 :: s, m> -> <c, n :: s, m>",
            "at pair 2, the stores differ; SOS: x = 2; machine: x = -2",
        ),
        (
            "rule M_ASSIGN\n<becomes :: c, n :: v :: s, m> -> <c, s, m>",
            "at pair 2, the stores differ; SOS: x = 2; machine: x has no value",
        ),
        (
            "rule M_BRANCH_TRUE\n<branch :: c, true :: S1 :: S2 :: s, m> -> <S2 :: c, s, m>",
            "at pair 6, the redexes are not the same",
        ),
        (
            "rule M_BOP\n<bop :: c, n2 :: n1 :: s, m> -> <c, false :: s, m>",
            "at pair 5, the rules do not correspond; SOS: if1",
        ),
        ("drop M_SKIP", "at pair 1, the runs do not end alike; SOS: goes on"),
        ("drop M_ASSIGN", "at pair 2, the runs do not end alike"),
    ];
    for (rule, difference) in machines {
        desk.write("r.rules", format!("extends simp\nview machine\n{rule}"));
        let comparison = desk.opsem("compare p.simp --rules r.rules --json").exits(1).says(difference).json();
        assert_eq!((&comparison["agree"], &comparison["sos"]["status"]), (&false.into(), &"done".into()));
        desk.opsem("compare p.simp --rules r.rules").exits(1).says("The views differ");
    }
}

#[test]
fn search_and_big_step_follow_changed_rules() {
    let desk = Desk::with("p.while", "x := 1 + 1");
    desk.write("r.rules", "extends while\nview sos\nrule ODD\n<add(n1, n2), m, o> -> <7, m, o>");
    desk.opsem("search p.while --rules r.rules").exits(0).says("2 outcomes").says("--rules r.rules --schedule 2");
    desk.opsem("run p.while --rules r.rules --schedule 2").exits(0).says("x = 7");
    desk.opsem("derive p.while --big-step --rules r.rules").exits(0).says("may differ");
}
