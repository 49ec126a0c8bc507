//! A run as one page that needs no network. The page only shows what is worked out here.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde_json::json;

use crate::present::panes::{Pane, rule_text};
use crate::present::{Proof, RowId, Scene, Window};
use crate::source::visible;
use crate::syntax::print::{Emphasis, Ink, Line, Style};

/// More steps than this make a page too heavy to hand out.
pub const MOST_STEPS: u64 = 5_000;

const TEMPLATE: &str = include_str!("page.html");
/// A browser's parser gives up on deep nesting, so a tree with more rows is set as text.
const NESTED_ROWS: usize = 80;

#[derive(Default)]
pub struct Page {
    first_step: Option<u64>,
    /// Each distinct piece of markup, with its index. Most lines are the same from step to step.
    pieces: FxHashMap<String, usize>,
    /// For each step, for each pane, its title and then its lines.
    steps: Vec<Vec<Vec<usize>>>,
    panes: Vec<Pane>,
}

impl Page {
    pub fn add(&mut self, scene: &Scene<'_>) {
        self.first_step.get_or_insert(scene.now.steps);
        self.panes = [
            vec![Pane::Program],
            Pane::of_code(scene.view()),
            Pane::of_state(scene, scene.typing.is_some()),
            vec![Pane::Rule],
        ]
        .concat();
        let mut panes = Vec::new();
        for pane in &self.panes {
            let mut markup = vec![line(&pane.title(scene))];
            markup.extend(contents(*pane, scene));
            let number = |piece| {
                let count = self.pieces.len();
                *self.pieces.entry(piece).or_insert(count)
            };
            panes.push(markup.into_iter().map(number).collect());
        }
        self.steps.push(panes);
    }

    pub fn write(self, out: &mut dyn Write, title: &str) -> io::Result<()> {
        let mut pieces: Vec<_> = self.pieces.into_iter().collect();
        pieces.sort_unstable_by_key(|(_, index)| *index);
        let data = json!({
            "first": self.first_step,
            "panes": self.panes.iter().map(|pane| format!("{pane:?}").to_lowercase()).collect::<Vec<_>>(),
            "pieces": pieces.into_iter().map(|(piece, _)| piece).collect::<Vec<_>>(),
            "steps": self.steps,
        });
        // With no `<` in it, nothing in the data can end the script that holds it.
        let data = data.to_string().replace('<', "\\u003c");
        let title = escape(&visible(title));
        TEMPLATE
            .split("@DATA@")
            .zip([data.as_str(), ""])
            .try_for_each(|(markup, data)| write!(out, "{}{data}", markup.replace("@TITLE@", &title)))
    }
}

fn contents(pane: Pane, scene: &Scene<'_>) -> Vec<String> {
    let row = |text: &Line| format!("<div>{}</div>", line(text));
    if pane != Pane::Rule {
        let width = if pane == Pane::Program { 160 } else { 44 };
        return pane.excerpt(scene, Window::new(width, 30)).lines.iter().map(row).collect();
    }
    let (words, derivation) = rule_text(scene, 160);
    let figure = derivation.map(|derivation| Proof::of_step(scene.view(), derivation, scene.charset)).map(|proof| {
        let rows: String = if proof.len() <= NESTED_ROWS {
            proof.roots().map(|root| tree(&proof, root)).collect()
        } else {
            proof.step_figure(120, 40).iter().map(row).collect()
        };
        format!("<figure><div>{rows}</div></figure>")
    });
    words.iter().map(row).chain(figure).collect()
}

fn tree(proof: &Proof, row: RowId) -> String {
    let judgement = line(&proof.line(row, 100));
    if proof.rule(row).is_none() {
        return format!("<div>{judgement}</div>");
    }
    let premises: String = proof.premises(row).map(|premise| tree(proof, premise)).collect();
    let label = proof.label(row);
    let room = label.width() + 1;
    format!(
        r#"<div class="node" style="--label:{room}ch"><div class="above">{premises}</div><div class="below">{judgement}<small>{}</small></div></div>"#,
        line(&label)
    )
}

fn line(line: &Line) -> String {
    let run = |(text, style): (&str, Style)| {
        let inked = match style.ink {
            Ink::Prose | Ink::Symbol | Ink::Arrow | Ink::Name | Ink::Verbatim => escape(text),
            ink => format!("<span class={}>{}</span>", format!("{ink:?}").to_lowercase(), escape(text)),
        };
        match style.emphasis {
            Emphasis::None => inked,
            Emphasis::Bound => format!("<mark><u>{inked}</u></mark>"),
            Emphasis::Redex => format!("<mark>{inked}</mark>"),
            Emphasis::Changed => format!("<ins>{inked}</ins>"),
        }
    };
    line.runs().map(run).collect()
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
