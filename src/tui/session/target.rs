//! The steps that a user can look for.

use super::retreat::Retreat;
use super::stride::Stride;
use super::watched::Watched;
use crate::engine::{Memory, same_memories};
use crate::languages::Program;
use crate::present::{Growth, Printer};
use crate::rules::{Role, View};
use crate::source::Span;
use crate::term::{Key, Place, Symbol, Term, Verified};
use crate::trace::{Process, Run};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// Of the store or the output.
    AnyChange,
    /// A step that is not structural.
    Event,
    Rule(String),
    Variable(Symbol),
    /// A variable that comes to have a value, which is written without spaces.
    Value(Symbol, String),
    /// The first step of a visit to a line. `inner` is the term that the line is in the middle of, if any.
    Line {
        line: usize,
        inner: Option<Span>,
    },
    /// The first step that is past some work.
    Over {
        stride: Stride,
        has_begun: bool,
    },
    /// The first step of the work that lies just behind.
    Start(Box<Retreat>),
}

impl Target {
    /// The position to go to, if the step from `before` to `after` ends the search. A change is shown once it is
    /// made, and anything else as it is about to happen.
    pub fn landing(&mut self, program: &Program, before: &Watched, after: &Watched) -> Option<u64> {
        if let Target::Start(retreat) = self {
            return retreat.landing(program, before, after);
        }
        let is_a_change = matches!(self, Target::AnyChange | Target::Variable(_) | Target::Value(..));
        self.is_met(program, before, after).then(|| if is_a_change { after } else { before }.position())
    }

    /// For one that the user has typed.
    pub fn name(&self) -> Option<String> {
        match self {
            Target::AnyChange | Target::Event | Target::Over { .. } | Target::Start(_) => None,
            Target::Rule(name) => Some(format!("use of {name}")),
            Target::Variable(name) => Some(format!("change to {}", name.text())),
            Target::Value(name, value) => Some(format!("change of {} to {value}", name.text())),
            Target::Line { line, .. } => Some(format!("visit to line {line}")),
        }
    }

    fn is_met(&mut self, program: &Program, before: &Watched, after: &Watched) -> bool {
        let (old, new) = (before.leader(), after.leader());
        let mut marks = after.movers().filter_map(|run| Some((&run.view, run.last.as_ref()?)));
        match self {
            Target::Event => after.movers().any(|run| run.moment.since == 0),
            Target::Rule(name) => {
                marks.any(|(view, mark)| mark.rules.iter().any(|rule| view.rule(*rule).name == *name))
            }
            Target::Line { line, inner } => {
                let is_there =
                    |run: &Run| run.last.as_ref().is_some_and(|mark| is_on(program, mark.place, *line, *inner));
                is_there(new) && !is_there(old)
            }
            Target::Over { stride, has_begun } => new.steps > old.steps && stride.is_over(program, old, new, has_begun),
            Target::Start(_) => false,
            Target::Value(name, value) => {
                let has_it = |memory: &Memory| {
                    memory.get(Key::Name(*name)).is_some_and(|held| is_written(&new.view, held, value))
                };
                has_changed(old, new, Key::Name(*name)) && new.memories().iter().any(has_it)
            }
            Target::AnyChange => {
                differ_in(old, new, Role::Output) || differ_in(old, new, Role::Store) || has_inner_change(old, new)
            }
            Target::Variable(name) => has_changed(old, new, Key::Name(*name)),
        }
    }

    /// The same of a position in a growing derivation. A rule or a line is found where it first comes up.
    pub fn is_met_in_tree(&self, program: &Program, growth: &Growth, position: u64) -> bool {
        let (Some((instance, is_asked)), view) = (growth.instance(position), &growth.judged.view) else { return false };
        let passed_on = instance.inputs.iter().chain(instance.premises.iter().flat_map(|premise| &premise.outputs));
        let is_state = |term: &&Term| !is_asked && (term.as_map().is_some() || term.uncons().is_some());
        let mut made =
            instance.outputs.iter().filter(is_state).filter(|term| passed_on.clone().all(|old| old != *term));
        let set = |term: &'_ Term, name: Symbol| {
            let store = term.as_map().filter(|store| store.last_changed() == Some(Key::Name(name)))?;
            store.get(Key::Name(name)).cloned()
        };
        match self {
            Target::Event | Target::Over { .. } | Target::Start(_) => !is_asked,
            Target::AnyChange => made.next().is_some(),
            Target::Variable(name) => made.any(|term| set(term, *name).is_some()),
            Target::Value(name, value) => {
                made.any(|term| set(term, *name).is_some_and(|held| is_written(view, &held, value)))
            }
            Target::Rule(name) => growth.is_new(position) && view.rule(instance.rule).name == *name,
            Target::Line { line, inner } => {
                let is_there = |at| {
                    growth
                        .instance(at)
                        .is_some_and(|(instance, _)| is_on(program, instance.redex().place(), *line, *inner))
                };
                growth.is_new(position) && is_there(position) && !position.checked_sub(1).is_some_and(is_there)
            }
        }
    }
}

fn is_on(program: &Program, place: Place, line: usize, inner: Option<Span>) -> bool {
    program.span(place).is_some_and(|span| program.source.line_of(span.start) == line || Some(span) == inner)
}

fn is_written(view: &View, value: &Term, text: &str) -> bool {
    Printer::new(view).text(value).replace(' ', "") == text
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
