//! A panic gives the terminal back. Nothing makes the real binary panic, so this test runs a copy of
//! itself in a pseudo-terminal.

use std::io::Read;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::tui::terminal::Terminal;

const IS_COPY: &str = "OPSEM_PANICKING_COPY";

#[test]
fn a_panic_restores_the_terminal_before_its_message() {
    if std::env::var_os(IS_COPY).is_some() {
        // The release build aborts on a panic, so nothing may depend on a destructor.
        std::mem::forget(Terminal::enter().unwrap());
        panic!("the last words");
    }
    let pty = native_pty_system().openpty(PtySize::default()).unwrap();
    let before = pty.master.get_termios().unwrap();
    let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
    command.args(["a_panic_restores_the_terminal", "--nocapture"]);
    command.env(IS_COPY, "1");
    command.env("RUST_BACKTRACE", "0");
    let mut child = pty.slave.spawn_command(command).unwrap();
    drop(pty.slave);
    let mut bytes = Vec::new();
    _ = pty.master.try_clone_reader().unwrap().read_to_end(&mut bytes);
    assert!(!child.wait().unwrap().success());
    let mut terminal = vt100::Parser::default();
    terminal.process(&bytes);
    assert!(bytes.windows(8).any(|window| window == b"\x1b[?1049h"), "it never took the terminal");
    assert!(!terminal.screen().alternate_screen() && !terminal.screen().hide_cursor());
    assert!(terminal.screen().contents().contains("the last words"));
    assert_eq!(pty.master.get_termios().unwrap().local_flags, before.local_flags);
}
