//! Marks a derivation tree. Each node is checked alone, so one slip is one mistake.

use std::rc::Rc;

use super::advice::{contrast, pointer};
use super::citation::OPEN;
use super::difference::{are_same, differences};
use super::exercise::{Exercise, takes_steps};
use super::node::{Node, inputs};
use super::outline::{Item, Outline};
use super::reading::{Reader, Unread, Written};
use super::report::{Kind, Mistake, Report};
use crate::engine::{Derivation, Stepper};
use crate::present::Printer;
use crate::rules::JudgementId;
use crate::source::Span;
use crate::term::Term;

/// How many side conditions may stand before a judgement on its line.
const MOST_CONDITIONS: usize = 8;
/// How many of the program's first steps a root is compared with.
const MOST_STARTS: usize = 1_000;

pub fn mark(exercise: &Exercise<'_>, reader: &Reader<'_>) -> Report {
    let (view, page) = (reader.view, reader.page);
    let Outline { items, unclosed } = Outline::of(page, &|name| reader.names.knows(name), usize::MAX);
    let nodes: Vec<Option<Result<Written, Unread>>> = items.iter().map(|item| read(reader, item)).collect();
    let mut premises = vec![Vec::new(); items.len()];
    for (item, node) in items.iter().zip(&nodes) {
        item.parent.zip(node.as_ref()).inspect(|(parent, node)| premises[*parent].push(node.as_ref().ok()));
    }
    let mut report =
        Report { is_complete: !items.is_empty(), mistakes: reader.slips.clone(), ..Report::empty(view.kind, true) };
    let nothing = items.is_empty().then(|| page.error(Span::default(), "expected a judgement here"));
    report.mistakes.extend(unclosed.or(nothing).map(|slip| Mistake::new(Kind::Unreadable, slip)));
    let roots = items.iter().zip(&nodes).filter(|(item, _)| item.parent.is_none());
    report.mistakes.extend(
        roots
            .filter_map(|(_, node)| node.as_ref()?.as_ref().ok())
            .find_map(|root| check_start(exercise, reader, root).err()),
    );
    for ((item, node), premises) in items.iter().zip(&nodes).zip(premises) {
        let Some(node) = node else { continue };
        let is_open = item.name.is_some_and(|name| page.text(name) == OPEN);
        report.steps += 1;
        report.is_complete &= !is_open && page.text(item.span) != OPEN;
        let outcome = match (node, item.name) {
            (Err(slip), _) => Err(slip.clone().map(|slip| Mistake::new(Kind::Unreadable, slip))),
            (Ok(_), Some(name)) if is_open && exercise.must_be_complete => {
                Err(Some(Mistake::new(Kind::Unfinished, page.error(name, "this judgement is still to be derived"))))
            }
            (Ok(_), _) if is_open => Ok(()),
            (Ok(written), Some(name)) => match reader.names.find(page.text(name)) {
                Some(rule) => {
                    Node { reader, written, rule, name, premises, reveals: exercise.reveals }.check().map_err(Some)
                }
                None => Err(Some(Mistake::new(Kind::Rule, reader.names.unknown(page, name)))),
            },
            (Ok(written), None) => {
                let slip = page.error(written.span, "this judgement names no rule");
                Err(Some(Mistake::new(Kind::Rule, slip.hint("end it with `by RULE`, or with `by ?` to leave it open"))))
            }
        };
        report.right += usize::from(outcome.is_ok());
        report.mistakes.extend(outcome.err().flatten());
    }
    report
}

/// None for a side condition. The rule decides whether it holds, and what is written of it is passed over.
fn read(reader: &Reader<'_>, item: &Item) -> Option<Result<Written, Unread>> {
    let (page, span) = (reader.page, item.span);
    let is_condition = |span: Span| {
        let has_relation = page.text(span).contains(['=', '<', '>', '≤', '≥', '≠', '∈', '∉', '('])
            || ["in", "notin", "is", "are"].into_iter().any(|word| page.words(span, word).next().is_some());
        has_relation && !page.looks_like_judgement(span) && item.parent.is_some()
    };
    let after_conditions = || {
        let cuts = page.text(span).match_indices(';').map(|(at, _)| span.start + at).take(MOST_CONDITIONS);
        cuts.filter(|cut| is_condition(Span::new(span.start, *cut)))
            .find_map(|cut| reader.judgement(Span::new(cut + 1, span.end)).ok())
    };
    let written = reader.judgement(span).or_else(|slip| after_conditions().ok_or(slip));
    let is_named = item.name.is_some_and(|name| reader.names.knows(page.text(name)));
    match &written {
        Ok(written) if item.name.is_none() && reader.view.judgement(written.phrase.judgement).is_helper() => None,
        Err(_) if !is_named && is_condition(span) => None,
        _ => Some(written),
    }
}

/// Adds the judgements that a tree for this derivation may start with. It may leave out the quiet rules.
fn add_roots(reader: &Reader<'_>, derivation: &Rc<Derivation>, roots: &mut Vec<(JudgementId, Vec<Term>)>) {
    let mut pending = vec![derivation];
    while let Some(node) = pending.pop() {
        let rule = reader.view.rule(node.rule);
        roots.extend(
            (!reader.view.judgement(rule.conclusion.judgement).is_helper())
                .then(|| (rule.conclusion.judgement, node.inputs.clone())),
        );
        pending.extend(node.premises.iter().filter(|_| rule.tags.quiet));
    }
}

fn check_start(exercise: &Exercise<'_>, reader: &Reader<'_>, root: &Written) -> Result<(), Mistake> {
    let (view, mut roots) = (reader.view, Vec::new());
    let Some(setup) = exercise.program else { return Ok(()) };
    let (judgement, written) = (root.phrase.judgement, inputs(view, root));
    if let Some(Ok(start)) = takes_steps(view).then(|| exercise.start(view)).flatten() {
        roots.push((JudgementId::STEP, start.to_vec()));
        _ = Stepper::new(view, start).find_map(None, |_, solution| {
            add_roots(reader, &solution.derivation(), &mut roots);
            (roots.len() > MOST_STARTS).then_some(())
        });
    } else if let Some(goal) = exercise.goal(view) {
        goal.premises.iter().for_each(|premise| add_roots(reader, premise, &mut roots));
    }
    if roots.is_empty() {
        // The rules get nowhere with this program, so all that is known of its judgement is the subject.
        roots.push((judgement, written.to_vec()));
        roots[0].1[view.judgement(judgement).subject] = setup.program.term.clone();
    }
    if roots.iter().any(|(own, real)| *own == judgement && are_same(&view.signature, written, real)) {
        return Ok(());
    }
    let nearest = roots.iter().find(|(own, _)| *own == judgement);
    let difference = nearest.and_then(|(_, real)| differences(&view.signature, written, real, 1).pop());
    let at = difference.as_ref().map_or(root.span, |difference| pointer(reader, difference, root.span));
    let (own, real) = nearest.unwrap_or(&roots[0]);
    let diagnostic = reader.page.error(at, "this is not the judgement that the exercise asks for");
    let right = exercise.reveals.then(|| format!("the root is `{}`", Printer::new(view).whole_judgement(*own, real)));
    let hints =
        difference.map(|difference| contrast(view, &difference, "the exercise's judgement")).into_iter().chain(right);
    Err(Mistake::new(Kind::Start, diagnostic.hints(hints)).in_part_at(root.span.start))
}
