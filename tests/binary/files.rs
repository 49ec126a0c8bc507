//! Files as people save them.

use crate::Desk;

/// The same text in each encoding and with each line end.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let (marked, dos) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    vec![
        marked.clone().into(),
        text.replace('\n', "\r").into(),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        dos.chars().map(|latin| u8::try_from(latin).unwrap()).collect(),
        dos.into(),
    ]
}

#[test]
fn every_saving_of_a_program_gives_the_same_result_and_the_same_place() {
    let programs = [
        ("p.while", "// opsem: --set n=2\ngröße := n;\ngröße := größe / (n - 2)\n", ":3:10"),
        ("p.simp", "# é\né := 1;\né := !é + !u\n", ":3:11"),
        ("p.imp", "int é;\nprint(\"é\\n\");\né = é + u;\n", ":3:9"),
        ("p.ct", "expose fdef f():\n def é := [1];\n return é[0] + é[1]\n", ":3:16"),
        ("p.js", "var é = 'é'\né\né = u\n", ":3:5"),
    ];
    for (name, text, place) in programs {
        let desk = Desk::with(name, text);
        let clean = desk.opsem(&format!("run {name} --json")).exits(1).says(place);
        for bytes in savings(text) {
            let answer = desk.write(name, bytes).opsem(&format!("run {name} --json")).exits(1);
            assert_eq!((&answer.out, &answer.err), (&clean.out, &clean.err));
        }
    }
}

#[test]
fn every_saving_of_a_rule_file_means_the_same() {
    let text = "// é\nextends while\nview sos\nrule AEXP_LOOKUP \"é\"\n  ---\n  <x, m, o> -> <7, m, o>\n";
    let pasted =
        "extends while\nview sos\nrule AEXP_LOOKUP “Seven.”\n\u{a0} n₁′ = 8 − 1\n ───\n ⟨x, m, o⟩ → ⟨n1’, m, o⟩";
    let desk = Desk::with("p.while", "y := x");
    for bytes in savings(text).into_iter().chain([pasted.into()]) {
        desk.write("r.rules", bytes).opsem("run p.while --rules r.rules").exits(0).says("y = 7");
    }
    for bytes in savings(&text.replace('7', "n")) {
        desk.write("r.rules", bytes).opsem("lint r.rules").exits(1).says("r.rules:6:17");
    }
}

#[test]
fn pasted_symbols_and_capitals_read_as_plain_but_not_inside_a_string() {
    let desk = Desk::with("SLIDE.WHILE", "x\u{a0}≔ 2 × 3 − 1; IF ¬(x ≠ 5) ∧ (x ≥ 9 ∨ x ≤ 5) THEN y ≔ 1 FI");
    desk.opsem("run SLIDE.WHILE").exits(0).says("y = 1");
    desk.write("p.imp", "if (1 ≤ 2) { print(“a ≤ b − ‘c’”, \"“d”\"); }")
        .opsem("run p.imp")
        .exits(0)
        .says("a ≤ b − ‘c’“d”");
    desk.write("p.js", "var s = ‘×’; s").opsem("run p.js").exits(0).says("Result: \"×\"");
    desk.write("p.while", "Do := 1; e\u{301} := Do; x := é").opsem("run p.while").exits(0).says("x = 1");
}

#[test]
fn what_is_no_program_is_named_for_what_it_is() {
    let desk = Desk::with("empty.while", "\n");
    desk.write("picture.while", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    std::fs::create_dir(desk.path("folder.while")).unwrap();
    for command in ["run", "lint"] {
        for (name, words) in
            [("empty", "is empty"), ("picture", "binary"), ("folder", "directory"), ("absent", "no such file")]
        {
            desk.opsem(&format!("{command} {name}.while")).exits(2).says(words);
        }
    }
}

#[test]
fn every_saving_of_the_input_is_read_alike() {
    let desk = Desk::with("p.imp", "print(read() + read() + read());");
    for bytes in savings("\n2\u{a0}30\n10\n\x1a") {
        for command in ["run", "run --view machine --seed 1", "trace", "search"] {
            desk.piping(&bytes, &format!("{command} p.imp")).exits(0).says("42");
        }
    }
    desk.piping("1 é", "run p.imp").exits(2).says("`é`, which is not an integer");
}

#[cfg(unix)]
mod unix {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;
    use std::process::{Command, Stdio};

    use crate::{BINARY, Desk};

    /// What a script prints. In it, `opsem` is the binary under test and `$1` is `word`.
    fn shell(desk: &Desk, script: &str, word: &[u8]) -> String {
        let script = format!("opsem() {{ \"$0\" \"$@\"; }}; {script}");
        let mut command = Command::new("bash");
        let output = command.args(["-c", &script, BINARY]).arg(OsStr::from_bytes(word)).current_dir(&desk.0).output();
        let output = output.unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    }

    #[test]
    fn a_file_that_the_shell_has_opened_is_added_to() {
        let desk = Desk::with("p.while", "x := 1");
        let trace = desk.opsem("trace p.while").out;
        for ending in ["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/3 3>> log"] {
            shell(desk.write("log", "kept\n"), &format!("opsem trace p.while -o {ending}"), b"");
            assert_eq!(desk.read("log"), format!("kept\n{trace}"), "{ending}");
        }
        shell(&desk, "{ echo first; opsem trace p.while -o /dev/stdout; echo last; } > log", b"");
        assert_eq!(desk.read("log"), format!("first\n{trace}last\n"));
        assert_eq!(shell(&desk, "mkfifo pipe; opsem trace p.while -o pipe & cat pipe", b""), trace);
    }

    #[test]
    fn nothing_that_is_read_is_overwritten_under_any_name() {
        let desk = Desk::with("p.imp", "print(read());");
        desk.write("input", "7");
        for script in [
            "opsem trace - --input 1 -o p.imp < p.imp",
            "opsem search p.imp -o input < input",
            "ln p.imp hard; opsem compare p.imp --input 1 -o hard",
            "ln -s p.imp soft; opsem derive p.imp --step 0 --input 1 -o soft",
        ] {
            assert!(shell(&desk, script, b"").contains("would overwrite"), "{script}");
            assert_eq!([desk.read("p.imp"), desk.read("input")], ["print(read());", "7"]);
        }
    }

    #[test]
    fn links_stay_links() {
        let desk = Desk::with("p.while", "x := 1");
        let trace = desk.opsem("trace p.while").out;
        for (links, written) in [("ln old out", "old"), ("ln -s old out", "old"), ("ln -s new out", "new")] {
            for old in ["short".to_owned(), "long".repeat(100)] {
                shell(desk.write("old", old), &format!("rm -f out new; {links}; opsem trace p.while -o out"), b"");
                assert_eq!(desk.read(written), trace, "{links}");
                assert_eq!(desk.path("out").is_symlink(), links.contains("-s"));
            }
        }
    }

    /// Only Linux shows when the writing has begun.
    #[cfg(target_os = "linux")]
    #[test]
    fn a_command_that_is_ended_leaves_no_draft() {
        let desk = Desk::with("p.while", "x := 0; while true do x := x + 1 end");
        desk.write("out", "kept");
        for signal in ["INT", "KILL"] {
            let mut command = Command::new(BINARY);
            command.args(["trace", "p.while", "-o", "out"]).current_dir(&desk.0).stdin(Stdio::null());
            let mut child = command.spawn().unwrap();
            while std::fs::read_to_string(format!("/proc/{}/io", child.id())).unwrap().contains("wchar: 0\n") {
                assert!(child.try_wait().unwrap().is_none());
                std::thread::yield_now();
            }
            // A test that is run in the background inherits a SIGINT that is ignored.
            shell(&desk, &format!("kill -{signal} {0}; kill -TERM {0}", child.id()), b"");
            assert_eq!(child.wait().unwrap().code(), None);
            assert_eq!((desk.read("out").as_str(), std::fs::read_dir(&desk.0).unwrap().count()), ("kept", 2));
        }
    }

    #[test]
    fn the_command_that_search_prints_works_for_any_file_name() {
        let names =
            ["-x.imp", "run", "help", "it's $a `b` \"c\" !d*.imp", "größe.imp", "~", "a\tb\x1b%s\\.imp", "end\n"];
        let not_utf8 = cfg!(target_os = "linux").then_some(&b"\xe9.imp"[..]);
        for name in names.map(str::as_bytes).into_iter().chain(not_utf8) {
            let desk = Desk::with("-r.rules", "extends imp\n");
            std::fs::write(desk.0.path().join(OsStr::from_bytes(name)), "spawn print(1); print(2);").unwrap();
            let outcomes = shell(&desk, "opsem search --lang imp --rules=-r.rules -- \"$1\"", name);
            let commands: Vec<&str> = outcomes.lines().filter(|line| line.contains("opsem ")).collect();
            assert_eq!(commands.len(), 2, "{outcomes}");
            for (command, output) in commands.into_iter().zip(["12", "21"]) {
                // With no terminal, the visualiser loads the program and prints a command in its turn.
                let refusal = shell(&desk, command, b"");
                let (_, trace) = refusal.split_once("needs a terminal; `").unwrap_or_else(|| panic!("{refusal}"));
                let run = trace.rsplit_once('`').unwrap().0.replacen("trace", "run", 1);
                assert_eq!(shell(&desk, &run, b"").lines().next(), Some(output), "{run}");
            }
        }
    }
}
