//! How a run ended, in words.

use super::judged::Judged;
use super::printer::Printer;
use super::reason;
use super::words::{capitalised, counted};
use crate::engine::{Config, Goal, NoStart, Semantics, Stuck};
use crate::languages::{Program, Setup};
use crate::limits::{Limit, grouped};
use crate::rules::{View, ViewKind};
use crate::source::{self, Diagnostic, Severity};
use crate::syntax::print::Charset;
use crate::term::Symbol;
use crate::trace::{Ending, Run};

/// "Done after 14 steps".
pub fn headline(run: &Run, ending: &Ending) -> String {
    let word = match ending {
        Ending::Done(_) => "Done after",
        Ending::Stuck(_) => "Stuck after",
        Ending::Diverges { .. } => "Diverges, as seen after",
        Ending::Limit(_) => "Stopped at a limit after",
    };
    format!("{word} {}", counted(run.steps, "step"))
}

/// Why a run is not done.
pub fn reason(program: &Program, view: &View, ending: &Ending) -> Option<String> {
    match ending {
        Ending::Done(_) => None,
        Ending::Stuck(stuck) => Some(failure(program, view, stuck)),
        Ending::Diverges { first, again } => Some(format!(
            "the configuration at step {} is the one at step {}, so the run repeats for ever",
            grouped(*again),
            grouped(*first)
        )),
        Ending::Limit(limit) => Some(limit.to_string()),
    }
}

/// What failed, in which term, where, and under which rule.
pub fn failure(program: &Program, view: &View, stuck: &Stuck) -> String {
    let term = format!("`{}`", Printer::new(view).brief(&stuck.redex));
    let (reason, mut details) = (reason::of_stuck(view, stuck), Vec::<String>::new());
    details.extend((!reason.contains(&term)).then(|| format!("in {term}")));
    details.extend(program.position(stuck.redex.place()).map(|position| position.to_string()));
    details.extend(stuck.thread.map(|thread| format!("thread {thread}")));
    details.extend(closest(view, stuck).map(|name| format!("closest rule {name}")));
    if details.is_empty() { reason } else { format!("{reason} ({})", details.join("; ")) }
}

/// A clause has no name.
fn closest<'v>(view: &'v View, stuck: &Stuck) -> Option<&'v str> {
    Some(view.rule(stuck.closest?).name.as_str()).filter(|name| !name.is_empty())
}

/// The first configuration of a view, or why it has none.
pub fn start(setup: &Setup, view: &Semantics) -> Result<Config, String> {
    setup.start(view).map_err(|refusal| {
        let why = match refusal {
            NoStart::Stuck(stuck) => reason::of_stuck(view, &stuck),
            NoStart::Limit(limit) => limit.to_string(),
        };
        format!("view {} cannot start on this program: {why}", view.kind.name())
    })
}

/// What the user can do about it on the command line.
pub fn advice(program: &Program, view: &View, ending: &Ending) -> Option<String> {
    match ending {
        Ending::Stuck(stuck) => for_unknown_name(program, view, stuck),
        Ending::Limit(limit) => how_to_raise(*limit),
        _ => None,
    }
}

fn how_to_raise(limit: Limit) -> Option<String> {
    limit.option().map(|option| format!("`{option}` raises the limit"))
}

fn for_unknown_name(program: &Program, view: &View, stuck: &Stuck) -> Option<String> {
    let (name, known) = match stuck.failed().and_then(|failed| reason::unknown(view, failed)) {
        Some((name, known)) => (name.text(), known.into_iter().map(Symbol::text).collect()),
        None => (stuck.redex.as_name().filter(|_| stuck.closest.is_none())?.text(), program.names()),
    };
    // Any two short names are alike.
    let alike = known
        .into_iter()
        .filter(|known| known.eq_ignore_ascii_case(name) || known.chars().count().min(name.chars().count()) > 2);
    let meant = source::closest(name, alike).map(|meant| format!("did you mean `{meant}`?"));
    let can_set = program.can_set()
        && view.sort_of_settings().is_some()
        && stuck.failed().is_some_and(|failed| reason::unset(view, failed).is_some());
    let remedy = match program.declaration(name) {
        Some(declaration) => Some(format!("declare it first, with `{declaration}`")),
        None => can_set.then(|| format!("give it a starting value with `--set {name}=0`")),
    };
    match (meant, remedy) {
        (Some(meant), Some(remedy)) => Some(format!("{meant} If not, {remedy}")),
        (meant, remedy) => meant.or(remedy),
    }
}

/// A failure with its source line, if it has a place.
pub fn diagnostic(
    program: &Program,
    view: &View,
    stuck: &Stuck,
    severity: Severity,
    charset: Charset,
) -> Option<Diagnostic> {
    let term = Printer::new(view).brief(&stuck.redex);
    let thread = stuck.thread.map(|thread| format!(", in thread {thread}")).unwrap_or_default();
    let closest = closest(view, stuck).map(|name| format!("no rule applies to `{term}`{thread}; {name} comes closest"));
    let reason = reason::of_stuck(view, stuck);
    let premise = stuck.failed().and_then(|failed| reason::failed_premise(view, failed));
    let premise =
        premise.filter(|premise| !reason.contains(premise)).map(|premise| format!("its premise `{premise}` fails"));
    let (span, hints) = (program.span(stuck.redex.place())?, closest.into_iter().chain(premise));
    Some(
        Diagnostic::error(&program.source, span, charset.spell(&reason))
            .severity(severity)
            .hints(hints.map(|hint| charset.spell(&hint))),
    )
}

/// Why a goal has no derivation, and why the one that it has may mislead, as sentences.
pub fn of_goal(setup: &Setup, judged: &Judged) -> Vec<String> {
    let failure = match &judged.goal {
        Ok(Goal::Derived(_)) => None,
        Ok(Goal::Failed(stuck)) => Some(format!("no derivation: {}", failure(&setup.program, &judged.view, stuck))),
        Err(limit) => Some(goal_limit(&judged.view, *limit)),
    };
    let caveat = setup.rules.big_step_caveat().filter(|_| judged.view.kind == ViewKind::BigStep);
    failure
        .into_iter()
        .chain(caveat.map(|caveat| format!("warning: {caveat}")))
        .map(|phrase| sentence(&phrase))
        .collect()
}

/// What a limit on a goal most likely means.
pub fn goal_limit(view: &View, limit: Limit) -> String {
    let may_diverge = view.kind == ViewKind::BigStep && matches!(limit, Limit::Depth | Limit::Size);
    let advice = how_to_raise(limit).map(|advice| format!("; {advice}")).unwrap_or_default();
    format!("{limit}{}{advice}", if may_diverge { "; the run may never end" } else { "" })
}

pub fn sentence(phrase: &str) -> String {
    capitalised(phrase) + "."
}
