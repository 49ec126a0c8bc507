//! What people really type: it runs, or gets a warning or an error that names the cause.

use crate::{Answer, Desk};

fn check(extension: &str, text: &str) -> Answer {
    println!("{text}");
    Desk::with(&format!("p.{extension}"), text).opsem(&format!("check p.{extension}"))
}

#[test]
fn what_looks_like_something_else_gets_a_warning() {
    let (same_line, indented, dangling) =
        ("same line as a body", "indented like the body", "is lined up with the `if`");
    for (extension, text, words) in [
        ("imp", "int k, j; j = --k;", "does not decrement"),
        ("simp", "k := 1; j := --!k", "does not decrement"),
        ("ct", "expose fdef f(k): return 2 * --k", "does not decrement"),
        ("while", "j := 1 -- k", "does not start a comment"),
        ("while", "j := 1 --k", "does not start a comment"),
        ("while", "while k < 3 do\n  k := k + 1; t := t + k", same_line),
        ("simp", "while !k < 3 do k := 3; t := 1", same_line),
        ("imp", "int k; spawn k = 1; k = 2;", same_line),
        ("nielson", "y := 1; while ¬(x = 1) do y := y * x; x := x - 1", same_line),
        ("while", "while k < 3 do\n\tk := k + 1;\n        t := k", indented),
        ("while", "while k < 3 do\n    k := k + 1;\n\tt := k", indented),
        ("while", "k := 0; while k < 3 do\n  k := k + 1;\n  t := k", indented),
        ("while", "while k < 3 do\n  if k = 1 then\n    k := 2;\n  t := k", indented),
        ("ct", "expose fdef f(s):\n  for i from 0 to 2:\n    s := 1;\n    s := 2;\n  return s", indented),
        ("l2", "while !l >= 1 do\n  l := 0;\n  l := 1", indented),
        ("while", "if k = 1 then\n  if k = 2 then j := 1\nelse\n  j := 2", dangling),
        ("while", "\tif k = 1 then if k = 2 then j := 1\n    else j := 2", dangling),
    ] {
        check(extension, text).says("warning").says(words);
    }
}

#[test]
fn what_looks_as_it_is_gets_none() {
    for (extension, text) in [
        ("while", "j := y--2; k := y--j; m := 1 - -j; n := 1 --2"),
        ("while", "while k < 3 do\n\tk := k + 1;\nt := k"),
        ("while", "while k < 3 do k := k + 1 end; t := k"),
        ("while", "(while k < 3 do k := k + 1); while k < 4 do { k := 4 }; t := k"),
        ("while", "if k = 1 then k := 2 else skip; t := k"),
        ("while", "if k = 1 then j := 1 else if k = 2 then j := 2\nelse j := 3"),
        ("while", "if k = 1 then\n  j := 1\nelse if k = 2 then\n  j := 2\nelse\n  j := 3"),
        ("while", "if k = 1 then\n  if k = 2 then j := 1\n  else j := 2"),
        ("imp", "int k; while (k < 1) { k = 1; } k = 2;"),
        ("nielson", "while x ≤ 1 do (x := 2); x := 3"),
        ("ct", "expose fdef f(s): for i from 0 to 2: s := i; return s"),
        ("js", "var x = 1; x = 2; x"),
    ] {
        check(extension, text).exits(0).lacks("warning");
    }
}

#[test]
fn a_stray_byte_does_not_garble_the_rest_of_a_file() {
    for mark in ["", "\u{feff}"] {
        let text = [mark.as_bytes(), "print(\"naïve\");\r\nprint(\" caf".as_bytes(), b"\xe9\");"].concat();
        Desk::with("p.imp", text).opsem("run p.imp").exits(0).says("naïve café").says("p.imp:2:12");
    }
    Desk::with("p.imp", b"print(\x93CAF\xc9\x94);").opsem("run p.imp").exits(0).says("CAFÉ").lacks("warning");
    Desk::with("p.lam", b"\xebx. x").opsem("run p.lam").exits(2).says("save it as UTF-8");
}

fn run(extension: &str, text: &str, options: &str) -> serde_json::Value {
    println!("{text}");
    Desk::with(&format!("p.{extension}"), text).opsem(&format!("run p.{extension} --json {options}")).json()
}

#[test]
fn the_dialects_of_other_courses_run() {
    for (extension, text, x) in [
        ("while", "x := 2 ⋆ 2; while ~(x = 1) & (true | false) do x := x - 1", "1"),
        ("while", "(* a (* nested *) remark *) x := 1", "1"),
        ("while", "x := 0; while x < 2 do begin y := x; x := x + 1; end", "2"),
        ("while", "BEGIN x := 0; IF x = 0 THEN x := 3 FI END.", "3"),
        ("while", "x := 0; while x < 2 do begin x := x + 1 end end while; if x > 0 then x := 5 end if", "5"),
        ("while", "begin := 1; x := begin; begin x := (begin + x) end", "2"),
        ("simp", "x = 3; while !x > 1 do begin end = !x; x = !end - 1 end", "1"),
        ("simp", "x = 1; if !x = 1 then x = 2 else ()", "2"),
        ("imp", "int x; while (~(x > 2) & true) x = x + 1; (* so *) if (x == 3) if (false) x = 0; else x = 7;", "7"),
        ("js", "ε; var x = 1\nϵ", "1"),
        ("js", "var ε = 1; ε; var x = ε", "1"),
    ] {
        for view in ["--view sos", "--view machine"] {
            assert_eq!(run(extension, text, view)["store"]["x"], x);
        }
    }
    assert_eq!(run("js", "ε", "--set ε=4")["result"], "4");
}

#[test]
fn a_bare_expression_or_condition_has_a_result_in_every_view() {
    for (extension, text, result) in [
        ("while", "(1 + k) * 3", "9"),
        ("while", "k--1", "3"),
        ("while", "(k = 2)", "true"),
        ("while", "k = 2 and not input > 1;", "false"),
        ("simp", "7 / !k", "3.5"),
        ("simp", "!k = 2", "true"),
    ] {
        let desk = Desk::with(&format!("p.{extension}"), text);
        let opsem = |command: &str| desk.opsem(&format!("{command} p.{extension} --set k=2 --set input=2")).exits(0);
        for command in ["run --json --view sos", "run --json --view machine", "run --json --view big-step"] {
            assert_eq!(opsem(command).json()["result"], result, "{text}");
        }
        opsem("compare").says("The views agree");
    }
}

#[test]
fn a_guess_prefers_the_language_that_a_spelling_belongs_to() {
    for (extension, text, language) in [
        ("txt", "x = 1; y = 2", "js"),
        ("txt", "x = 1; y = 2;", "imp"),
        ("txt", "true", "js"),
        ("txt", "1 + 2", "while"),
        ("txt", "x = 1; y = !x", "simp"),
        ("imp", "while false do skip od", "while"),
        ("imp", "int do, then; do = then;", "imp"),
    ] {
        assert_eq!(run(extension, text, "")["language"], language);
    }
    check("imp", "{ k = 1 }\nj := k").exits(2).says("while came closest");
}

#[test]
fn an_error_names_what_the_language_lacks_and_what_to_write() {
    for (extension, text, cause, advice) in [
        ("while", "k := 2;\nk += 1", "while has no `+=`", "`k := k + 1`"),
        ("simp", "k *= 2", "simp has no `*=`", "`k := !k * 2`"),
        ("imp", "int k; k++;", "no `++` after a name", "`k = k + 1;`"),
        ("ct", "expose fdef f(k): k--; return k", "ct has no `--`", "`k := k - 1`"),
        ("while", "k := 7 mod 2", "no `mod`", "`%`"),
        ("while", "abort", "no `abort`", "under an `if`"),
        ("while", "while tt do skip", "no `tt`", "`true`"),
        ("simp", "if not (!k = 1) then () else ()", "no `not`", "opposite comparison"),
        ("imp", "int t;\njoin t;", "no `join`", "set a flag"),
        ("imp", "try { halt; } catch (e) {}", "no `try`", "no exceptions"),
        ("while", "{ k >= 0 }\nj := k", "no assertions", "in a comment"),
        ("simp", "{ k = 1 }\nj := !k", "no assertions", "in a comment"),
        ("while", "k := 1 -- set k to one", "does not start a comment", "`//`"),
        ("while", "while k # 0 do\n  k := 0\nend", "starts a comment", "`!=`"),
        ("while", "k = 1", "written with `:=`", "in brackets"),
        ("imp", "int k;\nk := 3;", "p.imp:2:3", "written with `=`"),
        ("imp", "int total = 3;", "gives no value", "`int total;`"),
        ("while", "b := 1 < 2", "only integers", "1 and 0"),
        ("while", "write k", "expected `to`", "`write x to out`"),
        ("while", "while true do if true then skip; skip od", "the `if` on line 1", "has no `end`"),
        ("nielson", "(* so *) k += 1", "no `+=`", "in full"),
        ("nielson", "k := 1 -- a remark", "does not start a comment", "`//`"),
        ("ct", "expose fdef f(): f(); return 1", "found `(`", "a call is an expression"),
        ("js", "let k = 1", "no `let`", "`var`"),
        ("imp", "while (true);", "found `;`", "`{}`"),
    ] {
        check(extension, text).exits(2).says(cause).says(advice);
    }
}

#[test]
fn a_repair_is_proposed_only_if_it_would_help() {
    for (text, hint, is_true) in [
        ("x := (1 + 2", "is not closed", true),
        ("x := (1 + 2 3)", "is not closed", false),
        ("x := 1 y := 2", "may be missing", true),
        ("x := 7 modulo 2", "may be missing", false),
        ("whle x < 1 do skip", "did you mean `while`", true),
        ("while x < 1 do x := 1 ned", "did you mean `end`", true),
        ("while tx do skip", "did you mean", false),
    ] {
        assert_eq!(check("while", text).exits(2).err.contains(hint), is_true, "{text}");
    }
    check("nielson", "while true do\n  x := 1\ndone").exits(2).lacks("may be missing");
}

#[test]
fn a_misspelt_variable_gets_its_near_name() {
    for (extension, text, command) in [
        ("while", "count := 1; j := cuont", "run --view machine"),
        ("simp", "count := 1; j := !Count", "run"),
        ("imp", "int count; { cont = 1; }", "run"),
        ("ct", "expose fdef f(): def count := 1; return cuont", "run"),
        ("js", "var count = 1; cuont", "check"),
        ("nielson", "count := 1; j := cuont", "run"),
        ("l2", "let val count:int = 1 in cuont end", "run"),
        ("stlc", "λcount:Nat. cuont", "check"),
    ] {
        let desk = Desk::with(&format!("p.{extension}"), text);
        desk.opsem(&format!("{command} p.{extension}")).exits(1).says("did you mean `count`?");
    }
    Desk::with("p.while", "x := 1; j := y").opsem("run p.while").says("--set y=0").lacks("did you mean");
    Desk::with("p.imp", "k = 2;").opsem("run p.imp").says("`int k;`");
}
