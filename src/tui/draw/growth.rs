//! The big-step view: the program, the tree as far as it has grown, and what the tree's names stand for.

use ratatui::layout::Rect;

use super::canvas::{Canvas, inside, padded, window};
use super::layout::{capped, cut_left, cut_top, program_lines};
use crate::present::panes::{code_width, source};
use crate::present::{Printer, Window};
use crate::syntax::print::{Ink, Line};
use crate::tui::screen::{PaneState, Screen};

/// The index of the tree among the panes.
pub const TREE: usize = 2;

pub fn draw(canvas: &mut Canvas<'_>, body: Rect, screen: &mut Screen) {
    let Screen { session, panes, zoom, .. } = screen;
    let (program, position, charset) = (&session.setup.program, session.position(), canvas.charset);
    let (rows, columns) = (body.height.saturating_sub(3), body.width.saturating_sub(3));
    let (top, lower) = cut_top(body, program_lines(program).clamp((rows / 4).max(4).min(rows / 3), rows / 3));
    let (left, right) = cut_left(top, capped(code_width(program)).clamp(columns / 3, columns / 2));
    panes.resize(TREE + 1, PaneState::default());
    *zoom = zoom.filter(|index| *index <= TREE);
    let alone = zoom.or((rows < 10).then_some(TREE));
    let areas = [0, 1, TREE].map(|index| match alone {
        Some(alone) if alone == index => body,
        Some(_) => Rect::ZERO,
        None => [left, right, lower][index],
    });
    canvas.boxes(areas);
    let growth = session.growth.as_ref();
    let marked = growth.and_then(|growth| growth.span(program, position));
    let excerpt = source(program, charset, marked, None, panes[0].window(areas[0], inside(areas[0])));
    panes[0].keep(&excerpt);
    canvas.title(areas[0], &Line::of("Program", Ink::Keyword));
    canvas.excerpt(areas[0], inside(areas[0]), excerpt);
    canvas.title(areas[1], &Line::of("Where", Ink::Keyword));
    let Some(growth) = growth else {
        return canvas.lines(padded(areas[TREE]), vec![Line::of("Working out the derivation; Esc stops.", Ink::Prose)]);
    };
    let Window { width, height, .. } = window(padded(if areas[TREE].is_empty() { lower } else { areas[TREE] }));
    let mut lines = growth.words(position, width, charset);
    // The tree stands on the bottom edge, and grows upward.
    let (figure, legend) = growth.figure(position, width, height.saturating_sub(lines.len()));
    lines.resize(height.saturating_sub(figure.len()).max(lines.len()), Line::default());
    canvas.title(areas[TREE], &growth.title(position));
    canvas.lines(padded(areas[TREE]), [lines, figure].concat());
    let (room, printer) = (padded(areas[1]), Printer { view: &growth.judged.view, charset });
    let scrolled = panes[1].window(areas[1], room);
    let excerpt = scrolled.showing(legend.all(printer, scrolled.width, scrolled.height), 0);
    panes[1].keep(&excerpt);
    canvas.excerpt(areas[1], room, excerpt);
}
