//! The source text, with the redex marked where it came from.

use crate::languages::Program;
use crate::present::scene::Scene;
use crate::present::window::{Excerpt, Window};
use crate::source::Span;
use crate::syntax::print::{Emphasis, Ink, Line};

pub fn show(scene: &Scene<'_>, window: Window) -> Excerpt {
    let (program, charset, marked) = (scene.program, scene.charset, scene.redex_span());
    let focus = marked.or_else(|| program.span(scene.now.last.as_ref()?.place));
    let source = &program.source;
    let lines_of = |span: Span| (source.line_of(span.start), source.line_of(span.end.max(span.start + 1) - 1));
    let total = source.line_count();
    let first_code = program.words.first().map_or(0, |(span, _)| source.line_of(span.start) - 1);
    let focus = focus.map_or(first_code, |span| lines_of(span).0 - 1);
    let digits = total.to_string().len();
    let top = first_code + window.top_for(focus.saturating_sub(first_code));
    let row = |number: usize| {
        let mark = match marked.map(lines_of) {
            Some((first, _)) if first == number => "▶",
            Some((first, last)) if first < number && number <= last => "│",
            _ => " ",
        };
        let gutter = charset.apply(Line::of(mark, Ink::Rule).and(format!(" {number:>digits$} "), Ink::Faint));
        let room = window.width.saturating_sub(gutter.width()).max(1);
        // A redex of several lines is highlighted on its first, and the gutter shows the rest.
        gutter.then(&charset.clip(text(program, source.line_span(number), marked.filter(|_| mark == "▶"), room), room))
    };
    window.excerpt(total, top, |range| range.map(|index| row(index + 1)).collect())
}

/// As much of a line as could be seen in `room` columns, with `marked` among it.
fn text(program: &Program, line: Span, marked: Option<Span>, room: usize) -> Line {
    const LONGEST_CHARACTER: usize = 4;
    let (text, reach) = (program.source.text(), (room + 1) * LONGEST_CHARACTER);
    let centre = marked.map_or(line.start, |span| span.start);
    let (mut at, end) = (
        text.floor_char_boundary(centre.saturating_sub(reach)).max(line.start),
        text.floor_char_boundary(centre + reach).min(line.end),
    );
    let mut words = program.words[program.words.partition_point(|(span, _)| span.end <= at)..].iter().peekable();
    let mut shown = Line::default();
    while at < end {
        let (until, ink) = match words.next_if(|(span, _)| span.start <= at) {
            Some((span, ink)) => (span.end.min(end), *ink),
            None => (words.peek().map_or(end, |(span, _)| span.start.min(end)), Ink::Comment),
        };
        let is_marked = marked.is_some_and(|span| span.start <= at && at < span.end);
        let piece = text[at..until].replace('\t', "  ");
        // A trailing `;` is no token, and no comment either.
        let ink = if ink == Ink::Comment && matches!(piece.trim(), "" | ";") { Ink::Verbatim } else { ink };
        shown.push(&piece, ink.with(if is_marked { Emphasis::Redex } else { Emphasis::None }));
        at = until;
    }
    shown
}

/// The columns that the pane needs for the program's first lines, comments aside.
pub fn code_width(program: &Program) -> usize {
    let ends = program.words.iter().take(2_000).map(|(span, _)| program.source.position(span.end).column);
    ends.max().unwrap_or(0) + program.source.line_count().to_string().len() + 3
}
