//! Declares sugar, which is a function of one equation that the reader calls.

use std::sync::Arc;

use super::section::Section;
use crate::rules::ast::{self, Declaration, Form};
use crate::rules::compile::Compiler;
use crate::rules::reading::RuleReader;
use crate::rules::view::View;
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::declared::Word;
use crate::syntax::{Builtin, Constructor, Purpose, SortId};
use crate::term::Head;

impl View {
    pub(super) fn add_sugar(&mut self, section: &Section<'_>) -> Result<(), Diagnostic> {
        let all = section.declarations().filter_map(|(declaration, span)| {
            if let Declaration::Sugar(sugar) = declaration { Some((sugar, span)) } else { None }
        });
        let all: Vec<_> = all.collect();
        if all.is_empty() {
            return Ok(());
        }
        let reader = RuleReader::new(self, section.generation);
        let meanings: Vec<ast::Expr> =
            all.iter().map(|(sugar, _)| reader.term(section.source, sugar.meaning)).collect::<Result<_, _>>()?;
        self.signature.generation = section.generation;
        all.into_iter()
            .zip(meanings)
            .try_for_each(|((sugar, span), meaning)| self.sweeten(section.source, sugar, meaning, span))
    }

    fn sweeten(
        &mut self,
        source: &Arc<Source>,
        sugar: &ast::Sugar,
        value: ast::Expr,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let notation = self.signature.notation(source, &sugar.notation)?;
        let (meant, sort) = self.kind_of(&value);
        if meant.is_none() && sort.is_none() {
            return Err(Diagnostic::error(
                source,
                sugar.meaning,
                "sugar means a form of the language, a metavariable, or a call of a function",
            ));
        }
        let made = |form, parts| ast::Expr::new(source, span.start, span.end, form, parts);
        let parts = notation
            .parameters
            .iter()
            .map(|parameter| made(Form::Named(Word { text: parameter.name.clone(), span }), Vec::new()));
        let parts = parts.collect::<Result<_, _>>()?;
        let constructor = Constructor { purpose: Purpose::Sugar(meant), sort, fixity: sugar.fixity, ..notation };
        let id = self.add_function(source, &sugar.notation, constructor, Vec::new())?;
        let head = self.judgement(id).function().unwrap_or(Head::ABSENT);
        let equation = ast::Equation { inputs: vec![made(Form::Node(head), parts)?], value, premises: Vec::new() };
        let compiled = Compiler::new(self, source, true).equation(id, &equation, span)?;
        self.rules.insert(0, compiled);
        Ok(())
    }

    /// The head that a term has, if that shows, and its sort.
    fn kind_of(&self, term: &ast::Expr) -> (Option<Head>, Option<SortId>) {
        match &term.form {
            Form::Node(head) => (Some(*head), self.signature.constructor(*head).sort),
            Form::Constant(constant) => (Some(constant.head()), None),
            Form::Call(function) => (None, self.signature.constructor(*function).sort),
            Form::Named(word) => (None, self.signature.sort_of(&word.text)),
            Form::Builtin(Builtin::Substitute) => (None, self.kind_of(&term.parts[0]).1),
            _ => (None, None),
        }
    }
}
