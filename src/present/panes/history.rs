//! The sequence so far: each configuration, and beside it the rule of the step from it.

use super::marks::gutter;
use crate::present::history::{Chain, Link};
use crate::present::scene::Scene;
use crate::present::window::{Excerpt, Window};
use crate::syntax::print::{Ink, Line};
use crate::trace::Run;

pub fn show(scene: &Scene<'_>, window: Window) -> Excerpt {
    let runs: Vec<&Run> = scene.past.iter().chain([&scene.now]).collect();
    let back = window.scroll.min(0).unsigned_abs().min(runs.len() - 1);
    let end = runs.len() - back;
    // Fewer configurations need fewer names, so it tries for as many as leave room for their legend.
    let mut count = window.height.min(end).max(1);
    loop {
        let (lines, height) = lines(scene, &runs, end - count..end, window);
        if height <= window.height || count == 1 {
            let (more_above, more_below) = (runs[end - count].steps > 0, back > 0);
            return Excerpt { lines, more_above, more_below, scroll: -(back as isize), top: 0 };
        }
        count = count.saturating_sub((height - window.height).div_ceil(2)).max(1);
    }
}

/// The lines, and the least height that they need.
fn lines(scene: &Scene<'_>, runs: &[&Run], range: std::ops::Range<usize>, window: Window) -> (Vec<Line>, usize) {
    let link = |index: usize| Link {
        run: runs[index],
        neighbour: runs.get(index + 1).copied(),
        step: scene.derivation().filter(|_| index + 1 == runs.len()).map(AsRef::as_ref),
    };
    let rule = |index: usize| match runs.get(index + 1) {
        Some(after) => after.last_axiom().map_or("", |rule| &rule.name),
        None => scene.axiom().map_or("", |axiom| &scene.view().rule(axiom.rule).name),
    };
    let digits = scene.now.steps.to_string().len();
    let lead = |index: usize| {
        let arrow = if runs[index].steps == 0 { "  " } else { "→ " };
        let number = gutter(index + 1 == runs.len(), false).and(format!("{:>digits$} ", runs[index].steps), Ink::Faint);
        scene
            .charset
            .apply(number.and(arrow, Ink::Symbol))
            .padded(digits + 5 + usize::from(scene.charset != Default::default()))
    };
    let widest = range.clone().map(|index| rule(index).chars().count()).max().unwrap_or(0);
    let room = window.width.saturating_sub(lead(range.start).width() + widest + 2).max(8);
    let mut chain = Chain::new(scene.printer(), room.max(60)).beside(&scene.names.borrow());
    range.clone().for_each(|index| chain.fit(link(index), room));
    let texts: Vec<Vec<Line>> = range.clone().map(|index| chain.line(link(index)).wrapped(room, 2)).collect();
    let column = texts.iter().flatten().map(Line::width).max().unwrap_or(0) + 2;
    let mut lines = Vec::new();
    for (index, text) in range.zip(texts) {
        let (lead, mut text) = (lead(index), text.into_iter());
        let margin = Line::spaces(lead.width());
        lines.push(lead.then(&text.next().unwrap_or_default().padded(column)).and(rule(index), Ink::Rule));
        lines.extend(text.map(|line| margin.clone().then(&line)));
    }
    let (legend, width) = (chain.legend(4 * window.height), window.width.saturating_sub(2).max(1));
    let height = lines.len() + legend.least_height(width * 2 / 3);
    let entries = legend.lines(scene.printer(), width, window.height.saturating_sub(lines.len()));
    lines.extend((!entries.is_empty() && lines.len() + entries.len() < window.height).then(Line::default));
    lines.extend(entries.iter().map(|line| Line::spaces(2).then(line)));
    (lines, height)
}
