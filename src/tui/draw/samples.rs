//! The list of samples, with the text of the one that is selected.

use super::canvas::{Canvas, inside, padded, window};
use super::layout::{cut_bottom, cut_left, rows};
use super::{bars, overlays};
use crate::syntax::print::{Emphasis, Ink, Line};
use crate::tui::sample_list::SampleList;

/// A screen this wide has the text beside the list, and not under it.
const WIDE: u16 = 150;

pub fn samples(canvas: &mut Canvas<'_>, list: &SampleList) {
    let [top, body, bottom] = rows(canvas.buffer.area);
    canvas.line(
        top,
        Line::of(" opsem", Ink::Keyword).and(" · step through a program's operational semantics", Ink::Prose),
    );
    canvas.line(
        bottom,
        Line::spaces(1).then(&bars::hints(&[
            ("↑ ↓", "select"),
            ("Enter", "open"),
            ("q", "quit"),
            ("opsem FILE", "opens a program of your own"),
        ])),
    );
    let (names, text) = if body.width >= WIDE { cut_left(body, 92) } else { cut_bottom(body, body.height / 3) };
    let widest = list.samples.iter().map(|sample| sample.name.len()).max().unwrap_or(0);
    let lines = list.samples.iter().enumerate().map(|(index, sample)| {
        let (mark, emphasis) = if index == list.selected { ("▶ ", Emphasis::Redex) } else { ("  ", Emphasis::None) };
        Line::of(mark, Ink::Rule)
            .and(sample.name, Ink::Keyword.with(emphasis))
            .padded(widest + 3)
            .and(sample.lesson(), Ink::Prose)
    });
    let sample = list.samples[list.selected];
    let code = sample.text.lines().filter(|line| !line.starts_with("//")).map(|line| Line::of(line, Ink::Verbatim));
    canvas.boxes([names, text]);
    canvas.title(names, &Line::of("Samples", Ink::Keyword));
    canvas.excerpt(names, inside(names), window(inside(names)).showing(lines.collect(), list.selected));
    canvas.title(text, &Line::of(sample.name, Ink::Keyword));
    canvas.excerpt(text, padded(text), window(padded(text)).showing(code.collect(), 0));
    if let Some(error) = &list.error {
        overlays::error(canvas, body, "This sample does not open with the options given", error);
    }
}
