//! The source text, with the redex marked where it came from.

use crate::languages::Program;
use crate::present::scene::Scene;
use crate::present::window::{Excerpt, Window};
use crate::source::Span;
use crate::syntax::print::{Charset, Emphasis, Ink, Line};

/// The line with the redex is wrapped onto this many rows at most.
const WRAPPED: usize = 8;

pub fn show(scene: &Scene<'_>, window: Window) -> Excerpt {
    let last = scene.now.last.as_ref().and_then(|mark| scene.program.span(mark.place));
    source(scene.program, scene.charset, scene.redex_span(), last, window)
}

/// A program with a part marked. Without one, it shows the part that is `near`.
pub fn source(
    program: &Program,
    charset: Charset,
    marked: Option<Span>,
    near: Option<Span>,
    window: Window,
) -> Excerpt {
    let source = &program.source;
    let lines_of = |span: Span| (source.line_of(span.start), source.line_of(span.end.max(span.start + 1) - 1));
    let first_code = program.words.first().map_or(0, |(span, _)| source.line_of(span.start) - 1);
    let focus = marked.or(near).map_or(first_code, |span| lines_of(span).0 - 1);
    let digits = source.line_count().to_string().len();
    let room = window.width.saturating_sub(digits + 3).max(1);
    let gutter = |mark: &str, number: String| {
        charset.apply(Line::of(mark, Ink::Rule).and(format!(" {number:>digits$} "), Ink::Faint))
    };
    // A redex of several lines is highlighted on its first, and the gutter shows the rest.
    let mut wrapped = Vec::new();
    if marked.is_some() {
        let rows = WRAPPED.min(window.height).max(1);
        let whole = text(program, source.line_span(focus + 1), marked, room * rows);
        wrapped = if whole.width() <= room { vec![whole] } else { whole.wrapped(room, 2) };
        let first = wrapped.iter().position(Line::has_redex).unwrap_or(0).min(wrapped.len().saturating_sub(rows));
        let (is_cut, dots) = (wrapped.len() > first + rows, charset.apply(Line::of("…", Ink::Faint)));
        wrapped = wrapped.into_iter().skip(first).take(rows).collect();
        if let Some(last) = wrapped.pop_if(|_| is_cut) {
            wrapped.push(charset.clip(last.then(&dots), room));
        }
    }
    let (extra, own) = (wrapped.len().saturating_sub(1), focus..focus + wrapped.len());
    let row = |index: usize| {
        if own.contains(&index) {
            let lead =
                if index == focus { gutter("▶", (focus + 1).to_string()) } else { gutter("│", String::new()) };
            return lead.then(&wrapped[index - focus]);
        }
        let number = if index < focus { index + 1 } else { index + 1 - extra };
        let is_within = marked.map(lines_of).is_some_and(|(first, last)| first < number && number <= last);
        let line = charset.clip(text(program, source.line_span(number), None, room), room);
        gutter(if is_within { "│" } else { " " }, number.to_string()).then(&line)
    };
    let top = first_code
        + window.top_for_all(&(focus.saturating_sub(first_code)..(focus + extra + 1).saturating_sub(first_code)));
    window.following(source.line_count() + extra, top, marked.map(|_| own.clone()), |range| range.map(row).collect())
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
