//! Tells a tree from a sequence, and which view an answer is in.

use std::rc::Rc;

use super::citation::RuleNames;
use super::difference::are_same;
use super::exercise::{Exercise, takes_steps};
use super::node::{inputs, outputs};
use super::outline::{Item, Outline};
use super::page::Page;
use super::reading::{Reader, with_reader};
use super::report::{Kind, Mistake, Report};
use super::step::{Claim, Judge};
use super::{sequence, tree};
use crate::engine::{Config, Semantics};
use crate::present::exercise::definitions;
use crate::source::{Source, Span};

/// How many of a tree's first items are looked at to tell its view.
const GLANCE: usize = 16;

impl Exercise<'_> {
    fn page(&self, answer: &Source) -> Page {
        Page::new(answer, self.rules, &self.program.map(|setup| definitions(&setup.program)).unwrap_or_default())
    }

    fn reading<T>(&self, view: &Rc<Semantics>, page: &Page, then: impl FnOnce(&Reader<'_>) -> T) -> T {
        with_reader(view, page, self.definitions(view), then)
    }
}

/// The error is that the language lacks the view, or that the exercise has no start in it.
pub fn mark(exercise: &Exercise<'_>, answer: &Source) -> Result<Report, String> {
    let (page, views) = (exercise.page(answer), exercise.views());
    if views.is_empty() {
        return Err(format!("the language has no {} rules", exercise.view.unwrap_or(exercise.usual_view).name()));
    }
    let mut report = match view_of_tree(exercise, &page, &views) {
        Some(view) => as_tree(exercise, &page, view, &views),
        None => as_sequence(exercise, &page, &views),
    };
    let view = views.iter().find(|view| view.kind == report.view && takes_steps(view));
    if let Some(Err(lack)) = view.and_then(|view| exercise.start(view)) {
        return Err(lack.clone());
    }
    report.mistakes.sort_by_key(|mistake| mistake.line);
    Ok(report)
}

/// Two views may share their rules' names and their notation, so a tree is in another if it is all right there.
fn as_tree(exercise: &Exercise<'_>, page: &Page, likeliest: &Rc<Semantics>, views: &[&Rc<Semantics>]) -> Report {
    let mark = |view: &Rc<Semantics>| exercise.reading(view, page, |reader| tree::mark(exercise, reader));
    let can_start = |view: &Rc<Semantics>| !takes_steps(view) || !matches!(exercise.start(view), Some(Err(_)));
    let report = mark(likeliest);
    if report.is_ok() && can_start(likeliest) {
        return report;
    }
    let others = views.iter().filter(|view| view.kind != likeliest.kind && can_start(view));
    others.map(|view| mark(view)).find(Report::is_ok).unwrap_or(report)
}

/// It is in the usual view, unless another reads more of it or finds it all right.
fn as_sequence(exercise: &Exercise<'_>, page: &Page, views: &[&Rc<Semantics>]) -> Report {
    let faults = |report: &Report| {
        (
            report
                .mistakes
                .iter()
                .filter(|mistake| mistake.kind == Kind::Unreadable && !mistake.lacks_definition)
                .count(),
            !report.is_ok(),
        )
    };
    let mut best: Option<Report> = None;
    for view in views.iter().filter(|view| takes_steps(view)) {
        if !best.as_ref().is_some_and(Report::is_ok) {
            let report = exercise.reading(view, page, |reader| sequence::mark(exercise, reader));
            best = best.filter(|best| faults(best) <= faults(&report)).or(Some(report));
        }
    }
    best.unwrap_or_else(|| Report::empty(exercise.usual_view, false))
}

/// None if the answer is a sequence. The names of the rules say which view a tree is in, and then its root's notation.
fn view_of_tree<'v>(exercise: &Exercise<'_>, page: &Page, views: &[&'v Rc<Semantics>]) -> Option<&'v Rc<Semantics>> {
    let names: Vec<RuleNames<'_>> = views.iter().map(|view| RuleNames::of(view)).collect();
    let items = Outline::of(page, &|name| names.iter().any(|names| names.knows(name)), GLANCE).items;
    let Some(root) = items.first().filter(|root| root.name.is_some() && !root.has_more_names) else {
        return (!views.iter().any(|view| takes_steps(view))).then_some(views[0]);
    };
    let fit = |(view, names): (&&'v Rc<Semantics>, &RuleNames<'_>)| {
        let knows = |item: &&Item| item.name.is_some_and(|name| names.find(page.text(name)).is_some());
        let is_read = exercise.reading(view, page, |reader| reader.judgement(root.span).is_ok());
        ((knows(&root), is_read, items.iter().filter(knows).count()), *view)
    };
    let ((is_named, is_read, _), view) = views.iter().zip(&names).map(fit).rev().max_by_key(|(fit, _)| *fit)?;
    if !takes_steps(view) && (is_named || is_read) || !views.iter().any(|view| takes_steps(view)) {
        return Some(view);
    }
    let (name, second) = (root.name?, items.get(1));
    let has_premise = second.is_some_and(|item| item.parent.is_some() && item.name.is_some());
    let is_root = match has_premise {
        true => is_read || page.looks_like_judgement(root.span) && page.arrow_at(root.span.start).is_none(),
        false => is_read && page.line_of(root.span.start) == page.line_of(name.start),
    };
    let after = page.trimmed(Span::new(name.end, page.whole().end));
    let goes_on = after.is_some_and(|after| page.arrow_at(after.start).is_some())
        || !has_premise
            && second.is_some_and(|second| exercise.reading(view, page, |reader| are_chained(reader, root, second)));
    (is_root && !goes_on).then_some(view)
}

/// Whether one step starts where another ends.
fn are_chained(reader: &Reader<'_>, first: &Item, second: &Item) -> bool {
    let (Ok(first), Ok(second)) = (reader.judgement(first.span), reader.judgement(second.span)) else { return false };
    are_same(&reader.view.signature, inputs(reader.view, &second), outputs(reader.view, &first))
}

/// Marks one configuration as the next after `config`, and gives the one that the rules make of it.
pub fn next_configuration(
    exercise: &Exercise<'_>,
    view: &Rc<Semantics>,
    config: &Config,
    text: &str,
) -> Result<Config, Mistake> {
    let page = exercise.page(&Source::new("", text));
    exercise.reading(view, &page, |reader| {
        let written = reader.configuration(page.whole()).map_err(|slip| {
            Mistake::new(
                Kind::Unreadable,
                slip.unwrap_or_else(|| page.error(page.whole(), "this uses a definition that cannot be read")),
            )
        })?;
        let claim = Claim { origins: std::slice::from_ref(config), written: &written.phrase.terms, span: written.span };
        Judge::new(reader, false).one_step(claim).map(|mut reached| reached.swap_remove(0))
    })
}
