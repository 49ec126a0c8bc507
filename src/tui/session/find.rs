//! Reads what the user types to find a step.

use super::state::Session;
use super::stride::nodes;
use super::target::Target;
use crate::rules::{View, ViewKind};
use crate::source::{Span, closest};
use crate::term::Symbol;

impl Session {
    fn views(&self, is_shown: bool) -> impl Iterator<Item = &View> {
        let kinds = [ViewKind::Sos, ViewKind::Machine, ViewKind::BigStep]
            .into_iter()
            .filter(move |kind| self.viewpoint.kinds().contains(kind) == is_shown);
        kinds.filter_map(|kind| self.setup.rules.view(kind)).map(|view| &***view)
    }

    fn rule_names(&self, is_shown: bool) -> impl Iterator<Item = &str> {
        self.views(is_shown)
            .flat_map(View::rules)
            .filter(|(_, rule)| !rule.tags.quiet)
            .map(|(_, rule)| rule.name.as_str())
    }

    /// The variables and then the rules.
    pub fn findable(&self) -> Vec<String> {
        self.setup.program.names().into_iter().chain(self.rule_names(true)).map(str::to_owned).collect()
    }

    /// The smallest term that has the first token of a line, if it starts on an earlier one.
    fn term_around(&self, line: usize) -> Option<Span> {
        let (program, whole) = (&self.setup.program, self.setup.program.source.line_span(line));
        let (token, _) = program.words.iter().find(|(span, _)| whole.start <= span.start && span.start < whole.end)?;
        let around = nodes(program).filter_map(|node| program.span(node.place()));
        let smallest = around
            .filter(|span| span.start <= token.start && token.end <= span.end)
            .min_by_key(|span| span.end - span.start);
        smallest.filter(|span| span.start < whole.start)
    }

    /// Reads `line 7`, a variable, `n = 2`, or a rule; `rule NAME` says which if both have that name.
    pub fn target(&self, query: &str) -> Result<Target, String> {
        let query = query.trim();
        if let Ok(line) = query.strip_prefix("line").unwrap_or(query).trim().parse() {
            let count = self.setup.program.source.line_count();
            return if (1..=count).contains(&line) {
                Ok(Target::Line { line, inner: self.term_around(line) })
            } else {
                Err(format!("The program has no line {line}"))
            };
        }
        if let Some((name, value)) =
            query.split_once(['=', '↦']).filter(|(name, _)| self.setup.program.names().contains(&name.trim()))
        {
            return Ok(Target::Value(Symbol::new(name.trim()), value.trim_start_matches('=').replace(' ', "")));
        }
        let name = query.strip_prefix("rule ").unwrap_or(query).trim();
        let rule = |is_meant: &dyn Fn(&str) -> bool| {
            self.rule_names(true).find(|known| is_meant(known)).map(|known| Target::Rule(known.to_owned()))
        };
        let variable = self.setup.program.names().contains(&query).then(|| Target::Variable(Symbol::new(query)));
        if let Some(target) = variable
            .or_else(|| rule(&|known| known == name))
            .or_else(|| rule(&|known| known.eq_ignore_ascii_case(name)))
        {
            return Ok(target);
        }
        let known = self.findable();
        match &known.iter().filter(|known| known.to_lowercase().starts_with(&name.to_lowercase())).collect::<Vec<_>>()[..]
        {
            _ if self.rule_names(false).any(|other| other.eq_ignore_ascii_case(name)) => {
                Err(format!("{name} is a rule of another view; Tab goes there"))
            }
            [only] if *only != name => self.target(only),
            _ => {
                let meant =
                    closest(name, known.iter().map(String::as_str)).map(|meant| format!("; did you mean {meant}?"));
                Err(format!("No rule or variable is called {name}{}", meant.unwrap_or_default()))
            }
        }
    }
}
