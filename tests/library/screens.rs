//! Whole screens, as snapshots. Read a changed one before accepting it.

use crate::languages::Viewpoint::{self, Compare, Machine, Sos};

use super::driver::{Driver, options, sample};
use super::request;
use crate::languages::samples;
use crate::syntax::print::Charset;
use crate::tui::{App, Options};

#[test]
fn snapshots() {
    let screens = [
        ("simp_sos", "sum.simp", Sos, 13, ""),
        ("simp_machine", "sum.simp", Machine, 25, ""),
        ("simp_compare", "sum.simp", Compare, 22, ""),
        ("simp_stuck", "unset.simp", Machine, 0, "⇲"),
        ("while_sos", "factorial.while", Sos, 8, ""),
        ("while_machine", "channels.while", Machine, 9, ""),
        ("while_diverges", "toggle.while", Sos, 0, "⇲"),
        ("while_big_step", "small-steps.while", Sos, 0, "b↓↓↓"),
        ("while_quiz", "small-steps.while", Sos, 3, "x1"),
        ("imp_choice", "lost-update.imp", Sos, 5, "c↓"),
        ("imp_machine", "operand-order.imp", Machine, 11, ""),
        ("imp_scopes", "scopes.imp", Sos, 12, ""),
        ("ct_sos", "maximum.ct", Sos, 14, ""),
        ("ct_machine", "swap.ct", Machine, 0, "/M_SET⏎"),
        ("js_sos", "declarations.js", Sos, 2, ""),
        ("js_typing", "ill-typed.js", Sos, 0, "t"),
        ("help", "sum.simp", Sos, 0, "?"),
        ("sheet", "sum.simp", Sos, 13, "r"),
    ];
    for (name, file, view, step, keys) in screens {
        insta::assert_snapshot!(name, Driver::at(file, view, step).keys(keys).text());
    }
    insta::assert_snapshot!("samples", Driver::of(App::with_samples(request("", ""), options())).text());
}

#[test]
fn the_redex_is_in_sight_in_the_source_and_the_term_at_every_step_of_every_sample() {
    for (file, view) in samples::all().into_iter().flat_map(|file| [Sos, Machine].map(|view| (file, view))) {
        let request = crate::languages::Request { input: Some("2 0".into()), ..sample(file.name) };
        let mut driver = Driver::open(request, Options { view: Some(view), ..options() });
        for _ in 0..70 {
            let text = driver.text();
            if !text.contains("Rule · ") {
                break;
            }
            assert!(text.matches('▶').count() >= 2 && driver.highlighted().len() >= 3, "{text}");
            driver.keys("→");
        }
    }
}

#[test]
fn ascii_and_no_colour_leave_nothing_else() {
    for (file, view) in samples::all().into_iter().flat_map(|file| Viewpoint::ALL.map(|view| (file, view))) {
        let mut driver = Driver::open(
            sample(file.name),
            Options { view: Some(view), charset: Charset::Ascii, has_colour: false, ..options() },
        );
        for keys in ["", "→→→", "↓", "↓→", "r", "⇲", "⎋?", "⎋t", "⎋b", "⎋x1", "xc", "⎋⇲", "zz"]
        {
            let text = driver.keys(keys).text();
            assert!(text.is_ascii(), "{text}");
            let is_plain = |cell: &ratatui::buffer::Cell| [cell.fg, cell.bg] == [ratatui::style::Color::Reset; 2];
            assert!(driver.buffer().content.iter().all(is_plain));
        }
    }
}
