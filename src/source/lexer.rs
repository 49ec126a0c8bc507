//! The lexer for the lalrpop grammars. A [`Dialect`] gives it the words and symbols.

use std::sync::Arc;

use unicode_ident::{is_xid_continue, is_xid_start};

use super::diagnostic::Diagnostic;
use super::text::{LINE_ENDS, Source, Span};
use crate::limits::{NESTING, grouped};

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'s> {
    /// A keyword or symbol, in its plain spelling.
    Fixed(&'static str),
    Name(&'s str),
    Number(&'s str),
    /// A string literal, with its escapes resolved.
    Text(String),
    /// A character that means nothing here; the parser says what it expected instead.
    Stray,
}

#[derive(Clone, Debug)]
pub struct Lexeme<'s> {
    pub token: Token<'s>,
    pub span: Span,
    /// Whether a line ends between the previous token and this one.
    pub starts_line: bool,
}

impl<'s> Lexeme<'s> {
    pub fn name(&self) -> Option<&'s str> {
        if let Token::Name(name) = self.token { Some(name) } else { None }
    }

    pub fn is_any(&self, spellings: &[&str]) -> bool {
        matches!(self.token, Token::Fixed(fixed) if spellings.contains(&fixed))
    }

    /// A token that the text implies without spelling it, just after this one.
    pub fn implying(&self, fixed: &'static str) -> Lexeme<'static> {
        Lexeme { token: Token::Fixed(fixed), span: Span::new(self.span.end, self.span.end), starts_line: false }
    }
}

#[derive(Clone, Copy)]
pub struct Dialect {
    pub keywords: &'static [&'static str],
    pub symbols: &'static [&'static str],
    /// Other spellings, each with the keyword or symbol that it stands for.
    pub synonyms: &'static [(&'static str, &'static str)],
    pub hash_comments: bool,
    /// Whether `(* *)` is a comment. Those nest.
    pub ml_comments: bool,
    pub dollar_names: bool,
    pub ignore_case: bool,
    pub apostrophe: Apostrophe,
}

/// What `'` is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Apostrophe {
    Nothing,
    Quote,
    Prime,
}

/// What word processors and slides make of plain symbols.
pub const PASTED: &[(&str, &str)] = &[
    ("≤", "<="),
    ("⩽", "<="),
    ("≥", ">="),
    ("⩾", ">="),
    ("≠", "!="),
    ("=\u{338}", "!="),
    ("≔", ":="),
    ("×", "*"),
    ("∗", "*"),
    ("⋆", "*"),
    ("÷", "/"),
    ("−", "-"),
    ("–", "-"),
];
pub const DOUBLE_QUOTES: &[char] = &['"', '“', '”', '„'];
const SINGLE_QUOTES: &[char] = &['\'', '‘', '’'];
pub const PRIMES: &[char] = &['\'', '’', '′'];

pub fn tokens<'s>(source: &'s Arc<Source>, dialect: &Dialect) -> Result<Vec<Lexeme<'s>>, Diagnostic> {
    tokens_in(source, Span::new(0, source.text().len()), dialect)
}

pub fn tokens_in<'s>(source: &'s Arc<Source>, part: Span, dialect: &Dialect) -> Result<Vec<Lexeme<'s>>, Diagnostic> {
    let text = &source.text()[..part.end];
    let mut lexemes = Vec::new();
    let (mut at, mut starts_line, mut depth) = (part.start, true, 0u32);
    while at < text.len() {
        let (token, length) = scan(&text[at..], dialect)
            .map_err(|(offset, message)| Diagnostic::error(source, Span::new(at + offset, at + offset), message))?;
        let span = Span::new(at, at + length);
        at = span.end;
        let Some(token) = token else {
            starts_line |= text[span.range()].contains(LINE_ENDS);
            continue;
        };
        match token {
            Token::Fixed("(" | "[" | "{") if depth == NESTING => return Err(too_deep(source, span)),
            Token::Fixed("(" | "[" | "{") => depth += 1,
            Token::Fixed(")" | "]" | "}") => depth = depth.saturating_sub(1),
            _ => {}
        }
        lexemes.push(Lexeme { token, span, starts_line: std::mem::take(&mut starts_line) });
    }
    Ok(lexemes)
}

/// Whether a character only separates tokens.
pub fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}')
}

/// The length of the word that `rest` starts with, without any primes.
pub fn word_length(rest: &str) -> Option<usize> {
    let goes_on = |next: char| next == '$' || is_xid_continue(next) && !matches!(next, '·' | '\u{200c}' | '\u{200d}');
    let after = rest.strip_prefix(|first: char| is_xid_start(first) || matches!(first, '_' | '$'))?;
    Some(rest.len() - after.trim_start_matches(goes_on).len())
}

/// The length of the number that `rest` starts with: `12`, `1.5e-3`, `.5`, `0xff`, `0b10` or `0o17`.
fn number_length(rest: &str) -> Option<usize> {
    fn digits(text: &str, radix: u32) -> Option<&str> {
        Some(text.trim_start_matches(|digit: char| digit.is_digit(radix))).filter(|after| after.len() < text.len())
    }
    let prefixed = [(['x', 'X'], 16), (['b', 'B'], 2), (['o', 'O'], 8)]
        .into_iter()
        .find_map(|(letters, radix)| digits(rest.strip_prefix('0')?.strip_prefix(letters)?, radix));
    let decimal = || {
        let after = match digits(rest, 10) {
            Some(after) => after.strip_prefix('.').map_or(after, |fraction| digits(fraction, 10).unwrap_or(fraction)),
            None => digits(rest.strip_prefix('.')?, 10)?,
        };
        let exponent = after.strip_prefix(['e', 'E']).map(|signed| signed.strip_prefix(['+', '-']).unwrap_or(signed));
        exponent.and_then(|exponent| digits(exponent, 10)).or(Some(after))
    };
    Some(rest.len() - prefixed.or_else(decimal)?.len())
}

pub fn too_deep(source: &Arc<Source>, span: Span) -> Diagnostic {
    let message = format!("the nesting here passes the limit of {} levels", grouped(NESTING.into()));
    Diagnostic::error(source, span, message)
}

/// A fault at an offset into the text being scanned.
type Fault = (usize, &'static str);

/// The token that `rest` starts with (none for a space or a comment), and its length.
fn scan<'s>(rest: &'s str, dialect: &Dialect) -> Result<(Option<Token<'s>>, usize), Fault> {
    if rest.starts_with("//") || dialect.hash_comments && rest.starts_with('#') {
        return Ok((None, rest.find(LINE_ENDS).unwrap_or(rest.len())));
    }
    if let Some(comment) = rest.strip_prefix("/*") {
        let end = comment.find("*/").ok_or((0, "this comment is never closed with `*/`"))?;
        return Ok((None, end + "/**/".len()));
    }
    if dialect.ml_comments && rest.starts_with("(*") {
        return Ok((None, ml_comment(rest).ok_or((0, "this comment is never closed with `*)`"))?));
    }
    if rest.starts_with(DOUBLE_QUOTES) {
        return string(rest, DOUBLE_QUOTES);
    }
    if dialect.apostrophe == Apostrophe::Quote && rest.starts_with(SINGLE_QUOTES) {
        return string(rest, SINGLE_QUOTES);
    }
    if let Some(after) = rest.strip_prefix(is_space) {
        return Ok((None, rest.len() - after.len()));
    }
    let (token, length) = match (number_length(rest), word_length(rest)) {
        (Some(length), _) => (Token::Number(&rest[..length]), length),
        (_, Some(length)) if dialect.dollar_names || !rest.starts_with('$') => {
            let after = &rest[rest[..length].find('$').filter(|_| !dialect.dollar_names).unwrap_or(length)..];
            let after = match dialect.apostrophe {
                Apostrophe::Prime => {
                    after.trim_start_matches(|mark| PRIMES.contains(&mark) || ('₀'..='₉').contains(&mark))
                }
                _ => after,
            };
            let length = rest.len() - after.len();
            (dialect.word(&rest[..length]), length)
        }
        _ => dialect.symbol(rest),
    };
    Ok((Some(token), length))
}

/// The length of the `(* *)` comment that `rest` starts with.
fn ml_comment(rest: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        (at, depth) = match rest.as_bytes().get(at..at + 2)? {
            b"(*" => (at + 2, depth + 1),
            b"*)" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

impl Dialect {
    /// No words or symbols, and none of the options.
    pub const PLAIN: Dialect = Dialect {
        keywords: &[],
        symbols: &[],
        synonyms: &[],
        hash_comments: false,
        ml_comments: false,
        dollar_names: false,
        ignore_case: false,
        apostrophe: Apostrophe::Nothing,
    };

    fn spellings(&self, plain: &'static [&'static str]) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.synonyms.iter().copied().chain(plain.iter().map(|spelling| (*spelling, *spelling)))
    }

    fn word<'s>(&self, word: &'s str) -> Token<'s> {
        self.spellings(self.keywords)
            .find(|(spelling, _)| *spelling == word || self.ignore_case && spelling.eq_ignore_ascii_case(word))
            .map_or(Token::Name(word), |(_, plain)| Token::Fixed(plain))
    }

    fn symbol(&self, rest: &str) -> (Token<'static>, usize) {
        let first = rest.as_bytes()[0];
        self.spellings(self.symbols)
            .chain(PASTED.iter().copied())
            .filter(|(spelling, _)| spelling.as_bytes()[0] == first && rest.starts_with(spelling))
            .min_by_key(|(spelling, _)| std::cmp::Reverse(spelling.len()))
            .map(|(spelling, plain)| (Token::Fixed(plain), spelling.len()))
            .unwrap_or_else(|| (Token::Stray, rest.chars().next().map_or(1, char::len_utf8)))
    }
}

/// A string that opens with a straight quote closes with one, so curly quotes inside it are text.
pub fn string<'s>(rest: &'s str, quotes: &[char]) -> Result<(Option<Token<'s>>, usize), Fault> {
    let closers = if rest.starts_with(quotes[0]) { &quotes[..1] } else { quotes };
    let mut text = String::new();
    let mut inside = rest.strip_prefix(quotes).unwrap_or(rest).chars();
    loop {
        let offset = rest.len() - inside.as_str().len();
        match inside.next() {
            None | Some('\n') => return Err((0, "this string is not closed on its line")),
            Some(quote) if closers.contains(&quote) => return Ok((Some(Token::Text(text)), offset + quote.len_utf8())),
            Some('\\') => text.push(
                escaped(&mut inside)
                    .ok_or((offset, r#"this is not an escape: a string takes \n \t \r \" \\ \xHH and \uHHHH"#))?,
            ),
            Some(character) => text.push(character),
        }
    }
}

/// The character that the text after a backslash stands for.
fn escaped(after: &mut std::str::Chars<'_>) -> Option<char> {
    fn hex(after: &mut std::str::Chars<'_>, digits: usize) -> Option<u32> {
        (0..digits).try_fold(0, |code, _| Some(code * 16 + after.next()?.to_digit(16)?))
    }
    match after.next()? {
        'n' => Some('\n'),
        't' => Some('\t'),
        'r' => Some('\r'),
        'b' => Some('\x08'),
        'f' => Some('\x0c'),
        'v' => Some('\x0b'),
        '0' => Some('\0'),
        'x' => char::from_u32(hex(after, 2)?),
        'u' if after.as_str().starts_with('{') => {
            let (digits, rest) = after.as_str()[1..].split_once('}')?;
            *after = rest.chars();
            char::from_u32(u32::from_str_radix(digits, 16).ok()?)
        }
        'u' => {
            let unit = hex(after, 4)?;
            char::from_u32(unit).or_else(|| {
                *after = after.as_str().strip_prefix("\\u")?.chars();
                char::decode_utf16([unit as u16, hex(after, 4)? as u16]).next()?.ok()
            })
        }
        other => (!other.is_alphanumeric() && other != '\n').then_some(other),
    }
}
