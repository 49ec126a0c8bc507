//! Takes in what a section declares: its sorts, and then the notations that are built on them.

use std::sync::Arc;

use super::section::Section;
use crate::rules::ast::{self, Declaration};
use crate::rules::id::JudgementId;
use crate::rules::judgement::{Form, Judgement, Outline};
use crate::rules::view::{View, ViewKind};
use crate::source::{Diagnostic, Source};
use crate::syntax::declared::Word;
use crate::syntax::{Constructor, Piece, Purpose, Signature, SortId, Template, operation};

impl View {
    pub(in crate::rules) fn empty() -> View {
        let judgements =
            (0..=JudgementId::STEP.0).map(|_| Judgement::new(Outline::Clause, Template::default())).collect();
        View {
            kind: ViewKind::Sos,
            signature: Signature::default(),
            components: Vec::new(),
            code_written_at: 0,
            bare: None,
            keeps_places: false,
            template: Template::default(),
            judgements,
            rules: Vec::new(),
            dropped: Vec::new(),
            declared: Vec::new(),
            added: Vec::new(),
        }
    }

    pub(super) fn declare(&mut self, section: &Section<'_>) -> Result<(), Diagnostic> {
        let source = section.source;
        self.signature.generation = section.generation;
        for (declaration, _) in section.declarations() {
            match declaration {
                Declaration::Spelling(token, others) => {
                    self.signature.spellings.extend(others.iter().map(|other| (token.text.clone(), other.text.clone())))
                }
                Declaration::Comment(open, close)
                    if let Some(empty) = [open].into_iter().chain(close).find(|mark| mark.text.trim().is_empty()) =>
                {
                    return Err(Diagnostic::error(source, empty.span, "the mark of a comment cannot be empty"));
                }
                Declaration::Comment(open, close) => {
                    self.signature.comments.push((open.text.clone(), close.as_ref().map(|close| close.text.clone())))
                }
                _ => {}
            }
        }
        let sorts: Vec<_> = section
            .declarations()
            .filter_map(|(declaration, _)| if let Declaration::Sort(sort) = declaration { Some(sort) } else { None })
            .collect();
        if !sorts.is_empty() {
            let ids = self.signature.declare(source, &sorts)?;
            self.signature.refine(source, &sorts, &ids)?;
        }
        for (declaration, span) in section.declarations() {
            let kept = if section.is_change() { &mut self.added } else { &mut self.declared };
            kept.push(source.text()[span.range()].to_owned());
            match declaration {
                Declaration::Configuration(_) if !self.components.is_empty() => {
                    let refusal =
                        Diagnostic::error(source, span, "a rule file cannot change the form of a configuration");
                    return Err(
                        refusal.hint(format!("`drop view {}` above it starts the view afresh", self.kind.name()))
                    );
                }
                Declaration::Configuration(configuration) => self.configure(source, configuration)?,
                Declaration::Program(sort) => self.signature.program = Some(self.signature.resolve(source, sort)?),
                Declaration::Function(function) => self.declare_function(source, function)?,
                Declaration::Notation(name, parameters, template) => {
                    let builtin = operation(source, name)?;
                    if parameters.len() != builtin.arity() {
                        return Err(Diagnostic::error(
                            source,
                            span,
                            format!("`{}` takes {} arguments", name.text, builtin.arity()),
                        ));
                    }
                    let names: Vec<&str> = parameters.iter().map(|word| word.text.as_str()).collect();
                    self.signature.restyle(builtin, Template::parse(&template.text, &names));
                }
                _ => {}
            }
        }
        section.declarations().try_for_each(|(declaration, _)| match declaration {
            Declaration::Judgement((formula, span), template) => {
                self.declare_formula(source, formula, *span, template.as_ref())
            }
            Declaration::Notated(notation, gives) => self.declare_notated(source, notation, gives),
            _ => Ok(()),
        })
    }

    fn declare_function(&mut self, source: &Arc<Source>, function: &ast::Function) -> Result<(), Diagnostic> {
        let (sort, notation) =
            (self.signature.resolve(source, &function.gives)?, self.signature.notation(source, &function.notation)?);
        if notation.parameters.is_empty() || !notation.template.pieces().any(|piece| matches!(piece, Piece::Token(_))) {
            let refusal = Diagnostic::error(
                source,
                function.notation.span,
                "a function's notation has a name or a symbol, and a metavariable for each argument",
            );
            return Err(refusal.hint("a word that is a sort's stem is a metavariable, so it cannot be the name"));
        }
        let constructor =
            Constructor { purpose: Purpose::Function, sort: Some(sort), fixity: function.fixity, ..notation };
        let positions =
            constructor.parameters.iter().filter_map(|parameter| Some((parameter.name.clone(), parameter.sort?)));
        let positions = positions.chain([(function.gives.text.clone(), sort)]).collect();
        self.add_function(source, &function.notation, constructor, positions).map(drop)
    }

    /// `positions` ends with the value.
    pub(super) fn add_function(
        &mut self,
        source: &Arc<Source>,
        notation: &Word,
        constructor: Constructor,
        positions: Vec<(String, SortId)>,
    ) -> Result<JudgementId, Diagnostic> {
        let (inputs, is_sugar) = (constructor.parameters.len(), constructor.purpose != Purpose::Function);
        let template = constructor.template.clone().then(&Template::listed([inputs], " = ", ""));
        let head = self.signature.add(source, notation.span, constructor)?;
        Ok(self.function(head).unwrap_or_else(|| {
            let mut judgement =
                Judgement::shaped(Outline::Function(head), template, (0, if is_sugar { 1 } else { inputs }), false);
            judgement.forms.push(Form { positions, text: notation.text.clone(), spellings: Vec::new() });
            self.judgements.push(judgement);
            JudgementId(self.judgements.len() - 1)
        }))
    }
}
