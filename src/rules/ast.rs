//! A rule file as written, before any name in it is resolved.

use std::sync::Arc;

use super::id::{ClauseKind, JudgementId};
use crate::limits::RULE_NESTING;
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::declared::{SortDeclaration, Word};
use crate::syntax::{Builtin, Fixity};
use crate::term::{Head, Term};

pub enum Item {
    Heading(Heading),
    DropViews(Vec<Word>),
    View(Word),
    Drop(Vec<Word>),
    Rule(Rule),
    Declaration(Declaration),
}

/// A file's first line. Without a name it is `extends BASE`, and its terms are in prefix form.
#[derive(Clone, Default)]
pub struct Heading {
    pub name: Option<Word>,
    pub base: Option<Word>,
}

pub enum Declaration {
    Sort(SortDeclaration),
    Configuration(Configuration),
    Judgement((Formula, Span), Option<Word>),
    /// A judgement as its notation, and the metavariables that it gives.
    Notated(Word, Vec<Word>),
    /// A built-in operation, its parameters and a new template.
    Notation(Word, Vec<Word>, Word),
    Function(Function),
    Sugar(Sugar),
    Spelling(Word, Vec<Word>),
    Comment(Word, Option<Word>),
    Program(Word),
    Extension,
    Clause(Clause),
    UnreadClause(ClauseKind, Span),
}

pub struct Configuration {
    /// A role and a metavariable for each.
    pub components: Vec<(Word, Word)>,
    pub template: Option<Word>,
    /// The component in which a step may end.
    pub bare: Option<Word>,
    pub arrow: Option<Word>,
}

pub struct Function {
    pub notation: Word,
    pub fixity: Option<Fixity>,
    pub gives: Word,
    pub equations: Vec<Span>,
}

pub struct Sugar {
    pub notation: Word,
    pub fixity: Option<Fixity>,
    pub meaning: Span,
}

/// One case of a function, or the meaning of some sugar.
pub struct Equation {
    pub inputs: Vec<Expr>,
    pub value: Expr,
    pub premises: Vec<Premise>,
}

pub struct Clause {
    pub kind: ClauseKind,
    pub inputs: Vec<Expr>,
    pub gives: Option<Given>,
    pub premises: Vec<Premise>,
}

pub struct Given {
    pub label: Option<Expr>,
    pub terms: Vec<Expr>,
    pub through: Option<Expr>,
}

pub struct Rule {
    pub name: Word,
    pub sentence: String,
    pub tags: Vec<Tag>,
    pub premises: Vec<Premise>,
    pub conclusion: Premise,
}

impl Rule {
    /// An axiom may leave out its bar.
    pub fn new(
        source: &Arc<Source>,
        name: Word,
        sentence: Option<Word>,
        tags: Vec<Tag>,
        mut premises: Vec<Premise>,
        below_bar: Option<Premise>,
    ) -> Result<Rule, Diagnostic> {
        let conclusion = below_bar.or_else(|| premises.pop().filter(|_| premises.is_empty())).ok_or_else(|| {
            Diagnostic::error(source, name.span, format!("rule {} has no conclusion", name.text))
                .hint("put a line of `---` between the premises and the conclusion")
        })?;
        Ok(Rule { name, sentence: sentence.map(|word| word.text).unwrap_or_default(), tags, premises, conclusion })
    }
}

pub enum Tag {
    Mirrors(Vec<Word>),
    Structural,
    Quiet,
    Shared(Option<Word>),
}

pub struct Premise {
    pub formula: Formula,
    pub span: Span,
    /// What to say when it fails.
    pub otherwise: Option<Word>,
}

pub enum Formula {
    Judgement(Judgement),
    Equation(Expr, Expr),
    Test(Expr),
    /// The line is in the language's own notation, so it can be read only once the declarations are known.
    Unread,
    /// A judgement that the reader has told from the others, with its inputs and then its outputs.
    Known(JudgementId, Vec<Expr>),
}

pub struct Judgement {
    pub context: Vec<Expr>,
    pub inputs: Side,
    pub outputs: Option<(Arrow, Side)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrow {
    Step,
    Evaluates,
    HasType,
}

pub struct Side {
    pub terms: Vec<Expr>,
    pub bracketed: bool,
}

pub struct Expr {
    pub form: Form,
    pub parts: Vec<Expr>,
    pub span: Span,
    depth: u32,
}

pub enum Form {
    /// A metavariable, a constructor, a lookup, a helper or a named operation.
    Named(Word),
    Number(String),
    Text(String),
    EmptyMap,
    List,
    Cons,
    Builtin(Builtin),
    Node(Head),
    Call(Head),
    Constant(Term),
    /// A list in pieces, each some items or a whole list.
    Pieces,
}

impl Expr {
    pub fn new(
        source: &Arc<Source>,
        start: usize,
        end: usize,
        form: Form,
        parts: Vec<Expr>,
    ) -> Result<Expr, Diagnostic> {
        let span = Span::new(start, end);
        // Each item of a list nests in the one before.
        let added = if matches!(form, Form::List | Form::Pieces) { parts.len() as u32 } else { 1 };
        let depth = parts.iter().map(|part| part.depth + added).max().unwrap_or(0);
        if depth > RULE_NESTING {
            let message = format!("the nesting here passes the limit of {RULE_NESTING} levels for a term in a rule");
            return Err(Diagnostic::error(source, span, message));
        }
        Ok(Expr { form, parts, span, depth })
    }

    pub fn builtin(
        source: &Arc<Source>,
        start: usize,
        end: usize,
        builtin: Builtin,
        parts: Vec<Expr>,
    ) -> Result<Expr, Diagnostic> {
        Expr::new(source, start, end, Form::Builtin(builtin), parts)
    }

    pub fn name(&self) -> Option<&Word> {
        match &self.form {
            Form::Named(word) => Some(word),
            _ => None,
        }
    }
}

pub fn level(source: &Arc<Source>, (digits, span): (&str, Span)) -> Result<u8, Diagnostic> {
    let level = digits.parse().ok().filter(|level| *level < 100);
    level.ok_or_else(|| Diagnostic::error(source, span, "a precedence is a whole number below 100"))
}
