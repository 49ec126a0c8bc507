//! A rule or a clause as a whole: its premises, its conclusion and its messages.

use super::scope::{Compiled, Compiler, Mode};
use crate::limits::{ARGUMENTS, PREMISES, over_limit};
use crate::rules::ast::{self, ClauseKind, Form, Formula};
use crate::rules::id::JudgementId;
use crate::rules::judgement::{Outline, Use};
use crate::rules::rule::{
    Claim, Condition, Expr, Message, MessagePart, Metavariable, Premise, Requirement, Rule, Tags,
};
use crate::source::Span;
use crate::syntax::declared::Word;
use crate::syntax::{Builtin, SortId};
use crate::term::{Head, HeadSet, Term};

impl Compiler<'_> {
    pub fn rule(mut self, written: &ast::Rule, tags: Tags, span: Span) -> Compiled<Rule> {
        self.title = format!("rule {}", written.name.text);
        let conclusion = &written.conclusion;
        let used = self.use_of(&conclusion.formula).ok_or_else(|| {
            self.error(conclusion.span, "the conclusion is not a judgement").hints(self.known_judgements())
        })?;
        let (judgement, sorts) = self.judgement(&used, conclusion.span)?;
        let mut inputs = self.each(&used.inputs, &sorts, Mode::Match)?;
        self.settle_positions(&mut inputs, judgement, 0);
        self.remember_frames(&mut inputs[self.judgements[judgement.0].subject], conclusion.span)?;
        let premises = self.premises(&written.premises)?;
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
    pub fn clause(mut self, written: &ast::Clause, components: &[Option<SortId>], span: Span) -> Compiled<Rule> {
        let of_configuration = matches!(written.kind, ClauseKind::Final | ClauseKind::Observe);
        let given = written.gives.as_ref().map_or(&[][..], |given| &given.terms);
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
        for (input, sort) in inputs.iter_mut().zip(components).filter(|_| of_configuration) {
            self.settle(input, sort.as_slice());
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
        }
    }

    fn use_of<'f>(&self, formula: &'f Formula) -> Option<Use<'f>> {
        let declared = |wanted: &str| {
            self.judgements.iter().any(|known| matches!(&known.outline, Outline::Helper { name, .. } if name == wanted))
        };
        Use::of(formula, declared)
    }

    fn known_judgements(&self) -> impl Iterator<Item = String> {
        self.judgements
            .iter()
            .filter_map(|judgement| Some(format!("this view has `{}`", judgement.forms.first()?.text)))
    }

    /// The judgement that is used, and the sorts of its positions in the declared form that fits best.
    fn judgement(&self, used: &Use<'_>, span: Span) -> Compiled<(JudgementId, Vec<Option<SortId>>)> {
        let index = self.judgements.iter().position(|known| known.outline == used.outline).ok_or_else(|| {
            self.error(span, "no judgement has this form and number of components").hints(self.known_judgements())
        })?;
        let fitting = |sorts: &Vec<Option<SortId>>| {
            let terms = used.inputs.iter().chain(&used.outputs);
            terms.zip(sorts).take_while(|(term, sort)| self.fits(term, **sort)).count()
        };
        let forms = self.judgements[index].forms.iter().rev();
        let best = forms.map(|form| form.positions.iter().map(|(_, sort)| Some(*sort)).collect()).max_by_key(fitting);
        Ok((JudgementId(index), best.unwrap_or_default()))
    }

    fn premises(&mut self, written: &[ast::Premise]) -> Compiled<Vec<Premise>> {
        if let Some(extra) = written.get(PREMISES) {
            return Err(self.error(extra.span, over_limit("premises", PREMISES)));
        }
        let mut premises = Vec::new();
        for premise in written {
            let bound = self.metavariables.len();
            let requirement = match (self.use_of(&premise.formula), &premise.formula) {
                (Some(used), _) => {
                    let (judgement, sorts) = self.judgement(&used, premise.span)?;
                    let inputs = self.each(&used.inputs, &sorts, Mode::Build)?;
                    let mut outputs = self.each(&used.outputs, &sorts[inputs.len()..], Mode::Match)?;
                    self.settle_positions(&mut outputs, judgement, inputs.len());
                    Requirement::Claim(Claim { judgement, inputs, outputs })
                }
                (None, Formula::Equation(left, right)) => Requirement::Condition(self.equation(left, right)?),
                (None, Formula::Test(test)) => Requirement::Condition(self.test(test)?),
                (None, Formula::Judgement(_)) => {
                    return Err(self.error(premise.span, "this is no judgement of the view"));
                }
            };
            let otherwise = premise.otherwise.as_ref().map(|text| self.message(text)).transpose()?;
            premises.push(Premise { requirement, bound, otherwise });
        }
        Ok(premises)
    }

    /// Either side may be the one that is known.
    fn equation(&mut self, left: &ast::Expr, right: &ast::Expr) -> Compiled<Condition> {
        if let (Some(map), [key]) = (left.name(), &left.parts[..])
            && let Some(slot) = self.slot(&map.text)
            && self.has_unbound(key)
            && key.parts.is_empty()
        {
            let (key, mut value) = (self.term(key, None, Mode::Match)?, self.term(right, None, Mode::Match)?);
            self.settle(&mut value, self.entry_sorts(&Expr::Bound(slot)).map(|(_, value)| value).as_slice());
            return Ok(Condition::Entry { map: Expr::Bound(slot), key, value });
        }
        let computes = |side: &ast::Expr| match &side.form {
            Form::Named(word) => !side.parts.is_empty() && self.signature.head(&word.text).is_none(),
            form => matches!(form, Form::Builtin(_)),
        };
        let pattern_first = match (self.has_unbound(left), self.has_unbound(right)) {
            (true, true) => !computes(left),
            (false, false) => computes(right) && !computes(left),
            (left_is_open, _) => left_is_open,
        };
        let (written_pattern, written_value) = if pattern_first { (left, right) } else { (right, left) };
        let is_log = |sort: &SortId| self.signature.sort(*sort).is_log();
        let log = self.written_sort(written_pattern).filter(is_log).filter(|log| self.fits(written_value, Some(*log)));
        let value = self.term(written_value, log, Mode::Build)?;
        let known_sort = value.slot().and_then(|slot| self.metavariables[slot].sort);
        let mut pattern = self.term(written_pattern, known_sort, Mode::Match)?;
        self.settle(&mut pattern, self.sort_of(&value).as_slice());
        if !self.heads(written_pattern).meets(self.heads(written_value)) {
            return Err(
                self.error(Span::new(left.span.start, right.span.end), "the two sides of `=` are of different sorts")
            );
        }
        Ok(Condition::Equation { value, pattern, pattern_first })
    }

    fn test(&mut self, test: &ast::Expr) -> Compiled<Condition> {
        if let (Form::Builtin(Builtin::In), [pattern, whole]) = (&test.form, &test.parts[..])
            && self.has_unbound(pattern)
            && !pattern.parts.is_empty()
        {
            let whole = self.term(whole, None, Mode::Build)?;
            return Ok(Condition::Part { pattern: self.term(pattern, None, Mode::Match)?, whole });
        }
        let compiled = self.term(test, None, Mode::Build)?;
        if !self.heads(test).meets(HeadSet::of(&[Head::TRUE, Head::FALSE])) {
            return Err(self.error(test.span, "this premise is not a judgement, an equation or a truth value"));
        }
        Ok(Condition::Test(compiled))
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
