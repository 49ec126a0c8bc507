//! Options, streams and destinations.

use std::io::Read;
use std::process::{Command, Stdio};

use crate::{BINARY, Desk};

const COUNT: &str = "x := 0; while true do x := x + 1 end";

#[test]
fn with_no_terminal_the_visualiser_points_to_trace() {
    Desk::with("p.while", "skip").opsem("p.while").exits(2).says("opsem trace p.while");
    Desk::new().opsem("tarce").exits(2).says("did you mean `opsem trace`?");
}

#[test]
fn standard_input_is_the_program_or_its_input() {
    let desk = Desk::with("p.imp", "print(read() + read());");
    assert_eq!(desk.piping("2\n 40\n", "run p.imp --json").exits(0).json()["output"], "42");
    desk.piping("2 40", "trace p.imp").exits(0).says("42");
    desk.piping("2", "run p.imp").exits(1).says("no input left");
    for (text, language) in [
        ("x := 1", "while"),
        ("x := 1; y := !x", "simp"),
        ("int x;", "imp"),
        ("expose fdef f(): return 1", "ct"),
        ("var x", "js"),
    ] {
        assert_eq!(
            desk.piping(text, "run - --json").exits(0).says(&format!("as {language}")).json()["language"],
            language
        );
    }
    desk.piping("int x;\nx = 1 +;", "run -").exits(2).says("<stdin>:2:8").says("imp came closest");
    desk.piping(" // nothing", "run -").exits(2).says("empty");
}

#[test]
fn the_first_line_gives_defaults_that_options_override() {
    let desk = Desk::with("p.while", "// opsem: --set a=1 --set=b=2 --view machine\nc := a + b");
    let run = desk.opsem("run p.while --json --set b=40").exits(0).json();
    assert_eq!((&run["store"]["c"], &run["view"]), (&"41".into(), &"machine".into()));
    desk.write("p.while", "// opsem: --seed 1\nskip").opsem("run p.while").exits(2).says("p.while:1:1");
}

#[test]
fn a_trace_takes_a_range() {
    let desk = Desk::with("p.while", COUNT);
    let steps: Vec<_> = desk
        .opsem("trace p.while --format json --from 5 --to 7")
        .exits(0)
        .out
        .lines()
        .map(|line| line[..9].to_owned())
        .collect();
    assert_eq!(steps, [r#"{"step":5"#, r#"{"step":6"#, r#"{"step":7"#]);
    desk.opsem("trace p.while --format html").exits(2).says("`--from` and `--to`");
    desk.opsem("trace p.while --format html --from 9000 --to 9010").exits(0).says(r#""first":9000"#);
    desk.write("p.while", "x := 1").opsem("trace p.while --from 5").exits(2).says("ends at step 1");
}

#[test]
fn a_seed_repeats_and_seeds_differ() {
    let desk = Desk::with("p.imp", "spawn print(1, 2, 3, 4); print(5, 6, 7, 8);");
    let output = |seed| desk.opsem(&format!("run p.imp --json --seed {seed}")).exits(0).json()["output"].clone();
    assert_eq!(output(1), output(1));
    assert!((2..8).any(|seed| output(seed) != output(1)));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let desk = Desk::with("p.while", COUNT);
    for command in ["trace", "compare"] {
        let mut child = Command::new(BINARY)
            .arg(command)
            .arg(desk.path("p.while"))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}

#[test]
fn an_output_file_is_whole_or_untouched() {
    let desk = Desk::with("p.imp", "spawn print(1); print(2);");
    desk.opsem("trace p.imp -o ./p.imp").exits(2).says("overwrite");
    desk.write("out.txt", "kept").opsem("trace p.imp --schedule 7 -o out.txt").exits(2);
    assert_eq!((desk.read("out.txt").as_str(), desk.read("p.imp").len()), ("kept", 25));
    desk.opsem("trace p.imp -o nowhere/out.txt").exits(2).says("no folder");
    assert!(desk.opsem("search p.imp --format dot -o out.txt").exits(0).out.is_empty());
    assert!(desk.read("out.txt").starts_with("digraph") && desk.read("out.txt").ends_with("}\n"));
    assert_eq!(std::fs::read_dir(&desk.0).unwrap().count(), 2);
}

#[test]
fn ascii_leaves_only_the_users_own_characters() {
    let desk = Desk::new();
    for sample in ["simp/unset.simp", "while/by-zero.while", "imp/out-of-scope.imp", "ct/maximum.ct", "js/ill-typed.js"]
    {
        let language = sample.split('/').next().unwrap();
        let commands = [
            "trace",
            "trace --view machine",
            "derive --step 2",
            "derive --typing",
            "derive --big-step",
            "compare",
            "search",
            "check",
        ];
        for command in
            commands.map(|command| format!("{command} samples/{sample}")).iter().chain([&format!("rules {language}")])
        {
            let answer = desk.opsem(&format!("{command} --ascii"));
            // A language that lacks the view refuses the command.
            let is_refused = command.contains("--typing") && language != "js"
                || command.contains("--big-step") && !matches!(language, "simp" | "while");
            assert!(
                if is_refused { answer.status == Some(2) } else { matches!(answer.status, Some(0 | 1)) },
                "{command}\n{}",
                answer.brief()
            );
            assert!(answer.out.is_ascii() && answer.err.is_ascii(), "{command}\n{}", answer.brief());
        }
    }
    desk.write("p.while", "größe := 1").opsem("trace p.while --ascii").exits(0).says("<größe := 1, {}, none>");
}

#[test]
fn control_characters_never_reach_a_terminal() {
    let desk = Desk::with("p.imp", "print(\"\\x1b[2J\\r\u{9b}\"); /* \x1b */ x = 1;");
    for (command, status) in
        [("run", 1), ("run --json", 1), ("trace", 1), ("compare", 0), ("search", 0), ("derive --step 0", 0)]
    {
        let answer = desk.opsem(&format!("{command} p.imp")).exits(status).says("[2J");
        assert!(![answer.out, answer.err].concat().contains(['\x1b', '\r', '\u{9b}']), "{command}");
    }
}

#[test]
fn the_mark_that_stops_powershell_from_parsing_is_skipped() {
    Desk::with("$p.while", "x := 1").opsem("--% run $p.while").exits(0).says("x = 1");
}

#[test]
fn completions_know_the_commands() {
    Desk::new().opsem("completions bash").exits(0).says("--max-states");
}

#[test]
fn a_mistyped_command_or_a_bare_sample_name_is_pointed_to_the_right_one() {
    let desk = Desk::with("rum", "x := 1");
    desk.opsem("rnu p.imp").exits(2).says("did you mean `opsem run`?");
    desk.opsem("rum").lacks("did you mean");
    desk.opsem("run sum.simp").exits(2).says("samples/simp/sum.simp");
}
