//! Single functions whose edge cases are hard to reach from outside.

use std::path::{Path, PathBuf};

use crate::cli::shell::CommandLine;
use crate::source::Source;
use crate::term::{Key, Map, Place, Term, Verified};
use crate::tui::editor::split;

#[test]
fn columns_count_characters_after_any_line_end() {
    let text = format!("a\r\nb\r{}x", "ö".repeat(300));
    let source = Source::new("p", &text);
    assert_eq!(source.locate(source.text().len() - 1), "p:3:301");
}

#[test]
fn a_million_items_compare_and_drop_without_recursion() {
    let list = |last| Term::list((0..1_000_000).chain([last]).map(Term::int).collect());
    assert!(list(0) == list(0));
    assert!(list(0) != list(1));
}

#[test]
fn a_place_is_no_part_of_equality() {
    let placed = Term::cons(Term::int(1).at(Place::numbered(7)), Term::NIL);
    assert_eq!(placed, Term::list(vec![Term::int(1)]));
}

#[test]
fn a_windows_path_keeps_its_backslashes() {
    for (setting, program, options) in [
        (r"C:\tools\vim.exe", r"C:\tools\vim.exe", &[][..]),
        (r#""C:\Program Files\Code\code.cmd" --wait"#, r"C:\Program Files\Code\code.cmd", &["--wait"]),
        (r"'C:\O Neil\ed.exe' -c \\host\rc", r"C:\O Neil\ed.exe", &["-c", r"\\host\rc"]),
    ] {
        assert_eq!(split(setting), Some((program.into(), options.iter().map(PathBuf::from).collect())));
    }
}

#[test]
fn a_line_for_windows_suits_cmd_and_powershell() {
    let line = |file: &str| CommandLine::visualiser(Path::new(file));
    for (command, expected) in [
        (line(r"C:\größe\p.imp").option("--set", "n=5"), r"opsem C:\größe\p.imp --set n=5"),
        (line("it's a&b.imp").option("--schedule", "1x6,2"), r#"opsem "it's a&b.imp" --schedule "1x6,2""#),
        (line("$a.imp"), r#"opsem --% "$a.imp""#),
        (line("a%PATH%.imp"), r#"opsem --% "a"%"PATH"%".imp""#),
        (line("p.imp").option("--input", ""), r#"opsem --% p.imp --input """#),
        (line("p.js").option("--set", r#"s="a\\""#), r#"opsem --% p.js --set "s=""a\\\\""""#),
    ] {
        assert_eq!(command.for_windows(), expected);
    }
}

#[test]
fn a_changed_cell_of_a_long_array_is_noticed_even_if_its_fingerprint_is_the_same() {
    let long = dashu_int::IBig::ONE << 5_000;
    let [one, twin] = [long.clone(), long + (dashu_int::IBig::ONE << 64)].map(|number| Term::integer(number).unwrap());
    let store = |cells: &Map| Map::default().with(Key::Int(0), Term::array_of(cells.clone()));
    let [left, right] = [(); 2].map(|()| (0..100).map(|index| (Key::Int(index), Term::int(0))).collect::<Map>());
    let mut verified = Verified::default();
    assert!(verified.same_maps(&store(&left), &store(&right)));
    let [left, right] = [left, right].map(|cells| cells.with(Key::Int(3), one.clone()));
    assert!(verified.same_maps(&store(&left), &store(&right)));
    assert!(!verified.same_maps(&store(&left.with(Key::Int(4), one)), &store(&right.with(Key::Int(4), twin))));
}
