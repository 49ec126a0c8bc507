//! The real binary in a pseudo-terminal, under a real shell.

use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::engine::{FROM, GOES_ROUND, Trial};
use crate::{BINARY, Desk, PATIENCE};

struct Session {
    screen: vt100::Parser,
    bytes: Receiver<Vec<u8>>,
    keyboard: Box<dyn Write + Send>,
    master: Box<dyn MasterPty + Send>,
    shell: Box<dyn Child + Send + Sync>,
    /// The terminal's settings before anything ran in it.
    settings: String,
    desk: Desk,
}

impl Session {
    /// Runs a script with job control, in which `$0` is opsem, and keeps the terminal open afterwards.
    fn start(desk: Desk, script: &str) -> Session {
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let settings = format!("{:?}", pty.master.get_termios().unwrap().local_flags);
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", &format!("set -m; {script}; echo \"status $?.\"; read line"), BINARY]);
        command.cwd(desk.0.path());
        command.env("EDITOR", "sh editor");
        command.env_remove("VISUAL");
        command.env("TERM", "xterm");
        let (shell, (sender, bytes)) = (pty.slave.spawn_command(command).unwrap(), channel());
        let mut reader = pty.master.try_clone_reader().unwrap();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while reader.read(&mut buffer).is_ok_and(|count| count > 0 && sender.send(buffer[..count].to_vec()).is_ok())
            {
            }
        });
        Session {
            screen: vt100::Parser::default(),
            bytes,
            keyboard: pty.master.take_writer().unwrap(),
            master: pty.master,
            shell,
            settings,
            desk,
        }
    }

    fn press(&mut self, keys: &str) -> &mut Session {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// To the process whose number the script wrote to the file `pid`.
    fn signal(&mut self, name: &str) -> &mut Session {
        let kill = format!("kill -{name} {}", self.desk.read("pid"));
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self
    }

    #[track_caller]
    fn awaits(&mut self, words: &str) -> &mut Session {
        let deadline = Instant::now() + PATIENCE / 5;
        while !self.screen.screen().contents().contains(words) {
            let Ok(bytes) = self.bytes.recv_timeout(deadline.saturating_duration_since(Instant::now())) else {
                panic!("{words:?} never came on\n{}", self.screen.screen().contents())
            };
            self.screen.process(&bytes);
        }
        self
    }

    #[track_caller]
    fn is_restored(&mut self) -> &mut Session {
        let screen = self.screen.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!(format!("{:?}", self.master.get_termios().unwrap().local_flags), self.settings);
        self
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        _ = self.shell.kill();
    }
}

const RIGHT: &str = "\x1b[C";
const END: &str = "\x1b[F";

#[test]
fn it_steps_and_quits() {
    for quit in ["q", "\x03"] {
        let mut session = Session::start(Desk::new(), "$0 samples/simp/sum.simp --step 22");
        session
            .awaits("step 22 of 71")
            .press(RIGHT)
            .awaits("step 23 of 71")
            .press("\x1b[5~\x1b[5~")
            .awaits("step 21 of 71");
        session
            .press("\t")
            .awaits("[Compare]")
            .press(END)
            .awaits("both are done")
            .press(quit)
            .awaits("status 0.")
            .is_restored();
    }
}

#[test]
fn keys_are_taken_during_long_work() {
    let desk = Desk::with("p.while", "x := 0; while true do x := x + 1 end");
    let mut session = Session::start(desk, "$0 p.while --max-steps 99999999999");
    session.awaits("step 0").press(END).awaits("working").press("\x1b").awaits("q quit");
    session.press("/C_READ\r").awaits("working").press("q").awaits("status 0.").is_restored();
}

#[test]
fn a_signal_restores_the_terminal_even_during_long_work() {
    for (signal, status) in [("TERM", "status 143."), ("HUP", "status 129.")] {
        let desk = Desk::with("p.while", "x := 0; while true do x := x + 1 end");
        let mut session = Session::start(desk, "sh -c 'echo $$ > pid; exec $0 p.while --max-steps 99999999999' $0");
        session.awaits("step 0").press(END).awaits("working");
        session.signal(signal).awaits(status).is_restored();
    }
}

#[test]
fn control_z_suspends_and_fg_resumes() {
    let mut session = Session::start(Desk::new(), "$0 samples/simp/sum.simp; echo suspended; read line; fg");
    session.awaits("step 0").press("\x1a").awaits("suspended").is_restored();
    session
        .press("\n")
        .awaits("Control")
        .press(RIGHT)
        .awaits("step 1 of 71")
        .press("q")
        .awaits("status 0.")
        .is_restored();
}

#[test]
fn control_z_suspends_a_script_that_started_opsem() {
    let script = "sh -c '$0 samples/simp/sum.simp; echo script over' $0; echo suspended; read line; fg";
    let mut session = Session::start(Desk::new(), script);
    session.awaits("step 0").press("\x1a").awaits("suspended").is_restored();
    session.press("\n").awaits("Control").press("q").awaits("script over\nstatus 0.").is_restored();
}

#[test]
fn control_z_stops_nothing_where_no_shell_could_resume_it() {
    let mut session = Session::start(Desk::new(), "set +m; $0 samples/simp/sum.simp");
    session.awaits("step 0").press("\x1a").press(RIGHT).awaits("step 1 of 71");
}

#[test]
fn a_key_that_cannot_be_parsed_holds_nothing_up() {
    let keypad_5 = "\x1b[E";
    let desk = Desk::with("p.while", "x := 0; while true do x := x + 1 end");
    let mut session = Session::start(desk, "sh -c 'echo $$ > pid; exec $0 p.while' $0");
    session.awaits("step 0").press("p").awaits("step 1").press(keypad_5).awaits("step 3");
    session.desk.write("p.while", "saved := 0; while true do saved := saved + 1 end");
    session.awaits("saved ↦").press(keypad_5).signal("TERM").awaits("status 143.").is_restored();
}

#[test]
fn a_closed_terminal_ends_it_even_if_no_signal_comes() {
    for key in ["", END] {
        let desk = Desk::with("p.while", "x := 0; while true do x := x + 1 end");
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", "trap '' HUP; $0 p.while --max-steps 99999999999; exit $?", BINARY]);
        command.cwd(desk.0.path());
        command.env("TERM", "xterm");
        let mut shell = pty.slave.spawn_command(command).unwrap();
        pty.master.try_clone_reader().unwrap().read_exact(&mut [0; 200]).unwrap();
        pty.master.take_writer().unwrap().write_all(key.as_bytes()).unwrap();
        drop(pty);
        let (sender, status) = channel();
        std::thread::spawn(move || sender.send(shell.wait().unwrap().exit_code()));
        assert_eq!(status.recv_timeout(PATIENCE / 5), Ok(129));
    }
}

#[test]
fn a_signal_ends_it_even_if_the_terminal_takes_no_output() {
    use rustix::termios::{Action, tcflow};

    let mut session = Session::start(Desk::new(), "sh -c 'echo $$ > pid; exec $0 samples/simp/sum.simp' $0");
    let flags = rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY;
    let device = rustix::fs::open(session.master.tty_name().unwrap(), flags, rustix::fs::Mode::empty()).unwrap();
    session.awaits("step 0");
    tcflow(&device, Action::OOff).unwrap();
    session.press(RIGHT).signal("TERM");
    let deadline = Instant::now() + PATIENCE / 5;
    let process = rustix::process::Pid::from_raw(session.desk.read("pid").trim().parse().unwrap()).unwrap();
    while rustix::process::test_kill_process(process).is_ok() {
        assert!(Instant::now() < deadline, "it never ended");
        std::thread::sleep(Duration::from_millis(20));
    }
    tcflow(&device, Action::OOn).unwrap();
    session.awaits("status 143.");
    assert_eq!(format!("{:?}", session.master.get_termios().unwrap().local_flags), session.settings);
}

#[test]
fn a_dumb_terminal_is_pointed_to_trace() {
    Session::start(Desk::with("p.while", "skip"), "TERM=dumb $0 p.while --set n=1")
        .awaits("`opsem trace p.while --set 'n=1'`")
        .awaits("status 2.")
        .is_restored();
}

#[test]
fn millions_of_lines_come_after_a_warning() {
    let desk = || Desk::with("p.while", "x := 0; while true do x := x + 1 end");
    Session::start(desk(), "$0 trace p.while").awaits("millions of lines").press("\x03");
    for command in ["trace p.while --to 2", "trace samples/simp/expression.simp --from 8"] {
        let mut session = Session::start(desk(), &format!("$0 {command}"));
        assert!(!session.awaits("status 0.").screen.screen().contents().contains("millions"));
    }
}

#[test]
fn control_c_makes_test_report_what_it_knows() {
    let mut session = Session::start(Desk::new(), "$0 test while --seconds 9999");
    session.awaits("tried; Ctrl-C stops").press("\x03").awaits("status 0.");
    let screen = session.screen.screen().contents();
    assert!(screen.starts_with("No counterexample was found") && !screen.contains("Ctrl-C"), "{screen}");
}

#[test]
fn typed_input_is_invited_with_the_key_that_ends_it() {
    Session::start(Desk::new(), "$0 run -").awaits("Ctrl-D").press("x := 6 * 7\n\x04").awaits("x = 42");
    Session::start(Desk::new(), "$0 search samples/imp/squares.imp").awaits("Ctrl-D").press("9 0\n\x04").awaits("81");
}

#[test]
fn visual_comes_before_editor_and_a_failure_is_reported() {
    for (visual, words) in [
        ("~/my editor 3", "`my editor` failed (exit status: 3)"),
        ("sh ~/my\\ editor 4", "`sh` failed (exit status: 4)"),
        (r"C:\tools\ed.exe -x", r"Set VISUAL: `C:\tools\ed.exe` was not found"),
        ("\"ed", "Set VISUAL: a quote in it is not closed"),
    ] {
        let script =
            format!("printf '#!/bin/sh\\nexit $1' > 'my editor'; chmod +x my*; HOME=$PWD VISUAL='{visual}' $0 p.while");
        Session::start(Desk::with("p.while", "skip"), &script).awaits("step 0").press("e").awaits(words);
    }
}

#[test]
fn control_c_in_the_editor_is_for_the_editor() {
    let desk = Desk::with("p.while", "x := 1");
    desk.write("editor", "echo editing; read text");
    let mut session = Session::start(desk, "$0 p.while");
    session.awaits("step 0").press("e").awaits("editing").press("\x03").awaits("failed");
    session.press(RIGHT).awaits("x ↦ 1").press("q").awaits("status 0.").is_restored();
}

#[test]
fn the_editor_gets_the_terminal_and_its_save_is_loaded() {
    let desk = Desk::with("p.while", "x := 1; y := 2");
    desk.write("editor", "echo editing; read text; echo \"$text\" > \"$1.new\"; mv \"$1.new\" \"$1\"");
    let mut session = Session::start(desk, "$0 p.while");
    session.awaits("step 0").press(RIGHT).awaits("x ↦ 1").press("e").awaits("editing").is_restored();
    session.press("x := 77; y := 2\n").awaits("x ↦ 77").awaits("step 1 of 3");
}

#[test]
fn keys_work_when_the_program_or_its_input_is_piped() {
    Session::start(Desk::new(), "echo 'x := 5' | $0 -").awaits("step 0").press(RIGHT).awaits("x ↦ 5");
    Session::start(Desk::new(), "echo 6 0 | $0 samples/imp/squares.imp").awaits("step 0").press(END).awaits("n? 36");
}

#[test]
fn run_shows_a_prompt_before_it_reads_and_search_shows_its_progress() {
    Session::start(Desk::new(), "$0 run samples/imp/squares.imp")
        .awaits("n?")
        .press("9\n")
        .awaits("81")
        .press("0\n")
        .awaits("status 0.");
    let desk = Desk::with("p.imp", "int x; spawn while (true) { x = x + 1; } while (true) { x = x - 1; }");
    Session::start(desk, "$0 search p.imp").awaits("searching: ").press("\x03");
}

/// The visualiser, at work on a step that it will not find: a premise has endless solutions, or a rule goes round.
fn in_endless_work(goes_round: bool) -> Session {
    // Squaring a long number makes each try slow, so that the limits are many seconds off.
    let long = "9".repeat(120_000);
    let rules = match goes_round {
        true => GOES_ROUND.replace("COMM\n", &format!("COMM\nn = {long}\nn * n > 0\n")),
        false => format!("{FROM}rule NEVER\nfrom({long}) -> n\nn * n < 0\n---\n<add(a1, a2), m, o> -> <n, m, o>"),
    };
    let script = "sh -c 'echo $$ > pid; exec $0 p.while --view machine --rules r.rules' $0";
    let mut session = Session::start(Trial::new("while", "x := y + 2", &rules).desk, script);
    session.awaits("step 0").press("\t");
    // Nothing is drawn until the step is found, so there is no sign to wait for that the work has begun.
    std::thread::sleep(Duration::from_millis(300));
    session
}

#[test]
fn quitting_and_signals_are_obeyed_in_the_middle_of_a_step() {
    for goes_round in [false, true] {
        for quit in ["q", "\x03"] {
            in_endless_work(goes_round).press(quit).awaits("status 0.").is_restored();
        }
        in_endless_work(goes_round).signal("TERM").awaits("status 143.").is_restored();
    }
}

#[test]
fn one_escape_stops_a_step_and_the_next_frame_does_not_start_it_again() {
    for goes_round in [false, true] {
        let mut session = in_endless_work(goes_round);
        session.press("\x1b").awaits("The search for a derivation was").press("?").awaits("Keys");
    }
}
