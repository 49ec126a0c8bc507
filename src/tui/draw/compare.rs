//! The Compare view: the SOS on the left and the machine on the right, under one program and one store,
//! with each side's rule and the strip of their steps.

use ratatui::layout::Rect;

use super::canvas::{Canvas, padded};
use super::layout::{self, Placed, cut_bottom, cut_left, cut_right, cut_top};
use crate::present::lockstep::{BEAT_WIDTH, Parting, agreement, strip};
use crate::present::panes::{Pane, filled_axiom, rule_text, tree_and_legend};
use crate::present::{Needs, Next, Room, Scene, Window, counted, verdict};
use crate::rules::{Role, ViewKind};
use crate::syntax::print::{Ink, Line};
use crate::trace::{Beat, Halt};
use crate::tui::session::{Comparison, Sight};

/// A screen with this many rows has room for each rule as printed, and for the links in the strip.
const TALL: u16 = 32;

fn halves(area: Rect) -> (Rect, Rect) {
    cut_left(area, area.width.saturating_sub(3) * 19 / 40)
}

/// The panes, and the area that is left under them.
pub fn place<'a>(
    sight: &'a Sight<'a>,
    comparison: &'a Comparison<'a>,
    state_panes: &[Pane],
    needs: Needs,
    body: Rect,
) -> (Vec<Placed<'a>>, Rect) {
    // The step of a thread is a longer judgement.
    let least = if comparison.sos.view().position(Role::Threads).is_some() { 8 } else { 7 };
    let (upper, foot) = cut_bottom(body, if body.height >= TALL { body.height * 2 / 5 } else { least });
    let rows = upper.height.saturating_sub(3);
    let (top, middle) =
        cut_top(upper, layout::program_lines(comparison.sos.program).clamp((rows / 3 + 1).min(rows / 2), rows / 2));
    let state_panes: Vec<Pane> = state_panes.iter().copied().filter(|pane| *pane != Pane::Types).collect();
    let columns = (top.width / 4).max(20).max(layout::store_columns(needs, top.height.saturating_sub(2)));
    // The panes beside the store give way to it, as far as they can.
    let beside = (top.width / 2).saturating_sub(columns + 1).max(top.width / 7);
    let columns = columns.min(top.width * if state_panes.len() > 1 { 4 } else { 5 } / 10);
    let (program, state) = match state_panes.len() {
        0 => (top, Rect::ZERO),
        1 => cut_right(top, columns),
        _ => cut_right(top, columns + 1 + beside),
    };
    let (sos, machine) = halves(middle);
    let shared = |pane, scene, area| Placed { pane, scene, area, side: None };
    let mut placed = vec![shared(Pane::Program, sight.mover(), program)];
    for (scene, area, side) in [(&comparison.sos, sos, "SOS"), (&comparison.machine, machine, "Machine")] {
        let own = layout::code(scene, area).into_iter().enumerate();
        placed.extend(own.map(|(index, (pane, area))| Placed {
            pane,
            scene,
            area,
            side: (index == 0).then_some(side),
        }));
    }
    let (store, others) = if state_panes.len() > 1 { cut_left(state, columns) } else { (state, Rect::ZERO) };
    let (first, rest) = state_panes.split_at(state_panes.len().min(1));
    let areas = layout::state(first, needs, store).into_iter().chain(layout::state(rest, needs, others));
    placed.extend(areas.map(|(pane, area)| shared(pane, &comparison.machine, area)));
    // These are seen only when zoomed to. The rule of the side that moves comes first.
    let mut sides = [(&comparison.sos, "SOS"), (&comparison.machine, "Machine")];
    sides.sort_by_key(|(scene, _)| !std::ptr::eq(*scene, sight.mover()));
    placed.extend(sides.map(|(scene, side)| Placed { pane: Pane::Rule, scene, area: Rect::ZERO, side: Some(side) }));
    placed.push(Placed { pane: Pane::History, scene: &comparison.sos, area: Rect::ZERO, side: Some("SOS") });
    (placed, foot)
}

/// The strip's box comes last. Before it is one box for each side's rule, or one for the verdict.
pub fn lower_boxes(comparison: &Comparison<'_>, foot: Rect) -> Vec<Rect> {
    let (rules, strip) = cut_bottom(foot, if foot.height > 10 { 3 } else { 2 });
    let (left, right) = halves(rules);
    if has_ended(comparison) { vec![rules, strip] } else { vec![left, right, strip] }
}

fn has_ended(comparison: &Comparison<'_>) -> bool {
    comparison.halt.as_ref().is_some_and(|halt| !matches!(halt, Halt::Input))
}

pub fn draw_lower(canvas: &mut Canvas<'_>, comparison: &Comparison<'_>, boxes: &[Rect]) {
    match *boxes {
        [left, right, strip] => {
            rule(canvas, left, &comparison.sos, comparison.next() == Some(Beat::Machine));
            rule(canvas, right, &comparison.machine, comparison.next() == Some(Beat::Sos));
            lanes(canvas, strip, comparison);
        }
        [ending, strip] => {
            conclusion(canvas, ending, comparison);
            lanes(canvas, strip, comparison);
        }
        _ => {}
    }
}

fn rule(canvas: &mut Canvas<'_>, area: Rect, scene: &Scene<'_>, waits: bool) {
    let room = padded(area);
    let (width, height) = (usize::from(room.width).max(1), usize::from(room.height));
    let (Next::Step(derivation), Some(axiom)) = (&scene.next, scene.axiom()) else {
        canvas.title(area, &Pane::Rule.title(scene));
        return canvas.lines(room, rule_text(scene, width).0);
    };
    let rule = scene.view().rule(axiom.rule);
    let sentence = scene.charset.apply(Line::of(&rule.sentence, Ink::Prose)).wrapped(width, 0);
    let axiom_in = |may_break| {
        let (conclusion, conditions, legend) = filled_axiom(scene, derivation, Room { width, may_break });
        let conditions = if conditions.width() > 0 { conditions.wrapped(width, 2) } else { Vec::new() };
        let rows = height.saturating_sub(conclusion.len() + conditions.len()).min(legend.least_height(width) + 1);
        [conclusion, conditions, legend.lines(scene.printer(), width, rows.max(legend.least_height(width)))].concat()
    };
    let mut lines = match height.saturating_sub(sentence.len()) {
        rows @ 6.. if scene.view().kind == ViewKind::Sos => {
            tree_and_legend(scene, derivation, Window::new(width, rows))
        }
        _ => Some(axiom_in(true)).filter(|lines| lines.len() <= height).unwrap_or_else(|| axiom_in(false)),
    };
    if lines.len() + sentence.len() <= height {
        lines.splice(..0, sentence);
    }
    if lines.len() > height {
        canvas.title_at_right(area, &Line::of("z: more", Ink::Faint));
    }
    let name = Line::of(&rule.name, Ink::Rule).and(if rule.changed { " (changed)" } else { "" }, Ink::Good);
    if waits {
        let faded = |line: &Line| {
            line.restyled(|style| {
                if matches!(style.ink, Ink::Name | Ink::Text) { Ink::Comment } else { Ink::Faint }.into()
            })
        };
        canvas.title(area, &faded(&Line::of("waits for ", Ink::Faint).then(&name)));
        return canvas.lines(room, lines.iter().map(faded).collect());
    }
    canvas.title(
        area,
        &Line::of("▶ ", Ink::Rule).then(&name).and(if rule.tags.structural { " · structural" } else { "" }, Ink::Faint),
    );
    canvas.lines(room, lines);
}

fn conclusion(canvas: &mut Canvas<'_>, area: Rect, comparison: &Comparison<'_>) {
    let (scene, room) = (&comparison.machine, padded(area));
    let (title, words) = match &comparison.halt {
        Some(Halt::Differs(difference)) => {
            let Parting { what, sos, machine, pair } = Parting::of(scene.program, &comparison.lockstep, difference);
            (
                Line::of(format!("The views differ at pair {pair}: {what}"), Ink::Bad),
                vec![format!("SOS:     {sos}"), format!("Machine: {machine}")],
            )
        }
        Some(Halt::Ended(ending)) => {
            let steps = format!(
                "The SOS took {}, and the machine {}.",
                counted(comparison.sos.now.steps, "step"),
                scene.now.steps
            );
            let reason = verdict::reason(scene.program, scene.view(), ending).map(|reason| verdict::sentence(&reason));
            (Line::of(agreement(&comparison.lockstep, ending), Ink::Good), reason.into_iter().chain([steps]).collect())
        }
        Some(Halt::Misfit(misfit)) => (Line::of("Schedule", Ink::Bad), vec![verdict::sentence(&misfit.to_string())]),
        Some(Halt::Input) | None => return,
    };
    canvas.title(area, &title);
    canvas.lines(
        room,
        words
            .iter()
            .flat_map(|text| scene.charset.apply(Line::of(text, Ink::Prose)).wrapped(usize::from(room.width).max(1), 0))
            .collect(),
    );
}

fn lanes(canvas: &mut Canvas<'_>, area: Rect, comparison: &Comparison<'_>) {
    let (room, lockstep) = (padded(area), &comparison.lockstep);
    let digits = lockstep.machine.steps.max(lockstep.sos.steps).to_string().len().max(3);
    let label = |name: &str, steps: u64| {
        Line::of(format!("{name:<8}"), Ink::Keyword).and(format!("{steps:>digits$} "), Ink::Number)
    };
    let labels = [label("SOS", lockstep.sos.steps), Line::spaces(digits + 9), label("Machine", lockstep.machine.steps)];
    let fitting = usize::from(room.width).saturating_sub(digits + 9) / BEAT_WIDTH;
    let from = comparison.past.saturating_sub(fitting * 2 / 3).min(comparison.beats.len().saturating_sub(fitting));
    let beats = &comparison.beats[from..comparison.beats.len().min(from + fitting)];
    let mut lines: Vec<Line> = labels
        .into_iter()
        .zip(strip(beats, comparison.past - from, canvas.charset))
        .map(|(label, lane)| label.then(&lane))
        .collect();
    if room.height < 3 {
        lines.remove(1);
    }
    let alone = lockstep.sos.steps + lockstep.machine.steps - 2 * lockstep.pairs;
    let count =
        format!(" · step {} = {} + {alone} of one side", lockstep.pairs + alone, counted(lockstep.pairs, "pair"));
    canvas.title(area, &Line::of("Lockstep", Ink::Keyword).and(count, Ink::Prose));
    if area.width >= 78 {
        canvas.title_at_right(
            area,
            &Line::of("●", Ink::Good).and(" both  ", Ink::Faint).and("○", Ink::Prose).and(" one side", Ink::Faint),
        );
    }
    canvas.lines(room, lines);
}
