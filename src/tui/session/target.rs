//! The steps that a user can look for.

use super::watched::Watched;
use crate::engine::same_memories;
use crate::languages::Program;
use crate::rules::Role;
use crate::term::{Key, Symbol, Term, Verified};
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
        && !same_memories(&old.memories(), &new.memories(), &mut Verified::default())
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
