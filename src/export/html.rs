//! A run, a comparison or a growing derivation as one page that needs no network. The page only shows what is worked out here.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde_json::json;

use crate::languages::Program;
use crate::present::lockstep::{Cell, Table};
use crate::present::panes::{Pane, legend_of_step, rule_text, source};
use crate::present::{Growth, Needs, Printer, Proof, RowId, Scene, Window};
use crate::source::visible;
use crate::syntax::print::{Charset, Emphasis, Ink, Line, Style};
use crate::trace::Lockstep;

/// More steps than this make a page too heavy to hand out.
pub const MOST_STEPS: u64 = 5_000;

const TEMPLATE: &str = include_str!("page.html");
/// A browser's parser gives up on deep nesting, so a tree with more rows is set as text.
const NESTED_ROWS: usize = 80;
const PROGRAM_LINES: usize = 60;

#[derive(Default)]
pub struct Page {
    first_step: Option<u64>,
    /// Each distinct piece of markup, with its index. Most lines are the same from step to step.
    pieces: FxHashMap<String, usize>,
    /// For each step, for each pane, its title and then its lines.
    steps: Vec<Vec<Vec<usize>>>,
    panes: Vec<String>,
}

/// A pane's name in the page's style sheet, its title, and the markup of its lines.
type Section = (String, Line, Vec<String>);

/// The columns for a tree that is set as text.
const TREE_WIDTH: usize = 130;
/// Each step has a legend of its own, so a longer entry is cut.
const ENTRY_WIDTH: usize = 1_000;

impl Page {
    pub fn add(&mut self, scene: &Scene<'_>, needs: Needs) {
        self.first_step.get_or_insert(scene.now.steps);
        let state = Pane::of_state(scene, Needs { has_types: scene.typing.is_some(), ..needs });
        let panes = [vec![Pane::Program], Pane::of_code(scene.view()), state, vec![Pane::Rule]].concat();
        self.add_step(
            panes
                .into_iter()
                .map(|pane| (format!("{pane:?}").to_lowercase(), pane.title(scene), contents(pane, scene))),
        );
    }

    /// A step for each position of a growing derivation.
    pub fn of_growth(program: &Program, growth: &Growth, charset: Charset) -> Page {
        let mut page = Page { first_step: Some(0), ..Page::default() };
        let title = |title: &str| Line::of(title, Ink::Keyword);
        for position in 0..=growth.extent() {
            let code = source(program, charset, growth.span(program, position), None, Window::new(160, PROGRAM_LINES));
            let (figure, legend) = growth.figure(position, TREE_WIDTH, 30);
            let margin =
                figure.iter().map(|line| line.text().len() - line.text().trim_start().len()).min().unwrap_or(0);
            let figure: String = figure.iter().map(|line| row(&line.slice(margin, line.text().len()))).collect();
            let words = growth.words(position, 160, charset).iter().map(row).collect();
            let printer = Printer { view: &growth.judged.view, charset };
            page.add_step([
                ("program".to_owned(), title("Program"), code.lines.iter().map(row).collect()),
                (
                    "where".to_owned(),
                    title("Where"),
                    legend.entries.iter().map(|entry| row(&entry.cut(printer, ENTRY_WIDTH))).collect(),
                ),
                (
                    "rule".to_owned(),
                    growth.title(position),
                    [words, vec![format!("<figure><div class=set>{figure}</div></figure>")]].concat(),
                ),
            ]);
        }
        page
    }

    /// One step with the table of a comparison, a row for each position.
    pub fn of_comparison(
        start: &Lockstep,
        later: impl Iterator<Item = Lockstep>,
        verdict: &str,
        charset: Charset,
    ) -> Page {
        let mut table = Table::new(start, charset);
        let cell = |cell: Option<Cell>| match cell {
            Some(Cell { step, rule, configuration }) => {
                let lead = Line::of(format!("{step} "), Ink::Faint).and(rule, Ink::Rule);
                format!("<td><small>{}</small> {}", line(&lead), line(&configuration))
            }
            None => "<td>".to_owned(),
        };
        let mut rows = String::from("<table><tr><th>SOS<th><th>Machine");
        for lockstep in std::iter::once(start.clone()).chain(later) {
            let ([sos, machine], sign) = table.row(&lockstep);
            rows += &format!("<tr>{}<td>{}{}", cell(sos), charset.spell(sign.unwrap_or_default()), cell(machine));
        }
        let entries = table
            .legends()
            .map(|(printer, legend)| legend.entries.iter().map(|entry| row(&entry.whole(printer))).collect::<String>());
        rows += &format!("<tr><td>{}<td><td>{}</table>", entries[0], entries[1]);
        let words = verdict.lines().map(|words| row(&Line::of(charset.spell(words), Ink::Prose))).collect();
        let mut page = Page { first_step: Some(0), ..Page::default() };
        page.add_step([("comparison".to_owned(), Line::of("Lockstep", Ink::Keyword), [words, vec![rows]].concat())]);
        page
    }

    fn add_step(&mut self, sections: impl IntoIterator<Item = Section>) {
        let mut step = vec![Vec::new(); self.panes.len()];
        for (name, title, markup) in sections {
            let mut number = |piece| {
                let count = self.pieces.len();
                *self.pieces.entry(piece).or_insert(count)
            };
            let numbers = std::iter::once(line(&title)).chain(markup).map(&mut number).collect();
            match self.panes.iter().position(|known| *known == name) {
                Some(index) => step[index] = numbers,
                None => {
                    self.panes.push(name);
                    step.push(numbers);
                }
            }
        }
        self.steps.push(step);
    }

    pub fn write(self, out: &mut dyn Write, title: &str) -> io::Result<()> {
        let mut pieces: Vec<_> = self.pieces.into_iter().collect();
        pieces.sort_unstable_by_key(|(_, index)| *index);
        let data = json!({
            "first": self.first_step,
            "panes": self.panes,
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

fn row(text: &Line) -> String {
    format!("<div>{}</div>", line(text))
}

fn contents(pane: Pane, scene: &Scene<'_>) -> Vec<String> {
    if pane != Pane::Rule {
        let window = if pane == Pane::Program { Window::new(160, PROGRAM_LINES) } else { Window::new(44, 30) };
        return pane.excerpt(scene, window).lines.iter().map(row).collect();
    }
    let (words, derivation) = rule_text(scene, 160);
    let figure = derivation.map(|derivation| scene.proof(derivation)).map(|proof| {
        let rows: String = if proof.len() <= NESTED_ROWS {
            proof.afresh(|| proof.roots().map(|root| tree(&proof, root)).collect())
        } else {
            proof.step_figure(TREE_WIDTH, 40).iter().map(row).collect()
        };
        let legend = legend_of_step(scene, &proof);
        let entries: String =
            legend.entries.iter().map(|entry| row(&entry.cut(scene.printer(), ENTRY_WIDTH))).collect();
        format!("<figure><div>{rows}</div></figure>{entries}")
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
        r#"<div class="node" style="--label:{room}ch"><div class="above">{premises}</div><div class="below"><span>{judgement}</span><small>{}</small></div></div>"#,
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
            Emphasis::Bound => format!("<mark class=bound>{inked}</mark>"),
            Emphasis::Coming => format!("<strong>{inked}</strong>"),
            Emphasis::Redex => format!("<mark>{inked}</mark>"),
            Emphasis::Changed => format!("<ins>{inked}</ins>"),
        }
    };
    line.runs().map(run).collect()
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
