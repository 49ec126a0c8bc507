//! Reads the patterns of the sorts that are within others, and of contexts.

use std::sync::Arc;

use super::builtin::Builtin;
use super::declared::SortDeclaration;
use super::marker;
use super::reader::{Class, Grammar, Reading, Spans};
use super::signature::Signature;
use super::sort::{Pattern, SortId};
use crate::source::{Diagnostic, Source, Span};
use crate::term::{Head, Term, Value};

impl Signature {
    /// `ids` is what [`Signature::declare`] gave for the same declarations.
    pub fn refine(
        &mut self,
        source: &Arc<Source>,
        declarations: &[&SortDeclaration],
        ids: &[SortId],
    ) -> Result<(), Diagnostic> {
        let refined = || declarations.iter().zip(ids).filter(|(_, id)| self.sort(**id).within.is_some());
        if refined().next().is_none() {
            return Ok(());
        }
        let (mut unread, mut others) = (Vec::new(), Vec::new());
        for (id, alternative) in refined()
            .flat_map(|(declaration, id)| declaration.alternatives.iter().map(|alternative| (*id, alternative)))
        {
            let written = match &alternative.name {
                None => Some(alternative.texts[0].text.clone()),
                Some(name) if self.head(&name.text).is_some() || self.sort(id).is_context => {
                    Some(source.text()[alternative.span.range()].to_owned())
                }
                Some(_) => None,
            };
            match written {
                Some(text) => unread.push((id, alternative.span, text)),
                None => others.push((id, alternative)),
            }
        }
        for (id, alternative) in others {
            let count = self.constructors().filter(|(_, constructor)| constructor.is_form()).count();
            self.add_alternative(source, id, alternative)?;
            if self.constructors().filter(|(_, constructor)| constructor.is_form()).count() > count {
                let refusal = Diagnostic::error(
                    source,
                    alternative.span,
                    "this is neither a sort nor a form of the sort that it is within",
                );
                return Err(refusal.hint("write a pattern in quotes, in the language's notation"));
            }
        }
        ids.iter().for_each(|id| self.sorts[id.0].is_unread &= unread.iter().any(|(own, ..)| own == id));
        // The lists are known first, since a pattern is read by the sorts of their items.
        self.settle();
        let grammar = Grammar::new(self, Reading::Patterns);
        let read =
            |(id, span, text): (SortId, Span, String)| Ok((id, self.read_pattern(&grammar, source, span, &text, id)?));
        let patterns: Vec<_> = unread.into_iter().map(read).collect::<Result<_, Diagnostic>>()?;
        for (id, pattern) in patterns {
            self.sorts[id.0].is_unread = false;
            match pattern {
                Pattern::Sort(included) => self.sorts[id.0].includes.push(included),
                pattern => self.sorts[id.0].patterns.push(pattern),
            }
        }
        self.settle();
        Ok(())
    }

    fn read_pattern(
        &self,
        grammar: &Grammar<'_>,
        source: &Arc<Source>,
        span: Span,
        text: &str,
        id: SortId,
    ) -> Result<Pattern, Diagnostic> {
        let refuse = |message: &str| Diagnostic::error(source, span, message);
        let (own, sort) = (Source::new("", text), self.sort(id));
        let term = grammar.read(
            &own,
            &[Span::new(0, own.text().len())],
            Class::Sort(sort.within.unwrap_or(id)),
            &mut Spans::default(),
        );
        let term = term.map_err(|error| refuse(&format!("in this pattern, {}", error.message)).hints(error.hints))?;
        let pattern = self
            .pattern(&term, None)
            .ok_or_else(|| refuse("a pattern has only forms and metavariables, and computes nothing"))?;
        match (sort.is_context, pattern.holes(), &pattern) {
            (true, _, Pattern::Context(inner)) if inner.0 >= id.0 => {
                Err(refuse("a context is an alternative only of one that is declared after it"))
            }
            (true, 1, _) | (false, 0, _) => Ok(pattern),
            (true, ..) => Err(refuse("each alternative of a context has just one hole")
                .hint("the hole is `□`, or a context such as `E`")),
            (false, ..) => {
                Err(refuse("only a context has a hole").hint("declare it with `context` in place of `sort`"))
            }
        }
    }

    fn pattern(&self, term: &Term, position: Option<SortId>) -> Option<Pattern> {
        Some(match (term.head(), term.value(), Builtin::of_head(term.head())) {
            (marker::HOLE, ..) => Pattern::Hole,
            (marker::META, Value::Name(name), _) => match self.sort_of(name.text()) {
                Some(sort) if self.sort(sort).is_context => Pattern::Context(sort),
                Some(sort) if position.is_none_or(|position| !self.sort(sort).included.contains(&position)) => {
                    Pattern::Sort(sort)
                }
                _ => Pattern::Any,
            },
            (Head::CONS | Head::NIL, ..) | (_, _, Some(Builtin::Run)) => Pattern::List(self.list_pattern(term)?),
            (head, Value::Node | Value::Atom, None) if self.constructor(head).is_form() => {
                let parts = term.arguments().iter().zip(&self.constructor(head).parameters);
                Pattern::Node(
                    head,
                    parts.map(|(part, parameter)| self.pattern(part, parameter.sort)).collect::<Option<_>>()?,
                )
            }
            (_, Value::Node, _) => return None,
            _ => Pattern::Value(term.clone()),
        })
    }

    fn list_pattern(&self, list: &Term) -> Option<Vec<(Pattern, bool)>> {
        match (list.head(), Builtin::of_head(list.head())) {
            (Head::CONS | Head::NIL, _) => list.items().map(|item| Some((self.pattern(item, None)?, false))).collect(),
            (_, Some(Builtin::Run)) => {
                Some([self.list_pattern(list.argument(0))?, self.list_pattern(list.argument(1))?].concat())
            }
            _ => Some(vec![(self.pattern(list, None).filter(|run| run.holes() == 0)?, true)]),
        }
    }
}
