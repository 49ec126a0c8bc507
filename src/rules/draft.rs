//! Builds one view from the sections of the files that define and then change it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::ast::{self, Arrow, ClauseKind, Declaration, Formula, Item};
use super::compile::Compiler;
use super::findings::{Findings, no_source_syntax};
use super::id::JudgementId;
use super::judgement::{Form, Judgement, Outline, Use, step_template, usual_template};
use super::lint;
use super::rule::{Rule, Sharing, Tags};
use super::view::{Component, Role, View, ViewKind};
use crate::limits::{ARGUMENTS, RULES, over_limit};
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::declared::{SortDeclaration, Word};
use crate::syntax::{Signature, SortId, Template, operation};

/// What one file says about one view.
pub struct Section<'a> {
    pub source: &'a Arc<Source>,
    pub items: Vec<&'a (Item, Span)>,
    /// Whether the file changes a language, and is not part of it.
    pub is_change: bool,
}

impl Section<'_> {
    fn declarations(&self) -> impl Iterator<Item = (&Declaration, Span)> {
        self.items.iter().filter_map(|(item, span)| match item {
            Item::Declaration(declaration) => Some((declaration, *span)),
            _ => None,
        })
    }

    pub fn sorts(&self) -> Vec<&SortDeclaration> {
        let sorts = self.declarations().filter_map(|(declaration, _)| match declaration {
            Declaration::Sort(sort) => Some(sort),
            _ => None,
        });
        sorts.collect()
    }
}

pub struct Draft<'a> {
    view: View,
    clauses: Vec<Rule>,
    /// The SOS, whose rules a machine may mirror.
    sos: Option<&'a View>,
    findings: &'a mut Findings,
}

impl<'a> Draft<'a> {
    pub fn build(
        kind: ViewKind,
        syntax: &Signature,
        sections: &[Section<'_>],
        sos: Option<&'a View>,
        findings: &'a mut Findings,
    ) -> View {
        let judgements = JudgementId::CLAUSES.map(|_| Judgement::new(Outline::Clause, Template::default())).into();
        let view = View {
            kind,
            signature: syntax.clone(),
            components: Vec::new(),
            template: Template::default(),
            judgements,
            rules: Vec::new(),
            dropped: Vec::new(),
            declared: Vec::new(),
            added: Vec::new(),
        };
        let mut draft = Draft { view, clauses: Vec::new(), sos, findings };
        match sections.iter().try_for_each(|section| draft.declare(section)) {
            Ok(()) => sections.iter().for_each(|section| draft.add_rules(section)),
            Err(error) => draft.findings.errors.push(error),
        }
        draft.finish()
    }

    fn declare(&mut self, section: &Section<'_>) -> Result<(), Diagnostic> {
        let (source, sorts) = (section.source, section.sorts());
        let in_syntax = |stem: &&Word| section.is_change && self.view.signature.is_syntax(&stem.text);
        if let Some(stem) = sorts.iter().flat_map(|sort| &sort.stems).find(in_syntax) {
            return Err(no_source_syntax(source, stem.span));
        }
        self.view.signature.declare(source, &sorts)?;
        for (declaration, span) in section.declarations() {
            let kept = if section.is_change { &mut self.view.added } else { &mut self.view.declared };
            kept.push(source.text()[span.range()].to_owned());
            match declaration {
                Declaration::Configuration(..) if section.is_change => {
                    return Err(Diagnostic::error(
                        source,
                        span,
                        "a rule file cannot change the form of a configuration",
                    ));
                }
                Declaration::Configuration(components, template) => {
                    self.configure(source, components, template.as_ref())?
                }
                Declaration::Judgement((formula, span), template) => {
                    self.declare_judgement(source, formula, *span, template.as_ref())?
                }
                Declaration::Notation(name, parameters, template) => {
                    let builtin = operation(source, name)?;
                    if parameters.len() != builtin.arity() {
                        return Err(Diagnostic::error(
                            source,
                            span,
                            format!("`{}` takes {} arguments", name.text, builtin.arity()),
                        ));
                    }
                    self.view.signature.restyle(builtin, Template::parse(&template.text, &texts(parameters)));
                }
                Declaration::Sort(_) | Declaration::Clause(_) => {}
            }
        }
        Ok(())
    }

    fn configure(
        &mut self,
        source: &Arc<Source>,
        written: &[(Word, Word)],
        template: Option<&Word>,
    ) -> Result<(), Diagnostic> {
        for (role, metavariable) in written {
            let known = Role::NAMES.iter().find(|(name, _)| *name == role.text);
            let (_, role) =
                known.ok_or_else(|| Diagnostic::error(source, role.span, format!("`{}` is not a role", role.text)))?;
            self.view
                .components
                .push(Component { role: *role, sort: self.view.signature.resolve(source, metavariable)? });
        }
        let names = texts(written.iter().map(|(_, metavariable)| metavariable));
        let (listed, count) = (names.join(", "), names.len());
        self.view.template = Template::parse(&template.map_or(format!("⟨{listed}⟩"), |word| word.text.clone()), &names);
        let outline = Outline::Relation { context: 0, inputs: count, arrow: Some(Arrow::Step), outputs: count };
        let mut step = Judgement::new(outline, step_template(&self.view.template, count));
        let side = |prime: &'static str| {
            names
                .iter()
                .zip(&self.view.components)
                .map(move |(name, component)| (format!("{name}{prime}"), component.sort))
        };
        let text = format!("<{listed}> -> <{}'>", names.join("', "));
        step.forms.push(Form { positions: side("").chain(side("'")).collect(), text });
        self.view.judgements.push(step);
        Ok(())
    }

    fn declare_judgement(
        &mut self,
        source: &Arc<Source>,
        formula: &Formula,
        span: Span,
        template: Option<&Word>,
    ) -> Result<(), Diagnostic> {
        let malformed = || {
            Diagnostic::error(
                source,
                span,
                format!(
                    "a judgement is declared with a metavariable for each input and output, up to {ARGUMENTS} of each"
                ),
            )
        };
        let used = Use::of(formula, |_| true)
            .filter(|used| used.inputs.len().max(used.outputs.len()) <= ARGUMENTS)
            .ok_or_else(malformed)?;
        let words: Option<Vec<&Word>> =
            used.inputs.iter().chain(&used.outputs).map(|term| term.name().filter(|_| term.parts.is_empty())).collect();
        let words = words.ok_or_else(malformed)?;
        let position = |word: &&Word| Ok((word.text.clone(), self.view.signature.resolve(source, word)?));
        let form = Form {
            positions: words.iter().map(position).collect::<Result<_, _>>()?,
            text: source.text()[span.range()].to_owned(),
        };
        let index = self.view.judgements.iter().position(|known| known.outline == used.outline).unwrap_or_else(|| {
            let names = texts(words);
            let template = template.map_or_else(
                || usual_template(formula, &used.outline, &names),
                |word| Template::parse(&word.text, &names),
            );
            self.view.judgements.push(Judgement::new(used.outline, template));
            self.view.judgements.len() - 1
        });
        self.view.judgements[index].forms.push(form);
        Ok(())
    }

    fn add_rules(&mut self, section: &Section<'_>) {
        let mut defined = FxHashSet::default();
        for (item, span) in &section.items {
            let outcome = match item {
                Item::Rule(rule) => {
                    if !defined.insert(rule.name.text.as_str()) {
                        let message =
                            format!("duplicate name: this file already has a rule {} in this view", rule.name.text);
                        self.findings.errors.push(Diagnostic::error(section.source, rule.name.span, message));
                    }
                    self.add_rule(section, rule, *span)
                }
                Item::Drop(names) => names.iter().try_for_each(|name| self.drop_rule(section.source, name)),
                Item::Declaration(Declaration::Clause(clause)) => self.add_clause(section, clause, *span),
                _ => Ok(()),
            };
            self.findings.errors.extend(outcome.err());
        }
    }

    fn compiler<'s>(&'s self, source: &'s Arc<Source>) -> Compiler<'s> {
        Compiler::new(&self.view.signature, &self.view.judgements, source)
    }

    fn add_clause(&mut self, section: &Section<'_>, clause: &ast::Clause, span: Span) -> Result<(), Diagnostic> {
        if section.is_change && matches!(clause.kind, ClauseKind::Start | ClauseKind::Observe) {
            return Err(Diagnostic::error(
                section.source,
                span,
                "a rule file cannot change how a run starts or is observed",
            ));
        }
        self.check_room(section.source, span)?;
        let sorts: Vec<Option<SortId>> = self.view.components.iter().map(|component| Some(component.sort)).collect();
        let compiled = self.compiler(section.source).clause(clause, &sorts, span)?;
        self.clauses.push(Rule { changed: section.is_change, ..compiled });
        Ok(())
    }

    fn check_room(&self, source: &Arc<Source>, span: Span) -> Result<(), Diagnostic> {
        if self.view.rules.len() + self.clauses.len() < RULES {
            return Ok(());
        }
        Err(Diagnostic::error(source, span, over_limit("rules in this view", RULES)))
    }

    fn add_rule(&mut self, section: &Section<'_>, written: &ast::Rule, span: Span) -> Result<(), Diagnostic> {
        self.check_room(section.source, written.name.span)?;
        let replaced = self.view.rules.iter().position(|rule| rule.name == written.name.text);
        let tags = match replaced {
            Some(index) if written.tags.is_empty() => self.view.rules[index].tags.clone(),
            _ => self.tags(section.source, &written.tags)?,
        };
        let mut rule = self.compiler(section.source).rule(written, tags, span)?;
        let is_copy = |old: &Rule| !old.changed && old.text().split_whitespace().eq(rule.text().split_whitespace());
        rule.changed = section.is_change && !replaced.is_some_and(|index| is_copy(&self.view.rules[index]));
        self.findings.doubts.extend(lint::doubts(&self.view, &self.clauses, &rule, written.conclusion.span));
        self.view.dropped.retain(|name| *name != rule.name);
        match replaced {
            Some(index) => self.view.rules[index] = rule,
            None => self.view.rules.push(rule),
        }
        Ok(())
    }

    fn tags(&self, source: &Arc<Source>, written: &[ast::Tag]) -> Result<Tags, Diagnostic> {
        let mut tags = Tags::default();
        for tag in written {
            match tag {
                ast::Tag::Structural => tags.structural = true,
                ast::Tag::Quiet => tags.quiet = true,
                ast::Tag::Shared(name) => {
                    tags.sharing = name.as_ref().map_or(Sharing::All, |name| Sharing::Through(name.text.clone()))
                }
                ast::Tag::Mirrors(names) => {
                    names.iter().try_for_each(|name| self.check_mirrored(source, name))?;
                    tags.mirrors.extend(names.iter().map(|name| name.text.clone()));
                }
            }
        }
        Ok(tags)
    }

    fn check_mirrored(&self, source: &Arc<Source>, name: &Word) -> Result<(), Diagnostic> {
        let Some(sos) = self.sos.filter(|_| self.view.kind == ViewKind::Machine) else {
            return Err(Diagnostic::error(source, name.span, "only a rule of the machine mirrors another"));
        };
        let known = || sos.rules.iter().map(|rule| &rule.name).chain(&sos.dropped).map(String::as_str);
        // A fault in the SOS may have cost it the rule.
        if known().any(|known| known == name.text) || !self.findings.errors.is_empty() {
            return Ok(());
        }
        Err(Diagnostic::error(source, name.span, format!("the SOS has no rule {} to mirror", name.text))
            .suggest(&name.text, known()))
    }

    fn drop_rule(&mut self, source: &Arc<Source>, name: &Word) -> Result<(), Diagnostic> {
        let index = self.view.rules.iter().position(|rule| rule.name == name.text).ok_or_else(|| {
            let message = format!("cannot drop {}: view {} has no such rule", name.text, self.view.kind.name());
            Diagnostic::error(source, name.span, message)
                .suggest(&name.text, self.view.rules.iter().map(|rule| rule.name.as_str()))
        })?;
        self.view.dropped.push(self.view.rules.remove(index).name);
        Ok(())
    }

    fn finish(mut self) -> View {
        self.view.rules.append(&mut self.clauses);
        self.view
    }
}

fn texts<'w>(words: impl IntoIterator<Item = &'w Word>) -> Vec<&'w str> {
    words.into_iter().map(|word| word.text.as_str()).collect()
}
