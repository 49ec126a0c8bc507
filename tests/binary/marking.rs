//! `opsem mark`: the ways in which an answer may be written, what each common mistake is told, and a class's marks.
//! The answers are made up for these tests.

use serde_json::{Value, json};

use crate::Desk;

fn marked(options: &str, answer: &str) -> Value {
    Desk::with("a.txt", answer).opsem(&format!("mark a.txt --json {options}")).json()
}

fn places(report: &Value) -> Vec<(u64, &str)> {
    let mistakes = report["mistakes"].as_array().unwrap().iter();
    mistakes.map(|mistake| (mistake["line"].as_u64().unwrap(), mistake["kind"].as_str().unwrap())).collect()
}

#[test]
fn a_right_answer_is_read_however_it_is_written() {
    #[rustfmt::skip]
    let answers = [
        ("while", 2, "(x := 1 + 1, []) --> (x := 2, ∅) ⟶ (stop, [x = 2])."),
        ("while", 2, "x := 1 + 1 =>\nx := 2 =>\nstop, {x: 2}"),
        ("while", 1, "<x := 2 * 3, {}>\n-> <x := 6, {}>  by AEXP_MULT_INT_INT"),
        ("while", 1, "<x := 2 * 3, {}>\n-> <x := 6, {}>  [aexp-mult-int-int, C_ASSIGN_AEXP]"),
        ("while", 1, "<x := 2 * 3, {}>\n-> <x := 6, {}>  (by rule AEXP_MULT_INT_INT)"),
        ("while", 1, "<x := y, {y=1}>\n-> <x := 1, {y=1}>  by AEXP_LOOKUP since {y=1}(y) = 1"),
        ("while", 1, "<x := 2 * 3, {}>  by AEXP_MULT_INT_INT\n-> <x := 6, {}>"),
        ("while", 1, "<x := 1;\n y := 2, {}> // first\n-> [C_ASSIGN_INT] <stop;\n y := 2, {x ->\n 1}>"),
        ("while", 2, "1. <x := 1+1, {}> -> <x := 2, {}> by AEXP_ADD_INT_INT\n2. <x := 2, {}> -> <stop, {x=2}> by C_ASSIGN_INT"),
        ("while", 1, "define s = {x ↦ 1}\n   <y := 2, s>\n-> <stop, s[y ↦ 2]>"),
        ("while", 1, "<by := 1, {}> -> <stop, {by = 1}>"),
        ("while", 1, "<x := 1, nil, {}> ->* <nil, nil, {x = 1}>"),
        ("while", 3, "<a := 1; b := 2; skip, {}> => {a=1, b=2} by B_SEQ\n\t<a := 1; b := 2, {}> => {a=1, b=2} by ?\n\t<skip, {a=1, b=2}> ⇓ {a=1, b=2} by B_SKIP"),
        ("while", 2, "<x := 1+1, {}> -> <x := 2, {}> by C_ASSIGN_AEXP {\n<1+1, {}> -> <2, {}> by AEXP_ADD_INT_INT { 1 + 1 = 2 };\n}"),
        ("lambda", 2, "define id = \\x. x\nid (id z) →β id z\nid z ↠ z"),
        ("lambda", 1, "-- a comment\n(λx. λy. x) y --> λz. y  (β)"),
        ("stlc", 2, "(λf:Nat -> Nat. f 0) (λx:Nat. x) -> (λx:Nat. x) 0 -> 0"),
        ("stlc", 2, "|- λx:Bool. x : Bool -> Bool by T-Abs\n  ∅, x:Bool |- x : Bool by T-Var\n    x:Bool ∈ Γ"),
        ("stlc", 2, "define G = y:Nat\nG |- λx:Bool. y : Bool -> Nat by T-Abs\n  G, x:Bool |- y : Nat by T-Var"),
        ("l2", 2, "<(fn x:int => x + 1) 2, {}> => <2 + 1, {}> => <3, {}>"),
        ("nielson", 1, "<skip, [x ↦ 1]> -> [x ↦ 1] by skip_ns"),
    ];
    for (language, steps, answer) in answers {
        let report = marked(&format!("--lang {language}"), answer);
        assert_eq!((&report["ok"], &report["right"]), (&json!(true), &json!(steps)), "{answer}\n{report}");
    }
}

#[test]
fn a_mistake_gets_its_reason_and_not_the_right_line() {
    #[rustfmt::skip]
    let answers = [
        ("while", "<j := k + 1, {k=40}>\n-> <j := 41, {k=40}>", 2, "skipped", "in 2 steps", "40 + 1"),
        ("while", "<x := 1; y := 2, {}>\n-> <y := 2, {x=1}>", 2, "skipped", "taken at `x := 1`", "stop; y"),
        ("while", "<j := (20 + 1) + (2 + 2), {}>\n-> <j := (20 + 1) + 4, {}>", 2, "wrong", "but `20 + 1` is not an integer", "21"),
        ("while", "<x := 6 * 7, {}>\n-> <x := 41, {}>\n-> <stop, {x=41}>", 2, "wrong", "`41` does not match", "42"),
        ("while", "<x := 6 * 7; y := 1, {}>\n-> <x := 42; y := 2, {}>", 2, "wrong", "does not touch this part", "y := 1"),
        ("while", "<x := 6 * 7, {}>\n-> <x := 42, {x=42}>", 2, "wrong", "leaves the store as it is", "{}"),
        ("while", "<x := 1, {x=2}>\n-> <stop, {x=2}>", 2, "wrong", "changes `x` in the store", "x ↦ 1"),
        ("while", "<while x < 1 do skip end, {x=0}>\n-> <while 0 < 1 do skip end, {x=0}>", 2, "wrong", "unrolled once", "if x"),
        ("while", "<x := 6 * 7, {}>\n->* <stop, {x=41}>", 2, "wrong", "`41` for `x`", "42"),
        ("while", "<while true do x := x + 1 end, {x=0}>\n->* <skip, {}>", 2, "wrong", "100,000 configurations", "x ↦"),
        ("while", "<x := 2 * 3, {}>\n-> <x := 6, {}> by AEXP_ADD_INT_INT", 2, "rule", "does not have the form", "MULT"),
        ("while", "<x := 2 * 3, {}>\n-> <x := 6, {}> by C_ASSIGN_AEXP", 2, "rule", "only passes on", "MULT"),
        ("while", "<x := y, {}>\n-> <x := 0, {}>", 2, "ended", "`y` has no value", "final"),
        ("while", "Question 1\n<x := 1, {}>\n-> <stop, {x=1}>", 1, "unreadable", "expected", "file"),
        ("while", "s = {}\n<x := 1, {}>\n-> <stop, {x=1}>", 1, "unreadable", "`define NAME", "file"),
        ("while", "define W = x := := 1\n<W, {}>\n-> <stop, {}>", 1, "unreadable", "an arithmetic expression", "file"),
        ("lambda", "(λa. λb. a) b\n→ λb. b", 2, "wrong", "`b` is captured", "b'"),
        ("nielson", "⟨x := 2, {}⟩\n⇒ ⟨skip, [x ↦ 2]⟩", 2, "wrong", "nothing to run", "↦ 2"),
        ("while", "<x := 1; skip, {}> => {x=1} by B_SEQ\n  <skip, {x=1}> => {x=1} by ?\n  <x := 1, {}> => {x=1} by ?", 1, "wrong", "out of order", "x := 1"),
        ("while", "<x := 1; skip, {}> => {x=1} by B_SEQ\n  <x := 1, {}> => {x=1} by ?", 1, "premises", "takes 2 premises", "skip"),
        ("while", "<2 < 1, {}> -> <true, {}> by BEXP_LT_TRUE", 1, "wrong", "does not hold", "false"),
        ("stlc", "|- λx:Bool. x : Bool -> Nat by T-Abs\n  x:Bool |- x : Bool by T-Var", 1, "wrong", "`Nat` does not match", "Bool"),
    ];
    for (language, answer, line, kind, said, kept) in answers {
        let report = marked(&format!("--lang {language}"), answer);
        assert_eq!(places(&report), [(line, kind)], "{answer}\n{report}");
        let message = report["mistakes"][0]["message"].as_str().unwrap();
        assert!(message.contains(said) && !message.contains(kept), "{answer}\n{message}");
    }
    Desk::with("a.txt", "<x := 6 * 7, {}>\n-> <x := 41, {}>")
        .opsem("mark a.txt --lang while --reveal")
        .exits(1)
        .says("⟨x := 42, {}, none⟩");
}

#[test]
fn a_sheet_is_right_once_its_blanks_are_filled_in() {
    let desk = Desk::with("q.while", "x := 6 * 7");
    let sheets = [
        ("trace q.while --blank rules", &["AEXP_MULT_INT_INT", "C_ASSIGN_INT"][..]),
        ("trace q.while --blank steps", &["<x := 42, {}>", "<stop, {x = 42}>"]),
        ("derive q.while --step 0 --blank rules", &["C_ASSIGN_AEXP", "AEXP_MULT_INT_INT"]),
        ("derive q.while --step 0 --blank steps", &["<6 * 7, {}> -> <42, {}>"]),
    ];
    for (command, fillings) in sheets {
        let sheet = desk.opsem(command).exits(0).out;
        let latex = desk.opsem(&format!("{command} --format latex")).exits(0).says("\\rule").out;
        assert!(
            fillings.iter().all(|filling| !sheet.contains(filling) && !latex.contains(&filling.replace('_', "\\_")))
        );
        desk.write("a.txt", &sheet).opsem("mark a.txt --complete").exits(1);
        let filled =
            fillings.iter().fold(sheet.replace("each ?", "each"), |sheet, filling| sheet.replacen('?', filling, 1));
        desk.write("a.txt", filled).opsem("mark a.txt --complete").exits(0);
        desk.opsem("mark a.txt --complete --program q.while").exits(0);
    }
    desk.opsem("trace q.while --blank rules --format json").exits(2).says("--blank");
}

#[test]
fn a_trace_is_read_back_with_its_abbreviations_and_its_shortened_lines() {
    let desk = Desk::with("p.lam", "define id = λx. x\nid (id id)");
    desk.write("a.txt", desk.opsem("trace p.lam").out).opsem("mark a.txt --lang lambda").exits(0).says("2 of 2");
    let trace = desk.write("p.while", "x := 1 + 1;\n".repeat(200) + "skip").opsem("trace p.while --to 6").says("…").out;
    desk.write("a.txt", &trace).opsem("mark a.txt --program p.while").exits(0).says("6 of 6");
    desk.write("a.txt", trace.replacen("x := 2", "x := 3", 1)).opsem("mark a.txt --program p.while").exits(1);
}

#[test]
fn a_long_answer_is_marked_to_its_end() {
    let desk = Desk::with("p.while", "x := 0; while x < 5000 do x := x + 1 end");
    let trace = desk.opsem("trace p.while --to 5000").out + "  -> C_WHILE\n5001  <skip, {}>";
    let report = desk.write("a.txt", trace).opsem("mark a.txt --lang while --view sos --json").exits(1).json();
    assert_eq!((places(&report), &report["right"]), (vec![(10_003, "wrong")], &json!(5000)));
}

#[test]
fn a_class_has_a_row_for_each_file_and_no_formula_in_any() {
    let desk = Desk::with("q.while", "x := 1");
    let utf16: Vec<u8> =
        "\u{feff}⟨x := 1, {}⟩\r\n→ ⟨stop, {x ↦ 1}⟩".encode_utf16().flat_map(u16::to_le_bytes).collect();
    desk.write("=1+1.txt", utf16).write("b.txt", "<x := 2, {}>").write("c.pdf", b"%PDF\0\0\0\xff\0\x01");
    let table = desk.opsem("mark --program q.while =1+1.txt c.pdf missing b.txt --format csv").exits(2).out;
    let rows: Vec<_> = csv::Reader::from_reader(table.as_bytes()).records().map(Result::unwrap).collect();
    let cells: Vec<_> = rows.iter().map(|row| [&row[0], &row[1], &row[7]]).collect();
    assert_eq!(
        cells,
        [
            ["'=1+1.txt", "true", ""],
            ["c.pdf", "false", "error"],
            ["missing", "false", "error"],
            ["b.txt", "false", "start"]
        ]
    );
    desk.opsem("mark b.txt").exits(2).says("which language");
    desk.opsem("mark b.txt --program q.while --step 9").exits(2).says("no step 9");
}

#[test]
fn a_store_that_is_not_defined_or_stands_alone_is_named_as_the_cause() {
    let mark = |answer: &str| Desk::with("a.txt", answer).opsem("mark a.txt --lang while").exits(1);
    mark("<x := 3, s>\n-> <stop, s[x |-> 3]>").says("`define s = {}`").lacks("M_ASSIGN");
    mark("<x := 3, {}>\n-> {x = 3}").says("has the form ⟨c, m, o⟩").lacks(":=`");
}
