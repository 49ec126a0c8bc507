//! Checks one node of a tree against its rule and its own premises, as they are written.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::advice::{contrast, pointer, quoted, recited};
use super::difference::{are_same, differences, members};
use super::reading::{Reader, Written};
use super::report::{Kind, Mistake};
use crate::engine::{Assumed, Config, Derivation, Semantics, Site, conclude_from};
use crate::limits::Limit;
use crate::present::{Printer, counted, reason};
use crate::rules::{JudgementId, Requirement, Rule, RuleId, View};
use crate::source::Span;
use crate::term::Term;

/// At how many places a sequence is cut in two, in search of the grouping that the student meant.
const MOST_GROUPINGS: usize = 64;

pub struct Node<'n> {
    pub reader: &'n Reader<'n>,
    pub written: &'n Written,
    pub rule: RuleId,
    pub name: Span,
    /// None for one that cannot be read.
    pub premises: Vec<Option<&'n Written>>,
    pub reveals: bool,
}

/// How far a rule gets.
#[derive(Default)]
struct Trial {
    is_right: bool,
    /// What it concludes, if that is something else, and from how many of the premises.
    conclusion: Option<(Config, usize)>,
    /// The most premises that it has taken.
    taken: usize,
    /// The last judgement that it asked for and did not find, with the index at which it looked.
    sought: Option<(usize, JudgementId, Vec<Term>)>,
    attempt: Option<Rc<Derivation>>,
}

impl Trial {
    fn fits_inputs(&self) -> bool {
        let site = self.attempt.as_ref().and_then(|attempt| Some(attempt.failure.as_ref()?.site));
        self.conclusion.is_some() || site.is_some_and(|site| site != Site::Inputs)
    }
}

pub fn inputs<'w>(view: &View, written: &'w Written) -> &'w [Term] {
    &written.phrase.terms[..view.judgement(written.phrase.judgement).inputs]
}

pub fn outputs<'w>(view: &View, written: &'w Written) -> &'w [Term] {
    &written.phrase.terms[view.judgement(written.phrase.judgement).inputs..]
}

/// Whether a tree has a node for this judgement, and not just for what the quiet rules about it ask for.
fn is_shown(view: &Semantics, judgement: JudgementId, inputs: &[Term]) -> bool {
    let about = view.rules_about(judgement, inputs);
    !view.judgement(judgement).is_helper() && (about.is_empty() || about.iter().any(|id| !view.rule(*id).tags.quiet))
}

/// How many premises a rule has in a tree, if that is always the same.
fn fixed_count(view: &View, rule: &Rule) -> Option<usize> {
    let count = |requirement: &Requirement| match requirement {
        Requirement::Condition(_) => Some(0),
        Requirement::Claim(claim) => {
            let is_quiet = view.rules_for(claim.judgement).any(|(_, rule)| rule.tags.quiet);
            (!is_quiet && !view.judgement(claim.judgement).is_helper()).then_some(1)
        }
    };
    rule.premises.iter().map(|premise| count(&premise.requirement)).sum()
}

impl Node<'_> {
    pub fn check(&self) -> Result<(), Mistake> {
        let (view, page, span) = (self.reader.view, self.reader.page, self.written.span);
        let rule = view.rule(self.rule);
        let mistake = |kind, at: Span, message: String| {
            Mistake::new(kind, page.error(at, message).hints(recited(view, rule))).in_part_at(span.start)
        };
        if rule.conclusion.judgement != self.written.phrase.judgement {
            return Err(mistake(Kind::Rule, self.name, format!("{} concludes another kind of judgement", rule.name)));
        }
        let trial = self
            .best_trial()
            .map_err(|limit| mistake(Kind::Wrong, span, format!("this cannot be checked: {limit}")))?;
        if trial.is_right {
            return Ok(());
        }
        let why = || {
            trial.attempt.as_ref().map_or("it does not have the form of its conclusion".to_owned(), |failed| {
                reason::of_failure(view, failed)
            })
        };
        if !trial.fits_inputs() {
            return Err(mistake(Kind::Rule, self.name, format!("{} does not conclude this: {}", rule.name, why())));
        }
        let sought = trial.sought.as_ref().filter(|(index, ..)| *index >= trial.taken && trial.conclusion.is_none());
        let (count, used) = (self.premises.len(), trial.conclusion.as_ref().map(|(_, used)| *used));
        if let Some(wanted) = fixed_count(view, rule).or(used).filter(|wanted| *wanted != count) {
            let message =
                format!("{} takes {} here, and this has {count}", rule.name, counted(wanted as u64, "premise"));
            return Err(mistake(Kind::Premises, self.name, message));
        }
        if self.premises.iter().any(Option::is_none) {
            return Ok(());
        }
        let (mut mistake, right) = match (&trial.conclusion, sought) {
            (Some((real, _)), _) => {
                let source = format!("what {} gives{}", rule.name, if count > 0 { " from these premises" } else { "" });
                let difference = differences(&view.signature, outputs(view, self.written), real, 1).pop();
                let at = difference.as_ref().map_or(span, |difference| pointer(self.reader, difference, span));
                let message = difference
                    .map_or(format!("this is not {source}"), |difference| contrast(view, &difference, &source));
                let whole = [inputs(view, self.written), real].concat();
                (mistake(Kind::Wrong, at, message), Some(("it gives", rule.conclusion.judgement, whole)))
            }
            (None, Some((index, judgement, asked))) => {
                let (kind, message) = self.unmet(*index, *judgement, asked);
                (mistake(kind, self.name, message), Some(("the premise is", *judgement, asked.clone())))
            }
            (None, None) => (
                mistake(
                    Kind::Wrong,
                    span,
                    format!("{} does not apply: {}", rule.name, self.refusal(&trial).unwrap_or_else(why)),
                ),
                None,
            ),
        };
        if let Some((lead, judgement, terms)) = right.filter(|_| self.reveals) {
            mistake
                .diagnostic
                .hints
                .push(format!("{lead} `{}`", Printer::new(view).whole_judgement(judgement, &terms)));
        }
        Err(mistake)
    }

    /// Where a premise is about the right thing, and concludes something that the rule cannot use.
    fn refusal(&self, trial: &Trial) -> Option<String> {
        let (view, attempt) = (self.reader.view, trial.attempt.as_ref()?);
        let Site::Premise(index) = attempt.failure.as_ref()?.site else { return None };
        let Requirement::Claim(claim) = &view.rule(self.rule).premises[index].requirement else { return None };
        let last =
            self.premises.get(trial.taken.checked_sub(1)?)?.filter(|_| !view.judgement(claim.judgement).is_helper())?;
        let (wanted, line) = (reason::failed_premise(view, attempt)?, self.reader.page.line_of(last.span.start));
        Some(format!("it needs `{wanted}`, and the premise on line {line} concludes something else"))
    }

    /// What is wrong where the premise with this index is not the one that the rule asks for.
    fn unmet(&self, index: usize, judgement: JudgementId, asked: &[Term]) -> (Kind, String) {
        let (view, name) = (self.reader.view, &self.reader.view.rule(self.rule).name);
        let (line, subject) =
            (|premise: &Written| self.reader.page.line_of(premise.span.start), view.judgement(judgement).subject);
        let about = quoted(view, asked[subject].top());
        let Some(Some(premise)) = self.premises.get(index) else {
            return (Kind::Premises, format!("{name} needs a premise about {about}, and this has none"));
        };
        let is_it = |other: &&&Written| {
            other.phrase.judgement == judgement && are_same(&view.signature, inputs(view, other), asked)
        };
        let difference = differences(&view.signature, inputs(view, premise), asked, 1).pop();
        let message = match (self.premises[index..].iter().flatten().find(is_it), difference) {
            (Some(other), _) => format!(
                "the premises are out of order: {name} has the one on line {} before the one on line {}",
                line(other),
                line(premise)
            ),
            (None, Some(difference))
                if premise.phrase.judgement == judgement
                    && are_same(
                        &view.signature,
                        &inputs(view, premise)[subject..=subject],
                        &asked[subject..=subject],
                    ) =>
            {
                format!(
                    "in the premise on line {}, {}",
                    line(premise),
                    contrast(view, &difference, &format!("the premise that {name} needs"))
                )
            }
            _ => format!("{name} needs a premise about {about} where this has the one on line {}", line(premise)),
        };
        (Kind::Wrong, message)
    }

    /// A student need not bracket a sequence, so the rule may take it apart anywhere.
    fn best_trial(&self) -> Result<Trial, Limit> {
        let (view, mut inputs) = (self.reader.view, inputs(self.reader.view, self.written).to_vec());
        let (subject, mut best) = (view.judgement(self.written.phrase.judgement).subject, self.trial(&inputs)?);
        let whole = inputs[subject].clone();
        if best.is_right || !view.signature.constructor(whole.head()).is_sequence() {
            return Ok(best);
        }
        let parts: Vec<Term> = members(&whole).cloned().collect();
        let joined = |parts: &[Term]| parts.iter().rev().cloned().reduce(|rest, first| whole.rebuilt([first, rest]));
        let progress = |trial: &Trial| (trial.is_right, trial.conclusion.is_some(), trial.taken, trial.fits_inputs());
        for cut in (1..parts.len()).filter(|cut| (*cut).min(parts.len() - cut) <= MOST_GROUPINGS / 2) {
            inputs[subject] = whole.rebuilt(joined(&parts[..cut]).into_iter().chain(joined(&parts[cut..])));
            let trial = self.trial(&inputs)?;
            if progress(&trial) > progress(&best) {
                best = trial;
            }
            if best.is_right {
                break;
            }
        }
        Ok(best)
    }

    fn trial(&self, given: &[Term]) -> Result<Trial, Limit> {
        let (view, trial) = (self.reader.view, RefCell::new(Trial::default()));
        let give = |index: usize, judgement: JudgementId, asked: &[Term]| {
            let is_it = |premise: &&Written| {
                premise.phrase.judgement == judgement && are_same(&view.signature, inputs(view, premise), asked)
            };
            let (premise, mut trial) = (self.premises.get(index).copied().flatten().filter(is_it), trial.borrow_mut());
            if premise.is_some() {
                trial.taken = trial.taken.max(index + 1);
            } else if trial.sought.as_ref().is_none_or(|(known, ..)| *known <= index)
                && is_shown(view, judgement, asked)
            {
                trial.sought = Some((index, judgement, asked.to_vec()));
            }
            premise.map(|premise| outputs(view, premise).to_vec())
        };
        let assumed = Assumed { used: Cell::new(0), give: &give };
        let attempt = conclude_from(view, self.rule, given, &assumed, &mut |real| {
            let (used, mut trial) = (assumed.used.get(), trial.borrow_mut());
            trial.is_right =
                used == self.premises.len() && are_same(&view.signature, outputs(view, self.written), &real);
            if trial.conclusion.as_ref().is_none_or(|(_, most)| *most < used) {
                trial.conclusion = Some((real, used));
            }
            !trial.is_right
        })?;
        Ok(Trial { attempt, ..trial.into_inner() })
    }
}
