//! Cuts a `language` file into its declarations and rules, each of which starts at the left margin, and gives their
//! tokens. What is in the language's own notation is one token, for the reader to take apart later.

use std::sync::Arc;

use super::lines::{CodeLine, code_lines, joined};
use super::tokens::{DIALECT, promote};
use crate::source::lexer::{self, DOUBLE_QUOTES, Lexeme, Token, is_space};
use crate::source::{Diagnostic, LINE_ENDS, Source, Span};

#[rustfmt::skip]
const OPENERS: &[&str] = &[
    "language", "view", "drop", "rule", "sort", "context", "configuration", "judgement", "judgment", "notation", "function", "sugar",
    "spelling", "comment", "program", "extension", "start", "final", "observe", "goal",
];
const TAGS: &[&str] = &["mirrors", "structural", "quiet", "shared"];

pub fn starts_language(source: &Source) -> bool {
    code_lines(source).next().is_some_and(|line| line.first_word() == "language")
}

pub fn lexemes(source: &Arc<Source>) -> Result<Vec<Lexeme<'_>>, Diagnostic> {
    let lines: Vec<CodeLine<'_>> = code_lines(source).collect();
    let margin = lines.first().map_or(0, |first| first.indent);
    let is_further = |line: &CodeLine<'_>| line.indent > margin || line.is_bar() || line.first_word() == "|";
    let mut cutter = Cutter { source, lexemes: Vec::new() };
    for chunk in lines.chunk_by(|_, next| is_further(next)) {
        cutter.chunk(chunk)?;
    }
    Ok(cutter.lexemes)
}

struct Cutter<'s> {
    source: &'s Arc<Source>,
    lexemes: Vec<Lexeme<'s>>,
}

fn extent(lines: &[CodeLine<'_>]) -> Span {
    Span::new(lines[0].span.start, lines[lines.len() - 1].span.end)
}

impl<'s> Cutter<'s> {
    fn put(&mut self, token: Token<'s>, span: Span) {
        self.lexemes.push(Lexeme { token, span, starts_line: false });
    }

    fn end_line(&mut self) {
        self.lexemes.extend(self.lexemes.last().map(|last| last.implying("\n")));
    }

    fn unread(&mut self, span: Span) {
        let text = self.source.text()[span.range()].trim_start();
        if !text.is_empty() {
            self.put(Token::Fixed("unread"), Span::new(span.end - text.len(), span.end));
        }
        self.end_line();
    }

    fn lex(&mut self, span: Span) -> Result<(), Diagnostic> {
        let mut line = lexer::tokens_in(self.source, span, &DIALECT)?;
        promote(&mut line);
        if line.len() > 1 && line[0].is_any(&["judgement"]) && matches!(line[1].token, Token::Text(_)) {
            line.insert(1, line[0].implying("notated"));
        }
        self.lexemes.extend(line);
        Ok(())
    }

    fn chunk(&mut self, lines: &[CodeLine<'s>]) -> Result<(), Diagnostic> {
        let (word, whole) = (lines[0].first_word(), extent(lines));
        let (first, rest) =
            (Span::new(whole.start, whole.start + word.len()), Span::new(whole.start + word.len(), whole.end));
        let Some(keyword) = OPENERS.iter().copied().find(|keyword| *keyword == word) else {
            let refusal = Diagnostic::error(
                self.source,
                first,
                "expected a declaration or a rule, since this line starts at the left margin",
            );
            return Err(refusal
                .suggest(word, OPENERS.iter().copied())
                .hint("indent the further lines of a rule or a declaration"));
        };
        let stray = lines[1..].iter().find(|line| OPENERS.contains(&line.first_word()));
        if let Some(stray) =
            stray.filter(|stray| matches!(keyword, "view" | "language") || stray.text.starts_with("rule "))
        {
            return Err(Diagnostic::error(
                self.source,
                stray.span,
                "a declaration or a rule starts at the left margin, and this one is indented",
            ));
        }
        match keyword {
            "language" | "view" | "drop" | "rule" => {
                let is_heading = |line: &&CodeLine<'_>| {
                    keyword != "rule" || line.text.starts_with(DOUBLE_QUOTES) || TAGS.contains(&line.first_word())
                };
                let wraps = |pair: &&[CodeLine<'_>]| is_heading(&&pair[1]) || pair[0].text.ends_with(',');
                let (heading, body) = lines.split_at(1 + lines.windows(2).take_while(wraps).count());
                self.put(Token::Fixed(keyword), first);
                self.labels(Span::new(rest.start, extent(heading).end), keyword)?;
                self.end_line();
                self.inference(body);
            }
            "start" | "final" | "observe" | "goal" => {
                self.put(Token::Fixed(keyword), first);
                self.unread(rest);
            }
            "function" => {
                self.lex(lines[0].span)?;
                self.end_line();
                joined(&lines[1..], |line| line.indent > lines[1].indent)
                    .into_iter()
                    .for_each(|span| self.unread(span));
            }
            "sugar" if let Some(means) = self.means(whole) => {
                self.lex(Span::new(whole.start, means.start))?;
                self.put(Token::Fixed("means"), means);
                self.unread(Span::new(means.end, whole.end));
            }
            _ => {
                self.lex(whole)?;
                self.end_line();
            }
        }
        Ok(())
    }

    /// The word `means`, after the notation of some sugar.
    fn means(&self, whole: Span) -> Option<Span> {
        let text = &self.source.text()[whole.range()];
        let open = text.find(DOUBLE_QUOTES)?;
        let after = open + lexer::string(&text[open..], DOUBLE_QUOTES).ok()?.1;
        let start = whole.start + after + text[after..].find("means")?;
        Some(Span::new(start, start + "means".len()))
    }

    fn inference(&mut self, body: &[CodeLine<'_>]) {
        let (above, below) = body.split_at(body.iter().position(CodeLine::is_bar).unwrap_or(body.len()));
        joined(above, |_| false).into_iter().for_each(|span| self.unread(span));
        if let [bar, conclusion @ ..] = below {
            self.put(Token::Fixed("---"), bar.span);
            self.end_line();
            joined(conclusion, |_| true).into_iter().for_each(|span| self.unread(span));
        }
    }

    /// A name is any run of characters without a space, a comma, a `;`, a quote or a bracket.
    fn labels(&mut self, span: Span, keyword: &str) -> Result<(), Diagnostic> {
        let ends_name = |character: char| {
            is_space(character) || DOUBLE_QUOTES.contains(&character) || ",;()[]{}⟨⟩⟦⟧".contains(character)
        };
        let (text, mut at) = (&self.source.text()[..span.end], span.start);
        while let Some(first) = text[at..].chars().next() {
            let (rest, last) = (&text[at..], self.lexemes.last().map(|last| last.token.clone()));
            let word = &rest[..rest.find(ends_name).unwrap_or(rest.len())];
            let keywords = match (keyword, &last) {
                ("drop", Some(Token::Fixed("drop")))
                    if word.len() < rest.len() && !rest[word.len()..].starts_with(',') =>
                {
                    &["view"]
                }
                (_, Some(Token::Fixed("rule" | "mirrors" | "," | "language" | "extends"))) => &[][..],
                ("rule", _) => TAGS,
                _ => &["extends"],
            };
            let (token, length) = match first {
                _ if is_space(first) => (None, first.len_utf8()),
                _ if rest.starts_with("//") => (None, rest.find(LINE_ENDS).unwrap_or(rest.len())),
                _ if rest.starts_with("/*") => (None, rest.find("*/").map_or(rest.len(), |end| end + 2)),
                _ if DOUBLE_QUOTES.contains(&first) => {
                    lexer::string(rest, DOUBLE_QUOTES).map_err(|(offset, message)| {
                        Diagnostic::error(self.source, Span::new(at + offset, at + offset), message)
                    })?
                }
                ',' => (Some(Token::Fixed(",")), 1),
                _ if word.is_empty() => (Some(Token::Stray), first.len_utf8()),
                _ if let Some(keyword) = keywords.iter().find(|keyword| **keyword == word) => {
                    (Some(Token::Fixed(keyword)), word.len())
                }
                _ if last == Some(Token::Fixed("shared")) => (Some(Token::Name(word)), word.len()),
                _ => (Some(Token::Fixed("label")), word.len()),
            };
            token.into_iter().for_each(|token| self.put(token, Span::new(at, at + length)));
            at += length;
        }
        Ok(())
    }
}
