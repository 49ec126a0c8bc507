//! Configurations as a chain, with the parts that do not fit named alike in all of them.

use super::fold::way_to;
use super::legend::Legend;
use super::naming::{Naming, Part, Pass, lettered};
use super::printer::Printer;
use crate::engine::Derivation;
use crate::rules::Role;
use crate::syntax::print::Line;
use crate::syntax::{Piece, Signature, SortId, marker};
use crate::term::{Head, Place, Term};
use crate::trace::Run;

/// More threads than this are one part, with one name.
const THREADS: usize = 16;

pub struct Chain<'a> {
    printer: Printer<'a>,
    naming: Naming,
}

/// One configuration of a chain, with what is known of the step from it.
#[derive(Clone, Copy)]
pub struct Link<'a> {
    pub run: &'a Run,
    /// What differs in this one stays in sight.
    pub neighbour: Option<&'a Run>,
    /// Its redex is marked.
    pub step: Option<&'a Derivation>,
}

impl<'a> Chain<'a> {
    /// A part with more nodes than `largest` is always named.
    pub fn new(printer: Printer<'a>, largest: usize) -> Self {
        Chain { printer, naming: Naming::new(largest) }
    }

    /// Keeps to the names that other lines on the screen have.
    pub fn beside(mut self, names: &[(String, Option<Term>)]) -> Self {
        self.naming.elsewhere = names.to_vec();
        self
    }

    /// Names what has to be named for the configuration to fit in `width`.
    pub fn fit(&mut self, link: Link<'_>, width: usize) {
        let (printer, parts) = (self.printer, link.parts());
        self.naming.fit(&printer.view.signature, &[], width, &Line::width, &|pass| written(printer, &parts, pass));
    }

    pub fn line(&mut self, link: Link<'_>) -> Line {
        let (printer, parts) = (self.printer, link.parts());
        self.naming.show(&printer.view.signature, &[], &|pass| written(printer, &parts, pass))
    }

    /// One term by itself within `width`, with the start of it in sight.
    pub fn term(&mut self, term: &Term, sort: Option<SortId>, width: usize) -> Line {
        let (printer, signature) = (self.printer, &self.printer.view.signature);
        let is_chain =
            |term: &&Term| term.head() == Head::CONS || signature.constructor(term.head()).edges.0 == Some(0);
        let first = std::iter::successors(Some(term), |term| term.arguments().first());
        let part =
            Part { way: Some(first.take_while(is_chain).map(|_| 0).collect()), ..Part::plain(term.clone(), sort) };
        let render = |pass: &mut Pass<'_>| printer.line(&pass.part(&part), sort);
        self.naming.fit(signature, &[], width, &Line::width, &render);
        self.naming.show(signature, &[], &render)
    }

    /// What the names in the lines so far stand for: the first `most` of them.
    pub fn legend(&mut self, most: usize) -> Legend {
        self.naming.legend(&self.printer.view.signature, most, &|_| false)
    }
}

fn written(printer: Printer<'_>, parts: &[Part], pass: &mut Pass<'_>) -> Line {
    printer.configuration(&parts.iter().map(|part| pass.part(part)).collect::<Vec<_>>())
}

impl Link<'_> {
    fn parts(self) -> Vec<Part> {
        let view = &self.run.view;
        let part = |(position, term): (usize, &Term)| {
            let (role, sort) = (view.components[position].role, view.components[position].sort);
            if view.template.pieces().all(|piece| piece != Piece::Slot(position)) {
                return Part::plain(marker::DOTS, Some(sort));
            }
            if role == Role::Definitions {
                return Part::plain(lettered(&view.signature.sort(sort).stem, term), Some(sort));
            }
            let opened = |term: &Term| match term.as_map().filter(|map| role == Role::Threads && map.len() <= THREADS) {
                Some(map) if !map.is_empty() => {
                    let entries = map.iter().flat_map(|(key, thread)| [key.term(), thread.clone()]);
                    Term::made(Head::MAP, entries.collect::<Vec<_>>())
                }
                _ => term.clone(),
            };
            let mut part = Part::plain(opened(term), Some(sort));
            if position == 0 && term.head() != Head::ABSENT {
                part.way = self.step.and_then(|step| way_to_step(&part.term, step));
                part.mark = part.way.as_ref().map(|_| marker::REDEX);
                let difference = || {
                    let place = self.neighbour?.last.as_ref()?.place;
                    Some(way_to_difference(&part.term, &opened(&self.neighbour?.config[0]), place, &view.signature))
                };
                part.way = part.way.clone().or_else(difference).or(Some(Vec::new()));
            }
            part
        };
        self.run.config.iter().enumerate().map(part).collect()
    }
}

/// Among threads that run the same code, the redex is in the one that moves.
fn way_to_step(code: &Term, step: &Derivation) -> Option<Vec<usize>> {
    let (redex, entries) = (step.axiom().redex(), code.arguments().chunks(2));
    match step.thread.and_then(|moving| entries.into_iter().position(|entry| entry[0].as_int() == Some(moving))) {
        Some(entry) if code.head() == Head::MAP => {
            Some([vec![2 * entry + 1], way_to(code.argument(2 * entry + 1), redex)?].concat())
        }
        _ => way_to(code, redex),
    }
}

/// The way to the smallest part that has all that differs, or to the top of a stack. Where a step changes a memory
/// as well as the code beside it, it goes on into the code, as far as the redex at `place`.
fn way_to_difference<'t>(mut term: &'t Term, mut other: &'t Term, place: Place, signature: &Signature) -> Vec<usize> {
    let mut way = Vec::new();
    while term.head() == other.head() && term.head() != Head::CONS && term.alias().is_none() {
        let pairs = term.arguments().iter().zip(other.arguments()).enumerate();
        let mut differing: Vec<_> = pairs.filter(|(_, (own, its))| own.fingerprint() != its.fingerprint()).collect();
        if differing.len() > 1 && term.place() != place {
            differing.retain(|(_, (own, _))| !matches!(own.top().head(), Head::MAP | Head::NIL));
        }
        let [(index, pair)] = differing[..] else { break };
        let is_program = |sort| !signature.sort(sort).is_ambient();
        if pair.0.head() == Head::CONS && signature.position_of(term, index, None).is_some_and(is_program) {
            break;
        }
        way.push(index);
        (term, other) = pair;
    }
    way.extend((term.head() == Head::CONS).then_some(0));
    way
}
