//! One frame of an open program: its panes, and whatever lies over them.

use ratatui::layout::Rect;

use super::canvas::{Canvas, inside, padded};
use super::layout::{self, Placed, rows};
use super::overlays::InUse;
use super::{bars, compare, growth, overlays, question, writing};
use crate::languages::Viewpoint;
use crate::present::panes::Pane;
use crate::present::{Scene, Window, counted};
use crate::syntax::print::{Ink, Line};
use crate::tui::overlay::Overlay;
use crate::tui::screen::{PaneState, Screen};
use crate::tui::session::Sight;

/// With less room than this, the screen has one pane at a time.
const SMALLEST: (u16, u16) = (48, 14);

pub fn screen(canvas: &mut Canvas<'_>, screen: &mut Screen, has_list: bool) {
    let [top, body, bottom] = rows(canvas.buffer.area);
    bars::header(canvas, top, screen);
    bars::footer(canvas, bottom, screen, has_list);
    let body = warn(canvas, body, screen);
    if screen.session.is_growing() {
        (screen.rule_pane, screen.history_pane) = (Some(growth::TREE), None);
        growth::draw(canvas, body, screen);
        let (session, scroll) = (&screen.session, &mut screen.overlay_scroll);
        if let (Some(overlay), Some(view)) = (&mut screen.overlay, session.setup.goal_view()) {
            let next = session.growth.as_ref().and_then(|growth| growth.instance(session.position()));
            let in_use = Vec::from_iter(next.map(|(instance, _)| instance.rule));
            overlays::draw(
                canvas,
                body,
                overlay,
                scroll,
                &[InUse { view: view.clone(), first: in_use.first().copied(), rules: in_use }],
                None,
            );
        }
    } else {
        run(canvas, body, screen);
    }
    screen.writing.iter().for_each(|written| writing::draw(canvas, body, written));
    if let Some((error, true)) = &screen.load_error {
        overlays::error(canvas, body, "The last good run stays until this is mended; Esc hides it", error);
    }
}

/// Puts the first warning in full under the panes, and gives the area that is left for them.
fn warn(canvas: &mut Canvas<'_>, body: Rect, screen: &Screen) -> Rect {
    let setup = &screen.session.setup;
    let Some(first) = setup.warnings.first() else { return body };
    let others = setup.warnings.len() as u64 - 1;
    let more = if others > 0 {
        format!(" ({}: opsem check lists them)", counted(others, "more warning"))
    } else {
        String::new()
    };
    let warning = Line::spaces(1).then(&bars::warning(first, &setup.program)).and(more, Ink::Faint);
    let lines = canvas.charset.apply(warning).wrapped(usize::from(body.width).max(2), 0);
    let height = layout::capped(lines.len()).min(body.height / 2);
    canvas.lines(Rect { y: body.bottom() - height, height, ..body }, lines);
    Rect { height: body.height - height, ..body }
}

fn run(canvas: &mut Canvas<'_>, body: Rect, screen: &mut Screen) {
    let Screen { session, overlay, quiz, zoom, panes, overlay_scroll, rule_pane, history_pane, writing, .. } = screen;
    let scrolled = history_pane.and_then(|index| panes.get(index)).map_or(0, |pane| pane.scroll.unsigned_abs());
    // In a comparison, most positions are steps of the machine alone.
    let stretch = if session.viewpoint == Viewpoint::Compare { 4 } else { 1 };
    let needs = session.needs;
    let Some(mut sight) = session.sight(stretch * (u64::from(body.height) + scrolled as u64)) else { return };
    let question =
        quiz.as_ref().and_then(|quiz| quiz.question.as_ref()).map(|question| (question, sight.mover().view().clone()));
    if question.is_some() || writing.is_some() {
        sight.hide_next();
    }
    if let Some(Overlay::Choices(choices)) = overlay {
        sight.preview(&choices.derivations[choices.selected]);
    }
    let state_panes = Pane::of_state(sight.leader(), needs);
    let (mut placed, mut foot) = match &sight {
        Sight::One(scene) => {
            let placed: Vec<_> = layout::single(scene, &state_panes, needs, body)
                .into_iter()
                .map(|(pane, area)| Placed { pane, scene, area, side: None })
                .collect();
            let foot = placed.iter().find(|placed| placed.pane == Pane::Rule).map_or(body, |rule| rule.area);
            (placed, foot)
        }
        Sight::Both(comparison) => compare::place(&sight, comparison, &state_panes, needs, body),
    };
    panes.resize(placed.len(), Default::default());
    [*rule_pane, *history_pane] =
        [Pane::Rule, Pane::History].map(|pane| placed.iter().position(|placed| placed.pane == pane));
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
    for (placed, state) in placed.iter().zip(panes) {
        let is_covered = question.is_some() && placed.pane == Pane::Rule;
        if placed.area.is_empty() || is_covered {
            *state = PaneState::default();
        } else {
            draw_pane(canvas, placed, state, zoom.is_some());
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
        _ => {}
    }
    if let Some(overlay) = overlay {
        let in_use = |scene: &'_ &Scene<'_>| InUse {
            view: scene.view().clone(),
            rules: scene.derivation().into_iter().flat_map(|step| step.nodes()).map(|node| node.rule).collect(),
            first: scene.axiom().filter(|_| std::ptr::eq(*scene, sight.mover())).map(|axiom| axiom.rule),
        };
        let sheets: Vec<InUse> = sight.scenes().iter().map(in_use).collect();
        overlays::draw(canvas, body, overlay, overlay_scroll, &sheets, Some(sight.leader()));
    }
}

fn draw_pane(
    canvas: &mut Canvas<'_>,
    Placed { pane, scene, area, side }: &Placed<'_>,
    state: &mut PaneState,
    unfolded: bool,
) {
    let has_gutter = !matches!(pane, Pane::Rule | Pane::Output | Pane::Input | Pane::Counter | Pane::Types);
    let room = if has_gutter { inside(*area) } else { padded(*area) };
    let excerpt = pane.excerpt(scene, Window { unfolded, ..state.window(*area, room) });
    state.keep(&excerpt);
    let owner = side.map_or(Line::default(), |side| Line::of(side, Ink::Keyword).and(" · ", Ink::Prose));
    canvas.title(*area, &owner.then(&pane.title(scene)));
    canvas.excerpt(*area, room, excerpt);
}
