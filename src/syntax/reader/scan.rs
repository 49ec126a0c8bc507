//! Cuts a text into words, numbers, strings and single symbols, and lists the tokens that can start at each.
//!
//! Which of those it is, the parser decides: the longest that it expects. So `>` and `=` may be one token or two.

use std::ops::Range;
use std::sync::Arc;

use super::grammar::Grammar;
use super::production::Reading;
use super::vocabulary::{Spelling, Terminal};
use crate::source::lexer::{self, DOUBLE_QUOTES, PRIMES, Token};
use crate::source::{Diagnostic, LINE_ENDS, Source, Span};
use crate::syntax::notation::{BINDING_LETTERS, plain_name};
use crate::syntax::sort::SortId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    /// A name with a mark that says so.
    Marked,
    Integer,
    Decimal,
    Text,
    Symbol,
}

#[derive(Clone)]
pub struct Atom {
    pub span: Span,
    pub kind: Kind,
    /// Where the tokens that can start at this atom are, in the list of candidates.
    pub candidates: Range<u32>,
}

#[derive(Clone, Copy)]
pub struct Candidate {
    pub terminal: u32,
    /// Counted in atoms, which are the words and symbols that `scan` cuts a text into.
    pub length: u16,
    pub cost: u8,
}

pub struct Scanned {
    pub atoms: Vec<Atom>,
    candidates: Vec<Candidate>,
    /// By terminal, whether it is a candidate anywhere.
    pub is_present: Vec<bool>,
}

impl Scanned {
    pub fn candidates(&self, position: usize) -> &[Candidate] {
        self.atoms
            .get(position)
            .map_or(&[], |atom| &self.candidates[atom.candidates.start as usize..atom.candidates.end as usize])
    }
}

/// Where a word could be a name or a token, it is the token if that will do.
const DOUBTFUL_NAME: u8 = 3;

impl Grammar<'_> {
    /// `defines` says whether a name abbreviates a term of a sort.
    pub(super) fn scan(
        &self,
        source: &Arc<Source>,
        parts: &[Span],
        defines: &dyn Fn(&str, Option<SortId>) -> bool,
    ) -> Result<Scanned, Diagnostic> {
        let (text, mut atoms) = (source.text(), self.atoms(source, parts)?);
        let (mut candidates, mut is_present) = (Vec::new(), vec![false; self.vocabulary.terminals.len()]);
        for position in 0..atoms.len() {
            let start = candidates.len();
            self.find_tokens(text, &atoms[position..], &mut candidates);
            let is_token = candidates[start..].iter().any(|candidate| candidate.length == 1);
            let (word, kind) = (&text[atoms[position].span.range()], atoms[position].kind);
            let mut offer = |terminal, cost| {
                candidates.extend(self.vocabulary.find(&terminal).map(|terminal| Candidate {
                    terminal: terminal as u32,
                    length: 1,
                    cost,
                }));
            };
            match kind {
                Kind::Word if self.reading.has_metavariables() => {
                    self.signature
                        .sort_of(&plain_name(word))
                        .into_iter()
                        .for_each(|sort| offer(Terminal::Metavariable(sort), 0));
                }
                Kind::Word
                    if is_token
                        && (self.reading == Reading::Program || self.signature.run_words.get(word) == Some(&false)) => {
                }
                Kind::Word => {
                    let is_location = self.reading == Reading::State && location_number(word).is_some();
                    offer(Terminal::Name, if is_token || is_location && !word.is_ascii() { DOUBTFUL_NAME } else { 0 });
                    is_location.then(|| offer(Terminal::Location, 1));
                    let sorts = defines(word, None).then(|| self.signature.sorts()).into_iter().flatten();
                    sorts
                        .filter(|(sort, _)| defines(word, Some(*sort)))
                        .for_each(|(sort, _)| offer(Terminal::Abbreviation(sort), 0));
                }
                Kind::Marked => offer(Terminal::Name, 0),
                Kind::Integer => offer(Terminal::Integer, is_token.into()),
                Kind::Decimal => offer(Terminal::Decimal, 0),
                Kind::Text => offer(Terminal::Text, 0),
                Kind::Symbol => {}
            }
            candidates[start..].iter().for_each(|candidate| is_present[candidate.terminal as usize] = true);
            atoms[position].candidates = start as u32..candidates.len() as u32;
        }
        Ok(Scanned { atoms, candidates, is_present })
    }

    /// Another spelling costs something only where the text is also a token in its own right.
    fn find_tokens(&self, text: &str, atoms: &[Atom], candidates: &mut Vec<Candidate>) {
        let first =
            text[atoms[0].span.start..].chars().next().filter(|_| !matches!(atoms[0].kind, Kind::Text | Kind::Marked));
        let spellings = first.and_then(|first| self.vocabulary.spellings.get(&first)).map_or(&[][..], Vec::as_slice);
        let length = |spelling: &Spelling| {
            let (mut rest, mut end) = (spelling.text.as_str(), atoms[0].span.start);
            for (count, atom) in (1..).zip(atoms) {
                let wanted = if atom.span.start == end { rest } else { rest.strip_prefix(' ')? };
                (rest, end) = (wanted.strip_prefix(&text[atom.span.range()])?, atom.span.end);
                if rest.is_empty() {
                    return Some(count);
                }
            }
            None
        };
        let start = candidates.len();
        candidates.extend(spellings.iter().filter_map(|spelling| {
            Some(Candidate {
                terminal: spelling.terminal as u32,
                length: length(spelling)?,
                cost: (!spelling.is_own).into(),
            })
        }));
        if candidates[start..].iter().all(|candidate| candidate.cost > 0) {
            candidates[start..].iter_mut().for_each(|candidate| candidate.cost = 0);
        }
    }

    fn atoms(&self, source: &Arc<Source>, parts: &[Span]) -> Result<Vec<Atom>, Diagnostic> {
        let (usual, comments) = ([("//", None), ("/*", Some("*/"))], &self.signature.comments);
        let usual = usual
            .into_iter()
            .filter(|(opener, _)| matches!(self.reading, Reading::Rules(_)) || !self.vocabulary.starts(opener));
        let own = comments
            .iter()
            .filter(|_| !self.reading.has_metavariables())
            .map(|(open, close)| (open.as_str(), close.as_deref()));
        let (comments, mut atoms): (Vec<_>, _) = (own.chain(usual).collect(), Vec::new());
        let (has_text, has_decimals) = (self.vocabulary.has(&Terminal::Text), self.vocabulary.has(&Terminal::Decimal));
        for part in parts {
            let (text, mut at) = (&source.text()[..part.end], part.start);
            while let Some(first) = text[at..].chars().next() {
                let rest = &text[at..];
                let fault =
                    |offset, message: &str| Diagnostic::error(source, Span::new(at + offset, at + offset), message);
                let (kind, length) = if lexer::is_space(first) {
                    (None, first.len_utf8())
                } else if let Some((opener, closer)) = comments.iter().find(|(opener, _)| rest.starts_with(opener)) {
                    let length = match closer {
                        None => rest.find(LINE_ENDS).unwrap_or(rest.len()),
                        Some(closer) => {
                            let inside = rest[opener.len()..].find(closer);
                            inside.ok_or_else(|| fault(0, &format!("this comment is never closed with `{closer}`")))?
                                + opener.len()
                                + closer.len()
                        }
                    };
                    (None, length)
                } else if has_text && DOUBLE_QUOTES.contains(&first) {
                    (
                        Some(Kind::Text),
                        lexer::string(rest, DOUBLE_QUOTES).map_err(|(offset, message)| fault(offset, message))?.1,
                    )
                } else {
                    let (kind, length) = self.atom(rest, first, has_decimals);
                    (Some(kind), length)
                };
                atoms.extend(kind.map(|kind| Atom { span: Span::new(at, at + length), kind, candidates: 0..0 }));
                at += length;
            }
        }
        Ok(atoms)
    }

    fn atom(&self, rest: &str, first: char, has_decimals: bool) -> (Kind, usize) {
        let digits = |text: &str| text.len() - text.trim_start_matches(|digit: char| digit.is_ascii_digit()).len();
        if first.is_ascii_digit() {
            let whole = digits(rest);
            let fraction =
                rest[whole..].strip_prefix('.').map(digits).filter(|count| *count > 0).map_or(0, |count| count + 1);
            let after = rest[whole + fraction..]
                .strip_prefix(['e', 'E'])
                .map(|power| (power, power.strip_prefix(['+', '-']).unwrap_or(power)));
            let exponent = after
                .filter(|(_, bare)| digits(bare) > 0)
                .map_or(0, |(power, bare)| 1 + power.len() - bare.len() + digits(bare));
            return if has_decimals && fraction + exponent > 0 {
                (Kind::Decimal, whole + fraction + exponent)
            } else {
                (Kind::Integer, whole)
            };
        }
        let marked = rest.strip_prefix(['‹', '`']).filter(|_| self.reading == Reading::State);
        let closed = marked.and_then(|name| name[word_length(name)?..].strip_prefix(['›', '`']));
        match (closed, word_length(rest)) {
            (Some(after), _) => (Kind::Marked, rest.len() - after.len()),
            (None, Some(length)) => (Kind::Word, length),
            (None, None) => (Kind::Symbol, first.len_utf8()),
        }
    }
}

/// A word may end in primes and subscripts.
fn word_length(rest: &str) -> Option<usize> {
    let bare = &rest[..lexer::word_length(rest)?];
    let bare = bare.find(|letter| letter == '$' || BINDING_LETTERS.contains(&letter)).unwrap_or(bare.len());
    let after = rest[bare..].trim_start_matches(|mark| PRIMES.contains(&mark) || ('₀'..='₉').contains(&mark));
    (bare > 0).then_some(rest.len() - after.len())
}

/// The number in a location that is written as `ℓ₀` or `l0`.
pub fn location_number(word: &str) -> Option<i64> {
    plain_name(word.strip_prefix(['ℓ', 'l'])?).parse().ok()
}

/// The text of a string, with its escapes resolved.
pub fn unquoted(literal: &str) -> String {
    if let Ok((Some(Token::Text(text)), _)) = lexer::string(literal, DOUBLE_QUOTES) { text } else { String::new() }
}
