//! The boxes that lie over the panes: help, the rule sheet, the choices, a tree, and an error.

use std::rc::Rc;

use ratatui::layout::Rect;

use super::canvas::{Canvas, inside, padded, window};
use super::layout::cut_bottom;
use crate::engine::{Derivation, Semantics};
use crate::present::{Excerpt, Printer, RowId, Scene, Window, centred, glossary, sheet};
use crate::rules::RuleId;
use crate::syntax::print::{Charset, Emphasis, Ink, Line};
use crate::tui::keys::{BINDINGS, Binding};
use crate::tui::overlay::{Choices, Overlay, Tree};

/// A view that is on the screen, with the rules of its next step.
pub struct InUse {
    pub view: Rc<Semantics>,
    pub rules: Vec<RuleId>,
    /// The rule at which the sheet opens.
    pub first: Option<RuleId>,
}

/// `chooser` is the scene that makes the choices, if the view has steps.
pub fn draw(
    canvas: &mut Canvas<'_>,
    body: Rect,
    overlay: &mut Overlay,
    scroll: &mut isize,
    views: &[InUse],
    chooser: Option<&Scene<'_>>,
) {
    let scrolled = Window { scroll: *scroll, ..window(padded(body)) };
    let (title, excerpt) = match overlay {
        Overlay::Choices(list) => return chooser.into_iter().for_each(|scene| choices(canvas, body, list, scene)),
        Overlay::Tree(shown) => return tree(canvas, body, shown),
        Overlay::Help => ("Keys, marks and letters", scrolled.showing(help(canvas, scrolled.width, views), 0)),
        Overlay::Sheet => ("Rules", rule_sheet(views, scrolled, canvas.charset)),
    };
    *scroll = excerpt.scroll;
    canvas.boxes([body]);
    canvas.title(body, &Line::of(title, Ink::Keyword));
    canvas.excerpt(body, padded(body), excerpt);
}

/// The keys that move are on the left, and the others on the right if there is room.
fn help(canvas: &Canvas<'_>, width: usize, views: &[InUse]) -> Vec<Line> {
    const MOVES: usize = 17;
    let column = |bindings: &[Binding]| -> Vec<Line> {
        let labels: Vec<Line> =
            bindings.iter().map(|binding| canvas.charset.apply(Line::of(binding.label(), Ink::Rule))).collect();
        let widest = labels.iter().map(Line::width).max().unwrap_or(0);
        labels
            .into_iter()
            .zip(bindings)
            .map(|(label, binding)| label.padded(widest + 2).and(binding.help, Ink::Prose))
            .collect()
    };
    let [mut lines, right] = [&BINDINGS[..MOVES], &BINDINGS[MOVES..]].map(column);
    let [left_width, right_width] = [&lines, &right].map(|lines| lines.iter().map(Line::width).max().unwrap_or(0));
    if left_width + 2 + right_width <= width {
        let offset = (width - right_width).min(left_width + 6);
        lines.iter_mut().zip(&right).for_each(|(left, right)| *left = left.clone().padded(offset).then(right));
    } else {
        lines.extend(right);
    }
    let marks =
        Line::of("▶ ", Ink::Rule).and("the redex", Ink::Prose.with(Emphasis::Redex)).and(" goes next.   ", Ink::Prose);
    let marks = marks
        .and("● ", Ink::Good)
        .and("This", Ink::Prose.with(Emphasis::Changed))
        .and(" is what the last step changed.", Ink::Prose);
    let coming =
        Line::of("This", Ink::Prose.with(Emphasis::Coming)).and(" is what the next step makes.   ", Ink::Prose);
    let coming = coming.and("This", Ink::Prose.with(Emphasis::Bound)).and(" is a name that it replaces.", Ink::Prose);
    let notes = [
        Line::default(),
        marks,
        coming,
        Line::of("The mouse wheel scrolls a pane. Saving a file reloads it.", Ink::Prose),
    ];
    lines.extend(notes.into_iter().flat_map(|note| canvas.charset.apply(note).wrapped(width, 0)));
    for InUse { view, .. } in views {
        lines.extend([Line::default(), Line::of(format!("{}: the letters", view.kind.title()), Ink::Keyword)]);
        lines.extend(glossary::lines(view, width, canvas.charset));
    }
    lines
}

/// It opens at the rule that does the work of the next step.
fn rule_sheet(views: &[InUse], window: Window, charset: Charset) -> Excerpt {
    let (mut lines, mut top) = (Vec::new(), 0);
    for InUse { view, rules: in_use, first } in views {
        let printer = Printer { view, charset };
        lines.push(Line::of(view.kind.title(), Ink::Keyword).and("   ▶ marks the rules of the next step", Ink::Faint));
        lines.extend(
            sheet::dropped(view).iter().flat_map(|dropped| Line::of(dropped, Ink::Good).wrapped(window.width, 0)),
        );
        lines.extend(glossary::lines(view, window.width, charset));
        for equations in sheet::functions(printer) {
            lines.push(Line::default());
            lines.extend(equations.iter().flat_map(|line| Line::spaces(2).then(line).wrapped(window.width, 4)));
        }
        for (id, rule) in view.rules() {
            lines.push(Line::default());
            if *first == Some(id) {
                top = lines.len().saturating_sub(2);
            }
            let entry = sheet::entry(printer, rule, window.width.saturating_sub(2).max(1));
            let is_used = in_use.contains(&id) && !rule.tags.quiet;
            let mark = |index| {
                Line::of(
                    if !is_used {
                        "  "
                    } else if index == 0 {
                        "▶ "
                    } else {
                        "┃ "
                    },
                    Ink::Rule,
                )
            };
            lines.extend(entry.iter().enumerate().map(|(index, line)| mark(index).then(line)));
        }
        lines.push(Line::default());
    }
    window.excerpt(lines.len(), top, |range| lines.drain(range).collect())
}

/// A box of `rows` at the bottom of the body.
fn drawer(canvas: &mut Canvas<'_>, body: Rect, rows: usize, title: &Line) -> Rect {
    let height = (rows + 2).min(body.height.into()) as u16;
    let area = Rect { y: body.bottom() - height, height, ..body };
    canvas.boxes([area]);
    canvas.title(area, title);
    area
}

fn choices(canvas: &mut Canvas<'_>, body: Rect, Choices { derivations, selected }: &Choices, scene: &Scene<'_>) {
    let area = drawer(
        canvas,
        body,
        derivations.len().min(usize::from(body.height) / 2),
        &Line::of("Choose the next step", Ink::Keyword),
    );
    let (view, room) = (scene.view(), inside(area));
    let name = |derivation: &Derivation| &view.rule(derivation.axiom().rule).name;
    let widest = derivations.iter().map(|derivation| name(derivation).len()).max().unwrap_or(0);
    let row = |(index, derivation): (usize, &Rc<Derivation>)| {
        let redex = derivation.axiom().redex();
        let place = scene.program.position(redex.place());
        let lead = Line::of(if index == *selected { "▶ " } else { "  " }, Ink::Rule)
            .and(format!("{}  ", index + 1), Ink::Keyword);
        let lead =
            lead.and(derivation.thread.map(|thread| format!("thread {thread}  ")).unwrap_or_default(), Ink::Prose);
        let lead = lead.and(format!("{:<widest$}  ", name(derivation)), Ink::Rule);
        let lead = lead.and(
            format!("{:<12}", place.map(|place| format!("line {}:{} ", place.line, place.column)).unwrap_or_default()),
            Ink::Faint,
        );
        let term = scene.printer().fitted(redex, None, usize::from(room.width).saturating_sub(lead.width()).max(1));
        lead.then(&term.emphasised(if index == *selected { Emphasis::Redex } else { Emphasis::None }))
    };
    canvas.excerpt(area, room, window(room).showing(derivations.iter().enumerate().map(row).collect(), *selected));
}

/// The outline is above, and below it the rule at the cursor, drawn as far up as there is room.
fn tree(canvas: &mut Canvas<'_>, body: Rect, tree: &mut Tree) {
    let (upper, lower) = cut_bottom(body, body.height * 2 / 5);
    let (list_room, figure_room) = (inside(upper), padded(lower));
    let (width, height) = (usize::from(figure_room.width).max(1), usize::from(figure_room.height));
    let remarks = tree.remarks.iter().map(|remark| canvas.charset.apply(Line::of(remark, Ink::Bad)));
    let mut lines: Vec<Line> =
        remarks.flat_map(|line| line.wrapped(width, 0)).map(|line| Line::spaces(2).then(&line)).collect();
    lines.truncate(usize::from(list_room.height) / 2);
    let legend_rows = usize::from(list_room.height) / 4;
    let rows = tree.rows((usize::from(list_room.height) - lines.len()).saturating_sub(legend_rows));
    let (outline, proof) = (&tree.outline, &tree.outline.proof);
    let base = rows.iter().map(|row| proof.depth(*row)).min().unwrap_or(0);
    let shown = if proof.rule(tree.cursor).is_some() { tree.cursor } else { outline.parent(tree.cursor).unwrap_or(0) };
    let listed = |row: &RowId| {
        let line = outline.line(*row, base, usize::from(list_room.width).saturating_sub(2).max(1));
        if *row == tree.cursor {
            Line::of("▶ ", Ink::Rule).then(&line.emphasised(Emphasis::Redex))
        } else {
            Line::spaces(2).then(&line)
        }
    };
    let (figure, list) =
        proof.afresh(|| (proof.lower_levels(shown, width, height), rows.iter().map(listed).collect::<Vec<_>>()));
    lines.extend(list);
    let legend = proof.legend(60).all(proof.printer(), width, legend_rows);
    lines.extend(legend.iter().map(|line| Line::spaces(2).then(line)));
    let more_below = rows.last().is_some_and(|last| outline.after(*last).is_some());
    canvas.boxes([upper, lower]);
    canvas.title(upper, &Line::of(format!("{} derivation", proof.view.kind.title()), Ink::Keyword));
    canvas.excerpt(upper, list_room, Excerpt { lines, more_above: tree.top > 0, more_below, ..Excerpt::default() });
    canvas.title(
        lower,
        &proof.label(shown).and(
            proof
                .rule(shown)
                .filter(|rule| !rule.sentence.is_empty())
                .map(|rule| format!(" · {}", rule.sentence))
                .unwrap_or_default(),
            Ink::Prose,
        ),
    );
    let above = std::iter::repeat_n(Line::default(), height.saturating_sub(figure.len()) / 2);
    canvas.lines(figure_room, above.chain(centred(&figure[figure.len().saturating_sub(height)..], width)).collect());
}

pub fn error(canvas: &mut Canvas<'_>, body: Rect, title: &str, message: &str) {
    let width = usize::from(padded(body).width).max(1);
    let ink = |index: usize| if index == 0 { Ink::Bad } else { Ink::Verbatim };
    let lines: Vec<Line> =
        message.lines().enumerate().flat_map(|(index, text)| Line::of(text, ink(index)).wrapped(width, 2)).collect();
    let area = drawer(canvas, body, lines.len().min(usize::from(body.height) / 2), &Line::of(title, Ink::Keyword));
    canvas.lines(padded(area), lines);
}
