//! The end of what a program has written, with its newest part marked.

use super::marks::empty;
use crate::present::scene::Scene;
use crate::present::window::{Excerpt, Window};
use crate::rules::Role;
use crate::syntax::print::{Emphasis, Ink, Line};
use crate::term::Term;

pub fn show(scene: &Scene<'_>, window: Window) -> Excerpt {
    let Some(log) = scene.now.component(Role::Output) else { return Excerpt::default() };
    let enough = window.reach() * window.width * 4;
    let text = scene.printer().output(log, enough);
    let text = &text[text.floor_char_boundary(text.len().saturating_sub(enough))..];
    let has_grown = scene.previous(Role::Output).is_some_and(|old| old.fingerprint() != log.fingerprint());
    let newest =
        log.uncons().filter(|_| has_grown).map(|(item, _)| scene.printer().output(&Term::list(vec![item.clone()]), 1));
    let (old, new) = text.split_at(text.len().saturating_sub(newest.map_or(0, |newest| newest.len())));
    let mut lines = vec![Line::default()];
    for (part, emphasis) in [(old, Emphasis::None), (new, Emphasis::Changed)] {
        for (index, piece) in part.split('\n').enumerate() {
            lines.extend((index > 0).then(Line::default));
            if let Some(line) = lines.last_mut() {
                line.push(&piece.replace('\t', "    "), Ink::Verbatim.with(emphasis));
            }
        }
    }
    lines.pop_if(|last| last.text().is_empty());
    let from = lines.len().saturating_sub(window.reach());
    let mut lines: Vec<Line> = lines[from..].iter().flat_map(|line| line.wrapped(window.width, 0)).collect();
    if lines.is_empty() {
        lines.push(empty("nothing yet"));
    }
    window.excerpt(lines.len(), usize::MAX, |range| lines.drain(range).collect())
}
