//! Two views in lockstep: the strip of their steps, and how they differ.

use super::history::{Chain, Link};
use super::legend::Legend;
use super::printer::Printer;
use super::scene::store;
use super::verdict;
use super::words::counted;
use crate::languages::Program;
use crate::rules::Role;
use crate::syntax::print::{Charset, Emphasis, Ink, Line};
use crate::trace::{Beat, Difference, Ending, Lockstep, Run};

/// The columns that one beat takes in the strip.
pub const BEAT_WIDTH: usize = 2;

/// A lane for each side and the links between. The beat at `next` is about to be taken.
pub fn strip(beats: &[Beat], next: usize, charset: Charset) -> [Line; 3] {
    [Some(Beat::Sos), None, Some(Beat::Machine)].map(|side| {
        let mut lane = Line::default();
        for (index, beat) in beats.iter().enumerate() {
            let (mark, ink) = match (*beat, side) {
                (Beat::Pair, None) => ("│", Ink::Good),
                (Beat::Pair, _) => ("●", Ink::Good),
                (_, None) => (" ", Ink::Faint),
                _ if Some(*beat) == side => ("○", Ink::Prose),
                _ => ("─", Ink::Faint),
            };
            let style = if index == next {
                ink.with(Emphasis::Redex)
            } else if index > next {
                Ink::Faint.into()
            } else {
                ink.into()
            };
            lane = lane.and(if side.is_some() { "─" } else { " " }, Ink::Faint).and(mark, style);
        }
        charset.apply(lane)
    })
}

/// The configurations of both sides, a row for each position, with long parts named.
pub struct Table<'a> {
    sides: [(Printer<'a>, Chain<'a>); 2],
}

/// A configuration, with the number and the axiom of the step that led to it.
pub struct Cell {
    pub step: u64,
    pub rule: String,
    pub configuration: Line,
}

impl<'a> Table<'a> {
    const WIDTH: usize = 100;

    pub fn new(start: &'a Lockstep, charset: Charset) -> Self {
        let printers = [&start.sos, &start.machine].map(|run| Printer { view: &run.view, charset });
        Table { sides: printers.map(|printer| (printer, Chain::new(printer, Table::WIDTH))) }
    }

    /// A cell for each side that has just moved, and the sign between them if they are a pair.
    pub fn row(&mut self, lockstep: &Lockstep) -> ([Option<Cell>; 2], Option<&'static str>) {
        let cells = [(0, &lockstep.sos, Beat::Machine), (1, &lockstep.machine, Beat::Sos)].map(|(side, run, other)| {
            let (chain, link) = (&mut self.sides[side].1, Link { run, neighbour: None, step: None });
            (lockstep.last != Some(other)).then(|| {
                chain.fit(link, Table::WIDTH);
                let rule = run.last_axiom().map(|rule| rule.name.clone()).unwrap_or_default();
                Cell { step: run.steps, rule, configuration: chain.line(link) }
            })
        });
        (cells, sign(lockstep))
    }

    pub fn legends(&mut self) -> [(Printer<'a>, Legend); 2] {
        self.sides.each_mut().map(|(printer, chain)| (*printer, chain.legend(usize::MAX)))
    }
}

/// Whether the last two steps agree, if they were a pair.
pub fn sign(lockstep: &Lockstep) -> Option<&'static str> {
    (lockstep.last == Some(Beat::Pair)).then(|| if lockstep.has_parted() { "≠" } else { "=" })
}

/// One difference, with what each side has.
pub struct Parting {
    pub what: &'static str,
    pub sos: String,
    pub machine: String,
    /// The number of the pair that disagrees, or of the one that cannot be made.
    pub pair: u64,
}

impl Parting {
    pub fn of(program: &Program, lockstep: &Lockstep, difference: &Difference) -> Parting {
        let Lockstep { sos, machine, .. } = lockstep;
        let both = |show: &dyn Fn(&Run) -> String| (show(sos), show(machine));
        let component = |run: &Run, role| {
            run.component(role).map(|term| Printer::new(&run.view).brief(term.top())).unwrap_or_default()
        };
        let (what, (left, right)) = match difference {
            Difference::Rules => ("the rules do not correspond", both(&|run| step(program, run))),
            Difference::Redexes => ("the redexes are not the same", both(&|run| step(program, run))),
            Difference::Store => ("the stores differ", (unlike(sos, machine), unlike(machine, sos))),
            Difference::Output => {
                ("the outputs differ", both(&|run| format!("ends with `{}`", component(run, Role::Output))))
            }
            Difference::Counter => ("the counters differ", both(&|run| component(run, Role::Counter))),
            Difference::Result(left, right) => {
                let result = |run: &Run, result: &Option<_>| {
                    result.as_ref().map_or("no result".to_owned(), |result| Printer::new(&run.view).brief(result))
                };
                ("the results differ", (result(sos, left), result(machine, right)))
            }
            Difference::Endings { sos: left, machine: right } => {
                ("the runs do not end alike", (end(program, sos, left), end(program, machine, right)))
            }
        };
        Parting { what, sos: left, machine: right, pair: lockstep.pairs + u64::from(!lockstep.has_parted()) }
    }
}

impl std::fmt::Display for Parting {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "at pair {}, {}; SOS: {}; machine: {}", self.pair, self.what, self.sos, self.machine)
    }
}

fn step(program: &Program, run: &Run) -> String {
    let place =
        run.last.as_ref().and_then(|mark| program.position(mark.place)).map(|position| format!(" at {position}"));
    format!("{}{}", run.last_axiom().map_or("", |rule| &rule.name), place.unwrap_or_default())
}

/// The first few variables that `run` does not share with `other`.
fn unlike(run: &Run, other: &Run) -> String {
    let (own, others, printer) = (run.memories(), other.memories(), Printer::new(&run.view));
    let mut entries = Vec::new();
    for (index, memory) in own.iter().enumerate() {
        let theirs = others.get(index).map(|memory| memory.entries()).unwrap_or_default();
        let differing = memory.entries().into_iter().filter(|(name, value)| theirs.get(name) != Some(value));
        entries.extend(differing.map(|(name, value)| format!("{name} = {}", printer.brief(value))));
        entries.extend(
            theirs.keys().filter(|name| memory.get(**name).is_none()).map(|name| format!("{name} has no value")),
        );
    }
    entries.truncate(4);
    if entries.is_empty() { counted(store(run).len() as u64, "variable") } else { entries.join(", ") }
}

fn end(program: &Program, run: &Run, ending: &Option<Ending>) -> String {
    match ending.as_ref().map(|ending| verdict::reason(program, &run.view, ending)) {
        None => "goes on".to_owned(),
        Some(None) => "is done".to_owned(),
        Some(Some(reason)) => format!("is stuck, as {reason}"),
    }
}

/// "Both are done, and all 9 pairs agree".
pub fn agreement(lockstep: &Lockstep, ending: &Ending) -> String {
    let pairs = counted(lockstep.pairs, "pair");
    match ending {
        Ending::Done(_) => format!("The views agree: both are done, after {pairs}"),
        Ending::Stuck(_) => format!("The views agree: both are stuck, after {pairs}"),
        Ending::Diverges { .. } => format!("The views agree for {pairs}, and then the run repeats itself"),
        Ending::Limit(limit) => format!("The views agree for {pairs}, and then {limit}"),
    }
}
