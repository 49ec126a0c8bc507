//! Compiles the rules, clauses and equations of a view, once all its declarations are known.

use crate::limits::over_limit;
use std::cell::LazyCell;
use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::section::Section;
use crate::limits::RULES;
use crate::rules::ast::{self, Declaration, Item};
use crate::rules::compile::Compiler;
use crate::rules::findings::Findings;
use crate::rules::id::{ClauseKind, JudgementId};
use crate::rules::lint;
use crate::rules::reading::RuleReader;
use crate::rules::rule::{Rule, Sharing, Tags};
use crate::rules::view::{View, ViewKind};
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::declared::Word;
use crate::syntax::{Constructor, Generation, Purpose};

pub struct Draft<'a> {
    view: &'a View,
    rules: Vec<Rule>,
    /// Each with its rank. Those of a later `language` file are tried before those of an earlier one.
    clauses: Vec<(Generation, Rule)>,
    dropped: Vec<String>,
    /// The SOS, whose rules a machine may mirror.
    sos: Option<&'a View>,
    findings: &'a mut Findings,
}

impl View {
    /// This view, with what some sections declare and define.
    pub(in crate::rules) fn extended(
        mut self,
        sections: &[Section<'_>],
        sos: Option<&View>,
        findings: &mut Findings,
    ) -> View {
        let declared =
            sections.iter().try_for_each(|section| self.declare(section).and_then(|()| self.add_sugar(section)));
        if let Err(error) = declared {
            findings.errors.push(error);
            return self;
        }
        self.signature.note_hazards();
        let clauses = self.rules.iter().map(|clause| (0, clause.clone())).collect();
        let mut draft = Draft { view: &self, rules: Vec::new(), clauses, dropped: Vec::new(), sos, findings };
        sections.iter().for_each(|section| draft.add_section(section));
        if let Some((section, span)) = sections.iter().find_map(|section| Some((section, section.configuration()?))) {
            let implied = draft.add_implied(section.source, span);
            draft.findings.errors.extend(implied.err());
        }
        (self.rules, self.dropped) = draft.finish();
        self
    }
}

impl Draft<'_> {
    fn add_section(&mut self, section: &Section<'_>) {
        let (view, source, mut defined) = (self.view, section.source, FxHashSet::default());
        let reader = LazyCell::new(|| RuleReader::new(view, section.generation));
        for (item, span) in &section.items {
            let outcome = match item {
                Item::Rule(rule) => {
                    if !defined.insert(rule.name.text.as_str()) {
                        let message =
                            format!("duplicate name: this file already has a rule {} in this view", rule.name.text);
                        self.findings.errors.push(Diagnostic::error(source, rule.name.span, message));
                    }
                    match section.is_notated {
                        true => reader.rule(source, rule).and_then(|(premises, conclusion)| {
                            self.add_rule(section, rule, (&premises, &conclusion), *span)
                        }),
                        false => self.add_rule(section, rule, (&rule.premises, &rule.conclusion), *span),
                    }
                }
                Item::Drop(names) => names.iter().try_for_each(|name| self.drop_rule(source, name)),
                Item::Declaration(Declaration::Clause(clause)) => self.add_clause(section, clause, *span),
                Item::Declaration(Declaration::UnreadClause(kind, unread)) => {
                    reader.clause(source, *kind, *unread).and_then(|clause| self.add_clause(section, &clause, *span))
                }
                Item::Declaration(Declaration::Function(function)) => self.add_equations(section, function, &reader),
                _ => Ok(()),
            };
            self.findings.errors.extend(outcome.err());
        }
    }

    fn add_implied(&mut self, source: &Arc<Source>, span: Span) -> Result<(), Diagnostic> {
        let lacks_start = self.clauses.iter().all(|(_, clause)| clause.conclusion.judgement != JudgementId::START)
            && self.findings.errors.is_empty();
        let start = lacks_start.then(|| self.view.usual_start(source, span));
        for clause in start.into_iter().chain(self.view.bare.map(|alone| self.view.final_alone(source, span, alone))) {
            self.clauses.push((0, Compiler::new(self.view, source, true).clause(&clause?, span)?));
        }
        Ok(())
    }

    fn add_clause(&mut self, section: &Section<'_>, clause: &ast::Clause, span: Span) -> Result<(), Diagnostic> {
        let refuse = |message| Err(Diagnostic::error(section.source, span, message));
        if !section.is_notated && matches!(clause.kind, ClauseKind::Start | ClauseKind::Observe) {
            return refuse("a file that starts with `extends` cannot change how a run starts or is observed");
        }
        let compiled = Compiler::new(self.view, section.source, section.is_notated).clause(clause, span)?;
        self.keep(section, compiled)
    }

    fn add_equations(
        &mut self,
        section: &Section<'_>,
        function: &ast::Function,
        reader: &RuleReader<'_>,
    ) -> Result<(), Diagnostic> {
        let signature = &self.view.signature;
        let declared = signature.notation(section.source, &function.notation)?;
        let is_it = |known: &Constructor| {
            let sorts = |constructor: &Constructor| {
                constructor.parameters.iter().map(|parameter| parameter.sort).collect::<Vec<_>>()
            };
            known.purpose == Purpose::Function
                && known.template.pieces().eq(declared.template.pieces())
                && sorts(known) == sorts(&declared)
        };
        let id =
            signature.constructors().find(|(_, known)| is_it(known)).and_then(|(head, _)| self.view.function(head));
        let id = id.ok_or_else(|| {
            Diagnostic::error(
                section.source,
                function.notation.span,
                "some sugar, or a later sort, takes this notation",
            )
        })?;
        function.equations.iter().try_for_each(|span| {
            let equation = reader.equation(section.source, id, *span)?;
            self.keep(section, Compiler::new(self.view, section.source, true).equation(id, &equation, *span)?)
        })
    }

    fn keep(&mut self, section: &Section<'_>, clause: Rule) -> Result<(), Diagnostic> {
        self.check_room(section.source, clause.span)?;
        self.clauses.push((
            if section.is_notated { section.generation } else { 0 },
            Rule { changed: section.is_change(), ..clause },
        ));
        Ok(())
    }

    fn check_room(&self, source: &Arc<Source>, span: Span) -> Result<(), Diagnostic> {
        if self.rules.len() + self.clauses.len() < RULES {
            return Ok(());
        }
        Err(Diagnostic::error(source, span, over_limit("rules in this view", RULES)))
    }

    fn add_rule(
        &mut self,
        section: &Section<'_>,
        written: &ast::Rule,
        lines: (&[ast::Premise], &ast::Premise),
        span: Span,
    ) -> Result<(), Diagnostic> {
        self.check_room(section.source, written.name.span)?;
        let replaced = self.rules.iter().position(|rule| rule.name == written.name.text);
        let tags = match replaced {
            Some(index) if written.tags.is_empty() => self.rules[index].tags.clone(),
            _ => self.tags(section.source, &written.tags)?,
        };
        let mut rule = Compiler::new(self.view, section.source, section.is_notated).rule(written, lines, tags, span)?;
        if replaced.is_some_and(|index| section.is_change() && self.rules[index].is_copy_of(&rule)) {
            return Ok(());
        }
        rule.changed = section.is_change();
        let clauses = self.clauses.iter().map(|(_, clause)| clause);
        self.findings.doubts.extend(lint::doubts(self.view, &self.rules, clauses, &rule, lines.1.span));
        self.dropped.retain(|name| *name != rule.name);
        match replaced {
            Some(index) => self.rules[index] = rule,
            None => self.rules.push(rule),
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

    /// Drops a rule, or else all the clauses of a kind.
    fn drop_rule(&mut self, source: &Arc<Source>, name: &Word) -> Result<(), Diagnostic> {
        let kind = JudgementId::CLAUSES.into_iter().find(|kind| kind.name() == name.text);
        match (self.rules.iter().position(|rule| rule.name == name.text), kind) {
            (Some(index), _) => _ = self.rules.remove(index),
            (None, Some(kind)) => {
                self.clauses.retain(|(_, clause)| clause.conclusion.judgement != JudgementId::of(kind))
            }
            (None, None) => {
                let message = format!("cannot drop {}: view {} has no such rule", name.text, self.view.kind.name());
                let whole = ViewKind::ALL
                    .iter()
                    .find(|kind| kind.name() == name.text)
                    .map(|kind| format!("`drop view {}` drops that view", kind.name()));
                return Err(Diagnostic::error(source, name.span, message)
                    .suggest(&name.text, self.rules.iter().map(|rule| rule.name.as_str()))
                    .hints(whole));
            }
        }
        self.dropped.push(name.text.clone());
        Ok(())
    }

    fn finish(mut self) -> (Vec<Rule>, Vec<String>) {
        self.clauses.sort_by_key(|(rank, _)| Reverse(*rank));
        self.rules.extend(self.clauses.into_iter().map(|(_, clause)| clause));
        (self.rules, self.dropped)
    }
}
