//! The program that is left, indented, with the redex marked.

use super::marks::{empty, gutter};
use crate::limits::deep;
use crate::present::fold::{Detail, way_to};
use crate::present::marks::marked;
use crate::present::scene::Scene;
use crate::present::window::{Excerpt, Window};
use crate::rules::Role;
use crate::syntax::marker;
use crate::syntax::print::Line;
use crate::term::{Head, Term, Value};

/// How much of a term there is to scroll through.
const UNFOLDED_NODES: usize = 4_000;

pub fn show(scene: &Scene<'_>, window: Window) -> Excerpt {
    let code = &scene.now.config[0];
    if code.head() == Head::ABSENT {
        return window.showing(vec![empty("  nothing is left")], 0);
    }
    let last = scene
        .before
        .as_ref()
        .filter(|_| scene.view().signature.has_binders())
        .and_then(|before| before.derivation_to(&scene.now));
    let (term, way) = marked(scene.view(), code, last.as_deref(), scene.derivation().map(|next| &**next));
    let way = way.or_else(|| way_to(&term, scene.redex()?));
    let (lines, first) = block(scene, &term, way.as_deref(), window);
    let last = lines.iter().rposition(Line::has_redex).unwrap_or(first);
    window.showing_all_of(lines, Some(first..last + 1))
}

/// A term's lines with their gutter, and the index of the one on which the redex starts. `way` leads to that.
pub fn block(scene: &Scene<'_>, term: &Term, way: Option<&[usize]>, window: Window) -> (Vec<Line>, usize) {
    let lines = indented(scene, term, way, window);
    let focus = lines.iter().position(Line::has_redex);
    let marked = lines.iter().enumerate().map(|(index, line)| gutter(focus == Some(index), false).then(line));
    (marked.collect(), focus.unwrap_or(0))
}

fn indented(scene: &Scene<'_>, term: &Term, way: Option<&[usize]>, window: Window) -> Vec<Line> {
    let (width, sort) = (
        window.width.saturating_sub(2).max(1),
        Some(scene.view().components[0].sort).filter(|_| scene.view().position(Role::Threads).is_none()),
    );
    // What does not fit is scrolled to, and only what is far beyond the window is folded.
    let nodes = if window.unfolded { UNFOLDED_NODES } else { (window.reach() * width).clamp(200, UNFOLDED_NODES) };
    let detail = Detail::new(nodes);
    let folded = way.map_or_else(|| detail.fold(term), |way| detail.around(term, way, Some(marker::REDEX)));
    scene.printer().block(&with_result_marked(scene, &folded), sort, width)
}

/// Marks the value that the last step left where its redex was, unless the next redex takes it in.
fn with_result_marked(scene: &Scene<'_>, folded: &Term) -> Term {
    let Some(last) = scene.now.last.as_ref().filter(|_| scene.now.moment.since == 0) else { return folded.clone() };
    match folded.value() {
        Value::Node if !matches!(folded.head(), marker::REDEX | marker::CHANGED) => Term::made(
            folded.head(),
            folded.arguments().iter().map(|argument| deep(|| with_result_marked(scene, argument))),
        ),
        Value::Node | Value::Name(_) => folded.clone(),
        _ if folded.place() == last.place && scene.view().signature.constructor(folded.head()).means.is_none() => {
            Term::made(marker::CHANGED, [folded.clone()])
        }
        _ => folded.clone(),
    }
}
