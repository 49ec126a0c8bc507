//! What other languages have and one of ours does not, with what to write instead.

use crate::source::lexer::{Lexeme, Token};
use crate::source::syntax_error::Slip;
use crate::source::{Diagnostic, Span};

pub const COMPARISONS: &[&str] = &["<", "<=", ">", ">=", "=", "==", "!="];

/// Words and symbols, with the advice for them.
pub type Lack = (&'static [&'static str], &'static str);

pub struct Lacks {
    pub language: &'static str,
    /// The first that matches is used.
    pub tables: &'static [&'static [Lack]],
    /// Writes `x := x + 1` from a name, an operator and an operand. None if the language has no operators.
    pub update: Option<fn(&str, &str, &str) -> String>,
}

/// What no language of loops and integers here has.
pub const USUAL: &[Lack] = &[
    (&["try", "catch", "finally", "throw", "raise"], "there are no exceptions: test for the bad case with `if`"),
    (&["break", "continue", "goto"], "a loop ends only when its condition is false: put the test there"),
    (&["assert", "assume", "invariant", "requires", "ensures"], "an assertion goes in a comment, after `//`"),
    (&["switch", "case"], "choose with `if`"),
    (&["elif", "elsif", "elseif"], "write `else if`"),
    (
        &["function", "procedure", "proc", "def", "call", "return"],
        "there are no functions: write the body where it is needed",
    ),
    (&["tt", "ff", "True", "False"], "the truth values are `true` and `false`"),
    (&["div"], "write `/`"),
    (&["**", "^"], "there are no powers: multiply, in a loop if need be"),
    (&["["], "there are no arrays: use a variable for each cell"),
];

impl Lacks {
    pub fn explain(&self, slip: &Slip<'_, '_>) -> Option<Diagnostic> {
        self.dashes(slip).or_else(|| self.assertion(slip)).or_else(|| {
            // The parser may have taken it for a name or an operator, and stopped only at what follows.
            let at = slip.before.len();
            (at.saturating_sub(2)..slip.all.len().min(at + 1)).rev().find_map(|index| {
                self.update(slip, index).or_else(|| self.listed(slip, index).filter(|_| index + 1 >= at))
            })
        })
    }

    fn advice(&self, text: &str) -> Option<&'static str> {
        self.tables.iter().copied().flatten().find(|(words, _)| words.contains(&text)).map(|(_, advice)| *advice)
    }

    fn refuse(&self, slip: &Slip<'_, '_>, span: Span) -> Diagnostic {
        let message = format!("{} has no `{}`", self.language, &slip.source.text()[span.range()]);
        Diagnostic::error(slip.source, span, message)
    }

    fn listed(&self, slip: &Slip<'_, '_>, index: usize) -> Option<Diagnostic> {
        let all = slip.all;
        let own = &all[index];
        let is_variable = |pair: &[Lexeme<'_>]| pair[0].token == own.token && pair[1].is_any(&[":=", "="]);
        let ends_statement =
            index < slip.before.len() && slip.expects(";") && slip.onward.first().is_none_or(|next| next.starts_line);
        if own.name().is_some() && (ends_statement || all.windows(2).any(is_variable)) {
            return None;
        }
        let alone = Some(own.span).filter(|_| own.name().is_some() || index == slip.before.len());
        let mut spans = joined(all, index).into_iter().chain(alone);
        spans.find_map(|span| Some(self.refuse(slip, span).hint(self.advice(&slip.source.text()[span.range()])?)))
    }

    /// `x += 1`, `x++` and the like, with the first symbol at `index`.
    fn update(&self, slip: &Slip<'_, '_>, index: usize) -> Option<Diagnostic> {
        let all = slip.all;
        let span = if all[index].is_any(&["++"]) { all[index].span } else { joined(all, index)? };
        let (symbol, after) =
            (&slip.source.text()[span.range()], all.partition_point(|lexeme| lexeme.span.start < span.end));
        let before = all[..index].last().and_then(Lexeme::name);
        let (name, operand) = match (symbol, &all[after..]) {
            // Where `++x` is an expression, it is the place that is wrong.
            ("++", _) if before.is_none() && all[index].is_any(&["++"]) => return None,
            ("--", [Lexeme { token: Token::Number(_), .. }, ..]) => return None,
            ("++" | "--", rest) => (before.or_else(|| rest.first()?.name())?, "1"),
            ("+=" | "-=" | "*=" | "/=" | "%=", [only, rest @ ..]) => {
                let is_whole = rest.first().is_none_or(|next| next.starts_line || next.is_any(&[";", "}", ")", "end"]));
                (before?, if is_whole { slip.text(only) } else { "(…)" })
            }
            _ => return None,
        };
        let advice = format!("write `{}`", self.update?(name, &symbol[..1], operand));
        let mut refusal = self.refuse(slip, span).hint(advice);
        if all[index].is_any(&["++"]) {
            refusal.message = format!("{} has no `++` after a name", self.language);
        }
        Some(refusal)
    }

    /// A `--` before the slip on its line, which was meant to start a comment.
    fn dashes(&self, slip: &Slip<'_, '_>) -> Option<Diagnostic> {
        let all = slip.all;
        let (text, until) = (slip.source.text(), all.len().min(slip.before.len() + 1));
        let from = all[..until].iter().rposition(|lexeme| lexeme.starts_line).unwrap_or(0);
        let span = (from..until).find_map(|index| {
            let span = joined(all, index).filter(|span| text[span.range()] == *"--")?;
            let is_decrement = text[..span.start].ends_with(char::is_alphanumeric)
                || !text[span.end..].starts_with(char::is_whitespace)
                    && all.get(index + 3).is_none_or(|next| next.is_any(&[";"]));
            (!is_decrement).then_some(span)
        })?;
        Some(
            Diagnostic::error(slip.source, span, format!("`--` does not start a comment in {}", self.language))
                .hint("a comment starts with `//`"),
        )
    }

    /// Braces at the slip that hold a condition, as in a Hoare triple.
    fn assertion(&self, slip: &Slip<'_, '_>) -> Option<Diagnostic> {
        let all = slip.all;
        let is_brace =
            |lexeme: &Lexeme<'_>| lexeme.is_any(&["{", "}"]) && !slip.text(lexeme).starts_with(char::is_alphabetic);
        let follows_brace = slip.before.last().is_some_and(|last| last.is_any(&["}"]));
        let at =
            if slip.found(&["{"]) { slip.before.len() + 1 } else { slip.before.len() - usize::from(follows_brace) };
        let open = all[..at].iter().rposition(is_brace).filter(|open| all[*open].is_any(&["{"]))?;
        let close = open
            + 1
            + all[open + 1..].iter().position(is_brace).filter(|close| all[open + 1 + close].is_any(&["}"]))?;
        let inside = &all[open + 1..close];
        let is_body =
            all[..open].last().is_some_and(|before| before.is_any(&["do", "then", "else", ")", ":", "spawn"]));
        let is_condition = inside
            .iter()
            .any(|lexeme| lexeme.is_any(COMPARISONS) || slip.text(lexeme) == "=" || lexeme.is_any(&["true", "false"]))
            && !inside.iter().any(|lexeme| lexeme.is_any(&[":=", ";", "if", "while"]) && slip.text(lexeme) != "=");
        let is_assignment =
            matches!(inside, [Lexeme { token: Token::Name(_), .. }, sign, ..] if slip.text(sign) == "=");
        let is_lone = all[..open].last().is_none_or(|before| before.is_any(&[";"]))
            && all.get(close + 1).is_none_or(|next| next.is_any(&[";"]));
        (self.update.is_some() && is_condition && !(is_assignment && (is_body || is_lone))).then(|| {
            let span = Span::new(all[open].span.start, all[close].span.end);
            Diagnostic::error(
                slip.source,
                span,
                format!("{} has no assertions: its braces hold statements", self.language),
            )
            .hint("put the assertion in a comment, after `//`")
        })
    }
}

/// The token at `index` and the next together, if nothing is between them.
fn joined(all: &[Lexeme<'_>], index: usize) -> Option<Span> {
    let (first, second) = (all[index].span, all.get(index + 1)?.span);
    (first.end == second.start).then(|| Span::new(first.start, second.end))
}
