//! A component whose role opsem does not know, such as an environment: an entry or an item to a line.

use super::lists;
use super::marks::{empty, gutter, key_name};
use crate::present::scene::Scene;
use crate::present::window::{Excerpt, Window};
use crate::syntax::Shape;
use crate::syntax::print::{Emphasis, Ink, Line};
use crate::term::{Head, Key, Term};

pub fn show(scene: &Scene<'_>, position: usize, window: Window) -> Excerpt {
    let (term, sort, printer) = (&scene.now.config[position], scene.view().components[position].sort, scene.printer());
    let (previous, room) =
        (scene.before.as_ref().map(|before| &before.config[position]), window.width.saturating_sub(2).max(1));
    let wrapped = |line: Line, is_new: bool| {
        let lines = line.emphasised(if is_new { Emphasis::Changed } else { Emphasis::None }).wrapped(room, 2);
        lines.into_iter().enumerate().map(move |(index, line)| gutter(false, is_new && index == 0).then(&line))
    };
    let spread = |share: usize| room * if window.unfolded { 50 } else { (window.height / share).clamp(1, 4) } * 7 / 8;
    let lines: Vec<Line> = match (term.as_map(), &scene.view().signature.sort(sort).shape) {
        _ if matches!(term.head(), Head::CONS | Head::NIL) => return lists::show(scene, position, window),
        (Some(map), _) if map.is_empty() => vec![empty("  empty")],
        (Some(map), Shape::Map { value: values, .. }) => {
            let entry = |(key, value): (Key, &Term)| {
                let name = scene.charset.apply(key_name(key).and(" ↦ ", Ink::Symbol));
                let value_line =
                    printer.fitted(value, Some(*values), spread(map.len()).saturating_sub(name.width()).max(1));
                wrapped(
                    name.then(&value_line),
                    previous.and_then(Term::as_map).is_some_and(|old| old.get(key) != Some(value)),
                )
            };
            map.iter().take(window.reach()).flat_map(entry).collect()
        }
        _ => wrapped(printer.fitted(term, Some(sort), spread(1)), previous.is_some_and(|old| old != term)).collect(),
    };
    window.showing(lines, 0)
}
