//! Shows a text that has two readings both ways.

use std::sync::Arc;

use super::chart::{Chart, Child, ItemId};
use super::forest::{Forest, Way};
use super::production::Action;
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::precedence::CLOSED;

/// A reading is cut to this many characters.
const LONGEST: usize = 160;

pub fn two_readings(
    forest: &mut Forest<'_>,
    source: &Arc<Source>,
    item: ItemId,
    ways: [&Way; 2],
    is_condition: bool,
) -> Diagnostic {
    let mut readings = ways.map(|way| (item, way.clone()));
    // Where the two part only inside one child, that is the part to show.
    while let [(left, one), (right, other)] = &readings
        && forest.chart.items[*left as usize].production == forest.chart.items[*right as usize].production
        && let [(mine, theirs)] = one.iter().zip(other).filter(|(mine, theirs)| mine != theirs).collect::<Vec<_>>()[..]
        && let (Child::Item(mine), Child::Item(theirs)) = (mine.child, theirs.child)
    {
        readings =
            [mine, theirs].map(|child| (child, forest.ways(child, forest.is_condition(child, is_condition)).remove(0)));
    }
    let (chart, item) = (&forest.chart, forest.chart.items[readings[0].0 as usize]);
    let atoms = &chart.scanned.atoms;
    let span = Span::new(atoms[item.origin as usize].span.start, atoms[item.end as usize - 1].span.end);
    let mut shown = readings.each_ref().map(|(_, way)| format!("`{}`", bracketed(chart, source.text(), way)));
    let hint = if shown[0] == shown[1] {
        shown.iter_mut().zip(&readings).for_each(|(shown, (item, _))| *shown += &kind(chart, *item));
        "give one of the two forms another notation"
    } else {
        "add brackets, or give the forms a level such as `left 6`"
    };
    let [one, other] = shown;
    Diagnostic::error(source, span, format!("this is ambiguous: it reads as {one}, and as {other}")).hint(hint)
}

/// The text, with brackets around each part that is not plainly one.
fn bracketed(chart: &Chart<'_>, text: &str, way: &Way) -> String {
    let (atoms, mut shown) = (&chart.scanned.atoms, String::new());
    for branch in way {
        let is_open = matches!(branch.child, Child::Item(child) if chart.production(child).grip.level != CLOSED)
            && branch.end > branch.start + 1;
        for at in branch.start as usize..branch.end as usize {
            let is_spaced = !shown.is_empty() && atoms[at - 1].span.end < atoms[at].span.start;
            shown.extend(is_spaced.then_some(' '));
            shown.extend((is_open && at == branch.start as usize).then_some('('));
            shown += &text[atoms[at].span.range()];
        }
        shown.extend(is_open.then_some(')'));
    }
    let (count, half) = (shown.chars().count(), LONGEST / 2);
    if count <= LONGEST {
        shown
    } else {
        shown.chars().take(half).chain(" ... ".chars()).chain(shown.chars().skip(count - half)).collect()
    }
}

fn kind(chart: &Chart<'_>, item: ItemId) -> String {
    let signature = chart.grammar.signature;
    let (Action::Node(head, _) | Action::Sugar(head)) = chart.production(item).action else { return String::new() };
    let constructor = signature.constructor(head);
    let parameters =
        constructor.parameters.iter().map(|parameter| parameter.name.as_str()).collect::<Vec<_>>().join(", ");
    match constructor.sort {
        Some(sort) if parameters.is_empty() => format!(" ({})", signature.sort(sort).description),
        Some(sort) => format!(" ({} made of {parameters})", signature.sort(sort).description),
        None => " (an operation)".to_owned(),
    }
}
