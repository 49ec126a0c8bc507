//! Finds where a program's layout says one thing and its grammar another: a statement that looks as if it were in a
//! body, and an `else` under the wrong `if`. It goes by places and notations, so it serves any language.

use super::program::Program;
use crate::source::{Diagnostic, Span};
use crate::syntax::{Parameter, Piece, Signature};
use crate::term::{Map, Term};

/// An author's editor may show a tab at any of these widths.
const TAB_WIDTHS: [usize; 5] = [8, 4, 3, 2, 1];
/// A token further along its line than this many bytes is not lined up with anything.
const FURTHEST: usize = 400;
/// How many `if`s further out an `else` is compared with.
const OUTER_IFS: usize = 16;
/// How many tokens after a first branch an `else` is looked for in. Only brackets and a `;` can come before it.
const BRACKETS: usize = 16;

struct Survey<'p> {
    program: &'p Program,
    signature: &'p Signature,
}

/// The first few, up to about `most`.
pub fn doubts(program: &Program, most: usize) -> Vec<Diagnostic> {
    let survey = Survey { program, signature: &program.language.syntax.signature };
    // Each term comes with the number of `if`s that it is in the first branch of.
    let (mut pending, mut ifs, mut doubts) = (vec![(&program.term, 0)], Vec::new(), Vec::new());
    // Abbreviations can make a term far larger than its text.
    for _ in 0..8 * program.words.len() {
        let Some((term, depth)) = pending.pop().filter(|_| doubts.len() < most) else { break };
        ifs.truncate(depth);
        let start = survey.start_of_if(term);
        let otherwise = start.and_then(|_| survey.else_of(term));
        doubts.extend(start.zip(otherwise).and_then(|(start, (word, _))| survey.misplaced_else(word, start, &ifs)));
        doubts.extend(survey.outside_body(term));
        ifs.extend(start);
        let is_in_else = |part: &Term| otherwise.is_some_and(|(_, branch)| std::ptr::eq(part, branch));
        let parts =
            term.arguments().iter().chain(term.as_map().into_iter().flat_map(Map::iter).map(|(_, value)| value));
        let first = pending.len();
        pending.extend(parts.map(|part| (part, if is_in_else(part) { depth } else { ifs.len() })));
        pending[first..].reverse();
    }
    doubts
}

impl Survey<'_> {
    fn span(&self, term: &Term) -> Option<Span> {
        self.program.span(term.place())
    }

    fn text(&self, span: Span) -> &str {
        &self.program.source.text()[span.range()]
    }

    fn line(&self, at: usize) -> usize {
        self.program.source.line_of(at)
    }

    fn words_from(&self, at: usize) -> impl Iterator<Item = Span> {
        let words = &self.program.words;
        words[words.partition_point(|(span, _)| span.start < at)..].iter().map(|(span, _)| *span)
    }

    /// What comes before a place on its line.
    fn lead(&self, at: usize) -> Option<&str> {
        let start = self.program.source.line_span(self.line(at)).start;
        (at - start <= FURTHEST).then(|| self.text(Span::new(start, at)))
    }

    fn column(&self, at: usize, tab: usize) -> Option<usize> {
        self.lead(at).map(|lead| width(lead, tab))
    }

    /// The indentation of the line that a place is on.
    fn indentation(&self, at: usize, tab: usize) -> Option<usize> {
        self.lead(at).map(|lead| width(&lead[..lead.len() - lead.trim_start().len()], tab))
    }

    /// Where a conditional starts.
    fn start_of_if(&self, term: &Term) -> Option<usize> {
        let opener = self.signature.constructor(term.head()).template.pieces().next();
        let start = self.span(term).filter(|_| opener == Some(Piece::Token("if")))?.start;
        self.words_from(start).next().is_some_and(|word| self.text(word).eq_ignore_ascii_case("if")).then_some(start)
    }

    /// The `else` of a conditional, if it is written, and its branch.
    fn else_of<'t>(&self, term: &'t Term) -> Option<(Span, &'t Term)> {
        let [_, .., first, second] = term.arguments() else { return None };
        let (after, until) = (self.span(first)?.end, self.span(second)?.start);
        let mut between = self.words_from(after).take_while(|word| word.start < until).take(BRACKETS);
        Some((between.find(|word| self.text(*word).eq_ignore_ascii_case("else"))?, second))
    }

    fn misplaced_else(&self, word: Span, own: usize, outer: &[usize]) -> Option<Diagnostic> {
        if !matches!(self.lead(word.start)?.trim(), "" | "}" | ")") {
            return None;
        }
        let is_under = |other: usize, tab| {
            let column = self.indentation(word.start, tab);
            let is_under_own = column == self.column(own, tab)
                || column == self.indentation(own, tab) && self.line(own) != self.line(other);
            !is_under_own && [self.column(other, tab), self.indentation(other, tab)].contains(&column)
        };
        let other =
            outer.iter().rev().take(OUTER_IFS).find(|other| TAB_WIDTHS.iter().any(|tab| is_under(**other, *tab)))?;
        let [other, own] = [*other, own].map(|at| self.program.source.position(at));
        let message = format!("this `else` is lined up with the `if` at {other}, but belongs to the one at {own}");
        Some(
            Diagnostic::error(&self.program.source, word, message)
                .hint("an `else` belongs to the nearest `if` that is open; put the inner `if` in brackets"),
        )
    }

    /// The body that a statement ends with, if nothing closes it.
    fn open_body<'t>(&self, statement: &'t Term) -> Option<&'t Term> {
        let (form, whole) = (self.signature.constructor(statement.head()), self.span(statement)?);
        let is_last = |(part, slot): &(&Term, &Parameter)| {
            slot.sort == form.sort
                && self.span(part).is_some_and(|span| span.start > whole.start && span.end == whole.end)
        };
        let (body, _) = statement.arguments().iter().zip(&form.parameters).find(is_last)?;
        // Where statements are expressions too, a word with one operand is an operator, as in `ref 0`.
        let is_operator = form.parameters.len() == 1 && self.signature.sort(form.sort?).included.len() > 1;
        let opens_with_word =
            matches!(form.template.pieces().next(), Some(Piece::Token(word)) if word.starts_with(char::is_alphabetic));
        let text = self.text(self.span(body)?);
        let is_bracketed = text.starts_with(['{', '(']) && text.ends_with(['}', ')']);
        (opens_with_word && !is_operator && !is_bracketed).then_some(body)
    }

    /// A forgotten `end` or brace leaves the second statement of a sequence looking like part of a body in the first.
    fn outside_body(&self, sequence: &Term) -> Option<Diagnostic> {
        let [first, rest] = sequence.arguments() else { return None };
        if !self.signature.constructor(sequence.head()).is_sequence() {
            return None;
        }
        self.open_body(first)?;
        let Span { start, end } = self.span(first)?;
        let next = self.words_from(end).find(|word| self.text(*word) != ";")?;
        let second = if rest.head() == sequence.head() { rest.argument(0) } else { rest };
        let span = self.span(second).filter(|_| !matches!(self.text(next), ")" | "}" | "end"))?;
        let owners = std::iter::successors(Some(first), |owner| self.open_body(owner));
        let mut bodies = owners.filter_map(|owner| Some((self.span(owner)?.start, self.open_body(owner)?)));
        let message = if self.line(next.start) == self.line(end) {
            // No one means a statement to share a body with `skip`, or a loop to hold the final `return`.
            bodies.last().filter(|(_, body)| !body.arguments().is_empty() && self.text(next) != "return")?;
            "this is on the same line as a body, but is outside that body".to_owned()
        } else {
            let is_aligned = |owner: usize, body: usize, tab| {
                let column = self.column(next.start, tab);
                column == self.column(body, tab)
                    && column > self.indentation(start, tab)
                    && column != self.column(owner, tab)
            };
            let body = bodies.find_map(|(owner, body)| {
                self.span(body).filter(|body| TAB_WIDTHS.iter().any(|tab| is_aligned(owner, body.start, *tab)))
            })?;
            format!("this is indented like the body on line {}, but is outside that body", self.line(body.start))
        };
        let brackets = if self.program.language.has_front_end() { "`{ }`" } else { "`( )`" };
        let hint = format!("a body that nothing closes is one statement; put several in {brackets}");
        Some(Diagnostic::error(&self.program.source, span, message).hint(hint))
    }
}

fn width(text: &str, tab: usize) -> usize {
    text.chars().fold(0, |column, character| if character == '\t' { (column / tab + 1) * tab } else { column + 1 })
}
