//! A derivation that grows a judgement at a time, in the order in which it is derived.
//!
//! A judgement with premises of its own comes up twice: when it is asked, with `?` for what it gives, and when its
//! premises have answered it.

use super::figure::{Figure, centred};
use super::judged::Judged;
use super::legend::Legend;
use super::panes::printed_rule;
use super::proof::{Proof, RowId};
use super::rows::{Progress, Room};
use super::verdict;
use super::words::counted;
use crate::engine::Derivation;
use crate::languages::{Program, Setup};
use crate::source::Span;
use crate::syntax::print::{Charset, Ink, Line};

/// A finished part with more rows than this is never drawn in full.
const DRAWABLE: usize = 80;
/// No judgement is given fewer columns than this.
const NARROWEST: usize = 26;

pub struct Growth {
    pub judged: Judged,
    /// None if not even the first rule applies, or a limit was met.
    proof: Option<Proof>,
    stages: Vec<Stage>,
    parents: Vec<Option<RowId>>,
    /// How it ends, in sentences.
    pub remarks: Vec<String>,
}

#[derive(Clone, Copy)]
struct Stage {
    row: RowId,
    is_asked: bool,
}

/// How much of a tree is drawn.
#[derive(Clone, Copy)]
struct Plan {
    root: RowId,
    /// The finished premises of the rows before this one are each a tick.
    ticks_before: RowId,
    /// How many rules of a finished premise are drawn.
    levels: usize,
}

impl Growth {
    pub fn new(setup: &Setup, judged: Judged, charset: Charset) -> Growth {
        let proof = judged.proof(charset).filter(|proof| !proof.is_empty());
        let (mut stages, mut parents) = (Vec::new(), vec![None; proof.as_ref().map_or(0, Proof::len)]);
        if let Some(proof) = &proof {
            // The last tree of a goal is its first root, so the stack has them in order.
            let mut pending: Vec<Stage> = proof.roots().map(|row| Stage { row, is_asked: true }).collect();
            while let Some(Stage { row, is_asked }) = pending.pop() {
                let premises: Vec<RowId> =
                    proof.premises(row).filter(|row| is_asked && proof.rule(*row).is_some()).collect();
                stages.push(Stage { row, is_asked: !premises.is_empty() });
                pending.extend((!premises.is_empty()).then_some(Stage { row, is_asked: false }));
                for premise in premises.into_iter().rev() {
                    parents[premise] = Some(row);
                    pending.push(Stage { row: premise, is_asked: true });
                }
            }
            // Nothing is answered after a failure.
            let failure =
                stages.iter().position(|stage| !stage.is_asked && proof.instance(stage.row).failure.is_some());
            stages.truncate(failure.map_or(usize::MAX, |failure| failure + 1));
        }
        Growth { remarks: verdict::of_goal(setup, &judged), judged, proof, stages, parents }
    }

    /// The last position.
    pub fn extent(&self) -> u64 {
        self.stages.len().saturating_sub(1) as u64
    }

    fn at(&self, position: u64) -> Option<(&Proof, Stage)> {
        Some((self.proof.as_ref()?, *self.stages.get(position as usize)?))
    }

    /// The rule instance at a position, and whether it is only being asked.
    pub fn instance(&self, position: u64) -> Option<(&Derivation, bool)> {
        self.at(position).map(|(proof, stage)| (proof.instance(stage.row), stage.is_asked))
    }

    /// Whether the judgement at a position comes up there for the first time.
    pub fn is_new(&self, position: u64) -> bool {
        self.at(position).is_some_and(|(proof, Stage { row, is_asked })| {
            is_asked || proof.premises(row).all(|premise| proof.rule(premise).is_none())
        })
    }

    /// Where the judgement that is asked at a position is answered; from any other, the next position.
    pub fn over(&self, position: u64) -> u64 {
        let Some((_, Stage { row, is_asked: true })) = self.at(position) else { return position + 1 };
        let mut later = self.stages.iter().zip(0..).skip(position as usize + 1);
        later.find(|(stage, _)| stage.row == row).map_or(self.extent(), |(_, position)| position)
    }

    /// Where the judgement that is answered at a position was asked; from any other, the position before.
    pub fn back_over(&self, position: u64) -> u64 {
        let row = self.at(position).map(|(_, stage)| stage.row);
        let asked = self.stages.iter().take(position as usize).rposition(|stage| Some(stage.row) == row);
        asked.map_or(position.saturating_sub(1), |asked| asked as u64)
    }

    pub fn span(&self, program: &Program, position: u64) -> Option<Span> {
        program.span(self.instance(position)?.0.redex().place())
    }

    pub fn title(&self, position: u64) -> Line {
        let title = Line::of("Derivation", Ink::Keyword);
        let Some((proof, stage)) = self.at(position) else { return title };
        let (words, ink) = match stage.is_asked {
            _ if position == self.extent() && self.judged.is_derived() => {
                (format!(" · done, with {}", counted(self.judged.size(), "node")), Ink::Good)
            }
            _ if position == self.extent() => (" · fails".to_owned(), Ink::Bad),
            true => (" · its premises come next".to_owned(), Ink::Prose),
            false => (" · concluded".to_owned(), Ink::Prose),
        };
        title.and(" · ", Ink::Prose).then(&proof.label(stage.row)).and(words, ink)
    }

    /// The rule in words and as printed, and at the end why the derivation fails or may mislead.
    pub fn words(&self, position: u64, width: usize, charset: Charset) -> Vec<Line> {
        let remarks =
            self.remarks.iter().filter(|_| position >= self.extent()).map(|remark| Line::of(remark, Ink::Bad));
        let rule = self.at(position).and_then(|(proof, stage)| Some((proof, proof.rule(stage.row)?)));
        let sentence = rule.map(|(_, rule)| Line::of(&rule.sentence, Ink::Prose)).filter(|line| line.width() > 0);
        let lines = remarks.chain(sentence).flat_map(|line| charset.apply(line).wrapped(width, 0));
        lines.chain(rule.into_iter().flat_map(|(proof, rule)| printed_rule(proof.printer(), rule, width))).collect()
    }

    /// As much of the tree so far as fits, around the current judgement, and what its names stand for.
    pub fn figure(&self, position: u64, width: usize, height: usize) -> (Vec<Line>, Legend) {
        let Some((proof, stage)) = self.at(position) else { return Default::default() };
        proof.rule(stage.row).into_iter().for_each(|rule| proof.keep_clear_of(rule));
        let drawn = |plan: Plan, room: usize| proof.afresh(|| self.planned(proof, stage, plan, room, width));
        let fitting = |plan: Plan| {
            let rooms = std::iter::successors(Some(width), |room| Some(room * 2 / 3).filter(|less| *less >= NARROWEST));
            let fits = |room: &usize| {
                let figure = drawn(plan, *room);
                figure.width() <= width && figure.lines.len() <= height
            };
            rooms.into_iter().find(fits).map(|room| (plan, room))
        };
        let mut best = (Plan { root: stage.row, ticks_before: stage.row + 1, levels: 0 }, width);
        best = fitting(Plan { ticks_before: stage.row, ..best.0 }).unwrap_or(best);
        // First the conclusions beside the current one, then the way down to the root, and then what is above them.
        if let Some(parent) = self.parents[stage.row].filter(|_| best.0.ticks_before == stage.row) {
            best = fitting(Plan { root: parent, ticks_before: parent, levels: 0 }).unwrap_or(best);
        }
        while let Some(lower) = self.parents[best.0.root].and_then(|root| fitting(Plan { root, ..best.0 })) {
            best = lower;
        }
        while let Some(ticks_before) = self.parents.get(best.0.ticks_before).copied().flatten()
            && ticks_before >= best.0.root
            && let Some(fuller) = fitting(Plan { ticks_before, ..best.0 })
        {
            best = fuller;
        }
        for levels in [1, 2, 3, DRAWABLE] {
            let Some(fuller) = fitting(Plan { levels, ..best.0 }) else { break };
            best = fuller;
        }
        let lines = drawn(best.0, best.1).lines;
        (centred(&lines[lines.len().saturating_sub(height)..], width), proof.legend(60))
    }

    fn planned(&self, proof: &Proof, stage: Stage, plan: Plan, room: usize, width: usize) -> Figure {
        let figure = Drawing { proof, stage, plan, room, width }.row(plan.root, plan.levels);
        match proof.depth(plan.root) {
            0 => figure,
            below => {
                let words = format!("⋮ {} below", counted(below as u64, "more rule"));
                figure.over(Figure::plain(proof.charset.apply(Line::of(words, Ink::Faint))))
            }
        }
    }
}

struct Drawing<'a> {
    proof: &'a Proof,
    stage: Stage,
    plan: Plan,
    room: usize,
    width: usize,
}

impl Drawing<'_> {
    fn row(&self, row: RowId, levels: usize) -> Figure {
        let (proof, current) = (self.proof, self.stage.row);
        let sign = |sign: &str, ink| Figure::plain(proof.charset.apply(Line::of(sign, ink)));
        let leads_to_current = |row: RowId| (row..proof.end(row)).contains(&current);
        let is_open = leads_to_current(row) && (row != current || self.stage.is_asked);
        let label = proof.label(row);
        let share = if row == self.plan.root { self.width } else { self.room };
        let room = Room { width: share.min(self.width.saturating_sub(label.width() + 1)), may_break: false };
        let line = Figure::block(proof.lines(row, room, Progress { is_open, is_current: row == current }));
        if proof.rule(row).is_none() {
            return line;
        }
        if !leads_to_current(row) && (levels == 0 || proof.end(row) - row > DRAWABLE) {
            return if proof.end(row) > row + 1 { sign("⋮", Ink::Faint).over(line) } else { line };
        }
        let mut premises = Vec::new();
        for premise in proof.premises(row) {
            premises.push(match () {
                _ if leads_to_current(premise) => self.row(premise, self.plan.levels),
                _ if is_open && premise > current => {
                    premises.push(sign("…", Ink::Faint));
                    break;
                }
                _ if leads_to_current(row) && row < self.plan.ticks_before => sign("✓", Ink::Good),
                _ => self.row(premise, if leads_to_current(row) { levels } else { levels - 1 }),
            });
        }
        // Premises that are one above another would look like a taller tree.
        let across = if row == current && self.plan.root == current { self.width } else { usize::MAX / 2 };
        Figure::inference(premises, "─", &label, line, across, proof.charset)
    }
}
