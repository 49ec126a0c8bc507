//! Files that start a language, or add syntax to one.

use serde_json::json;

use crate::{Desk, files_under, project};

const SUMS: &str = "language sums
program e
sort n ::= integer
sort e ::= n | \"e1 - e2\" left 6
view sos
configuration <program e>
final n
rule op-
  n = n1 - n2
  ---
  n1 - n2 -> n
rule left
  e1 -> e1'
  ---
  e1 - e2 -> e1' - e2
";

fn sums(program: &str) -> Desk {
    let desk = Desk::with("sums.rules", SUMS);
    desk.write("p.sums", program);
    desk
}

#[test]
fn a_language_is_found_by_extension_option_or_first_line() {
    let desk = sums("9 - 3 - 2");
    desk.write("p.txt", "9 - 3 - 2")
        .write("h.txt", "// opsem: --rules sums.rules\n9 - 3 - 2")
        .write("l.while", "// opsem: --lang sums\n9 - 3 - 2");
    for arguments in ["p.sums", "p.txt --rules sums.rules", "p.txt --lang sums", "h.txt", "l.while"] {
        let answer = desk.opsem(&format!("run --json {arguments}")).exits(0).json();
        assert_eq!((&answer["language"], &answer["result"]), (&json!("sums"), &json!("4")), "{arguments}");
    }
    desk.write("abs.rules", "language abs extends sums\nsort e += \"|e|\"\nview sos\nrule abs\n  |n| -> ⟦0 - n⟧\n")
        .write("q.abs", "|7| - 1");
    assert_eq!(desk.opsem("run --json q.abs").exits(0).json()["result"], "-8");
    desk.opsem("rules abs.rules").exits(0).says("|n| → ⟦0 - n⟧");
    desk.opsem("run p.txt --lang sumz").exits(2).says("there is no language `sumz`");
    desk.opsem("compare p.sums").exits(2).says("sums has no machine rules");
    desk.opsem("trace p.sums -o sums.rules").exits(2).says("would overwrite");
}

#[test]
fn an_ambiguous_program_is_shown_both_ways_and_lint_sees_it_coming() {
    let desk = sums("1 - (9 - 3 - 2)");
    desk.write("sums.rules", SUMS.replace(" left 6", ""));
    desk.opsem("run p.sums").exits(2).says("`(9 - 3) - 2`").says("`9 - (3 - 2)`").says("p.sums:1:6");
    desk.opsem("lint sums.rules").exits(1).says("own sort at an edge and no level");
    desk.write("p.sums", "1 - ".repeat(1_500) + "1").opsem("run p.sums").exits(2).says("ambiguous");
    desk.write("sums.rules", SUMS.replace("left 6", "left 6 | again(e1, e2) \"e1 - e2\" left 6"));
    desk.opsem("lint sums.rules").exits(1).says("same notation");
}

#[test]
fn a_slip_in_a_language_file_is_named_with_its_line() {
    for (from, to, words, line) in [
        ("program e\n", "", "nothing says which sort a program is", 1),
        ("\"e1 - e2\"", "e1 - e2", "its notation in quotes", 4),
        ("configuration <program e>\n", "", "has no `configuration`", 6),
        ("  n = n1 - n2", "n = n1 - n2", "indent the further lines", 9),
        ("n1 - n2 -> n", "n1 - n2 -> m", "no sort has the stem `m`", 11),
        ("n1 - n2 -> n", "n1 + n2 -> n", "computes a value", 11),
        ("e1' - e2\n", "e1' - e3\n", "`e3` is unbound", 15),
        ("rule left", "  rule left", "starts at the left margin", 12),
    ] {
        let desk = Desk::with("sums.rules", SUMS.replacen(from, to, 1));
        let answer = desk.opsem("lint sums.rules").says(words).says(&format!("sums.rules:{line}:"));
        assert_ne!(answer.status, Some(0));
    }
}

#[test]
fn an_operator_in_a_conclusion_computes_only_in_prefix_form() {
    let rule = "view sos\nrule AEXP_LOOKUP\n  m(x) = n\n  ---\n  <x, m, o> -> <n + 1, m, o>\n";
    let desk = Desk::with("p.while", "j := k");
    desk.write("old.rules", format!("extends while\n{rule}"))
        .write("new.rules", format!("language mine extends while\n{rule}"));
    desk.write("copy.rules", desk.opsem("rules while --rules old.rules --format source").exits(0).out);
    for (file, steps, shown) in
        [("old", 2, "⟨⟦n + 1⟧, m, o⟩"), ("copy", 2, "⟨⟦n + 1⟧, m, o⟩"), ("new", 3, "⟨n + 1, m, o⟩")]
    {
        assert_eq!(desk.opsem(&format!("run p.while --json --set k=1 --rules {file}.rules")).json()["steps"], steps);
        desk.opsem(&format!("rules while --rules {file}.rules")).says(shown);
    }
}

/// The rules that are now written differently. The library's tests check that the old ones take the same steps.
#[rustfmt::skip]
const RESTATED: &[&str] = &[
    "DEREF", "EXR_ARR_GET_VAL", "EXR_UNOP_VAL", "STR_DEF_VAL", "STR_ASSIGN_VAL", "STR_ARR_ASSIGN_VAL", "STR_FOR",
    "STR_FOR_BASE", "M_GET", "M_SET",
];

#[test]
fn the_rule_files_of_version_1_mean_what_they_did() {
    let desk = Desk::new();
    for path in files_under(&project("tests/released")) {
        let (name, text) = (path.file_stem().unwrap().to_str().unwrap(), std::fs::read_to_string(&path).unwrap());
        let language = text.lines().find_map(|line| line.strip_prefix("extends ")).unwrap();
        let own = if name == language { String::new() } else { format!("--rules {name}") };
        desk.write("old.rules", &text).opsem("lint old.rules").exits(0);
        let sheet = |options: &str| {
            let whole = desk.opsem(&format!("rules {language} {options}")).exits(0).out;
            let is_restated = |part: &&str| part.split_whitespace().any(|word| RESTATED.contains(&word));
            whole.split("\n\n").filter(|part| !is_restated(part)).map(str::to_owned).collect::<Vec<_>>()
        };
        assert_eq!(sheet("--rules old.rules"), sheet(&own));
    }
}

#[test]
fn the_source_of_each_language_and_variant_loads_as_the_same_rules() {
    let desk = Desk::new();
    for path in files_under(&project("rules")).iter().map(|path| path.strip_prefix(project("rules")).unwrap()) {
        let (language, name) =
            (path.iter().next().unwrap().to_str().unwrap(), path.file_stem().unwrap().to_str().unwrap());
        let variant = if path.iter().count() == 3 { format!("--rules {name}") } else { String::new() };
        if !variant.is_empty() || name == "syntax" || name == language {
            desk.write("mine.rules", desk.opsem(&format!("rules {language} {variant} --format source")).exits(0).out);
            assert_eq!(
                desk.opsem(&format!("rules {language} --rules mine.rules")).exits(0).out,
                desk.opsem(&format!("rules {language} {variant}")).out
            );
        }
    }
}

#[test]
fn each_of_the_five_takes_added_syntax() {
    for (language, form, rule, program, value) in [
        (
            "while",
            "c += \"bump x\"",
            "<bump x, m, o> -> <x := x + 1, m, o>",
            "x := 1; if x == 1 then { bump x; } fi # once",
            "2",
        ),
        (
            "simp",
            "S += \"bump v\"",
            "<bump v, m> -> <v := !v + 1, m>",
            "x := 1; while !x < 2 do { bump x; skip };",
            "2",
        ),
        (
            "imp",
            "S += \"bump x;\"",
            "t |- <bump x;, rho, sigma, i, o, P> -> <x = x + 1;, rho, sigma, i, o, P>",
            "int x; x = read(); { bump x; }",
            "2",
        ),
        (
            "ct",
            "s += \"bump x\"",
            "<bump x, fm, m, cnt> -> <x := x + 1, fm, m, cnt>",
            "fdef g(): return 1; expose fdef f(): def x := g(); bump x; return x",
            "2",
        ),
        ("js", "m += \"clear id\"", "<clear id, s> -> <id = null, s>", "var x = 1; clear x;", "null"),
    ] {
        let desk =
            Desk::with("r.rules", format!("language r extends {language}\nsort {form}\nview sos\nrule R\n  {rule}\n"));
        let answer = desk.write("p.txt", program).piping("1", "run p.txt --view sos --json --rules r.rules");
        assert_eq!(answer.exits(0).json()["store"]["x"], value, "{language}");
    }
    let desk = Desk::with("p.while", "k := 0;\nrepeat k := k + 1 k = 3");
    desk.opsem("run p.while --rules repeat").exits(2).says("p.while:2:19").says("`until`");
    desk.write("p.while", "K := 0; WHILE K < 2 DO K := K + 1 DONE")
        .opsem("run p.while --rules repeat")
        .exits(0)
        .says("K = 2");
    desk.write("p.while", "define twice = x := x * 2\nx := 1; twice; twice")
        .opsem("run p.while")
        .exits(0)
        .says("x = 4");
}

#[test]
fn a_new_language_runs_and_overwrites_nothing() {
    let desk = Desk::new();
    desk.opsem("new tiny").exits(0);
    desk.opsem("lint tiny.rules").exits(0);
    desk.opsem("run first.tiny").exits(0).says("Result: 10");
    desk.write("first.other", "mine").opsem("new other").exits(2).says("first.other is there already");
    assert!(desk.read("first.other") == "mine" && !desk.path("other.rules").exists());
    desk.opsem("new ../up").exits(2);
    desk.opsem("new lam").exits(2);
}

#[test]
fn a_machine_that_mirrors_nothing_is_compared_by_its_effects() {
    let own = std::fs::read_to_string(project("rules/nielson/nielson.rules")).unwrap();
    let bare: String = own.lines().map(|line| line.split("  mirrors ").next().unwrap().to_owned() + "\n").collect();
    let desk = Desk::with("p.nielson", "x := 3; while 1 <= x do x := x - 1; y := 5 - 2");
    assert_eq!(
        desk.write("n.rules", &bare).opsem("compare p.nielson --rules n.rules --json").exits(0).json()["pairs"],
        5
    );
    desk.write("n.rules", bare.replace("(z1 - z2)", "(z2 - z1)"))
        .opsem("compare p.nielson --rules n.rules")
        .exits(1)
        .says("the stores differ");
}

#[test]
fn a_function_without_a_value_is_explained() {
    let desk = Desk::with("p.nielson", "a := 1; b := a + q");
    desk.opsem("run p.nielson").exits(1).says("`q` has no value").says("--set q=0");
    desk.write("r.rules", "language r extends nielson\nsort a += \"a!\" left 9\n").write("p.nielson", "a := 1 + 3!");
    desk.opsem("run p.nielson --rules r.rules").exits(1).says("no equation gives `A⟦3!⟧");
    desk.opsem("run p.nielson --rules r.rules --view machine").exits(2).says("no equation gives `CA⟦3!⟧` a value");
    desk.write("r.rules", "language r extends nielson\nfunction \"A⟦a⟧s\" gives n\n  A⟦a⟧s = A⟦a⟧s\n")
        .write("p.nielson", "a := 1");
    desk.opsem("run p.nielson --rules r.rules").exits(3).says("depth limit");
}

#[test]
fn a_rule_sheet_keeps_the_brackets_and_the_spaces_that_matter() {
    let desk = Desk::with(
        "r.rules",
        "extends while\nview sos\nrule R\nn = bit_and(bit_or(n1, n2), n2)\n---\n<add(n1, n2), m, o> -> <n, m, o>",
    );
    desk.opsem("rules while --rules r.rules").says("(n₁ | n₂) & n₂");
    desk.opsem("rules ct").says("uop e");
    desk.opsem("rules l2").says("(Γ, x:T)(x) = T");
    desk.opsem("rules nielson").says("B⟦a₁ = a₂⟧s = (A⟦a₁⟧s = A⟦a₂⟧s)");
    desk.write("p.lam", "lamda x. x").opsem("run p.lam").exits(2).says("did you mean `lambda`");
}

#[test]
fn a_long_sequence_is_not_nesting() {
    let desk = Desk::with("p.nielson", "k := 0".to_owned() + &"; k := k + 1".repeat(25_000));
    for view in ["sos", "machine"] {
        desk.opsem(&format!("run p.nielson --view {view}")).exits(0).says("k = 25000");
    }
    desk.write("p.nielson", "k := 0".to_owned() + &" + 1".repeat(2_500))
        .opsem("run p.nielson")
        .exits(2)
        .says("limit of 2,000");
}

#[test]
fn a_term_that_grows_without_end_meets_a_limit() {
    Desk::with("p.lam", "(λx. x x x) (λx. x x x)").opsem("run p.lam").exits(3).says("depth limit of 20,000");
    Desk::with("p.lam", "(λx. f (x x)) (λx. f (x x))")
        .opsem("run p.lam --rules normal-order")
        .exits(3)
        .says("depth limit");
}

#[test]
fn types_that_differ_in_their_bound_names_match() {
    let rules = "language poly\nprogram e\nsort a ::= name\nsort T ::= a | \"all a. T\" prefix 1 binds a in T\nsort e ::= \"T1 is T2\"\n\
        view typing\njudgement \"⊢ e\"\ngoal <e> where |- e\nrule SAME\n  |- T is T\n";
    let desk = Desk::with("poly.rules", rules);
    desk.write("p.poly", "all a. all b. a is all b. all a. b").opsem("check p.poly").exits(0);
    desk.write("p.poly", "all a. all b. a is all b. all a. a").opsem("check p.poly").exits(1);
}
