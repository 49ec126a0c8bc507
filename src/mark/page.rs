//! An answer's text, with all that is no part of the working blanked out: comments, definitions and line numbers.

use std::sync::Arc;

use crate::engine::Rules;
use crate::rules::JudgementId;
use crate::source::lexer::{self, DOUBLE_QUOTES, is_space};
use crate::source::{Diagnostic, LINE_ENDS, Source, Span};
use crate::syntax::Segment;
use crate::syntax::reader::{Defining, Definition};

const ARROWS: &[&str] = &["->", "-->", "→", "⟶", "−>", "–>", "—>", "=>", "==>", "⇒", "⟹"];
/// What may follow an arrow to say that it is any number of steps.
const STARS: &[&str] = &["*", "∗", "⋆", "^*", "^{*}"];
const MANY_STEPS: &[&str] = &["->>", "↠"];
/// How the last line of `opsem trace` starts.
const HEADLINES: &[&str] = &["Done after ", "Stuck after ", "Diverges, as seen after ", "Stopped at a limit after "];

pub struct Page {
    /// The answer, and after it the definitions that it borrows from the program.
    pub source: Arc<Source>,
    /// As long as the answer, byte for byte. A string's contents are underscores, so that nothing is found in them.
    working: String,
    pub definitions: Vec<Definition>,
    /// Whether it is laid out as `opsem trace` does it, with the rules on the line of the arrow.
    pub is_trace: bool,
    arrows: Vec<String>,
}

#[derive(Clone, Copy)]
pub struct Arrow {
    pub span: Span,
    pub is_starred: bool,
}

impl Page {
    /// `borrowed` has the names and the text of the program's definitions. The answer's own take their place.
    pub fn new(answer: &Source, rules: &Rules, borrowed: &[(String, String)]) -> Page {
        let own = Defining::of(answer).definitions;
        let is_own = |name: &str| own.iter().any(|definition| &answer.text()[definition.name.range()] == name);
        let extra = borrowed.iter().filter(|(name, _)| !is_own(name)).map(|(_, text)| format!("\n//\n{text}"));
        let source =
            Source::new(answer.name(), &[answer.text().to_owned()].into_iter().chain(extra).collect::<String>());
        let segments = rules.views().flat_map(|view| &view.judgement(JudgementId::STEP).template.0);
        let own_arrows = segments.filter_map(|segment| match segment {
            Segment::Arrow(arrow) => Some(arrow.trim()),
            _ => None,
        });
        let mut arrows: Vec<String> =
            own_arrows.flat_map(|arrow| [arrow, crate::syntax::plain_symbol(arrow)]).map(String::from).collect();
        arrows.extend(ARROWS.iter().chain(MANY_STEPS).map(|arrow| arrow.to_string()));
        arrows.sort_by_key(|arrow| std::cmp::Reverse(arrow.len()));
        let mut page =
            Page { source, working: answer.text().to_owned(), definitions: Vec::new(), is_trace: false, arrows };
        page.blank_comments(&rules.syntax.signature.comments);
        page.take_definitions();
        page.blank_numbers();
        page
    }

    fn blank(&mut self, span: Span, filler: char) {
        let range = span.start.min(self.working.len())..span.end.min(self.working.len());
        let blanks: String = self.working.as_bytes()[range.clone()]
            .iter()
            .map(|byte| if *byte == b'\n' { '\n' } else { filler })
            .collect();
        self.working.replace_range(range, &blanks);
    }

    fn blank_comments(&mut self, own: &[(String, Option<String>)]) {
        let own = own.iter().map(|(opener, closer)| (opener.as_str(), closer.as_deref()));
        let comments: Vec<_> = own.chain([("//", None), ("/*", Some("*/"))]).collect();
        let first =
            self.working.split(LINE_ENDS).next().filter(|line| crate::languages::header_options(line).is_some());
        self.blank(Span::new(0, first.map_or(0, str::len)), ' ');
        let (mut at, mut unquoted_until, mut dashes) = (0, 0, Vec::new());
        while let Some(first) = self.working[at..].chars().next() {
            let rest = &self.working[at..];
            let line = || rest.find(LINE_ENDS).unwrap_or(rest.len());
            if let Some(arrow) = self.arrow_at(at) {
                dashes.extend(
                    comments.iter().any(|(opener, _)| rest.starts_with(opener) && rest.starts_with("--")).then_some(at),
                );
                at = arrow.span.end;
            } else if let Some((opener, closer)) = comments.iter().find(|(opener, _)| rest.starts_with(opener)) {
                let closed = |closer: &str| {
                    rest[opener.len()..].find(closer).map_or(rest.len(), |inside| opener.len() + inside + closer.len())
                };
                let end = at + closer.map_or_else(line, closed);
                self.blank(Span::new(at, end), ' ');
                at = end;
            } else if DOUBLE_QUOTES.contains(&first) && at >= unquoted_until {
                let Ok((_, length)) = lexer::string(rest, DOUBLE_QUOTES) else {
                    unquoted_until = at + line();
                    continue;
                };
                self.blank(Span::new(at, at + length), '_');
                at += length;
            } else {
                at += first.len_utf8();
            }
        }
        // Where `--` starts a comment, the reader would take `-->` for one.
        let mut text = self.source.text().to_owned();
        dashes.into_iter().for_each(|at| text.replace_range(at..at + 1, " "));
        self.source = Source::new(self.source.name(), &text);
    }

    /// The first line of the working is often indented, to stand clear of the arrows. It ends a definition all the same.
    fn take_definitions(&mut self) {
        let lines = self.lines(self.whole());
        let first_arrow = lines.iter().position(|line| self.arrow_at(line.start).is_some());
        let first = first_arrow.and_then(|index| index.checked_sub(1)).map(|index| lines[index]);
        let is_working = |line: Span| {
            self.trimmed(line).is_some_and(|line| {
                Some(line) == first
                    || self.text(line).starts_with("0  ")
                    || self
                        .text(line)
                        .trim_start_matches(|mark: char| mark.is_ascii_digit() || mark == ' ')
                        .starts_with(['<', '⟨'])
                    || self.words(line, "by").next().is_some()
            })
        };
        self.definitions = Defining::until(&self.source, &is_working).definitions;
        for index in 0..self.definitions.len() {
            let Definition { name, body } = self.definitions[index];
            self.blank(Span::new(self.source.line_span(self.source.line_of(name.start)).start, body.end), ' ');
        }
    }

    /// Lines are taken to be numbered if the first is, as in `1.` or in a trace.
    fn blank_numbers(&mut self) {
        let lines = self.lines(self.whole());
        let number = |page: &Page, line: Span, marks: &[&str]| {
            let text = page.text(line);
            let rest = text.trim_start_matches(|digit: char| digit.is_ascii_digit());
            let mark = marks.iter().find(|mark| rest.len() < text.len() && rest.starts_with(**mark))?;
            Some(Span::new(line.start, line.end - rest.len() + mark.len()))
        };
        let is_headline = |page: &Page, line: Span| {
            HEADLINES.iter().any(|words| page.text(line).starts_with(words)) && page.text(line).ends_with('.')
        };
        let is_traced = |index: usize| lines.get(index).is_some_and(|line| number(self, *line, &["  "]).is_some());
        self.is_trace = is_traced(0) && (is_traced(2) || lines.get(1).is_none_or(|line| is_headline(self, *line)));
        let marks: &[&str] = if self.is_trace { &["  "] } else { &[". ", ") ", ": ", ".\t", ")\t"] };
        let is_numbered = lines.first().is_some_and(|line| number(self, *line, marks).is_some());
        for line in lines {
            let own =
                if is_headline(self, line) { Some(line) } else { number(self, line, marks).filter(|_| is_numbered) };
            self.blank(own.unwrap_or_default(), ' ');
        }
    }

    pub fn whole(&self) -> Span {
        Span::new(0, self.working.len())
    }

    pub fn text(&self, span: Span) -> &str {
        &self.working[span.range()]
    }

    pub fn rest(&self, start: usize) -> &str {
        &self.working[start..]
    }

    /// None if there is nothing in it.
    pub fn trimmed(&self, span: Span) -> Option<Span> {
        let text = self.working.get(span.range())?.trim_start_matches(is_space);
        let start = span.end - text.len();
        (!text.is_empty()).then(|| Span::new(start, start + text.trim_end_matches(is_space).len()))
    }

    /// What a span has on each of its lines.
    pub fn lines(&self, span: Span) -> Vec<Span> {
        let mut start = span.start;
        let line = |text: &str| {
            start += text.len() + 1;
            self.trimmed(Span::new(start - text.len() - 1, start - 1))
        };
        self.text(span).split('\n').filter_map(line).collect()
    }

    /// Where a word stands by itself.
    pub fn words(&self, span: Span, word: &'static str) -> impl DoubleEndedIterator<Item = Span> {
        let found = self.text(span).match_indices(word).map(|(at, _)| span.start + at);
        let found: Vec<_> = found.filter(|at| self.has_word_at(*at, word)).collect();
        found.into_iter().map(move |at| Span::new(at, at + word.len()))
    }

    pub fn has_word_at(&self, at: usize, word: &str) -> bool {
        let is_apart = |before: char| is_space(before) || ">⟩)]}".contains(before);
        self.working[at..].strip_prefix(word).is_some_and(|after| after.starts_with(is_space))
            && self.working[..at].chars().next_back().is_none_or(is_apart)
    }

    pub fn arrow_at(&self, at: usize) -> Option<Arrow> {
        let rest = &self.working[at..];
        let arrow = self.arrows.iter().find(|arrow| rest.starts_with(arrow.as_str()))?;
        if self.working[..at].ends_with('|') {
            return None;
        }
        let label = ["β", "_β"].into_iter().find(|label| rest[arrow.len()..].starts_with(label)).map_or(0, str::len);
        let star =
            STARS.iter().find(|star| rest[arrow.len() + label..].starts_with(**star)).map_or(0, |star| star.len());
        let is_starred = star > 0 || MANY_STEPS.contains(&arrow.as_str());
        Some(Arrow { span: Span::new(at, at + arrow.len() + label + star), is_starred })
    }

    /// The arrows that may lie between two configurations: those outside brackets, and those at either end of a line.
    pub fn arrows(&self, span: Span) -> Vec<Arrow> {
        let (mut arrows, mut depth) = (Vec::new(), 0usize);
        for line in self.lines(span) {
            let mut at = line.start;
            while let Some(character) = self.working[at..line.end.max(at)].chars().next() {
                let Some(arrow) = self.arrow_at(at) else {
                    depth = nested(depth, character);
                    at += character.len_utf8();
                    continue;
                };
                if depth == 0 || at == line.start || arrow.span.end == line.end {
                    arrows.push(arrow);
                    depth = 0;
                }
                at = arrow.span.end;
            }
        }
        arrows
    }

    /// Whether it has an arrow or a turnstile, and so is meant to be a judgement.
    pub fn looks_like_judgement(&self, span: Span) -> bool {
        let text = self.text(span);
        !self.arrows(span).is_empty() || text.contains(['⊢', '⇓']) || text.replace("|->", "").contains("|-")
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.source.line_of(offset)
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(&self.source, span, message)
    }
}

/// How many brackets are open after a character. `<` and `>` are not counted, since they also compare.
pub fn nested(depth: usize, character: char) -> usize {
    match character {
        '(' | '[' | '{' | '⟨' => depth + 1,
        ')' | ']' | '}' | '⟩' => depth.saturating_sub(1),
        _ => depth,
    }
}
