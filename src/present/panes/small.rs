//! The panes of a line or two: the input that is left, the counter, and the types.

use super::marks::empty;
use crate::engine::Goal;
use crate::present::printer::Printer;
use crate::present::reason;
use crate::present::scene::Scene;
use crate::present::window::{Excerpt, Window};
use crate::rules::Role;
use crate::syntax::print::{Emphasis, Ink, Line};
use crate::term::{Key, Term};

pub fn input(scene: &Scene<'_>, window: Window) -> Excerpt {
    let values = scene.now.input_left().take(window.reach() * window.width / 2);
    let values: Vec<Line> = values.map(|value| scene.printer().fitted(&value, None, window.width)).collect();
    let line = match values[..] {
        [] if scene.now.takes_input() => empty("asked when read"),
        [] => empty("none left"),
        _ => Line::join(&values, &Line::spaces(1)),
    };
    window.showing(line.wrapped(window.width, 0), 0)
}

pub fn counter(scene: &Scene<'_>, window: Window) -> Excerpt {
    let Some(count) = scene.now.component(Role::Counter) else { return Excerpt::default() };
    let cost = count
        .as_int()
        .zip(scene.previous(Role::Counter).and_then(Term::as_int))
        .map(|(now, before)| now.wrapping_sub(before));
    let shown = scene.printer().fitted(count, None, window.width);
    let words = if window.width >= shown.width() + "  last step +1".len() { "  last step" } else { " " };
    let line = match cost {
        None => shown,
        Some(0) => shown.and(format!("{words} +0"), Ink::Faint),
        Some(cost) => shown.emphasised(Emphasis::Changed).and(format!("{words} {cost:+}"), Ink::Good),
    };
    window.showing(vec![line], 0)
}

pub fn types(scene: &Scene<'_>, window: Window) -> Excerpt {
    let words = |line: Line| window.showing(line.wrapped(window.width, 0), 0);
    let Some(judged) = scene.typing else { return words(empty("press t to work them out")) };
    match (&judged.goal, judged.types().filter(|types| !types.is_empty())) {
        (Err(limit), _) => words(Line::of(limit.to_string(), Ink::Bad)),
        (Ok(Goal::Failed(stuck)), _) => {
            let line = scene.program.position(stuck.redex.place()).map(|position| format!(", line {}", position.line));
            words(
                Line::of(format!("ill-typed{}: ", line.unwrap_or_default()), Ink::Bad)
                    .and(reason::of_stuck(&judged.view, stuck).replace('`', ""), Ink::Prose),
            )
        }
        (_, None) if let Some((given, sort)) = judged.gives(None) => {
            words(Printer { view: &judged.view, charset: scene.charset }.fitted(
                given,
                sort,
                window.width * window.height.max(1),
            ))
        }
        (_, None) => words(empty("well typed")),
        (_, Some(types)) => {
            let printer = Printer::new(&judged.view);
            let line = |(name, kind): (Key, &Term)| {
                Line::of(name.to_string(), Ink::Name).and(": ", Ink::Symbol).then(&printer.line(kind, None))
            };
            window.excerpt(types.len(), 0, |range| types.iter().take(range.end).skip(range.start).map(line).collect())
        }
    }
}
