//! The state graph of a search, for Graphviz. A stretch of steps without a choice is one edge.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::text::observed;
use crate::engine::{Step, Thread};
use crate::present::{Chain, Printer, counted};
use crate::rules::{Role, View};
use crate::syntax::print::{Charset, Ink, Line};
use crate::term::{Head, Key, Term};
use crate::trace::{Ending, Run, Search};

const LABEL_WIDTH: usize = 44;
const CAPTION_WIDTH: usize = 110;

pub fn write(out: &mut dyn Write, search: &mut Search, charset: Charset) -> io::Result<()> {
    let arrivals = search.graph.arrivals();
    let is_drawn: Vec<bool> = search
        .graph
        .states()
        .map(|state| state == 0 || arrivals[state as usize] != 1 || search.graph.targets(state).len() != 1)
        .collect();
    let start = search.run_at(0);
    let printer = Printer { view: &start.view, charset };
    let mut chain = Chain::new(printer, 4 * LABEL_WIDTH);
    let ends: FxHashMap<_, _> = search.ends.iter().copied().collect();
    writeln!(out, "digraph search {{")?;
    writeln!(
        out,
        "  node [shape=box, style=rounded, fontname=Helvetica, fontsize=12];\n  edge [fontname=Helvetica, fontsize=10];"
    )?;
    for state in search.graph.states().filter(|state| is_drawn[*state as usize]) {
        let (heading, look) = match ends.get(&state).map(|outcome| &search.outcomes[*outcome].ending) {
            Some(ending @ Ending::Done(_)) => {
                (Some(ending.status()), r##", peripheries=2, style="rounded,filled", fillcolor="#d8f0d8""##)
            }
            Some(ending) => (Some(ending.status()), r##", shape=octagon, style=filled, fillcolor="#f8d8d8""##),
            None if state >= search.graph.expanded() => (Some("not explored"), r#", style="rounded,dashed""#),
            None if state == 0 => (Some("start"), r#", style="rounded,bold""#),
            None => (None, ""),
        };
        let run = search.run_at(state);
        let code = if ends.contains_key(&state) { Vec::new() } else { code_lines(&run, &mut chain) };
        let lines = heading.map(str::to_owned).into_iter().chain(observed(&run)).chain(code);
        writeln!(out, "  s{state} [label={}{look}];", label(lines, charset))?;
        for branch in 0..search.graph.targets(state).len() {
            let (mut steps, mut target) = (search.steps_of(state, branch), search.graph.targets(state)[branch]);
            let mut summary = Summary::default();
            while !is_drawn[target as usize] {
                summary.add(search.view(), &steps);
                (steps, target) = (search.steps_of(target, 0), search.graph.targets(target)[0]);
            }
            summary.add(search.view(), &steps);
            writeln!(out, "  s{state} -> s{target} [label={}];", label(summary.lines(), charset))?;
        }
    }
    let drawn = is_drawn.iter().filter(|is_drawn| **is_drawn).count();
    let states = counted(search.count() as u64, "state");
    let rest = if drawn < search.count() {
        format!(": {drawn} drawn, and {} along the edges", search.count() - drawn)
    } else {
        String::new()
    };
    let legend = chain.legend(usize::MAX);
    let entries = legend.entries.iter().map(|entry| entry.whole(printer));
    let lines = [Line::of(format!("{states}{rest}"), Ink::Prose)].into_iter().chain(entries);
    let caption: String =
        lines.flat_map(|line| line.wrapped(CAPTION_WIDTH, 4)).map(|line| escaped(&line) + "\\l").collect();
    writeln!(out, "  label=\"{caption}\";\n  fontname=Helvetica;\n}}")
}

/// The work that is left: that of each thread, or else all of the configuration that an observer does not see.
fn code_lines(run: &Run, chain: &mut Chain<'_>) -> Vec<String> {
    let view = &run.view;
    if let Some(threads) = run.component(Role::Threads).and_then(Term::as_map) {
        let line = |(number, thread): (Key, &Term)| {
            let sort = view.signature.position_of(thread, 0, None);
            format!("{number}: {}", chain.term(thread.arguments().first().unwrap_or(thread), sort, LABEL_WIDTH - 4))
        };
        return threads.iter().map(line).collect();
    }
    let is_code = |role| !matches!(role, Role::Store | Role::Output | Role::Definitions);
    let components = view
        .components
        .iter()
        .zip(&run.config)
        .filter(|(component, term)| is_code(component.role) && term.head() != Head::ABSENT);
    components.map(|(component, term)| chain.term(term, Some(component.sort), LABEL_WIDTH).to_string()).collect()
}

/// The first rules on an edge that are not structural, by thread.
#[derive(Default)]
struct Summary {
    first: Option<String>,
    rules: Vec<(Option<Thread>, String)>,
    steps: u64,
    events: usize,
}

impl Summary {
    const RULES: usize = 4;

    fn add(&mut self, view: &View, steps: &[Step]) {
        for Step { mark, .. } in steps {
            let rule = view.rule(mark.axiom);
            self.first.get_or_insert_with(|| rule.name.clone());
            self.steps += 1;
            self.events += usize::from(!rule.tags.structural);
            if !rule.tags.structural && self.rules.len() < Summary::RULES {
                self.rules.push((mark.thread, rule.name.clone()));
            }
        }
    }

    fn lines(self) -> Vec<String> {
        let of_thread = |same: &[(Option<Thread>, String)]| {
            let names: Vec<&str> = same.iter().map(|(_, name)| name.as_str()).collect();
            same[0].0.map(|thread| format!("{thread}: ")).unwrap_or_default() + &names.join(", ")
        };
        let mut lines: Vec<String> = self.rules.chunk_by(|left, right| left.0 == right.0).map(of_thread).collect();
        lines.extend(self.first.filter(|_| self.rules.is_empty()));
        lines.extend((self.events > Summary::RULES).then(|| format!("({} in all)", counted(self.steps, "step"))));
        lines
    }
}

fn label(lines: impl IntoIterator<Item = String>, charset: Charset) -> String {
    let wrapped = |text: String| charset.apply(Line::of(text, Ink::Verbatim)).wrapped(LABEL_WIDTH, 0);
    format!("\"{}\"", lines.into_iter().flat_map(wrapped).map(|line| escaped(&line)).collect::<Vec<_>>().join("\\n"))
}

/// Graphviz reads `\` and `&` in a label as the start of an escape.
fn escaped(line: &Line) -> String {
    line.text().replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
