//! At each limit there is a message, and below it nothing overflows the stack.

use crate::Desk;

const COMMANDS: &[&str] = &[
    "run --view sos",
    "run --view machine",
    "compare --json",
    "trace --to 1",
    "trace --to 1 --format html",
    "derive --step 0 --format latex",
];

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    [open.repeat(depth), core.to_owned(), close.repeat(depth)].concat()
}

/// Programs that nest `depth` deep, in each way that a language can.
fn deep_programs(depth: usize) -> Vec<(&'static str, String)> {
    vec![
        ("p.while", format!("x := {}", nested("(", "1", ")", depth))),
        ("p.while", format!("x := 1{}", " + 1".repeat(depth))),
        ("p.while", format!("if {}true then skip end", "not ".repeat(depth))),
        ("p.simp", nested("if true then ", "x := 1", " else skip", depth)),
        ("p.imp", nested("{", "int x;", "}", depth)),
        ("p.ct", format!("expose fdef f(): return {}1", "~".repeat(depth))),
        ("p.js", format!("{}1", "a = ".repeat(depth))),
    ]
}

#[test]
fn nesting_runs_up_to_its_limit_and_is_refused_past_it() {
    let desk = Desk::new();
    for (name, text) in deep_programs(2_000) {
        let commands = COMMANDS.iter().map(|command| format!("{command} {name} --max-steps 20"));
        for answer in commands.map(|command| desk.write(name, &text).opsem(&command)) {
            let is_out_of_steps = answer.status == Some(3) && answer.err.contains("limit of 20 steps");
            assert!(answer.status == Some(0) || is_out_of_steps, "{}", answer.brief());
        }
    }
    for (name, text) in deep_programs(2_001).into_iter().chain(deep_programs(100_000)) {
        desk.write(name, text).opsem(&format!("run {name}")).exits(2).says("limit of 2,000");
    }
}

#[test]
fn a_long_sequence_is_not_nesting() {
    let desk = Desk::with("p.while", "x := 1; ".repeat(30_000));
    COMMANDS
        .iter()
        .chain(&["trace --to 0 --format json", "search"])
        .for_each(|command| _ = desk.opsem(&format!("{command} p.while")).exits(0));
}

#[test]
fn a_large_file_is_refused() {
    Desk::with("p.while", " ".repeat((4 << 20) + 1)).opsem("run p.while").exits(2).says("4 MiB");
}

#[test]
fn a_large_integer_ends_the_run() {
    let desk = Desk::with("p.while", "x := 3; while true do x := x * x end");
    for command in ["run --json", "compare", "search", "derive --big-step"] {
        desk.opsem(&format!("{command} p.while")).exits(3).says("1,000,000 bits");
    }
    desk.write("p.while", format!("x := {}", "9".repeat(400_000))).opsem("run p.while").exits(3).says("1,000,000 bits");
}

#[test]
fn a_rule_that_recurses_for_ever_meets_the_depth_limit() {
    let desk = Desk::with("p.while", "x := 1");
    for premise in ["<assign(x, n), m, o>", "<assign(x, n + 1), m, o>"] {
        desk.write("r.rules", format!("extends while\nview sos\nrule C_ASSIGN_INT\n{premise} -> <c, m, o>\n---\n<assign(x, n), m, o> -> <c, m, o>"));
        for command in ["run", "search", "compare", "derive --step 0"] {
            desk.opsem(&format!("{command} p.while --rules r.rules")).exits(3).says("depth limit of 20,000");
        }
    }
}

#[test]
fn nested_conditions_do_not_make_big_step_exponential() {
    let text = format!("if {} then x := 1 end", nested("(", "false", " and true or false)", 300));
    Desk::with("p.while", text).opsem("derive p.while --big-step").exits(0).says("B_IF_FALSE");
}

#[test]
fn a_loop_that_spawns_or_prints_for_ever_meets_a_limit_that_can_be_raised() {
    let desk = Desk::with("p.imp", "while (true) spawn {}");
    let steps = |options: &str, limit: &str| {
        let answer =
            desk.opsem(&format!("run p.imp --json {options}")).exits(3).says(limit).says("`--max-steps` raises");
        answer.json()["steps"].as_u64().unwrap()
    };
    assert!(steps("", "threads than the limit of 50,000") < steps("--max-steps 11000000", "limit of 55,000"));
    desk.write("p.imp", format!("while (true) print(\"{}\");", "x".repeat(100_000)));
    steps("", "output grew past the limit of 64 MiB");
}

#[test]
fn costly_steps_meet_the_limit_on_work() {
    // A division of long numbers is charged by their length, though this one is quick.
    let desk = Desk::with(
        "p.while",
        "x := 2; n := 0; while n < 18 do x := x * x; n := n + 1 end; while true do y := x / x; n := n + 1 end",
    );
    for (command, option) in
        [("run --json", "--max-steps"), ("compare --json", "--max-steps"), ("search", "--max-states")]
    {
        desk.opsem(&format!("{command} p.while")).exits(3).says("80,000,000 units of work").says(option);
    }
}

#[test]
fn compare_prints_only_so_many_rows_and_still_gives_its_verdict() {
    let answer = Desk::new().opsem("compare samples/while/gcd.while --max-rows 5").exits(0).says("The views agree");
    assert_eq!(answer.says("more, which a higher `--max-rows` would show").out.lines().count(), 9);
}

#[test]
fn typing_a_long_program_takes_little_stack_or_says_that_it_needs_more() {
    let desk = Desk::with("p.js", "var x = 1\n".repeat(25_000));
    desk.opsem("check p.js --max-stack 60").exits(0);
    desk.write("p.js", format!("var x = 1\n{}", "x\n".repeat(200_000)));
    desk.opsem("check p.js --max-stack 1").exits(3).says("`--max-stack` raises");
}
