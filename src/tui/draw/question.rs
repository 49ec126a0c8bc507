//! The quiz's question, in the place of the rule.

use ratatui::layout::Rect;

use super::Canvas;
use super::canvas::{inside, padded};
use crate::present::sheet::Printed;
use crate::rules::View;
use crate::rules::print::{Ink, Line, Printer};
use crate::tui::quiz::Question;

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, question: &Question, view: &View) {
    let (room, printer) = (padded(area), Printer { view, charset: canvas.charset });
    let (width, height) = (usize::from(room.width).max(1), usize::from(room.height));
    let widest = question.answers.iter().map(|answer| view.rule(answer.rule).name.len()).max().unwrap_or(0);
    let mut lines = Vec::new();
    for (index, answer) in question.answers.iter().enumerate() {
        let (rule, is_refused) = (view.rule(answer.rule), question.wrong_picks.contains(&index));
        let lead = if is_refused { Line::of("✗", Ink::Bad) } else { Line::of((index + 1).to_string(), Ink::Keyword) };
        let name = Line::of(&rule.name, if is_refused { Ink::Faint } else { Ink::Rule }).padded(widest + 2);
        lines.push(lead.and("  ", Ink::Prose).then(&name).then(&Printed::of(printer, rule).conclusion));
    }
    if let Some(answer) = question.wrong_picks.last().map(|index| &question.answers[*index]) {
        let objection = answer.objection.as_deref().unwrap_or_default();
        let words = Line::of(format!("{} does not apply: ", view.rule(answer.rule).name), Ink::Bad)
            .and(format!("{objection}."), Ink::Prose);
        let words = canvas.charset.apply(words).wrapped(width, 0);
        lines.extend((lines.len() + words.len() < height).then(Line::default));
        // Where room is short, the answers that are ruled out make way for the reason.
        if lines.len() + words.len() > height {
            let mut indices = 0..;
            lines.retain(|_| indices.next().is_some_and(|index| !question.wrong_picks.contains(&index)));
        }
        lines.extend(words);
    }
    canvas.lines(inside(area), vec![Line::spaces(width + 2); height]);
    canvas
        .title(area, &Line::of("Quiz", Ink::Keyword).and(" · Which rule does the work of the next step?", Ink::Prose));
    canvas.lines(room, lines);
}
