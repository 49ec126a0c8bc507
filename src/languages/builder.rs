//! What the grammars build terms with. It gives each term its place, and watches the nesting.

use std::cell::RefCell;
use std::sync::Arc;

use crate::limits::NESTING;
use crate::source::lexer::{Lexeme, Token, too_deep};
use crate::source::{Diagnostic, Severity, Source, Span, syntax_error};
use crate::syntax::Signature;
use crate::syntax::print::Ink;
use crate::term::{Head, Place, Symbol, Term};

pub struct Builder<'b> {
    signature: &'b Signature,
    pub source: &'b Arc<Source>,
    /// The names that `--set` gives values to.
    pub given: &'b [&'b str],
    /// By place.
    spans: RefCell<Vec<Span>>,
    words: RefCell<Vec<(Span, Ink)>>,
}

/// What a parse learnt besides the term.
#[derive(Default)]
pub struct Notes {
    /// By place.
    pub spans: Vec<Span>,
    /// Each token, with what it is.
    pub words: Vec<(Span, Ink)>,
}

/// A term, with what its parents need to know of how it was written.
pub struct Tree {
    pub term: Term,
    pub span: Span,
    nesting: Nesting,
}

/// Statements and operators are counted apart, since each may nest up to the limit.
#[derive(Clone, Copy, Default)]
struct Nesting {
    statements: u32,
    operators: u32,
}

impl Nesting {
    fn of(parts: &[Tree]) -> Nesting {
        let deepest = |count: fn(Nesting) -> u32| parts.iter().map(|part| count(part.nesting)).max().unwrap_or(0);
        Nesting { statements: deepest(|nesting| nesting.statements), operators: deepest(|nesting| nesting.operators) }
    }
}

impl Tree {
    fn new(term: Term, span: Span, nesting: Nesting) -> Tree {
        Tree { term, span, nesting }
    }

    pub fn list(items: Vec<Tree>) -> Tree {
        let nesting = Nesting::of(&items);
        Tree::new(Term::list(items.into_iter().map(|item| item.term).collect()), Span::default(), nesting)
    }
}

impl<'b> Builder<'b> {
    pub fn new(signature: &'b Signature, source: &'b Arc<Source>) -> Self {
        Builder { signature, source, given: &[], spans: RefCell::default(), words: RefCell::default() }
    }

    pub fn giving(self, given: &'b [&'b str]) -> Self {
        Builder { given, ..self }
    }

    /// A builder that carries on from what the reader has noted.
    pub fn after(signature: &'b Signature, source: &'b Arc<Source>, notes: Notes) -> Self {
        Builder { spans: notes.spans.into(), words: notes.words.into(), ..Builder::new(signature, source) }
    }

    pub fn tree(&self, term: &Term) -> Tree {
        Tree::new(term.clone(), self.span_of(term), Nesting::default())
    }

    pub fn has_keyword(&self, keyword: &str) -> bool {
        self.words
            .borrow()
            .iter()
            .any(|(span, ink)| *ink == Ink::Keyword && self.source.text()[span.range()] == *keyword)
    }

    /// Starts a parse afresh, and gives its tokens in the form that a parser takes.
    pub fn feed<'s>(
        &self,
        lexemes: &[Lexeme<'s>],
    ) -> impl Iterator<Item = Result<(usize, Token<'s>, usize), Diagnostic>> {
        let is_word = |text: &str| text.starts_with(char::is_alphabetic);
        let ink = |lexeme: &Lexeme<'_>| match &lexeme.token {
            Token::Fixed(word) if is_word(word) || is_word(&self.source.text()[lexeme.span.range()]) => Ink::Keyword,
            Token::Fixed(_) | Token::Stray => Ink::Verbatim,
            Token::Name(_) => Ink::Name,
            Token::Number(_) => Ink::Number,
            Token::Text(_) => Ink::Text,
        };
        self.words.replace(lexemes.iter().map(|lexeme| (lexeme.span, ink(lexeme))).collect());
        self.spans.take();
        syntax_error::feed(lexemes)
    }

    /// The same for a grammar that reads several kinds of text, and is told which by a first token.
    pub fn feed_as<'s>(
        &self,
        kind: &'static str,
        lexemes: &[Lexeme<'s>],
    ) -> impl Iterator<Item = Result<(usize, Token<'s>, usize), Diagnostic>> {
        std::iter::once(Ok((0, Token::Fixed(kind), 0))).chain(self.feed(lexemes))
    }

    pub fn finish(self) -> Notes {
        Notes { spans: self.spans.into_inner(), words: self.words.into_inner() }
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.source, span, message)
    }

    pub fn span_of(&self, term: &Term) -> Span {
        term.place().index().map_or(Span::default(), |index| self.spans.borrow()[index])
    }

    pub fn head(&self, constructor: &str) -> Head {
        self.signature.head(constructor).expect("a grammar names only the constructors in its `syntax.rules`")
    }

    pub fn constructor_of(&self, term: &Term) -> &'b str {
        &self.signature.constructor(term.head()).name
    }

    fn place(&self, span: Span) -> Place {
        let mut spans = self.spans.borrow_mut();
        spans.push(span);
        Place::numbered(spans.len() - 1)
    }

    pub fn leaf(&self, span: Span, term: Term) -> Tree {
        Tree::new(term.at(self.place(span)), span, Nesting::default())
    }

    pub fn atom(&self, constructor: &str, start: usize, end: usize) -> Tree {
        self.simple(constructor, start, end, [])
    }

    pub fn name(&self, start: usize, end: usize, name: &str) -> Tree {
        self.leaf(Span::new(start, end), Term::name(Symbol::new(name)))
    }

    pub fn integer(&self, span: Span, sign: &str, digits: &str) -> Result<Tree, Diagnostic> {
        let parsed = Term::parse_integer(&[sign, digits].concat());
        let parsed =
            parsed.ok_or_else(|| self.error(span, "this language has only whole numbers, written in decimal"))?;
        Ok(self.leaf(span, parsed.map_err(|limit| self.error(span, limit.to_string()).severity(Severity::Limit))?))
    }

    pub fn integer_or_float(&self, span: Span, sign: &str, digits: &str) -> Result<Tree, Diagnostic> {
        if digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return self.integer(span, sign, digits);
        }
        let float = [sign, digits].concat().parse().ok().filter(|float: &f64| float.is_finite());
        Ok(self.leaf(span, Term::float(float.ok_or_else(|| self.error(span, "this is not a finite decimal number"))?)))
    }

    /// A node that adds no level of nesting.
    pub fn simple<const N: usize>(&self, constructor: &str, start: usize, end: usize, parts: [Tree; N]) -> Tree {
        let (span, nesting) = (Span::new(start, end), Nesting::of(&parts));
        let arguments = parts.map(|part| part.term);
        Tree::new(Term::node(self.head(constructor), self.place(span), arguments), span, nesting)
    }

    /// A statement with statements inside it.
    pub fn node<const N: usize>(
        &self,
        constructor: &str,
        start: usize,
        end: usize,
        parts: [Tree; N],
    ) -> Result<Tree, Diagnostic> {
        let mut tree = self.simple(constructor, start, end, parts);
        tree.nesting.statements += 1;
        self.within_limit(tree)
    }

    /// An expression with expressions inside it.
    pub fn operation<const N: usize>(
        &self,
        constructor: &str,
        start: usize,
        end: usize,
        parts: [Tree; N],
    ) -> Result<Tree, Diagnostic> {
        let mut tree = self.simple(constructor, start, end, parts);
        tree.nesting.operators += 1;
        self.within_limit(tree)
    }

    fn within_limit(&self, tree: Tree) -> Result<Tree, Diagnostic> {
        if tree.nesting.statements.max(tree.nesting.operators) > NESTING {
            Err(too_deep(self.source, tree.span))
        } else {
            Ok(tree)
        }
    }

    /// An operator takes the place of the node that is built next: a machine that has only the operator
    /// left still points at the whole expression.
    fn operator(&self, name: &str) -> Tree {
        Tree::new(
            Term::atom(self.head(name), Place::numbered(self.spans.borrow().len())),
            Span::default(),
            Nesting::default(),
        )
    }

    pub fn infix(
        &self,
        constructor: &str,
        start: usize,
        end: usize,
        left: Tree,
        operator: &str,
        right: Tree,
    ) -> Result<Tree, Diagnostic> {
        self.operation(constructor, start, end, [left, self.operator(operator), right])
    }

    pub fn prefix(
        &self,
        constructor: &str,
        start: usize,
        end: usize,
        operator: &str,
        operand: Tree,
    ) -> Result<Tree, Diagnostic> {
        self.operation(constructor, start, end, [self.operator(operator), operand])
    }

    pub fn comparison(
        &self,
        constructor: &str,
        start: usize,
        end: usize,
        left: Tree,
        operator: &str,
        right: Tree,
    ) -> Tree {
        self.simple(constructor, start, end, [left, self.operator(operator), right])
    }

    /// `-a`, read as `0 - a`.
    pub fn subtracted_from_zero(&self, start: usize, end: usize, operand: Tree) -> Result<Tree, Diagnostic> {
        self.infix("arith", start, end, self.leaf(Span::new(start, end), Term::int(0)), "minus", operand)
    }

    pub fn right_nested(&self, constructor: &str, leading: Vec<Tree>, last: Tree) -> Tree {
        leading
            .into_iter()
            .rfold(last, |rest, first| self.simple(constructor, first.span.start, rest.span.end, [first, rest]))
    }

    pub fn sequence(&self, leading: Vec<Tree>, last: Tree) -> Tree {
        self.right_nested("seq", leading, last)
    }

    pub fn sequence_of(&self, mut statements: Vec<Tree>) -> Option<Tree> {
        statements.pop().map(|last| self.sequence(statements, last))
    }
}
