//! Breaks a step that is too long for its line.

use crate::syntax::print::{Ink, Line};

fn halves(step: &Line) -> Vec<Line> {
    let before = step.runs().take_while(|(_, style)| style.ink != Ink::Arrow).map(|(text, _)| text.len()).sum();
    let arrow = Some(before).filter(|before| *before < step.text().len());
    arrow.map_or(vec![step.clone()], |at| vec![step.slice(0, at), step.slice(at, step.text().len())])
}

/// The width that a step needs once it is broken.
pub fn longer_half(step: &Line) -> usize {
    halves(step).iter().map(Line::width).max().unwrap_or(0)
}

/// A step that is too long for one line has its two configurations on lines of their own.
pub fn broken_at_arrow(step: &Line, width: usize) -> Vec<Line> {
    if step.width() <= width {
        return vec![step.clone()];
    }
    halves(step).iter().flat_map(|half| half.wrapped(width, 2)).collect()
}
