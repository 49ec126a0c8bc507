//! The top row, which says where the run is, and the bottom row, which says what the keys do.

use ratatui::layout::Rect;

use super::canvas::Canvas;
use crate::languages::{Program, Viewpoint};
use crate::limits::grouped;
use crate::source::Diagnostic;
use crate::syntax::print::{Emphasis, Ink, Line};
use crate::trace::Halt;
use crate::tui::overlay::Overlay;
use crate::tui::prompt::{Prompt, Purpose};
use crate::tui::screen::Screen;

const GAP: usize = 2;

pub fn header(canvas: &mut Canvas<'_>, area: Rect, screen: &Screen) {
    let (session, width) = (&screen.session, usize::from(area.width));
    let (extent, is_whole) = session.extent();
    let position = Line::of(format!("step {}", session.position()), Ink::Keyword);
    let position = position.and(if is_whole { format!(" of {extent} ") } else { " ".to_owned() }, Ink::Prose);
    let tab = |(viewpoint, name): (Viewpoint, &str)| {
        if viewpoint == session.viewpoint {
            Line::of(format!("[{name}]"), Ink::Rule)
        } else {
            Line::of(format!(" {name} "), Ink::Faint)
        }
    };
    let title = |viewpoint: Viewpoint| match viewpoint {
        Viewpoint::Compare => "Compare",
        Viewpoint::BigStep => session.setup.goal_view().map_or("", |view| view.kind.title()),
        _ => viewpoint.kinds()[0].title(),
    };
    let tabs: Vec<Line> =
        session.viewpoints().into_iter().map(|viewpoint| tab((viewpoint, title(viewpoint)))).collect();
    let tabs = Line::join(&tabs, &Line::spaces(usize::from(width > 90 || tabs.len() < 4)));
    let program = &session.setup.program;
    let mut name = Line::spaces(1).and(program.file_name(), Ink::Name);
    if session.setup.changes.is_empty() || width > 110 {
        name = name.and(format!(" · {}", program.language.name), Ink::Faint);
    }
    if screen.load_error.is_some() {
        name = Line::of(" ✗", Ink::Bad).then(&name);
    }
    for change in &session.setup.changes {
        name = name.and(" + ", Ink::Good).and(change.0.file_stem().unwrap_or_default().to_string_lossy(), Ink::Name);
    }
    // The tabs stay put while the number of the step grows.
    let Some(room) = width.checked_sub(tabs.width() + position.width().max(16) + 2 * GAP) else {
        return canvas.line(area, position);
    };
    let name = canvas.charset.clip(name, room);
    let centred = (width.saturating_sub(tabs.width()) / 2).min(room + GAP).max(name.width() + GAP);
    canvas.line(area, name.padded(centred).then(&tabs));
    canvas.line_at_right(area, position);
}

/// It names its file, unless that is the program.
pub fn warning(diagnostic: &Diagnostic, program: &Program) -> Line {
    let source = &diagnostic.source;
    let file = if source.name() == program.source.name() { String::new() } else { format!(" of {}", source.name()) };
    Line::of(format!("warning, line {}{file}: ", source.line_of(diagnostic.span.start)), Ink::Bad)
        .and(&diagnostic.message, Ink::Prose)
}

/// Keys in bold, each with what it does.
pub fn hints(pairs: &[(&str, &str)]) -> Line {
    let hints: Vec<Line> =
        pairs.iter().map(|(key, meaning)| Line::of(key, Ink::Keyword).and(format!(" {meaning}"), Ink::Faint)).collect();
    Line::join(&hints, &Line::spaces(GAP))
}

pub fn footer(canvas: &mut Canvas<'_>, area: Rect, screen: &Screen, has_list: bool) {
    if let Some(prompt) = &screen.prompt {
        return canvas.line(area, typed(prompt, area.width.into()));
    }
    let mut words = match (&screen.session.notice, screen.session.progress()) {
        (_, Some(step)) => {
            Line::of(format!("working: {} steps  ", grouped(step)), Ink::Rule).then(&hints(&[("Esc", "stop")]))
        }
        (Some(notice), _) => Line::of(notice, Ink::Rule),
        _ => keys(screen, has_list),
    };
    if let Some(quiz) = &screen.quiz {
        words = Line::of(format!("Score {} of {}  ", quiz.right_first_time, quiz.asked), Ink::Good).then(&words);
    }
    let words = canvas.charset.apply(words);
    let timeline = timeline(screen, usize::from(area.width).saturating_sub(words.width() + GAP + 2));
    canvas.line(area, Line::spaces(1).then(&timeline).then(&words));
}

fn keys(screen: &Screen, has_list: bool) -> Line {
    let speed = screen.speed_in_words();
    let leave = if has_list { ("Esc", "samples") } else { ("q", "quit") };
    hints(&match (&screen.overlay, screen.session.halt()) {
        (Some(Overlay::Tree(_)), _) => vec![("↑ ↓", "move"), ("←", "fold"), ("→", "unfold"), ("Esc", "close")],
        (Some(Overlay::Choices(_)), _) => vec![("↑ ↓", "select"), ("Enter", "or a number takes it"), ("Esc", "close")],
        (Some(Overlay::Sheet), _) => vec![("↑ ↓", "scroll"), ("← →", "step"), ("Esc", "close")],
        (Some(Overlay::Help), _) => vec![("Esc", "close")],
        _ if screen.writing.is_some() => vec![("← →", "move"), ("Enter", "mark it"), ("Esc", "give up")],
        _ if screen.playing.is_some() => vec![("p", "pause"), ("+ -", &speed)],
        _ if screen.zoom.is_some() => {
            vec![("← →", "step"), ("↑ ↓", "scroll"), ("z", "next pane"), ("Esc", "all panes")]
        }
        _ if screen.session.is_growing() => {
            vec![("← →", "grow"), ("o O", "over"), ("Tab", "view"), ("?", "help"), leave]
        }
        _ if screen.quiz.as_ref().is_some_and(|quiz| quiz.question.is_some()) => {
            vec![("1-4", "pick a rule"), ("x", "end the quiz")]
        }
        (_, Some(Halt::Input)) => vec![("→", "type a number"), ("←", "back"), ("?", "help")],
        (_, Some(Halt::Ended(ending))) if ending.can_be_passed() => {
            vec![("→", "go on all the same"), ("←", "back"), ("?", "help")]
        }
        _ => vec![("← →", "step"), ("↑ ↓", "change"), ("Tab", "view"), ("?", "help"), leave],
    })
}

/// A run whose end is not known trails off.
fn timeline(screen: &Screen, width: usize) -> Line {
    let (extent, is_whole) = screen.session.extent();
    let Some(span) = width.checked_sub(if is_whole { 1 } else { 4 }).filter(|span| *span >= 4) else {
        return Line::default();
    };
    let done = (u128::from(screen.session.position()) * span as u128).checked_div(extent.into()).unwrap_or(0) as usize;
    let line = Line::of("━".repeat(done) + "●", Ink::Rule).and("─".repeat(span - done), Ink::Faint);
    line.and(if is_whole { "" } else { "╌╌╌" }, Ink::Faint).then(&Line::spaces(GAP))
}

fn typed(prompt: &Prompt, width: usize) -> Line {
    let (label, advice) = match prompt.purpose {
        Purpose::GoTo => ("Go to step: ", hints(&[("Enter", "go"), ("Esc", "cancel")])),
        Purpose::Input => ("Input, a number to read: ", hints(&[("Enter", "give it"), ("Ctrl-D", "there is no more")])),
        Purpose::Find(_) if prompt.text.is_empty() => (
            "Find: ",
            Line::of("a rule, a variable, n = 2, or line 7  ", Ink::Faint).then(&hints(&[("Tab", "complete")])),
        ),
        Purpose::Find(_) => (
            "Find: ",
            Line::of(prompt.completions().into_iter().take(width).collect::<Vec<_>>().join("  "), Ink::Comment),
        ),
    };
    let line = Line::spaces(1).and(label, Ink::Rule).and(&prompt.text, Ink::Name);
    line.and("_", Ink::Prose.with(Emphasis::Redex)).then(&Line::spaces(GAP)).then(&advice)
}
