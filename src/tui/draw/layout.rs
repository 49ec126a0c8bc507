//! Where each pane goes. It depends on the program and the terminal and not on the step, so nothing jumps.
//!
//! Neighbours overlap by one row or column, and share their edge.

use ratatui::layout::Rect;

use crate::languages::Program;
use crate::present::panes::{Pane, code_width};
use crate::present::{Needs, Scene};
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

pub fn capped(count: usize) -> u16 {
    count.min(1_000) as u16
}

pub fn program_lines(program: &Program) -> u16 {
    let comments = program.words.first().map_or(0, |(span, _)| program.source.line_of(span.start) - 1);
    capped(program.source.line_count() - comments)
}

/// The panes of the code, side by side.
pub fn code(scene: &Scene<'_>, area: Rect) -> Vec<(Pane, Rect)> {
    match Pane::of_code(scene.view())[..] {
        [first, second] => {
            // Where the control is one term, the stack holds terms as large.
            let eighths =
                if scene.view().signature.sort(scene.view().components[0].sort).sequence().is_some() { 5 } else { 4 };
            let (left, right) = cut_left(area, area.width.saturating_sub(3) / 8 * eighths + 2);
            vec![(first, left), (second, right)]
        }
        ref panes => panes.iter().map(|pane| (*pane, area)).collect(),
    }
}

/// The first of the panes, and the smaller ones under it.
pub fn state(panes: &[Pane], needs: Needs, mut area: Rect) -> Vec<(Pane, Rect)> {
    let (rows, mut placed) = (area.height.saturating_sub(1 + capped(panes.len())), Vec::new());
    for pane in panes.iter().skip(1).rev() {
        let size = match pane {
            Pane::Counter | Pane::Input => 1,
            Pane::Types if needs.has_one_type && !needs.is_ill_typed => (rows / 4).min(2),
            Pane::Types => rows / 2,
            Pane::Plain(_) => rows / capped(panes.len()),
            _ => rows.saturating_sub(capped(needs.variables)).clamp(rows / 5, rows / 2),
        };
        let own;
        (area, own) = cut_bottom(area, size.max(1));
        placed.push((*pane, own));
    }
    placed.extend(panes.first().map(|pane| (*pane, area)));
    placed.reverse();
    placed
}

/// The columns for the store: enough for its variables side by side, where `rows` are too few.
pub fn store_columns(needs: Needs, rows: u16) -> u16 {
    let (name, across) = (capped(needs.longest_name).min(16), capped(needs.variables).div_ceil(rows.max(1)).min(4));
    (across * (name + 9)).max(name + 5 + capped(needs.longest_array).min(24))
}

/// A screen with this many rows has room for the history.
const TALL: u16 = 28;
/// With this many columns, the history goes beside the rule.
const WIDE: u16 = 170;

/// How many of the `rows` the panes above the rule may have. A tree gives up a few if all the variables are then in
/// sight, or on a tall screen all the program's lines.
fn most_top_rows(rows: u16, is_machine: bool, variables: u16, lines: u16) -> u16 {
    let rule_rows =
        if is_machine { 6 + u16::from(rows > TALL) } else { (rows * 2 / 5).max(11).min(rows.div_ceil(2) + 1) };
    let (most, spare) = (rows - rule_rows.min(rows * 3 / 5), if is_machine { 0 } else { rule_rows / 6 });
    let wishes = [variables, if rows >= TALL { lines } else { 0 }];
    wishes.into_iter().filter(|wish| *wish <= most + spare).fold(most, u16::max)
}

/// The panes of the SOS or the machine, in the order in which zooming takes them. The history may have no room.
pub fn single(scene: &Scene<'_>, state_panes: &[Pane], needs: Needs, area: Rect) -> Vec<(Pane, Rect)> {
    let (rows, columns, lines) =
        (area.height.saturating_sub(3), area.width.saturating_sub(4), program_lines(scene.program));
    let is_machine = scene.view().kind == ViewKind::Machine;
    let has_store = !matches!(state_panes, [] | [Pane::Types]);
    let has_plain = state_panes.iter().any(|pane| matches!(pane, Pane::Plain(_)));
    let is_stacked = !has_store
        || Pane::of_code(scene.view()).len() > 1
            && capped(code_width(scene.program)) + if has_plain { 90 } else { 51 } > columns;
    let state_rows = (capped(needs.variables) + 2 * capped(state_panes.len())).max(3 * capped(state_panes.len()) + 1);
    let needed = match is_stacked {
        true => lines + if has_store || is_machine { 10 } else { 8 },
        false => (lines + 2).max(state_rows).max(if is_machine { 10 } else { 0 }),
    };
    let most = most_top_rows(rows, is_machine, capped(needs.variables), if is_stacked { 0 } else { lines });
    let top_rows = needed.clamp((rows / 3).max(7).min(most), most);
    let spare = most - top_rows;
    let (top_rows, history_rows) = match spare {
        _ if columns >= WIDE && !is_machine => (top_rows, 0),
        5.. if rows >= TALL || is_machine => (top_rows, spare - 1),
        _ if is_machine => (most, 0),
        _ => (top_rows, 0),
    };
    let (top, lower) = cut_top(area, top_rows);
    let (rule, history) = match history_rows {
        0 if columns >= WIDE && !is_machine => cut_left(lower, columns * 11 / 20),
        0 => (lower, Rect::ZERO),
        _ => cut_bottom(lower, history_rows),
    };
    // Each pane under the store takes a line and an edge from it. If it cannot spare those, they go under the program.
    let store_rows = top_rows.saturating_sub(2 * capped(state_panes.len().saturating_sub(1)));
    let are_short = state_panes.iter().skip(1).all(|pane| matches!(pane, Pane::Counter | Pane::Input | Pane::Output));
    let is_crowded = !is_stacked && are_short && capped(needs.variables) > store_rows && store_rows >= top_rows / 2;
    let (state_panes, moved) = state_panes.split_at(if is_crowded { 1 } else { state_panes.len() });
    let store_columns = store_columns(needs, if is_crowded { top_rows } else { store_rows });
    let state_columns = match state_panes {
        _ if has_plain => columns * 2 / 5,
        [_] => (columns / 5).max(19).max(store_columns).min(columns * 2 / 5),
        _ => (columns / 5).max(21).max(store_columns).min(columns / 3),
    };
    let mut under_program = Vec::new();
    let wanted = capped(code_width(scene.program)).max(columns / 5);
    let mut panes = Vec::new();
    let rest = if !has_store {
        // With no store, the term has the whole width.
        let (lines, state_columns) = match needs.is_ill_typed {
            true => (lines.max(3), columns / 2),
            false => (lines, columns.saturating_sub(wanted).clamp(state_columns.min(columns / 2), columns / 2)),
        };
        let (above, below) = cut_top(top, lines.min(top_rows.saturating_sub(1) / 2).max(1));
        let (program, types) =
            if state_panes.is_empty() { (above, Rect::ZERO) } else { cut_right(above, state_columns) };
        panes.push((Pane::Program, program));
        (below, types)
    } else if is_stacked {
        // Four columns do not fit, so the program goes above the control and the stack.
        let (left, right) = cut_right(top, state_columns);
        let (program, below) = cut_top(left, (lines + 1).min(top_rows.saturating_sub(1) / 2));
        panes.push((Pane::Program, program));
        (below, right)
    } else {
        let (program, right) = cut_left(top, wanted.min(columns.saturating_sub(state_columns) * 11 / 20));
        under_program = state(&[&[Pane::Program], moved].concat(), needs, program);
        panes.push(under_program.remove(0));
        cut_right(right, state_columns)
    };
    panes.extend(code(scene, rest.0).into_iter().chain(state(state_panes, needs, rest.1)));
    panes.extend(under_program);
    panes.extend([(Pane::Rule, rule), (Pane::History, history)]);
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
