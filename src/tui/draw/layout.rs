//! Where each pane goes. It depends on the program and the terminal and not on the step, so nothing jumps.
//!
//! Neighbours overlap by one row or column, and share their edge.

use ratatui::layout::Rect;

use crate::present::Scene;
use crate::present::panes::{Pane, code_width};
use crate::rules::ViewKind;

/// The first `size` columns inside `area`, and the rest.
pub fn cut_left(area: Rect, size: u16) -> (Rect, Rect) {
    let width = size.saturating_add(2).min(area.width).max(1);
    (Rect { width, ..area }, Rect { x: area.x + width - 1, width: (area.width + 1).saturating_sub(width), ..area })
}

pub fn cut_top(area: Rect, size: u16) -> (Rect, Rect) {
    let height = size.saturating_add(2).min(area.height).max(1);
    (Rect { height, ..area }, Rect { y: area.y + height - 1, height: (area.height + 1).saturating_sub(height), ..area })
}

pub fn cut_right(area: Rect, size: u16) -> (Rect, Rect) {
    cut_left(area, area.width.saturating_sub(size + 3))
}

pub fn cut_bottom(area: Rect, size: u16) -> (Rect, Rect) {
    cut_top(area, area.height.saturating_sub(size + 3))
}

fn capped(count: usize) -> u16 {
    count.min(1_000) as u16
}

pub fn program_lines(scene: &Scene<'_>) -> u16 {
    let program = scene.program;
    let comments = program.words.first().map_or(0, |(span, _)| program.source.line_of(span.start) - 1);
    capped(program.source.line_count() - comments)
}

/// The panes of the code, side by side.
pub fn code(scene: &Scene<'_>, area: Rect) -> Vec<(Pane, Rect)> {
    match Pane::of_code(scene.view())[..] {
        [first, second] => {
            let (left, right) = cut_left(area, area.width.saturating_sub(3) * 5 / 8);
            vec![(first, left), (second, right)]
        }
        ref panes => panes.iter().map(|pane| (*pane, area)).collect(),
    }
}

/// The store, and the smaller panes under it.
pub fn state(panes: &[Pane], mut area: Rect) -> Vec<(Pane, Rect)> {
    let (rows, mut placed) = (area.height.saturating_sub(1 + capped(panes.len())), Vec::new());
    for pane in panes.iter().skip(1).rev() {
        let size = match pane {
            Pane::Counter | Pane::Input => 1,
            Pane::Types => rows / 2,
            Pane::Plain(_) => rows / capped(panes.len()),
            _ => rows * 2 / 5,
        };
        let own;
        (area, own) = cut_bottom(area, size.max(1));
        placed.push((*pane, own));
    }
    placed.extend(panes.first().map(|pane| (*pane, area)));
    placed.reverse();
    placed
}

/// The panes of the SOS or the machine, in the order in which zooming takes them.
pub fn single(scene: &Scene<'_>, state_panes: &[Pane], area: Rect) -> Vec<(Pane, Rect)> {
    let (rows, columns, lines) = (area.height.saturating_sub(3), area.width.saturating_sub(4), program_lines(scene));
    let is_machine = scene.view().kind == ViewKind::Machine;
    let top_rows = if is_machine {
        rows.saturating_sub(if rows > 30 { 7 } else { 5 })
    } else {
        (lines + 1).max(3 * capped(state_panes.len()) + 1).clamp(rows * 2 / 5, rows / 2)
    };
    let (top, rule) = cut_top(area, top_rows);
    let state_columns = match state_panes {
        _ if state_panes.iter().any(|pane| matches!(pane, Pane::Plain(_))) => columns * 2 / 5,
        [_] => (columns / 4).max(17).min(columns / 3),
        _ => (columns / 4).max(21).min(columns / 3),
    };
    let wanted = capped(code_width(scene.program)).max(columns / 4);
    let mut panes = Vec::new();
    let rest = if matches!(state_panes, [] | [Pane::Types]) {
        // With no store, the term has the whole width.
        let (above, below) = cut_top(top, lines.min(top_rows * 2 / 5).max(1));
        let (program, types) =
            if state_panes.is_empty() { (above, Rect::ZERO) } else { cut_right(above, state_columns) };
        panes.push((Pane::Program, program));
        (below, types)
    } else if Pane::of_code(scene.view()).len() > 1 && wanted + state_columns + 32 > columns {
        // Four columns do not fit, so the program goes above the control and the stack.
        let (left, right) = cut_right(top, state_columns);
        let (program, below) = cut_top(left, capped(scene.program.source.line_count()).min(top_rows * 2 / 5));
        panes.push((Pane::Program, program));
        (below, right)
    } else {
        let (program, right) = cut_left(top, wanted.min(columns.saturating_sub(state_columns) * 11 / 20));
        panes.push((Pane::Program, program));
        cut_right(right, state_columns)
    };
    panes.extend(code(scene, rest.0).into_iter().chain(state(state_panes, rest.1)).chain([(Pane::Rule, rule)]));
    panes
}

pub struct Placed<'a> {
    pub pane: Pane,
    pub scene: &'a Scene<'a>,
    pub area: Rect,
    /// In a comparison, whose pane it is.
    pub side: Option<&'static str>,
}

/// The top row, the rows between, and the bottom row.
pub fn rows(area: Rect) -> [Rect; 3] {
    let body = Rect { y: area.y + 1, height: area.height.saturating_sub(2), ..area };
    [Rect { height: 1, ..area }, body, Rect { y: body.bottom(), height: 1, ..area }].map(|part| part.intersection(area))
}
