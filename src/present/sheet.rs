//! Rules as a textbook prints them.

use super::figure::Figure;
use super::filling::Filling;
use super::plainly::plainly;
use super::printer::Printer;
use crate::rules::{Expr, JudgementId, Rule, RuleId, View};
use crate::syntax::print::{Ink, Line};
use crate::syntax::{Builtin, Purpose};
use crate::term::{Head, Term};

/// A rule with its metavariables standing for themselves.
pub struct Printed {
    pub premises: Vec<Line>,
    pub conclusion: Line,
}

impl Printed {
    pub fn of(printer: Printer<'_>, rule: &Rule) -> Printed {
        let blank = Filling::blank(printer.view, rule);
        let mut whole = |term, _| plainly(&printer.view.signature, &term);
        Printed {
            premises: rule.premises.iter().map(|premise| printer.premise(premise, &blank, &mut whole)).collect(),
            conclusion: printer.claim(&rule.conclusion, &blank, &mut whole),
        }
    }
}

/// `where p, q`, or nothing if there are no conditions.
pub fn where_clause(conditions: &[Line]) -> Line {
    match conditions {
        [] => Line::default(),
        _ => Line::of("where ", Ink::Faint).then(&Line::join(conditions, &Line::of(", ", Ink::Faint))),
    }
}

/// What a rule's tags say, and whether it is the language's own.
pub fn remarks(rule: &Rule) -> Vec<String> {
    let mirrors = (!rule.tags.mirrors.is_empty()).then(|| format!("mirrors {}", rule.tags.mirrors.join(", ")));
    let flags =
        [(rule.tags.structural, "structural"), (rule.tags.quiet, "left out of derivations"), (rule.changed, "changed")];
    mirrors
        .into_iter()
        .chain(flags.into_iter().filter(|(holds, _)| *holds).map(|(_, remark)| remark.to_owned()))
        .collect()
}

/// One rule's entry in a sheet: its name and sentence, and then the rule.
pub fn entry(printer: Printer<'_>, rule: &Rule, width: usize) -> Vec<Line> {
    let remarks = remarks(rule);
    let mut heading = Line::of(&rule.name, Ink::Rule).and("  ", Ink::Prose).and(&rule.sentence, Ink::Prose);
    if !remarks.is_empty() {
        heading = heading.and(format!(" ({})", remarks.join("; ")), if rule.changed { Ink::Good } else { Ink::Faint });
    }
    let Printed { premises, conclusion } = Printed::of(printer, rule);
    let room = width.saturating_sub(INDENT).max(1);
    let figure = if conclusion.width() > room {
        let bar = printer.charset.apply(Line::of("─".repeat(room), Ink::Faint));
        premises.iter().chain([&bar, &conclusion]).flat_map(|line| line.wrapped(room, 2)).collect()
    } else {
        Figure::inference(
            premises.into_iter().map(Figure::plain).collect(),
            "─",
            &Line::default(),
            Figure::plain(conclusion),
            room,
            printer.charset,
        )
        .lines
    };
    let mut lines = printer.charset.apply(heading).wrapped(width, 2);
    lines.extend(figure.iter().map(|line| Line::spaces(INDENT).then(line)));
    lines
}

const INDENT: usize = 4;

/// What a sheet says under a view's title, if anything.
pub fn dropped(view: &View) -> Option<String> {
    (!view.dropped.is_empty()).then(|| format!("Dropped: {}.", view.dropped.join(", ")))
}

/// The equations of each function, on a line each. A view leaves out those of the syntax that it never calls.
pub fn functions(printer: Printer<'_>) -> Vec<Vec<Line>> {
    let view = printer.view;
    let is_called = |id: JudgementId| {
        let mut others = view
            .rules_and_clauses()
            .filter(|(_, rule)| rule.conclusion.judgement != id && !is_sugar(view, rule.conclusion.judgement));
        others.any(|(_, rule)| rule.exprs().any(|expr| matches!(expr, Expr::Call { function, .. } if *function == id)))
    };
    let equation = |(_, rule): (RuleId, &Rule)| {
        let (claim, premises) = (&rule.conclusion, Printed::of(printer, rule).premises);
        let (judgement, mut terms) = (view.judgement(claim.judgement), Filling::blank(view, rule).claim(claim));
        let value = printer.line(&terms.split_off(claim.inputs.len())[0], judgement.sort_at(claim.inputs.len()));
        let is_equality = matches!(claim.outputs[0], Expr::Operation(Builtin::Equal, _));
        let value = if is_equality { Line::of("(", Ink::Symbol).then(&value).and(")", Ink::Symbol) } else { value };
        let call = Term::made(judgement.function().unwrap_or(Head::NIL), terms);
        printer
            .line(&call, None)
            .and(" = ", Ink::Symbol)
            .then(&value)
            .and(if premises.is_empty() { "" } else { "   " }, Ink::Prose)
            .then(&where_clause(&premises))
    };
    (0..view.judgements.len())
        .map(JudgementId)
        .filter(|id| is_called(*id))
        .map(|id| view.rules_for(id).map(equation).collect())
        .collect()
}

fn is_sugar(view: &View, id: JudgementId) -> bool {
    view.judgement(id).function().is_some_and(|head| view.signature.constructor(head).purpose != Purpose::Function)
}
