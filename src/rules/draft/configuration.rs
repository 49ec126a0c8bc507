//! A view's configuration, the step between two of them, and the clauses that it has without saying so.

use crate::limits::over_limit;
use std::sync::Arc;

use crate::limits::ARGUMENTS;
use crate::rules::ast::{self, Arrow, Form};
use crate::rules::id::{ClauseKind, JudgementId};
use crate::rules::judgement::{self, Judgement, Outline};
use crate::rules::view::{Component, Role, View};
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::declared::Word;
use crate::syntax::{Segment, SortId, Template};
use crate::term::{Head, Term};

impl View {
    pub(in crate::rules) fn configure(
        &mut self,
        source: &Arc<Source>,
        declared: &ast::Configuration,
    ) -> Result<(), Diagnostic> {
        let role = |word: &Word| {
            Role::NAMES.iter().find(|(name, _)| *name == word.text).map_or(Role::Other, |(_, role)| *role)
        };
        let mut written: Vec<&(Word, Word)> = declared.components.iter().collect();
        if let Some(extra) = written.get(ARGUMENTS) {
            return Err(Diagnostic::error(source, extra.0.span, over_limit("components", ARGUMENTS)));
        }
        self.code_written_at = written
            .iter()
            .position(|(word, _)| matches!(role(word), Role::Program | Role::Control | Role::Threads))
            .unwrap_or(0);
        written[..=self.code_written_at].rotate_right(1);
        for (word, metavariable) in &written {
            let is_taken = self.position(role(word)).is_some();
            let sort = self.signature.resolve(source, metavariable)?;
            self.components.push(Component {
                role: if is_taken { Role::Other } else { role(word) },
                name: word.text.clone(),
                sort,
            });
        }
        let (names, count) =
            (written.iter().map(|(_, metavariable)| metavariable.text.as_str()).collect::<Vec<_>>(), written.len());
        if let Some(bare) = &declared.bare {
            let position = names.iter().position(|name| *name == bare.text).filter(|_| count > 1);
            self.bare = Some(position.ok_or_else(|| {
                Diagnostic::error(source, bare.span, "`or` names one of several components, in which a step may end")
            })?);
        }
        let usual = Template::listed(self.written_order(), "⟨", "⟩");
        let plain = if count == 1 { Template::listed([0], "", "") } else { usual.clone() };
        self.template = declared.template.as_ref().map_or(plain, |word| Template::parse(&word.text, &names));
        let arrow =
            declared.arrow.as_ref().map(|word| word.text.trim()).filter(|arrow| !arrow.is_empty()).unwrap_or("→");
        let step = |before: &Template, arrow: &str, after: &Template| {
            before
                .clone()
                .then(&Template(vec![Segment::Arrow(format!(" {arrow} "))]))
                .then(&after.renumbered(|slot| slot + count))
        };
        let (bare, mut spellings) = (self.bare.map(|bare| Template::listed([bare], "", "")), Vec::<Template>::new());
        for side in [&self.template, &usual].into_iter().filter(|side| side.has_each(count)) {
            for spelling in [arrow, "→"]
                .into_iter()
                .flat_map(|arrow| [side].into_iter().chain(&bare).map(move |after| step(side, arrow, after)))
            {
                if !spellings.iter().any(|known| known.reads_like(&spelling)) {
                    spellings.push(spelling);
                }
            }
        }
        let relation = Outline::Relation { context: 0, inputs: count, arrow: Some(Arrow::Step), outputs: count };
        let outline = if self.code_written_at == 0 { relation } else { Outline::Notated { is_helper: false } };
        let mut judgement = Judgement::shaped(outline, step(&self.template, arrow, &self.template), (0, count), true);
        judgement.ending = bare.map(|bare| step(&self.template, arrow, &bare));
        let side = |prime: &'static str| {
            names.iter().zip(&self.components).map(move |(name, component)| (format!("{name}{prime}"), component.sort))
        };
        let listed: Vec<&str> = self.written_order().map(|position| names[position]).collect();
        let text = format!("<{}> -> <{}'>", listed.join(", "), listed.join("', "));
        judgement.forms.push(judgement::Form { positions: side("").chain(side("'")).collect(), text, spellings });
        self.judgements[JudgementId::STEP.0] = judgement;
        Ok(())
    }

    /// The program and the starting values go to their components, and the others are empty.
    pub(super) fn usual_start(&self, source: &Arc<Source>, span: Span) -> Result<ast::Clause, Diagnostic> {
        let (signature, made) =
            (&self.signature, |form, parts| ast::Expr::new(source, span.start, span.end, form, parts));
        let letter = |sort: SortId, mark: &str| {
            made(Form::Named(Word { text: format!("{}_{mark}", signature.sort(sort).stem), span }), Vec::new())
        };
        let anything = || made(Form::Named(Word { text: "_".into(), span }), Vec::new());
        let program = signature.program.unwrap_or(self.components[0].sort);
        let (mut inputs, mut terms) = (vec![letter(program, "p")?, anything()?, anything()?], Vec::new());
        for (position, Component { role, sort, name }) in self.components.iter().enumerate() {
            let heads = &signature.sort(*sort).heads;
            terms.push(match role {
                _ if position == 0 && signature.sort(program).heads.is_within(*heads) => letter(program, "p")?,
                _ if position == 0
                    && signature.item_sorts(*sort).iter().any(|item| signature.is_subsort(program, *item)) =>
                {
                    made(Form::List, vec![letter(program, "p")?])?
                }
                Role::Store | Role::Input
                    if heads.contains(if *role == Role::Store { Head::MAP } else { Head::NIL }) =>
                {
                    inputs[if *role == Role::Store { 1 } else { 2 }] = letter(*sort, name)?;
                    letter(*sort, name)?
                }
                _ if position > 0 && heads.contains(Head::NIL) => made(Form::List, Vec::new())?,
                _ if position > 0 && heads.contains(Head::MAP) => made(Form::EmptyMap, Vec::new())?,
                _ if position > 0 && heads.contains(Head::INTEGER) => made(Form::Constant(Term::int(0)), Vec::new())?,
                _ => {
                    let refusal = Diagnostic::error(
                        source,
                        span,
                        format!("nothing says what the `{name}` is at the start of a run"),
                    );
                    return Err(refusal.hint("add a line such as `start <e> gives <e, {}>`"));
                }
            });
        }
        Ok(ast::Clause {
            kind: ClauseKind::Start,
            inputs,
            gives: Some(ast::Given { label: None, terms, through: None }),
            premises: Vec::new(),
        })
    }

    /// The clause that a configuration is final if it has just one component. It is the result, unless it is the store.
    pub(super) fn final_alone(
        &self,
        source: &Arc<Source>,
        span: Span,
        alone: usize,
    ) -> Result<ast::Clause, Diagnostic> {
        let made = |form| ast::Expr::new(source, span.start, span.end, form, Vec::new());
        let letter =
            || made(Form::Named(Word { text: self.signature.sort(self.components[alone].sort).stem.clone(), span }));
        let inputs = (0..self.components.len())
            .map(|position| if position == alone { letter() } else { made(Form::Node(Head::ABSENT)) });
        let gives = (self.components[alone].role != Role::Store).then(letter).transpose()?;
        let gives = gives.map(|result| ast::Given { label: None, terms: vec![result], through: None });
        Ok(ast::Clause {
            kind: ClauseKind::Final,
            inputs: inputs.collect::<Result<_, _>>()?,
            gives,
            premises: Vec::new(),
        })
    }
}
