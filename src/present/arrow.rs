//! Breaks a step that is too long for its line.

use crate::syntax::print::Line;

/// A step that is too long for one line has its two configurations on lines of their own.
pub fn broken_at_arrow(step: &Line, width: usize) -> Vec<Line> {
    let arrow = [" → ", " -> "].iter().find_map(|arrow| step.text().find(arrow)).filter(|_| step.width() > width);
    let halves = arrow.map_or(vec![step.clone()], |at| vec![step.slice(0, at), step.slice(at, step.text().len())]);
    halves.iter().flat_map(|half| half.wrapped(width, 2)).collect()
}
