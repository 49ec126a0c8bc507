//! Rules that users write: every command gives the same answer under them, or meets a limit and says so.

use serde_json::{Value, json};

use crate::{Answer, Desk};

/// Commutativity, which can be applied to its own premise for ever.
pub const GOES_ROUND: &str =
    "view sos\nrule COMM\n<add(a2, a1), m, o> -> <a', m, o>\n---\n<add(a1, a2), m, o> -> <a', m, o>\n";
/// `from(n)` has every number from `n` up as a solution.
pub const FROM: &str = "view sos\njudgement from(n) -> n'\nrule HERE quiet\nfrom(n) -> n
rule NEXT quiet\nfrom(n + 1) -> n'\n---\nfrom(n) -> n'\n";

/// A program and a rule file for it.
pub struct Trial {
    pub desk: Desk,
    file: String,
}

impl Trial {
    pub fn new(language: &str, program: &str, rules: &str) -> Trial {
        let file = format!("p.{language}");
        let desk = Desk::with(&file, program);
        desk.write("r.rules", format!("extends {language}\n{rules}"));
        Trial { desk, file }
    }

    fn opsem(&self, command: &str) -> Answer {
        self.piping("", command)
    }

    fn piping(&self, input: &str, command: &str) -> Answer {
        self.desk.piping(input, &format!("{command} {} --rules r.rules", self.file))
    }
}

fn each_outcome(search: &Value, pointer: &str) -> Vec<Value> {
    search["outcomes"].as_array().unwrap().iter().map(|outcome| outcome.pointer(pointer).unwrap().clone()).collect()
}

#[test]
fn a_search_that_met_any_limit_is_incomplete() {
    let deep =
        "judgement count(n) -> n'\nrule DONE\ncount(0) -> 7\nrule MORE\nn > 0\ncount(n - 1) -> n'\n---\ncount(n) -> n'";
    let large = "judgement count(n) -> n'\nrule MORE\ncount(n * n) -> n'\n---\ncount(n) -> n'";
    for (helper, limit) in [(deep, "depth limit"), (large, "bits")] {
        let rules = format!("view sos\n{helper}\nrule SLOW\ncount(n1) -> n\n---\n<add(n1, n2), m, o> -> <n, m, o>");
        // The limit is met at the first state, and then in the middle of a stretch with no choice.
        for program in ["x := 21000 + 1", "y := 1; y := 2; x := 21000 + 1; y := 3"] {
            let trial = Trial::new("while", program, &rules);
            let search = trial.opsem("search --json").exits(3).json();
            assert_eq!((&search["complete"], each_outcome(&search, "/store/x")), (&json!(false), vec![json!("21001")]));
            trial.opsem("search").exits(3).says(limit);
        }
    }
}

#[test]
fn outcomes_differ_by_their_results() {
    let rules = "view sos\nrule ODD\n<binary(n1, op, n2), fm, m, cnt> -> <7, fm, m, cnt>";
    let search = Trial::new("ct", "expose fdef f(): return 1 + 1", rules).opsem("search --json").exits(0).json();
    assert_eq!(each_outcome(&search, "/result"), ["2", "7"]);
}

#[test]
fn a_changed_sort_turns_the_reduction_off() {
    Trial::new("imp", "int x; spawn {} x = 1;", "view sos\nsort F += assign")
        .opsem("search")
        .exits(0)
        .says("2 outcomes");
}

#[test]
fn input_that_a_rule_looks_at_is_read_and_never_guessed() {
    let readers = [
        ("rho |- <read, sigma, n :: i> -> <n, sigma, n :: i>", "77"),
        ("rho |- <read, sigma, n1 :: n2 :: i> -> <n2, sigma, n2 :: i>", "89"),
        ("i = n :: _\n---\nrho |- <read, sigma, i> -> <n + 1, sigma, i>", "88"),
        ("rho |- <read, sigma, i> -> <size(i), sigma, i>", "33"),
        ("i == [7, 8, 9]\n---\nrho |- <read, sigma, i> -> <1, sigma, i>", "11"),
        ("i ++ [5] = n :: i'\n---\nrho |- <read, sigma, i> -> <n, sigma, i'>", "78"),
    ];
    for (reader, output) in readers {
        let trial = Trial::new("imp", "print(read()); print(read());", &format!("view sos\nrule READ\n{reader}"));
        for answer in [trial.piping("7\n8 9\n", "run --json"), trial.opsem("run --json --input '7 8 9'")] {
            assert_eq!(answer.exits(0).json()["output"], output, "{reader}");
        }
    }
}

#[test]
fn every_way_of_running_is_stuck_at_the_same_step() {
    let rules = "view sos\nrule EXR_VAR\nm(x) = v\n---\n<x, fm, m, cnt> -> <v, fm, m, cnt + 0.5>";
    let trial = Trial::new("ct", "expose fdef f(): def x := 1; def y := x; return 0", rules);
    let plain = trial.opsem("run --json").exits(1).json();
    assert_eq!(plain["steps"], 2);
    for options in ["--seed 1", "--seed 2", "--schedule 1"] {
        assert_eq!(trial.opsem(&format!("run --json {options}")).exits(1).json(), plain);
    }
    assert_eq!(each_outcome(&trial.opsem("search --json").exits(0).json(), "/reason"), [plain["reason"].clone()]);
    trial.opsem("trace").exits(1).says("Stuck after 2 steps");
}

#[test]
fn a_premise_with_endless_solutions_gives_its_first_and_then_meets_a_limit() {
    let rules =
        format!("{FROM}rule AEXP_ADD_INT_INT\nfrom(0) -> n\nn == n1 + n2\n---\n<add(n1, n2), m, o> -> <n, m, o>");
    let trial = Trial::new("while", "x := 1 + 1", &rules);
    trial.opsem("run").exits(0).says("x = 2");
    trial.opsem("derive --step 0").exits(0).says("AEXP_ADD_INT_INT");
    trial.opsem("compare").exits(3).says("limit");
    trial.opsem("search").exits(3).says("limit").says("x = 2");
    trial.opsem("run --seed 1").exits(3).says("limit");
}

#[test]
fn a_rule_that_goes_round_gives_its_first_step_and_then_meets_a_limit() {
    let trial = Trial::new("while", "x := 1 + 2", GOES_ROUND);
    trial.opsem("run").exits(0).says("x = 3");
    trial.opsem("derive --step 0").exits(0).says("AEXP_ADD_INT_INT");
    trial.opsem("compare").exits(3).says("limit");
    trial.opsem("search").exits(3).says("limit").says("x = 3");
    Trial::new("while", "x := y + 2", GOES_ROUND).opsem("run").exits(3).says("limit");
}

#[test]
fn a_term_that_only_deepens_meets_the_depth_limit() {
    let trial = Trial::new("while", "x := y", "view sos\nrule AEXP_LOOKUP\n<x, m, o> -> <add(x, 0), m, o>");
    trial.opsem("run").exits(3).says("depth limit");
}

#[test]
fn a_helper_is_never_the_axiom() {
    let helper = "judgement twice(n) -> n'\nrule TWICE\ntwice(n) -> n + n";
    let rules = format!(
        "view sos\n{helper}\nrule AEXP_ADD_INT_INT\ntwice(n1) -> n\n---\n<add(n1, n2), m, o> -> <n, m, o>
        view machine\n{helper}\nrule M_ADD\ntwice(n1) -> n\n---\n<plus :: k, n2 :: n1 :: s, m, o> -> <k, n :: s, m, o>"
    );
    let trial = Trial::new("while", "x := 4 + 1", &rules);
    trial.opsem("compare").exits(0).says("AEXP_ADD_INT_INT  4 + 1").says("M_ADD  +");
    let step = trial.opsem("trace --format json --from 1 --to 1").exits(0).json();
    assert_eq!(step["rules"], json!(["C_ASSIGN_AEXP", "AEXP_ADD_INT_INT", "TWICE"]));
}

#[test]
fn lockstep_follows_the_machine_through_a_choice() {
    let rules = |result| {
        format!(
            "view sos\nrule ODD\n<add(n1, n2), m, o> -> <7, m, o>
            view machine\nrule M_ODD mirrors ODD\n<plus :: k, n2 :: n1 :: s, m, o> -> <k, {result} :: s, m, o>"
        )
    };
    let trial = Trial::new("while", "x := 1 + 1", &rules(7));
    for (schedule, value) in [(1, "2"), (2, "7")] {
        let comparison = trial.opsem(&format!("compare --json --schedule {schedule}")).exits(0).json();
        assert_eq!(comparison["sos"]["store"]["x"], value);
    }
    Trial::new("while", "x := 1 + 1", &rules(8)).opsem("compare --schedule 2").exits(1).says("the stores differ");
}

#[test]
fn a_constructor_that_both_views_declare_is_the_same_in_each() {
    let rules = |sort, result| {
        format!(
            "view sos\nsort q ::= aborted | failed\nfinal <assign(x, add(n1, n2)), m, o> gives aborted
            view machine\nsort q ::= {sort}\nfinal <[assign(x, add(n1, n2))], s, m, o> gives {result}"
        )
    };
    for sort in ["aborted | failed", "failed | aborted"] {
        Trial::new("while", "x := 1 + 1", &rules(sort, "aborted")).opsem("compare").exits(0);
        Trial::new("while", "x := 1 + 1", &rules(sort, "failed")).opsem("compare").exits(1).says("failed");
    }
}

#[test]
fn a_choice_is_listed_once_after_a_very_long_step() {
    let rules = "view sos\njudgement count(n) -> n'\nrule DONE quiet\ncount(0) -> 7
        rule MORE quiet\nn > 0\ncount(n - 1) -> n'\n---\ncount(n) -> n'
        rule SLOW\ncount(n1) -> n\n---\n<add(n1, n2), m, o> -> <n, m, o>";
    let trial = Trial::new("while", "x := 15000 + 1", rules);
    trial.opsem("run --schedule 2").exits(0).says("x = 7");
    trial.opsem("run --schedule 3").exits(2).says("choice 3 of 2");
}

#[test]
fn joining_to_an_output_keeps_the_order_in_which_it_is_written() {
    for (joined, output) in [
        ("o ++ [sent(ch, n)]", "c: 1\nc: 2\n"),
        ("[sent(ch, n)] ++ o", "c: 2\nc: 1\n"),
        ("o ++ [sent(ch, n), sent(ch, 0)]", "c: 1\nc: 0\nc: 2\nc: 0\n"),
        ("(o :: sent(ch, n)) ++ o", "c: 1\nc: 2\nc: 1\n"),
    ] {
        let rules = format!("view sos\nrule C_WRITE_INT\n<write(n, ch), m, o> -> <stop, m, {joined}>");
        let run = Trial::new("while", "write 1 to c; write 2 to c", &rules).opsem("run --json").exits(0).json();
        assert_eq!(run["output"], output, "{joined}");
    }
}

#[test]
fn a_configuration_with_no_thread_can_be_shown() {
    let rules = "view sos\nrule HALT\nt |- <halt, rho, sigma, i, o, P> -> <ended, rho, sigma, i, o, P>";
    let trial = Trial::new("imp", "int x; halt;", rules);
    for format in ["text", "json", "html", "latex"] {
        assert!(!trial.opsem(&format!("trace --format {format}")).exits(1).out.is_empty());
    }
}

#[test]
fn a_premise_may_be_about_a_part_that_an_earlier_premise_found() {
    let rules = "view sos\nrule INNER\na1 = mult(a2, a3)\n<a3, m, o> -> <a3', m, o>\n---
        <add(a1, a4), m, o> -> <a3', m, o>";
    let trial = Trial::new("while", "y := 5; x := 1 + 2; z := 2 * y + 1", rules);
    let search = trial.opsem("search --json").exits(0).json();
    let mut values = each_outcome(&search, "/store/z");
    values.sort_by_key(Value::to_string);
    assert_eq!(values, ["11", "5"]);
}

#[test]
fn a_list_is_of_a_sort_only_if_all_its_items_are() {
    let rules =
        "view sos\nrule PRINT_ARG\nt |- <print(xs), rho, sigma, i, o, P> -> <empty, rho, sigma, i, o :: \"names\", P>";
    Trial::new("imp", "print(x, y);", rules).opsem("run").exits(0).says("names");
    for arguments in ["x, 1", "1, x", "x, y, x + y"] {
        let run = Trial::new("imp", &format!("print({arguments});"), rules).opsem("run --json").exits(1).json();
        assert_eq!(run["output"], "", "{arguments}");
    }
}

fn numbered(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

/// For each limit on a rule file, rules that have `count` of that thing and make `big(n)` give 42.
fn large_rules(count: usize) -> [(&'static str, String); 3] {
    let (last, names) = (count - 1, numbered(count, ", ", |index| format!("n{index}")));
    let numbers = numbered(count, ", ", |index| if index == last { "42".into() } else { index.to_string() });
    let constructors = numbered(count, " | ", |index| format!("kind{index}z"));
    [
        (
            "constructors",
            format!(
                "sort q ::= {constructors}\njudgement kind(q) -> n\nrule FIRST\nkind(kind0z) -> 0\nrule LAST\nkind(kind{last}z) -> 42\nrule BIG\nkind(kind{last}z) -> n'\n---\nbig(n) -> n'"
            ),
        ),
        (
            "metavariables",
            format!(
                "sort ns ::= list(n) \", \" \"\"\nrule BIG\n{}\n---\nbig(n) -> n{last}",
                numbered(count / 50, "\n", |row| format!(
                    "[{}] = [{}]",
                    numbered(50, ", ", |index| format!("n{}", 50 * row + index)),
                    numbered(50, ", ", |_| "42".into())
                ))
            ),
        ),
        (
            "arguments",
            format!("sort q ::= wide({names})\nrule BIG\nwide({names}) = wide({numbers})\n---\nbig(n) -> n{last}"),
        ),
    ]
}

fn with_big(helper: &str) -> Trial {
    let rules = format!(
        "view sos\njudgement big(n) -> n'\n{helper}\nrule AEXP_ADD_INT_INT\nbig(n1) -> n\n---\n<add(n1, n2), m, o> -> <n, m, o>"
    );
    Trial::new("while", "x := 1 + 1", &rules)
}

#[test]
fn a_rule_file_may_have_hundreds_of_everything() {
    let (inputs, outputs) =
        (numbered(300, ", ", |index| format!("n{index}")), numbered(300, ", ", |index| format!("n{}", 599 - index)));
    let backwards = numbered(300, ", ", |index| format!("n{}", 299 - index));
    let numbers = numbered(300, ", ", |index| (index + 42).to_string());
    let positions = format!(
        "judgement <{inputs}> => <{outputs}>\nrule TURN\n<{inputs}> => <{backwards}>\nrule BIG\n<{numbers}> => <{outputs}>\n---\nbig(n) -> n300"
    );
    let premises = numbered(900, "\n", |index| format!("n{} = n{index} + 1", index + 1));
    let premises = format!("rule BIG\n{premises}\n---\nbig(n0) -> n900 - 859");
    for helper in large_rules(900).map(|(_, helper)| helper).into_iter().chain([positions, premises]) {
        let trial = with_big(&helper);
        for command in ["run", "run --seed 1", "search"] {
            trial.opsem(command).exits(0).says("x = 42");
        }
        trial.opsem("derive --step 0").exits(0).says("BIG");
    }
}

#[test]
fn past_a_limit_on_rule_files_there_is_a_message() {
    for ((things, helper), limit) in large_rules(5_050).into_iter().zip(["4,000", "5,000", "1,000"]) {
        with_big(&helper).opsem("run").exits(2).says(things).says(&format!("limit of {limit}"));
    }
}
