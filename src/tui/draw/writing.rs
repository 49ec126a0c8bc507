//! The configuration that the student is writing, and what was wrong with the last try.

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthChar;

use super::canvas::{Canvas, padded};
use crate::present::verdict;
use crate::syntax::print::{Emphasis, Ink, Line};
use crate::tui::writing::Writing;

pub fn draw(canvas: &mut Canvas<'_>, body: Rect, writing: &Writing) {
    let (width, most) = (usize::from(padded(body).width).max(1), usize::from(body.height) * 2 / 3);
    let (rows, cursor_row) = rows(writing, width);
    let remark = |(index, words): (usize, &String)| {
        let line = if index == 0 {
            Line::of(verdict::sentence(words), Ink::Bad)
        } else {
            Line::of(format!("{words}."), Ink::Prose)
        };
        canvas.charset.apply(line).wrapped(width, 2)
    };
    let remarks: Vec<Line> =
        writing.objection.iter().enumerate().flat_map(remark).take(most.saturating_sub(3)).collect();
    let room = most.saturating_sub(remarks.len() + 2).max(1);
    let shown = rows.into_iter().skip((cursor_row + 1).saturating_sub(room)).take(room);
    let lines: Vec<Line> = shown.chain(remarks).collect();
    let height = (lines.len() + 2).min(body.height.into()) as u16;
    let area = Rect { y: body.bottom() - height, height, ..body };
    canvas.boxes([area]);
    canvas.title(area, &Line::of("Write the next configuration", Ink::Keyword));
    canvas.lines(padded(area), lines);
}

/// The text, cut at the width so that each character keeps its place while it is edited; and the cursor's row.
fn rows(writing: &Writing, width: usize) -> (Vec<Line>, usize) {
    let (text, mut rows, mut used, mut cursor_row) = (writing.input.value(), vec![Line::default()], 0, 0);
    for (index, (at, character)) in text.char_indices().chain([(text.len(), ' ')]).enumerate() {
        let own = character.width().unwrap_or(1);
        if used + own > width && used > 0 {
            rows.push(Line::default());
            used = 0;
        }
        let (is_cursor, last) = (index == writing.input.cursor(), rows.len() - 1);
        let style = match writing.faulty.contains(&at) {
            _ if is_cursor => Ink::Verbatim.with(Emphasis::Redex),
            true => Ink::Verbatim.with(Emphasis::Bound),
            false => Ink::Verbatim.into(),
        };
        rows[last].push(&character.to_string(), style);
        (used, cursor_row) = (used + own, if is_cursor { last } else { cursor_row });
    }
    (rows, cursor_row)
}
