//! Judges one arrow of a sequence.

use std::cell::Cell;
use std::rc::Rc;

use super::advice::{self, MOST_DIFFERENCES, contrast, pointer, quoted, recited};
use super::citation::OPEN;
use super::difference::{are_same, differences};
use super::reach::{Reach, reach, steps};
use super::reading::Reader;
use super::report::{Kind, Mistake};
use crate::engine::{Config, Derivation, Finality, Step, Stepper, why_stuck};
use crate::limits::{self, grouped};
use crate::present::{Printer, counted, reason};
use crate::rules::{Role, RuleId};
use crate::source::{Diagnostic, Span};
use crate::term::Term;

/// How many ways of writing or deriving the same step are kept.
const MOST_READINGS: usize = 4;
/// A search has this many configurations even when the answer has used up its share.
const LEAST_SEARCH: usize = 50;

pub struct Judge<'j> {
    pub reader: &'j Reader<'j>,
    pub reveals: bool,
    /// The configurations that the searches have looked at so far.
    spent: Cell<usize>,
}

/// An arrow, with what is on each side of it.
#[derive(Clone, Copy)]
pub struct Claim<'c> {
    /// The line before, as it is written and as the rules gave it. The two may be grouped differently.
    pub origins: &'c [Config],
    pub written: &'c [Term],
    pub span: Span,
}

/// Rules, and perhaps a thread, each with where it is named.
type Cited = (Vec<(RuleId, Span)>, Option<(i64, Span)>);

impl<'j> Judge<'j> {
    pub fn new(reader: &'j Reader<'j>, reveals: bool) -> Self {
        Judge { reader, reveals, spent: Cell::new(0) }
    }

    fn is_same(&self, written: &[Term], real: &[Term]) -> bool {
        are_same(&self.reader.view.signature, written, real)
    }

    /// Every step from the line before, each with where it starts. The error is that there is none.
    pub fn possible<'c>(&self, origins: &'c [Config], span: Span) -> Result<Vec<(&'c Config, Step)>, Mistake> {
        let (view, mut possible) = (self.reader.view, Vec::new());
        for origin in origins {
            let steps = steps(view, origin, limits::MARKED_CHOICES).map_err(|limit| {
                Mistake::new(
                    Kind::Ended,
                    self.reader.page.error(span, format!("no step is found from the line before: {limit}")),
                )
            })?;
            possible.extend(steps.into_iter().map(|step| (origin, step)));
        }
        if possible.is_empty() { Err(self.ended(&origins[0], span)) } else { Ok(possible) }
    }

    fn ended(&self, config: &[Term], span: Span) -> Mistake {
        let (view, page) = (self.reader.view, self.reader.page);
        if let Ok(Finality::Final(_)) = Stepper::new(view, config).finality() {
            return Mistake::new(
                Kind::Ended,
                page.error(span, "the line before is final, so no step leads on from it"),
            );
        }
        let stuck = why_stuck(view, config, None).ok();
        let why = stuck.as_ref().map(|stuck| format!(": {}", reason::of_stuck(view, stuck))).unwrap_or_default();
        let closest = stuck.and_then(|stuck| {
            Some(format!("at {}, {} comes closest", quoted(view, &stuck.redex), view.rule(stuck.closest?).name))
        });
        let lacks_definitions =
            view.position(Role::Definitions).filter(|at| config[*at].as_map().is_some_and(|map| map.is_empty()));
        let advice = lacks_definitions
            .map(|at| format!("nothing says what `{}` holds: `--program` takes it from the program", view.letter(at)));
        Mistake::new(
            Kind::Ended,
            page.error(span, format!("the line before is stuck{why}")).hints(closest).hints(advice),
        )
    }

    fn search(&self, claim: Claim<'_>, most: usize) -> Reach {
        let mut spent = self.spent.get();
        let most = most.min(limits::MARKED_STATES.saturating_sub(spent).max(LEAST_SEARCH));
        let outcome = reach(self.reader.view, claim.origins, claim.written, most, &mut spent);
        self.spent.set(spent);
        outcome
    }

    fn revealed(&self, diagnostic: Diagnostic, lead: &str, real: &[Term]) -> Diagnostic {
        let text = || format!("{lead} `{}`", Printer::new(self.reader.view).whole_configuration(real));
        diagnostic.hints(self.reveals.then(text))
    }

    /// What the rules give, if the line is one step on.
    pub fn one_step(&self, claim: Claim<'_>) -> Result<Vec<Config>, Mistake> {
        let (view, Claim { origins, written, span }) = (self.reader.view, claim);
        let possible = self.possible(origins, span)?;
        let reached = possible.iter().map(|(_, step)| &step.next).filter(|next| self.is_same(written, next));
        let reached: Vec<Config> = reached.take(MOST_READINGS).cloned().collect();
        if !reached.is_empty() {
            return Ok(reached);
        }
        let distance = |(_, step): &&(&Config, Step)| {
            let found = differences(&view.signature, written, &step.next, MOST_DIFFERENCES);
            found.iter().map(|part| part.written.size().saturating_add(part.real.size())).fold(0, usize::saturating_add)
        };
        let (origin, nearest) = possible.iter().min_by_key(distance).unwrap_or(&possible[0]);
        let (page, derivation) = (self.reader.page, Stepper::new(view, origin).derive(&nearest.next, &nearest.mark));
        let (kind, diagnostic) = match (self.search(claim, limits::SKIPPED_STATES), derivation) {
            (Reach::Found(count @ 2.., _), derivation) => {
                let message = format!("this line is reached, but in {} and not in one", counted(count, "step"));
                let first = derivation.map(|step| {
                    format!(
                        "the next step is taken at {}, and is a line of its own",
                        quoted(view, step.axiom().redex())
                    )
                });
                let rule = view.rule(nearest.mark.axiom);
                let structural =
                    rule.tags.structural.then(|| "a step counts even if it only rearranges things".to_owned());
                (Kind::Skipped, page.error(span, message).hints(first).hints(structural))
            }
            (_, Some(derivation)) => (Kind::Wrong, advice::of_step(self.reader, &derivation, written, span)),
            (_, None) => (Kind::Wrong, page.error(span, "no step leads here from the line before")),
        };
        Err(Mistake::new(kind, self.revealed(diagnostic, "the step gives", &nearest.next)))
    }

    /// The same, for any number of steps.
    pub fn many_steps(&self, claim: Claim<'_>) -> Result<Vec<Config>, Mistake> {
        let (view, page, Claim { origins, written, span }) = (self.reader.view, self.reader.page, claim);
        let diagnostic = match self.search(claim, limits::STARRED_STATES) {
            Reach::Found(_, real) => return Ok(vec![real]),
            Reach::Unknown(count) => page
                .error(
                    span,
                    format!(
                        "this line is not among the first {} configurations that the line before leads to",
                        grouped(count as u64)
                    ),
                )
                .hint("that is the limit of the search; if the line is further on, write one between the two"),
            Reach::Never(nearest) => {
                self.possible(origins, span)?;
                let never = "no number of steps leads here from the line before";
                match nearest.and_then(|real| Some((differences(&view.signature, written, &real, 1).pop()?, real))) {
                    Some((difference, real)) => {
                        let source = format!(
                            "the {} that the run has when it gets this far",
                            view.components[difference.position].name
                        );
                        let diagnostic = page.error(pointer(self.reader, &difference, span), never);
                        self.revealed(diagnostic.hint(contrast(view, &difference, &source)), "the run reaches", &real)
                    }
                    None => page.error(span, never).hint("take the steps one at a time, to see where the run goes"),
                }
            }
        };
        Err(Mistake::new(Kind::Wrong, diagnostic))
    }

    /// The rules that some names stand for, and the thread that a trace names after them. Open names are left out.
    pub fn cited(&self, names: &[Span]) -> Result<Cited, Mistake> {
        let (page, known) = (self.reader.page, &self.reader.names);
        let (names, thread) = match names {
            [names @ .., word, number]
                if page.text(*word) == "thread"
                    && let Ok(thread) = page.text(*number).parse() =>
            {
                (names, Some((thread, *number)))
            }
            _ => (names, None),
        };
        let rule = |name: &Span| {
            let id = known.find(page.text(*name)).or_else(|| known.find(page.text(*name).strip_suffix('.')?));
            Ok((id.ok_or_else(|| Mistake::new(Kind::Rule, known.unknown(page, *name)))?, *name))
        };
        Ok((names.iter().filter(|name| page.text(**name) != OPEN).map(rule).collect::<Result<_, _>>()?, thread))
    }

    /// For a step that is right. They may be its axiom, or its whole derivation from either end.
    pub fn check_names(&self, claim: Claim<'_>, names: &[Span]) -> Result<(), Mistake> {
        let (view, page, (cited, thread)) = (self.reader.view, self.reader.page, self.cited(names)?);
        let (mut derivations, mut is_named) = (Vec::<Rc<Derivation>>::new(), cited.is_empty());
        for origin in claim.origins {
            if is_named {
                break;
            }
            let found = Stepper::new(view, origin).find_map(None, |step, solution| {
                let is_shown = |id: &RuleId| !view.rule(*id).tags.quiet || *id == step.mark.axiom;
                let ids: Vec<RuleId> = cited.iter().map(|(id, _)| *id).filter(is_shown).collect();
                let are_its =
                    ids == [step.mark.axiom] || ids[..] == step.mark.rules[..] || ids.iter().rev().eq(&step.mark.rules);
                let is_it = self.is_same(claim.written, &step.next);
                derivations.extend((is_it && derivations.len() < MOST_READINGS).then(|| solution.derivation()));
                (is_it && are_its && thread.is_none_or(|(thread, _)| step.mark.thread == Some(thread))).then_some(())
            });
            is_named = matches!(found, Ok(Some(())));
        }
        let uses = |derivation: &Derivation, id: RuleId| derivation.nodes().any(|node| node.rule == id);
        let nearest =
            derivations.iter().min_by_key(|derivation| cited.iter().filter(|(id, _)| !uses(derivation, *id)).count());
        let Some(derivation) = nearest.filter(|_| !is_named) else { return Ok(()) };
        let (axiom, all) = (derivation.axiom(), Span::new(cited[0].1.start, cited[cited.len() - 1].1.end));
        let diagnostic = match (cited.iter().find(|(id, _)| !uses(derivation, *id)), thread) {
            (Some((id, name)), _) => {
                let judgement = view.rule(*id).conclusion.judgement;
                let is_about = |node: &&Derivation| {
                    view.rule(node.rule).conclusion.judgement == judgement
                        && view.rules_about(judgement, &node.inputs).contains(id)
                };
                let why = reason::why_not(view, *id, derivation.spine().filter(is_about).last().unwrap_or(axiom));
                let why = why.unwrap_or_else(|| "it leads to another configuration".to_owned());
                let message = format!("the step is right, but {} does not give it: {why}", view.rule(*id).name);
                page.error(*name, message).hints(recited(view, view.rule(*id)))
            }
            (None, Some((thread, number))) if derivation.thread != Some(thread) => {
                page.error(number, format!("the step is right, but it is not thread {thread} that takes it"))
            }
            (None, _) => {
                let fault = match &cited[..] {
                    [(id, _)] => format!("{} only passes on a step that another rule takes", view.rule(*id).name),
                    _ if cited.len() < derivation.mark(view).rules.len() => {
                        "these are only some of its rules".to_owned()
                    }
                    _ => "its derivation does not use these rules in this order".to_owned(),
                };
                page.error(all, format!("the step is right, but {fault}"))
                    .hint("name the axiom alone, or every rule of the derivation, from the root or from the axiom")
            }
        };
        let names: Vec<&str> = derivation.mark(view).rules.iter().map(|id| view.rule(*id).name.as_str()).collect();
        Err(Mistake::new(
            Kind::Rule,
            diagnostic.hints(self.reveals.then(|| format!("the step is by {}", names.join(", ")))),
        ))
    }
}
