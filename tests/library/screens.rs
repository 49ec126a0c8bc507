//! Whole screens, as snapshots. Read a changed one before accepting it.

use crate::languages::Viewpoint::{self, BigStep, Compare, Machine, Sos};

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
        ("while_growing", "factorial.while", BigStep, 9, ""),
        ("while_history", "factorial.while", Sos, 12, "H"),
        ("while_named", "gcd.while", Sos, 7, ""),
        ("lambda_capture", "capture.lam", Sos, 0, ""),
        ("lambda_machine", "closures.lam", Machine, 12, ""),
        ("lambda_growing", "closures.lam", BigStep, 9, ""),
        ("stlc_sos", "even.stlc", Sos, 4, ""),
        ("l2_sos", "recursion.l2", Sos, 5, ""),
        ("nielson_compare", "fact.nielson", Compare, 9, ""),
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
        for keys in ["", "→→→", "↓", "↓→", "r", "⇲", "⎋?", "⎋t", "⎋b", "⎋x1", "xc", "⎋⇲", "zz", "H", "⇱oZ"]
        {
            let text = driver.keys(keys).text();
            let own = |line: &str| line.chars().all(|mark| mark.is_ascii() || file.source().text().contains(mark));
            let is_source =
                |line: &str| line.chars().skip(2).take(4).any(|mark| mark.is_ascii_digit()) || line.starts_with("||");
            assert!(text.lines().all(|line| line.is_ascii() || is_source(line) && own(line)), "{text}");
            let is_plain = |cell: &ratatui::buffer::Cell| [cell.fg, cell.bg] == [ratatui::style::Color::Reset; 2];
            assert!(driver.buffer().content.iter().all(is_plain));
        }
    }
}
