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
}
