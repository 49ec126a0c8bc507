//! One frame of an open program: its panes, and whatever lies over them.

use ratatui::layout::Rect;

use super::canvas::{Canvas, inside, padded, window};
use super::layout::{self, Placed, rows};
use super::{bars, compare, overlays, question, writing};
use crate::present::Window;
use crate::present::panes::Pane;
use crate::rules::ViewKind;
use crate::syntax::print::{Ink, Line};
use crate::tui::overlay::Overlay;
use crate::tui::screen::Screen;
use crate::tui::session::Sight;

/// With less room than this, the screen has one pane at a time.
const SMALLEST: (u16, u16) = (48, 14);

pub fn screen(canvas: &mut Canvas<'_>, screen: &mut Screen, has_list: bool) {
    let [top, body, bottom] = rows(canvas.buffer.area);
    bars::header(canvas, top, screen);
    bars::footer(canvas, bottom, screen, has_list);
    let Screen { session, overlay, quiz, zoom, panes, overlay_scroll, load_error, writing, .. } = screen;
    let warning = session.setup.warnings().next().map(bars::warning);
    let has_types = session.setup.rules.view(ViewKind::Typing).is_some();
    let Some(mut sight) = session.sight() else { return };
    let question =
        quiz.as_ref().and_then(|quiz| quiz.question.as_ref()).map(|question| (question, sight.mover().view().clone()));
    if question.is_some() || writing.is_some() {
        sight.hide_next();
    }
    if let Some(Overlay::Choices(choices)) = overlay {
        sight.preview(&choices.derivations[choices.selected]);
    }
    let state_panes = Pane::of_state(sight.leader(), has_types);
    let (mut placed, mut foot) = match &sight {
        Sight::One(scene) => {
            let placed: Vec<_> = layout::single(scene, &state_panes, body)
                .into_iter()
                .map(|(pane, area)| Placed { pane, scene, area, side: None })
                .collect();
            let foot = placed.last().map_or(body, |rule| rule.area);
            (placed, foot)
        }
        Sight::Both(comparison) => compare::place(&sight, comparison, &state_panes, body),
    };
    panes.resize(placed.len(), Default::default());
    *zoom = zoom.filter(|index| *index < placed.len());
    let alone = zoom.or((body.width < SMALLEST.0 || body.height < SMALLEST.1).then_some(1));
    if let Some(index) = alone {
        placed
            .iter_mut()
            .enumerate()
            .for_each(|(own, placed)| placed.area = if own == index { body } else { Rect::ZERO });
        foot = if question.is_some() { layout::cut_bottom(body, body.height / 2).1 } else { Rect::ZERO };
    }
    let comparison = if let Sight::Both(comparison) = &sight {
        Some(comparison).filter(|_| alone.is_none() && question.is_none())
    } else {
        None
    };
    let lower = comparison.map_or(vec![foot], |comparison| compare::lower_boxes(comparison, foot));
    canvas.boxes(placed.iter().map(|placed| placed.area).chain(lower.iter().copied()));
    for (placed, (area, scroll)) in placed.iter().zip(panes) {
        *area = placed.area;
        let is_covered = question.is_some() && placed.pane == Pane::Rule;
        if !area.is_empty() && !is_covered {
            *scroll = draw_pane(canvas, placed, *scroll, zoom.is_some());
        }
    }
    if let Some(comparison) = comparison {
        compare::draw_lower(canvas, comparison, &lower);
    }
    let possible = sight.leader().now.choices(0);
    match (&question, possible.count) {
        (Some((question, view)), _) => question::draw(canvas, foot, question, view),
        (None, count @ 2..) if sight.leader().derivation().is_some() => {
            let least = if possible.is_complete { "" } else { "at least " };
            let words = Line::of(format!("{least}{count} steps are possible: c chooses"), Ink::Good);
            canvas.title_at_right(Rect { y: body.bottom().saturating_sub(1), height: 1, ..body }, &words);
        }
        _ => warning
            .iter()
            .for_each(|warning| canvas.title(Rect { y: body.bottom().saturating_sub(1), height: 1, ..body }, warning)),
    }
    if let Some(overlay) = overlay {
        overlays::draw(canvas, body, overlay, overlay_scroll, &sight);
    }
    writing.iter().for_each(|written| writing::draw(canvas, body, written));
    if let Some((error, true)) = load_error {
        overlays::error(canvas, body, "The last good run stays until this is mended; Esc hides it", error);
    }
}

/// Gives how far the pane could be scrolled.
fn draw_pane(
    canvas: &mut Canvas<'_>,
    Placed { pane, scene, area, side }: &Placed<'_>,
    scroll: isize,
    unfolded: bool,
) -> isize {
    let has_gutter = !matches!(pane, Pane::Rule | Pane::Output | Pane::Input | Pane::Counter | Pane::Types);
    let room = if has_gutter { inside(*area) } else { padded(*area) };
    let excerpt = pane.excerpt(scene, Window { scroll, unfolded, ..window(room) });
    let scroll = excerpt.scroll;
    let owner = side.map_or(Line::default(), |side| Line::of(side, Ink::Keyword).and(" · ", Ink::Prose));
    canvas.title(*area, &owner.then(&pane.title(scene)));
    canvas.excerpt(*area, room, excerpt);
    scroll
}
