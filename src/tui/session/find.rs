//! The steps that a user can look for.

use super::{Session, Watched};
use crate::engine::same_memories;
use crate::languages::{Program, Viewpoint};
use crate::rules::{Role, View};
use crate::source::closest;
use crate::term::{Key, Symbol, Term};
use crate::trace::{Process, Run};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// Of the store or the output.
    AnyChange,
    /// A step that is not structural.
    Event,
    Rule(String),
    Variable(Symbol),
    Line(usize),
}

impl Target {
    /// A change is shown once it is made. Anything else is shown as it is about to happen.
    pub fn is_a_change(&self) -> bool {
        matches!(self, Target::AnyChange | Target::Variable(_))
    }

    /// For one that the user has typed.
    pub fn name(&self) -> Option<String> {
        match self {
            Target::AnyChange | Target::Event => None,
            Target::Rule(name) => Some(format!("use of {name}")),
            Target::Variable(name) => Some(format!("change to {}", name.text())),
            Target::Line(line) => Some(format!("step on line {line}")),
        }
    }

    pub fn is_met(&self, program: &Program, before: &Watched, after: &Watched) -> bool {
        let (old, new) = (before.leader(), after.leader());
        let mut marks = after.movers().filter_map(|run| Some((&run.view, run.last.as_ref()?)));
        match self {
            Target::Event => after.movers().any(|run| run.moment.since == 0),
            Target::Rule(name) => {
                marks.any(|(view, mark)| mark.rules.iter().any(|rule| view.rule(*rule).name == *name))
            }
            Target::Line(line) => marks.any(|(_, mark)| {
                program.span(mark.place).is_some_and(|span| program.source.line_of(span.start) == *line)
            }),
            Target::AnyChange => {
                differ_in(old, new, Role::Output) || differ_in(old, new, Role::Store) || has_inner_change(old, new)
            }
            Target::Variable(name) => has_changed(old, new, Key::Name(*name)),
        }
    }
}

fn differ_in(old: &Run, new: &Run, role: Role) -> bool {
    old.component(role).map(Term::fingerprint) != new.component(role).map(Term::fingerprint)
}

/// The memory of a call may be inside the term, and not in the store.
fn has_inner_change(old: &Run, new: &Run) -> bool {
    new.moment.since == 0
        && new.view.position(Role::Threads).is_none()
        && !same_memories(&old.memories(), &new.memories())
}

fn has_changed(old: &Run, new: &Run, name: Key) -> bool {
    if new.moment.events == old.moment.events
        || new.view.position(Role::Threads).is_some() && !differ_in(old, new, Role::Store)
    {
        return false;
    }
    let earlier = old.memories();
    new.memories().iter().any(|memory| {
        let same = earlier.iter().find(|other| other.label == memory.label);
        memory.get(name).is_some_and(|value| memory.earlier(name, same) != Some(value))
    })
}

impl Session {
    fn views(&self, is_shown: bool) -> impl Iterator<Item = &View> {
        let rules = &self.setup.rules;
        let all =
            [(&rules.sos, self.viewpoint != Viewpoint::Machine), (&rules.machine, self.viewpoint != Viewpoint::Sos)];
        all.into_iter().filter(move |(_, shown)| *shown == is_shown).map(|(view, _)| &**view)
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

    /// Reads `line 7`, a variable, or a rule; `rule NAME` says which if both have that name.
    pub fn target(&self, query: &str) -> Result<Target, String> {
        let query = query.trim();
        if let Ok(line) = query.strip_prefix("line").unwrap_or(query).trim().parse() {
            let count = self.setup.program.source.line_count();
            return if (1..=count).contains(&line) {
                Ok(Target::Line(line))
            } else {
                Err(format!("The program has no line {line}"))
            };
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
                Err(format!("{name} is a rule of the other view; Tab goes there"))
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
