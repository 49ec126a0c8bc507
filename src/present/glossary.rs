//! What the letters and the tags of a view's rules mean.

use super::columns::in_columns;
use crate::rules::{Rule, View};
use crate::syntax::print::{Charset, Ink, Line};
use crate::syntax::{stem, typeset};

/// Each sort that a rule has a metavariable of: its letters, and its description.
pub fn letters(view: &View) -> Vec<(Line, &str)> {
    let used = view.rules().flat_map(|(_, rule)| &rule.metavariables).filter(|known| !known.name.is_empty());
    let used: Vec<_> = used.filter_map(|known| Some((known.sort?, typeset(stem(&known.name))))).collect();
    let entries = view.signature.sorts().filter_map(|(id, sort)| {
        let mut own: Vec<&str> = used.iter().filter(|(sort, _)| *sort == id).map(|(_, letter)| &**letter).collect();
        own.sort_unstable();
        own.dedup();
        let own: Vec<Line> = own.into_iter().map(|letter| Line::of(letter, Ink::Meta)).collect();
        (!own.is_empty()).then(|| (Line::join(&own, &Line::of(", ", Ink::Symbol)), sort.description.as_str()))
    });
    entries.collect()
}

/// A sentence for each tag that the rules have.
fn tags(view: &View) -> Vec<&'static str> {
    let has = |test: fn(&Rule) -> bool| view.rules().any(|(_, rule)| test(rule));
    let sentences = [
        (
            has(|rule| rule.tags.structural),
            "A structural rule only rearranges: it computes nothing, and has no partner in the other view.",
        ),
        (has(|rule| !rule.tags.mirrors.is_empty()), "A rule that mirrors an SOS axiom does the same work as it."),
    ];
    sentences.into_iter().filter(|(is_used, _)| *is_used).map(|(_, sentence)| sentence).collect()
}

/// The letters in columns, and then the tags.
pub fn lines(view: &View, width: usize, charset: Charset) -> Vec<Line> {
    let entry = |(letter, words)| (charset.apply(letter), charset.apply(Line::of(format!(" {words} "), Ink::Prose)));
    let entries: Vec<_> = letters(view).into_iter().map(entry).collect();
    let mut lines: Vec<Line> = in_columns(&entries, width, 1).iter().flat_map(|line| line.wrapped(width, 2)).collect();
    lines.extend(tags(view).into_iter().flat_map(|sentence| Line::of(sentence, Ink::Prose).wrapped(width, 0)));
    lines
}
