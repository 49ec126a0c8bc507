//! The lines of a `language` file without their comments, and which of them go on from the one before.

use crate::source::lexer::{DOUBLE_QUOTES, is_space};
use crate::source::{Source, Span};
use crate::syntax::{plain_symbol, tokens};

const ARROWS: [&str; 5] = ["->", "=>", "~>", "|>", "="];

#[derive(Clone, Copy)]
pub struct CodeLine<'s> {
    pub span: Span,
    pub text: &'s str,
    pub indent: usize,
}

impl CodeLine<'_> {
    pub fn is_bar(&self) -> bool {
        self.text.chars().all(|stroke| matches!(stroke, '-' | '─' | '—' | '–' | '_' | '―'))
            && !matches!(self.text, "-" | "--" | "_")
    }

    pub fn first_word(&self) -> &str {
        tokens(self.text).next().unwrap_or_default()
    }
}

/// The lines that hold more than spaces and comments.
pub fn code_lines(source: &Source) -> impl Iterator<Item = CodeLine<'_>> {
    let mut in_comment = false;
    (1..=source.line_count()).filter_map(move |number| {
        let line = source.line_span(number);
        let text = &source.text()[line.range()];
        let (mut code, mut in_string, mut characters) = (None::<Span>, false, text.char_indices());
        while let Some((at, character)) = characters.next() {
            let rest = &text[at..];
            if rest.starts_with(if in_comment { "*/" } else { "/*" }) && !in_string {
                in_comment = !in_comment;
                characters.next();
            } else if rest.starts_with("//") && !in_string && !in_comment {
                break;
            } else if !in_comment && !is_space(character) {
                in_string ^= DOUBLE_QUOTES.contains(&character);
                let escaped = if in_string && character == '\\' {
                    characters.next().map_or(0, |(_, next)| next.len_utf8())
                } else {
                    0
                };
                code = Some(Span::new(code.map_or(at, |code| code.start), at + character.len_utf8() + escaped));
            }
        }
        let code = code?;
        let indent = text.chars().take_while(|space| space.is_whitespace()).count();
        Some(CodeLine {
            span: Span::new(line.start + code.start, line.start + code.end),
            text: &text[code.range()],
            indent,
        })
    })
}

/// Each premise or equation, with the further lines that it runs over. `is_further` may say so of any line.
pub fn joined(lines: &[CodeLine<'_>], is_further: impl Fn(&CodeLine<'_>) -> bool) -> Vec<Span> {
    let (mut spans, mut open, mut is_unfinished) = (Vec::<Span>::new(), 0i64, false);
    for line in lines {
        let first = plain_symbol(line.first_word());
        let goes_on = is_unfinished
            || open > 0
            || ARROWS.contains(&first)
            || ["else", "where", "then"].contains(&first)
            || is_further(line);
        match spans.last_mut().filter(|_| goes_on) {
            Some(last) => last.end = line.span.end,
            None => spans.push(line.span),
        }
        let code = line.text.split(DOUBLE_QUOTES).next().unwrap_or_default();
        let count = |brackets: &str| code.chars().filter(|character| brackets.contains(*character)).count() as i64;
        open = (open + count("([{⟦") - count(")]}⟧")).max(0);
        let last =
            plain_symbol(line.text.rsplit(is_space).next().and_then(|word| tokens(word).last()).unwrap_or_default());
        is_unfinished = ARROWS.contains(&last) || [",", "|-", "::", "where"].contains(&last);
    }
    spans
}
