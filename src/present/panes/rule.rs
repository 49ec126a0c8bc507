//! The rule about to fire: what it does, how it is printed, and this step's values in it. At the end
//! of a run, how it ended.

use std::rc::Rc;

use super::explanation::explanations;
use crate::engine::Derivation;
use crate::present::arrow::broken_at_arrow;
use crate::present::figure::centred;
use crate::present::legend::Legend;
use crate::present::printer::Printer;
use crate::present::proof::Proof;
use crate::present::rows::{Progress, Room};
use crate::present::scene::{Next, Scene};
use crate::present::sheet::{Printed, remarks, where_clause};
use crate::present::verdict;
use crate::present::window::{Excerpt, Window};
use crate::rules::{Role, Rule, ViewKind};
use crate::syntax::print::{Ink, Line};
use crate::term::Head;
use crate::trace::{Ending, Halt};

/// An unfolded tree is as tall as it needs to be, up to this.
const TALLEST: usize = 400;

pub fn title(scene: &Scene<'_>) -> Line {
    let Some(rule) = scene.axiom().map(|axiom| scene.view().rule(axiom.rule)) else {
        return match &scene.next {
            Next::Halt(Halt::Ended(ending @ Ending::Done(_))) => {
                Line::of(verdict::headline(&scene.now, ending), Ink::Good)
            }
            Next::Halt(Halt::Ended(ending)) => Line::of(verdict::headline(&scene.now, ending), Ink::Bad),
            _ => Line::of("Rule", Ink::Keyword),
        };
    };
    let remarks: String = remarks(rule).iter().map(|remark| format!(" · {remark}")).collect();
    Line::of("Rule", Ink::Keyword)
        .and(" · ", Ink::Prose)
        .and(&rule.name, Ink::Rule)
        .and(remarks, if rule.changed { Ink::Good } else { Ink::Faint })
}

/// The words of the pane, and the tree that goes under them.
pub fn rule_text<'s>(scene: &'s Scene<'_>, width: usize) -> (Vec<Line>, Option<&'s Rc<Derivation>>) {
    let wrapped = |lines: Vec<Line>| -> Vec<Line> {
        lines.into_iter().flat_map(|line| scene.charset.apply(line).wrapped(width, 0)).collect()
    };
    match &scene.next {
        Next::Hidden => (Vec::new(), None),
        Next::Halt(halt @ Halt::Ended(Ending::Stuck(stuck))) => (wrapped(ending(scene, halt)), stuck.attempt.as_ref()),
        Next::Halt(halt) => (wrapped(ending(scene, halt)), None),
        Next::Reads(derivation) => {
            let rule = scene.view().rule(derivation.axiom().rule);
            ([wrapped(ending(scene, &Halt::Input)), printed_rule(scene.printer(), rule, width)].concat(), None)
        }
        Next::Step(derivation) => {
            let rule = scene.view().rule(derivation.axiom().rule);
            let mut lines =
                wrapped(Vec::from_iter((!rule.sentence.is_empty()).then(|| Line::of(&rule.sentence, Ink::Prose))));
            let is_machine = scene.view().kind == ViewKind::Machine;
            lines.extend(if is_machine {
                printed_and_filled(scene, derivation, rule, width)
            } else {
                printed_rule(scene.printer(), rule, width)
            });
            lines.extend(wrapped(explanations(scene, derivation, width)));
            (lines, Some(derivation).filter(|_| !is_machine))
        }
    }
}

pub fn show(scene: &Scene<'_>, window: Window) -> Excerpt {
    let (mut lines, tree) = rule_text(scene, window.width);
    let room = if window.unfolded { TALLEST } else { window.height.saturating_sub(lines.len()) };
    let figure = tree.map(|tree| tree_and_legend(scene, tree, Window { height: room, ..window })).unwrap_or_default();
    // The words have said why an attempt failed, so half a tree would add nothing.
    let figure = if figure.len() > room && scene.derivation().is_none() { Vec::new() } else { figure };
    lines.extend((figure.len() < room && !figure.is_empty()).then(Line::default));
    lines.extend(figure);
    window.showing(lines, 0)
}

/// A step's tree in the middle of a window, and under it what its names stand for.
pub fn tree_and_legend(scene: &Scene<'_>, tree: &Rc<Derivation>, window: Window) -> Vec<Line> {
    let proof = scene.proof(tree);
    let figure = proof.step_figure(window.width, window.height);
    let legend = if window.unfolded { proof.legend(window.height) } else { legend_of_step(scene, &proof) };
    let height = window.height.saturating_sub(figure.len()).max(legend.least_height(window.width));
    [centred(&figure, window.width), legend.lines(scene.printer(), window.width, height)].concat()
}

/// What the names in a step stand for, without the letters for what another pane shows. The scene remembers them.
pub fn legend_of_step(scene: &Scene<'_>, proof: &Proof) -> Legend {
    let has_threads = scene.view().position(Role::Threads).is_some();
    let legend = proof.legend_without(40, &|value| {
        has_threads
            || matches!(value.head(), Head::CONS | Head::NIL | Head::AWAITED)
            || scene.now.config.contains(value)
    });
    scene.names.replace(proof.naming.borrow().names_in_use());
    legend
}

/// A conclusion and its conditions, on one line if they fit.
fn inline(conclusion: Line, conditions: &Line, column: usize, width: usize) -> Vec<Line> {
    if conditions.text().is_empty() {
        broken_at_arrow(&conclusion, width)
    } else if column + 3 + conditions.width() <= width {
        vec![conclusion.padded(column + 3).then(conditions)]
    } else {
        [broken_at_arrow(&conclusion, width), Line::spaces(2).then(conditions).wrapped(width, 2)].concat()
    }
}

/// The rule as printed, without its bar.
pub fn printed_rule(printer: Printer<'_>, rule: &Rule, width: usize) -> Vec<Line> {
    let Printed { premises, conclusion } = Printed::of(printer, rule);
    let column = conclusion.width();
    inline(conclusion, &where_clause(&premises), column, width)
}

/// The instance that does a step's work: its conclusion, its conditions, and the names that bring each within `room`.
pub fn filled_axiom(scene: &Scene<'_>, derivation: &Rc<Derivation>, room: Room) -> (Vec<Line>, Line, Legend) {
    let proof = scene.proof(derivation);
    let Some(axiom) = proof.axiom() else { return Default::default() };
    let (conclusion, conditions) = proof.afresh(|| {
        let conclusion = proof.lines(axiom, room, Progress::default());
        let conditions = proof.premises(axiom).map(|premise| proof.line(premise, room.width.saturating_sub(8)));
        (conclusion, where_clause(&conditions.collect::<Vec<_>>()))
    });
    (conclusion, conditions, legend_of_step(scene, &proof))
}

fn printed_and_filled(scene: &Scene<'_>, derivation: &Rc<Derivation>, rule: &Rule, width: usize) -> Vec<Line> {
    let printed = Printed::of(scene.printer(), rule);
    let (mut filled, conditions, legend) = filled_axiom(scene, derivation, Room { width, may_break: true });
    let last = filled.pop().unwrap_or_default();
    let column = printed.conclusion.width().max(last.width());
    let mut lines = inline(printed.conclusion, &where_clause(&printed.premises), column, width);
    lines.extend(filled.into_iter().chain(inline(last, &conditions, column, width)));
    lines.extend(legend.lines(scene.printer(), width, legend.least_height(width).max(1)));
    lines
}

/// Why there is no next step.
fn ending(scene: &Scene<'_>, halt: &Halt) -> Vec<Line> {
    let prose = |text: &str| Line::of(text, Ink::Prose);
    match halt {
        Halt::Input => vec![prose("The next step reads a number, and the input has none yet.")],
        Halt::Misfit(misfit) => vec![Line::of(verdict::sentence(&misfit.to_string()), Ink::Bad)],
        Halt::Differs(_) => Vec::new(),
        Halt::Ended(Ending::Done(None)) => vec![prose("The configuration is final: there is nothing left to do.")],
        Halt::Ended(Ending::Done(Some(result))) => {
            vec![
                prose("The configuration is final. The result is ")
                    .then(&scene.printer().fitted(result, None, 400))
                    .and(".", Ink::Prose),
            ]
        }
        Halt::Ended(ending) => {
            let reason = verdict::reason(scene.program, scene.view(), ending).unwrap_or_default();
            let is_stuck = matches!(ending, Ending::Stuck(_));
            let advice = verdict::advice(scene.program, scene.view(), ending).filter(|_| is_stuck);
            let reason = if is_stuck { format!("no rule applies: {reason}") } else { reason };
            [reason].iter().chain(&advice).map(|phrase| prose(&verdict::sentence(phrase))).collect()
        }
    }
}
