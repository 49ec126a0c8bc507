//! The properties, and whether one program keeps them.

use std::rc::Rc;

use super::case::Case;
use super::fate::{Coverage, Fate, choice};
use crate::engine::{Extent, Goal, Semantics, derive_goal};
use crate::present::Printer;
use crate::rules::{Role, ViewKind};
use crate::syntax::{Purpose, Signature};
use crate::term::{Head, Term};
use crate::trace::{Ending, Run};

/// Of a longer run, only this many configurations are typed.
const TYPED_STEPS: u64 = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    Agreement,
    Progress,
    Preservation,
    Deterministic,
    Same,
}

impl Property {
    pub const ALL: [Property; 5] =
        [Property::Agreement, Property::Progress, Property::Preservation, Property::Deterministic, Property::Same];

    pub fn name(self) -> &'static str {
        ["agreement", "progress", "preservation", "deterministic", "same"][self as usize]
    }
}

pub struct Breach {
    pub property: Property,
    /// What a smaller program must have in common with this one to fail in the same way.
    pub manner: (&'static str, [&'static str; 2], bool),
    pub words: Vec<String>,
    /// The view and the step at which to look.
    pub moment: (ViewKind, u64),
    /// Whether it is the SOS and the machine that differ.
    pub is_in_lockstep: bool,
}

pub struct Judge<'r> {
    /// Those that run programs, and are compared. The first is the one that the other properties are about.
    pub views: Vec<&'r Rc<Semantics>>,
    pub typing: Option<&'r Rc<Semantics>>,
    /// The view of other rules that the first must be the same as.
    pub rival: Option<&'r Rc<Semantics>>,
    pub properties: Vec<Property>,
    pub coverage: Coverage,
}

impl Judge<'_> {
    /// What the typing goal gives, or the empty list if it gives nothing. None if it is not derived.
    fn type_of(&mut self, given: &[Term; 3], is_noted: bool) -> Option<Term> {
        let view = self.typing?;
        let root = derive_goal(view, given, Extent::Glance)
            .ok()
            .and_then(|goal| if let Goal::Derived(root) = goal { Some(root) } else { None })?;
        if is_noted {
            self.coverage.note_tree(view, &root);
        }
        Some(root.outputs.first().cloned().unwrap_or(Term::NIL))
    }

    /// The program's type, and the first property that it breaks. With `only_typed`, an ill-typed one is not run.
    pub fn judge(&mut self, case: &Case, only_typed: bool) -> (Option<Term>, Option<Breach>) {
        let (given, wants) = (case.given(&case.term), |this: &Self, property| this.properties.contains(&property));
        self.coverage.is_new = false;
        let kind = self.type_of(&given, true);
        if kind.is_none() && self.typing.is_some() && only_typed {
            return (None, None);
        }
        let (view, mut runs) = (self.views[0], Vec::new());
        let is_watched = wants(self, Property::Deterministic) || kind.is_some() && wants(self, Property::Preservation);
        let end = Fate::of(view, &given, &mut self.coverage, |run| {
            runs.extend((is_watched && run.steps <= TYPED_STEPS).then(|| run.clone()))
        });
        let breach = |property, what, other: &Fate, words, step| {
            let manner = (what, [end.ending.status(), other.ending.status()], kind.is_some());
            Some(Breach {
                property,
                manner,
                words,
                moment: (view.kind, step),
                is_in_lockstep: view.kind != other.view.kind && other.view.kind == ViewKind::Machine,
            })
        };
        let ends = |title: &str, end: &Fate| format!("{title} {}.", end.in_words());
        let mut found = None;
        if let Some(rival) = self.rival.filter(|rival| has_forms_for(&rival.signature, &case.written)) {
            let other = Fate::of(rival, &given, &mut Coverage::default(), |_| {});
            let words = || vec![ends("Under these rules it", &end), ends("Under the others it", &other)];
            found = end.difference(&other, true).and_then(|what| breach(Property::Same, what, &other, words(), 0));
        }
        if wants(self, Property::Progress) && kind.is_some() && matches!(end.ending, Ending::Stuck(_)) {
            found = found.or_else(|| {
                breach(Property::Progress, "", &end, vec![ends("It is well typed, but it", &end)], end.steps)
            });
        }
        if let Some(kind) = kind
            .as_ref()
            .filter(|kind| wants(self, Property::Preservation) && !matches!(kind.head(), Head::MAP | Head::NIL))
        {
            found = found.or_else(|| {
                self.changed_type(case, kind, &runs)
                    .and_then(|(words, step)| breach(Property::Preservation, "", &end, vec![words], step))
            });
        }
        for other in self
            .views
            .clone()
            .into_iter()
            .skip(1)
            .filter(|_| wants(self, Property::Agreement) && found.is_none())
            .collect::<Vec<_>>()
        {
            let other = Fate::of(other, &given, &mut self.coverage, |_| {});
            let titled = |end: &Fate| {
                ends(["The SOS", "The machine", "", "The big-step derivation"][end.view.kind as usize], end)
            };
            // A derivation can go back on a choice, and a run cannot.
            let may_differ = || {
                other.view.kind == ViewKind::BigStep
                    && !matches!(end.ending, Ending::Done(_))
                    && has_choice(view, &given)
            };
            found = found.or_else(|| {
                end.difference(&other, false).filter(|_| !may_differ()).and_then(|what| {
                    breach(Property::Agreement, what, &other, vec![titled(&end), titled(&other)], end.steps)
                })
            });
        }
        let chosen =
            || runs.iter().find_map(|run| breach(Property::Deterministic, "", &end, vec![choice(run)?], run.steps));
        let found = found.or_else(|| {
            wants(self, Property::Deterministic)
                .then(chosen)
                .flatten()
                .map(|breach| Breach { manner: ("", [""; 2], false), ..breach })
        });
        (kind, found)
    }

    /// The first step after which a configuration that holds only source syntax lacks the program's type.
    fn changed_type(&mut self, case: &Case, kind: &Term, runs: &[Run]) -> Option<(String, u64)> {
        let printer = Printer::new(self.typing?);
        let mut sources = runs.iter().skip(1).filter_map(|run| {
            Some((run, run.component(Role::Program).filter(|code| is_source(&run.view.signature, code))?))
        });
        sources.find_map(|(run, code)| {
            let now = self.type_of(&case.given(code), false);
            let has =
                now.as_ref().map_or("is ill-typed".to_owned(), |now| format!("has the type `{}`", printer.text(now)));
            let rule = run.last_axiom()?.name.as_str();
            let words = || {
                format!(
                    "It has the type `{}`, but {rule} leads to `{}`, which {has}.",
                    printer.text(kind),
                    printer.text(code)
                )
            };
            now.is_none_or(|now| !printer.view.signature.are_alike(&now, kind)).then(|| (words(), run.steps - 1))
        })
    }
}

/// A program that uses added syntax tells nothing about rules that lack it.
fn has_forms_for(signature: &Signature, term: &Term) -> bool {
    (term.head().index() < Head::VALUES || signature.constructor(term.head()).is_form())
        && term.arguments().iter().all(|argument| has_forms_for(signature, argument))
}

fn has_choice(view: &Rc<Semantics>, given: &[Term; 3]) -> bool {
    let mut has_one = false;
    Fate::of(view, given, &mut Coverage::default(), |run| has_one = has_one || choice(run).is_some());
    has_one
}

/// It is small enough to be typed at a glance, too.
fn is_source(signature: &Signature, term: &Term) -> bool {
    let is_of_a_run = signature.constructor(term.head()).purpose == Purpose::Runtime
        || matches!(term.head(), Head::LOCATION | Head::MAP | Head::ABSENT);
    term.size() <= 200 && !is_of_a_run && term.arguments().iter().all(|argument| is_source(signature, argument))
}
