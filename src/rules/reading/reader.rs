//! Reads one line of a rule, and gives it in the form that a line in prefix form is parsed to.

use std::sync::Arc;

use super::phrases::{self, CONDITIONS, EQUATION, INPUTS, Kind, LABEL, OUTPUTS, TEST, THROUGH};
use crate::limits::deep;
use crate::rules::ast::{self, Form, Formula};
use crate::rules::id::{ClauseKind, JudgementId};
use crate::rules::view::View;
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::declared::Word;
use crate::syntax::reader::{Class, Grammar, Reading, Spans, last_first};
use crate::syntax::{Builtin, Generation, Purpose, Signature, marker};
use crate::term::{Head, Place, Term, Value};

pub struct RuleReader<'v> {
    grammar: Grammar<'v>,
    signature: &'v Signature,
}

/// What has been read, and where each part of it was written.
struct Read<'r> {
    signature: &'r Signature,
    source: &'r Arc<Source>,
    spans: Spans,
}

impl<'v> RuleReader<'v> {
    pub fn new(view: &'v View, generation: Generation) -> Self {
        let (signature, mut grammar) = (&view.signature, Grammar::new(&view.signature, Reading::Rules(generation)));
        phrases::add_judgements(&mut grammar, view);
        phrases::add_configurations(&mut grammar, view);
        phrases::add_formulas(&mut grammar, signature);
        phrases::add_clauses(&mut grammar, signature);
        phrases::add_equations(&mut grammar, view);
        RuleReader { grammar, signature }
    }

    fn read<'r>(&'r self, source: &'r Arc<Source>, span: Span, class: Class) -> Result<(Read<'r>, Term), Diagnostic> {
        let mut spans = Spans::default();
        let term = self.grammar.read(source, &[span], class, &mut spans)?;
        Ok((Read { signature: self.signature, source, spans }, term))
    }

    pub fn rule(
        &self,
        source: &Arc<Source>,
        unread: &ast::Rule,
    ) -> Result<(Vec<ast::Premise>, ast::Premise), Diagnostic> {
        let line = |line: &ast::Premise, kind: Kind| {
            let in_rule = |error: Diagnostic| Diagnostic {
                message: format!("in rule {}, {}", unread.name.text, error.message),
                ..error
            };
            let (read, phrase) = self.read(source, line.span, kind.class()).map_err(in_rule)?;
            read.premise(&phrase)
        };
        let premises = unread.premises.iter().map(|premise| line(premise, Kind::Premise)).collect::<Result<_, _>>()?;
        Ok((premises, line(&unread.conclusion, Kind::Conclusion)?))
    }

    pub fn clause(&self, source: &Arc<Source>, kind: ClauseKind, span: Span) -> Result<ast::Clause, Diagnostic> {
        let (read, phrase) =
            self.read(source, span, [Kind::Start, Kind::Final, Kind::Observe, Kind::Goal][kind as usize].class())?;
        let optional = |index| part(&phrase, index).map(|term| read.expr(term)).transpose();
        let given = |terms| {
            Ok::<_, Diagnostic>(ast::Given {
                label: optional(LABEL)?,
                terms: read.exprs(parts(terms))?,
                through: optional(THROUGH)?,
            })
        };
        let (inputs, gives) =
            (read.exprs(parts(&parts(&phrase)[INPUTS]))?, part(&phrase, OUTPUTS).map(given).transpose()?);
        Ok(ast::Clause { kind, inputs, gives, premises: read.conditions(part(&phrase, CONDITIONS))? })
    }

    pub fn equation(
        &self,
        source: &Arc<Source>,
        function: JudgementId,
        span: Span,
    ) -> Result<ast::Equation, Diagnostic> {
        let (read, phrase) = self.read(source, span, phrases::equations_of(function))?;
        let count = parts(&phrase).len() - 2;
        let (inputs, value) = (read.exprs(&parts(&phrase)[..count])?, read.expr(&parts(&phrase)[count])?);
        Ok(ast::Equation { inputs, value, premises: read.conditions(part(&phrase, count + 1))? })
    }

    pub fn term(&self, source: &Arc<Source>, span: Span) -> Result<ast::Expr, Diagnostic> {
        let (read, term) = self.read(source, span, Class::Any)?;
        read.expr(&term)
    }
}

fn parts(phrase: &Term) -> &[Term] {
    &phrase.arguments()[1..]
}

fn part(phrase: &Term, index: usize) -> Option<&Term> {
    parts(phrase).get(index).filter(|part| part.head() != Head::ABSENT)
}

impl Read<'_> {
    fn conditions(&self, last: Option<&Term>) -> Result<Vec<ast::Premise>, Diagnostic> {
        let last_first: Vec<&Term> = std::iter::successors(last, |conditions| part(conditions, 0)).collect();
        last_first.into_iter().rev().map(|conditions| self.premise(&parts(conditions)[1])).collect()
    }

    fn premise(&self, phrase: &Term) -> Result<ast::Premise, Diagnostic> {
        let written = &parts(phrase)[0];
        let formula = match (written.argument(0).as_int().unwrap_or(0) as usize, parts(written)) {
            (EQUATION, [left, right]) => Formula::Equation(self.expr(left)?, self.expr(right)?),
            (TEST, [test]) => Formula::Test(self.expr(test)?),
            (judgement, terms) => Formula::Known(JudgementId(judgement), self.exprs(terms)?),
        };
        let message = |term: &Term| match term.value() {
            Value::Text(text) => Ok(Word { text: text.to_owned(), span: self.spans.of(term) }),
            _ => Err(Diagnostic::error(self.source, self.spans.of(term), "`else` is followed by a message in quotes")),
        };
        Ok(ast::Premise { formula, span: self.spans.of(written), otherwise: part(phrase, 1).map(message).transpose()? })
    }

    fn exprs(&self, terms: &[Term]) -> Result<Vec<ast::Expr>, Diagnostic> {
        terms.iter().map(|term| self.expr(term)).collect()
    }

    fn expr(&self, term: &Term) -> Result<ast::Expr, Diagnostic> {
        let (span, head) = (self.spans.of(term), term.head());
        let (form, inner): (_, Vec<&Term>) = match (head, term.value(), Builtin::of_head(head)) {
            (marker::COMPUTED, ..) => return self.expr(term.argument(0)),
            (marker::META, Value::Name(name), _) => {
                (Form::Named(Word { text: name.text().to_owned(), span }), Vec::new())
            }
            (Head::CONS | Head::NIL, ..) => (Form::List, term.items().collect()),
            (Head::MAP, ..) => (Form::EmptyMap, Vec::new()),
            (_, _, Some(Builtin::Run)) => (Form::Pieces, Vec::from_iter(last_first(term)).into_iter().rev().collect()),
            (_, _, Some(builtin)) => (Form::Builtin(builtin), term.arguments().iter().collect()),
            _ if self.signature.constructor(head).purpose == Purpose::Function => {
                (Form::Call(head), term.arguments().iter().collect())
            }
            (_, Value::Node | Value::Atom, _) => (Form::Node(head), term.arguments().iter().collect()),
            _ => (Form::Constant(term.clone().at(Place::NOWHERE)), Vec::new()),
        };
        let inner = deep(|| inner.into_iter().map(|part| self.expr(part)).collect::<Result<_, _>>())?;
        ast::Expr::new(self.source, span.start, span.end, form, inner)
    }
}
