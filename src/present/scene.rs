//! One position of a run, with the step before it and the step after: all that the panes show.

use std::cell::RefCell;
use std::rc::Rc;

use super::fold::Detail;
use super::judged::Judged;
use super::printer::Printer;
use super::proof::Proof;
use crate::engine::{Derivation, Semantics, Thread};
use crate::languages::Program;
use crate::rules::Role;
use crate::source::Span;
use crate::syntax::marker;
use crate::syntax::print::{Charset, Line};
use crate::term::Term;
use crate::trace::{Ending, Halt, Run, Stop};

pub struct Scene<'a> {
    pub program: &'a Program,
    pub charset: Charset,
    pub before: Option<Run>,
    /// The configurations before this one, as far back as the History pane may look.
    pub past: Vec<Run>,
    pub now: Run,
    pub next: Next,
    pub typing: Option<&'a Judged>,
    /// The names that the Rule pane has given, once it is drawn. The History pane gives them no other meaning.
    pub names: RefCell<Vec<(String, Option<Term>)>>,
}

pub enum Next {
    Step(Rc<Derivation>),
    /// The step waits for input. Its derivation goes as far as it can without.
    Reads(Rc<Derivation>),
    Halt(Halt),
    /// Kept from the class, or not yet worked out.
    Hidden,
}

impl<'a> Scene<'a> {
    pub fn at(stop: Stop, program: &'a Program, charset: Charset) -> Scene<'a> {
        let next = match stop.after {
            Ok(after) => stop.now.derivation_to(&after).map_or(Next::Hidden, Next::Step),
            Err(Halt::Input) => stop.now.reading_step().map_or(Next::Halt(Halt::Input), Next::Reads),
            Err(halt) => Next::Halt(halt),
        };
        Scene {
            program,
            charset,
            before: stop.before,
            past: Vec::new(),
            now: stop.now,
            next,
            typing: None,
            names: RefCell::default(),
        }
    }

    pub fn view(&self) -> &Rc<Semantics> {
        &self.now.view
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer { view: &self.now.view, charset: self.charset }
    }

    /// The rule instance that is about to do the work.
    pub fn axiom(&self) -> Option<&Derivation> {
        self.derivation().map(|derivation| derivation.axiom())
    }

    pub fn derivation(&self) -> Option<&Rc<Derivation>> {
        if let Next::Step(derivation) | Next::Reads(derivation) = &self.next { Some(derivation) } else { None }
    }

    /// The tree of a step, with no name that the printed rule above it has as a metavariable.
    pub fn proof(&self, derivation: &Rc<Derivation>) -> Proof {
        let proof = Proof::of_step(self.view(), derivation, self.charset);
        proof.keep_clear_of(self.view().rule(derivation.axiom().rule));
        proof
    }

    /// The term that goes next, or that is stuck.
    pub fn redex(&self) -> Option<&Term> {
        match &self.next {
            Next::Halt(Halt::Ended(Ending::Stuck(stuck))) => Some(&stuck.redex),
            _ => self.axiom().map(Derivation::redex),
        }
    }

    pub fn redex_span(&self) -> Option<Span> {
        self.program.span(self.redex()?.place()).or_else(|| self.program.span(self.now.last.as_ref()?.place))
    }

    /// The thread that moves next, or that is stuck.
    pub fn thread(&self) -> Option<Thread> {
        match &self.next {
            Next::Halt(Halt::Ended(Ending::Stuck(stuck))) => stuck.thread,
            _ => self.derivation()?.thread,
        }
    }

    /// A component as it was a step ago.
    pub fn previous(&self, role: Role) -> Option<&Term> {
        self.before.as_ref()?.component(role)
    }
}

/// A whole configuration on one line, with each component folded to `detail`.
pub fn configuration(run: &Run, detail: Detail, charset: Charset) -> Line {
    let fold = |(position, term): (usize, &Term)| match (run.view.components[position].role, term.as_map()) {
        (Role::Definitions, _) => marker::meta(&run.view.letter(position)),
        (Role::Threads, Some(threads)) if threads.len() <= 16 => {
            Term::map(threads.iter().map(|(key, thread)| (key, detail.fold(thread))).collect())
        }
        _ => detail.fold(term),
    };
    Printer { view: &run.view, charset }.configuration(&run.config.iter().enumerate().map(fold).collect::<Vec<_>>())
}

/// The rules of the step that led to `run`, root first.
pub fn rule_names(run: &Run) -> Vec<&str> {
    run.last.iter().flat_map(|mark| &mark.rules).map(|rule| run.view.rule(*rule).name.as_str()).collect()
}

/// The store that a run reports: its outermost memory, as names and values in its own notation.
pub fn store(run: &Run) -> Vec<(String, String)> {
    let (memories, printer) = (run.memories(), Printer::new(&run.view));
    memories
        .iter()
        .take(1)
        .flat_map(|memory| memory.entries())
        .map(|(name, value)| (name.to_string(), printer.text(value)))
        .collect()
}
