//! The quiz's question, in the place of the rule.

use ratatui::layout::Rect;

use super::canvas::{Canvas, inside, padded};
use crate::present::Printer;
use crate::present::sheet::{Printed, where_clause};
use crate::rules::View;
use crate::syntax::print::{Ink, Line};
use crate::tui::quiz::Question;

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, question: &Question, view: &View) {
    let (room, printer) = (padded(area), Printer { view, charset: canvas.charset });
    let (width, height) = (usize::from(room.width).max(1), usize::from(room.height));
    let widest = question.answers.iter().map(|answer| view.rule(answer.rule).name.len()).max().unwrap_or(0);
    let mut rows = Vec::new();
    for (index, answer) in question.answers.iter().enumerate() {
        let (rule, is_refused) = (view.rule(answer.rule), question.wrong_picks.contains(&index));
        let lead = if is_refused { Line::of("✗", Ink::Bad) } else { Line::of((index + 1).to_string(), Ink::Keyword) };
        let name = Line::of(&rule.name, if is_refused { Ink::Faint } else { Ink::Rule }).padded(widest + 2);
        let Printed { premises, conclusion } = Printed::of(printer, rule);
        rows.push((lead.and("  ", Ink::Prose).then(&name).then(&conclusion), where_clause(&premises), is_refused));
    }
    let objection = question.wrong_picks.last().map(|index| &question.answers[*index]).map(|answer| {
        let words = Line::of(format!("{} does not apply: ", view.rule(answer.rule).name), Ink::Bad);
        canvas
            .charset
            .apply(words.and(format!("{}.", answer.objection.as_deref().unwrap_or_default()), Ink::Prose))
            .wrapped(width, 0)
    });
    let objection = objection.unwrap_or_default();
    let spare = height.saturating_sub(objection.len());
    // Where room is short, the answers that are ruled out go first, and then the ends of long ones.
    if rows.len() > spare {
        rows.retain(|(.., is_refused)| !is_refused);
    }
    let mut extra_lines = spare.saturating_sub(rows.len());
    let mut lines = Vec::new();
    for (row, conditions, _) in rows {
        if row.width() + 2 + conditions.width() > width && conditions.width() > 0 && extra_lines > 0 {
            let indent = (widest + 7).min(width.saturating_sub(conditions.width()));
            lines.extend([row, Line::spaces(indent).then(&conditions)]);
            extra_lines -= 1;
        } else {
            lines.push(row.and("  ", Ink::Prose).then(&conditions));
        }
    }
    lines.extend((lines.len() < spare).then(Line::default).into_iter().chain(objection));
    let whose = question.thread.map_or("the".to_owned(), |thread| format!("thread {thread}'s"));
    canvas.lines(inside(area), vec![Line::spaces(width + 2); height]);
    canvas.title(
        area,
        &Line::of("Quiz", Ink::Keyword).and(format!(" · Which rule does the work of {whose} next step?"), Ink::Prose),
    );
    canvas.lines(room, lines);
}
