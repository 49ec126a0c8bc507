//! A rule or a clause as a whole: its premises, its conclusion and its messages.

use super::scope::{Compiled, Compiler, Mode};
use crate::limits::{ARGUMENTS, PREMISES, over_limit};
use crate::rules::ast::{self, Formula};
use crate::rules::id::{ClauseKind, JudgementId};
use crate::rules::judgement::{Outline, Use};
use crate::rules::rule::{Claim, Expr, Message, MessagePart, Metavariable, Premise, Requirement, Rule, Tags};
use crate::source::Span;
use crate::syntax::SortId;
use crate::syntax::declared::Word;
use crate::term::{Head, Term};

/// A judgement, its terms as they are written, and the sorts of its positions.
type Claimed<'f> = (JudgementId, Use<'f>, Vec<Option<SortId>>);

impl Compiler<'_> {
    pub fn rule(
        mut self,
        written: &ast::Rule,
        (premises, conclusion): (&[ast::Premise], &ast::Premise),
        tags: Tags,
        span: Span,
    ) -> Compiled<Rule> {
        self.title = format!("rule {}", written.name.text);
        let (judgement, used, sorts) = self.claim(conclusion)?.ok_or_else(|| {
            self.error(conclusion.span, "the conclusion is not a judgement").hints(self.known_judgements())
        })?;
        let mut inputs = self.each(&used.inputs, &sorts, Mode::Match)?;
        self.settle_positions(&mut inputs, judgement, 0);
        self.remember_frames(&mut inputs[self.judgements[judgement.0].subject], conclusion.span)?;
        let premises = self.premises(premises)?;
        let outputs = self.each(&used.outputs, &sorts[inputs.len()..], Mode::Build)?;
        let otherwise = conclusion.otherwise.as_ref().map(|text| self.message(text)).transpose()?;
        for tag in &written.tags {
            if let ast::Tag::Shared(Some(name)) = tag
                && self.slot(&name.text).is_none()
            {
                return Err(self.error(name.span, format!("`shared` names `{}`, which nothing binds", name.text)));
            }
        }
        let rule = self.finish(premises, Claim { judgement, inputs, outputs }, span);
        Ok(Rule { name: written.name.text.clone(), sentence: written.sentence.clone(), tags, otherwise, ..rule })
    }

    /// A clause runs as a quiet rule. An `observe` gives its label (or the empty list), its memory and what that is seen through.
    pub fn clause(mut self, written: &ast::Clause, span: Span) -> Compiled<Rule> {
        let of_configuration = matches!(written.kind, ClauseKind::Final | ClauseKind::Observe);
        let given = written.gives.as_ref().map_or(&[][..], |given| &given.terms);
        let configuration: Vec<_> = if of_configuration { &written.inputs } else { given }.iter().collect();
        let components = &self.best_form(JudgementId::STEP.0, &configuration)[..self.view.components.len()];
        let fits = match written.kind {
            ClauseKind::Start => written.inputs.len() <= 3 && given.len() == components.len(),
            ClauseKind::Goal => written.inputs.len() <= 3 && given.len() <= ARGUMENTS,
            ClauseKind::Final => written.inputs.len() == components.len() && given.len() <= 1,
            ClauseKind::Observe => written.inputs.len() == components.len() && given.len() == 1,
        };
        if !fits {
            return Err(self
                .error(span, "the number of terms is wrong")
                .hint(format!("a configuration has {} components", components.len())));
        }
        let mut inputs = self.each(
            &written.inputs.iter().collect::<Vec<_>>(),
            if of_configuration { components } else { &[] },
            Mode::Match,
        )?;
        if !of_configuration {
            inputs.resize(3, Expr::Wildcard);
        }
        if of_configuration {
            self.settle_positions(&mut inputs, JudgementId::STEP, 0);
        }
        let premises = self.premises(&written.premises)?;
        let mut outputs = self.each(
            &given.iter().collect::<Vec<_>>(),
            if written.kind == ClauseKind::Start { components } else { &[] },
            Mode::Build,
        )?;
        if let (ClauseKind::Observe, Some(given)) = (written.kind, &written.gives) {
            let mut optional =
                |term: &Option<ast::Expr>| term.as_ref().map(|term| self.term(term, None, Mode::Build)).transpose();
            outputs.insert(0, optional(&given.label)?.unwrap_or(Expr::Constant(Term::NIL)));
            outputs.extend(optional(&given.through)?);
        }
        Ok(self.finish(premises, Claim { judgement: JudgementId::of(written.kind), inputs, outputs }, span))
    }

    /// An equation runs as a quiet rule too.
    pub fn equation(mut self, function: JudgementId, written: &ast::Equation, span: Span) -> Compiled<Rule> {
        self.title = "this equation".into();
        let sorts: Vec<_> =
            (0..=written.inputs.len()).map(|position| self.judgements[function.0].sort_at(position)).collect();
        let mut inputs = self.each(&written.inputs.iter().collect::<Vec<_>>(), &sorts, Mode::Match)?;
        self.settle_positions(&mut inputs, function, 0);
        let premises = self.premises(&written.premises)?;
        let outputs = vec![self.term(&written.value, sorts[inputs.len()], Mode::Build)?];
        Ok(self.finish(premises, Claim { judgement: function, inputs, outputs }, span))
    }

    fn finish(self, premises: Vec<Premise>, conclusion: Claim, span: Span) -> Rule {
        Rule {
            name: String::new(),
            sentence: String::new(),
            tags: Tags { quiet: true, ..Tags::default() },
            premises,
            conclusion,
            otherwise: None,
            metavariables: self.metavariables,
            source: self.source.clone(),
            span,
            changed: false,
            operators: self.operators,
        }
    }

    fn use_of<'f>(&self, formula: &'f Formula) -> Option<Use<'f>> {
        let declared = |wanted: &str| {
            self.judgements.iter().any(|known| matches!(&known.outline, Outline::Helper { name, .. } if name == wanted))
        };
        Use::of(formula, declared)
    }

    fn known_judgements(&self) -> impl Iterator<Item = String> {
        self.judgements.iter().filter_map(|judgement| {
            Some(format!(
                "this view has `{}`",
                judgement.forms.first().filter(|_| judgement.function().is_none())?.text
            ))
        })
    }

    /// The judgement that a line uses, if it is one, and the sorts of its positions in the declared form that fits best.
    fn claim<'f>(&self, line: &'f ast::Premise) -> Compiled<Option<Claimed<'f>>> {
        let (index, used) = match (&line.formula, self.use_of(&line.formula)) {
            (Formula::Known(id, terms), _) => {
                let (inputs, outputs) = terms.split_at(self.judgements[id.0].inputs);
                (
                    id.0,
                    Use {
                        outline: Outline::Clause,
                        inputs: inputs.iter().collect(),
                        outputs: outputs.iter().collect(),
                    },
                )
            }
            (_, None) => return Ok(None),
            (_, Some(used)) => {
                let unknown = || {
                    self.error(line.span, "no judgement has this form and number of components")
                        .hints(self.known_judgements())
                };
                (self.judgements.iter().position(|known| known.outline == used.outline).ok_or_else(unknown)?, used)
            }
        };
        let sorts = self.best_form(index, &[&used.inputs[..], &used.outputs].concat());
        Ok(Some((JudgementId(index), used, sorts)))
    }

    /// The sorts of a judgement's positions, in the declared form that these terms fit best.
    fn best_form(&self, judgement: usize, terms: &[&ast::Expr]) -> Vec<Option<SortId>> {
        let fitting = |sorts: &Vec<Option<SortId>>| {
            terms.iter().zip(sorts).take_while(|(term, sort)| self.fits(term, **sort)).count()
        };
        let forms = self.judgements[judgement].forms.iter().rev();
        let best = forms.map(|form| form.positions.iter().map(|(_, sort)| Some(*sort)).collect()).max_by_key(fitting);
        best.unwrap_or_default()
    }

    fn premises(&mut self, written: &[ast::Premise]) -> Compiled<Vec<Premise>> {
        if let Some(extra) = written.get(PREMISES) {
            return Err(self.error(extra.span, over_limit("premises", PREMISES)));
        }
        let mut premises = Vec::new();
        for premise in written {
            let bound = self.metavariables.len();
            let requirement = match (self.claim(premise)?, &premise.formula) {
                (Some((judgement, used, sorts)), _) => {
                    let inputs = self.each(&used.inputs, &sorts, Mode::Build)?;
                    let mut outputs = self.each(&used.outputs, &sorts[inputs.len()..], Mode::Match)?;
                    self.settle_positions(&mut outputs, judgement, inputs.len());
                    Requirement::Claim(Claim { judgement, inputs, outputs })
                }
                (None, Formula::Equation(left, right)) => Requirement::Condition(self.equality(left, right)?),
                (None, Formula::Test(test)) => Requirement::Condition(self.test(test)?),
                (None, _) => {
                    return Err(self.error(premise.span, "this is no judgement of the view"));
                }
            };
            let otherwise = premise.otherwise.as_ref().map(|text| self.message(text)).transpose()?;
            premises.push(Premise { requirement, bound, otherwise });
        }
        Ok(premises)
    }

    /// Splits `{x} has no value` into words and metavariables.
    fn message(&self, text: &Word) -> Compiled<Message> {
        let mut parts = Vec::new();
        let mut rest = text.text.as_str();
        while let Some((words, (name, after))) =
            rest.split_once('{').and_then(|(words, tail)| Some((words, tail.split_once('}')?)))
        {
            let slot = self
                .slot(name)
                .ok_or_else(|| self.error(text.span, format!("the message names `{name}`, which nothing binds")))?;
            parts.extend([MessagePart::Words(words.to_owned()), MessagePart::Value(slot)]);
            rest = after;
        }
        parts.push(MessagePart::Words(rest.to_owned()));
        Ok(Message(parts))
    }

    fn remember_frames(&mut self, subject: &mut Expr, span: Span) -> Compiled<()> {
        let mut list = subject;
        let mut on_top = None;
        while let Expr::Node { head: Head::CONS, parts, .. } = list
            && let [item, rest] = &mut parts[..]
        {
            let top = *on_top.get_or_insert(if let Expr::Node { head, .. } = item { Some(*head) } else { None });
            if let Expr::Node { head, origin, .. } = item
                && top != Some(*head)
            {
                *origin = self.new_slot(Metavariable { name: String::new(), sort: None }, span)?;
                self.frames.push((*head, *origin));
            }
            list = rest;
        }
        Ok(())
    }
}
