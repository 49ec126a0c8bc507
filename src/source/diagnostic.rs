//! A message about a place in a file, shown with its source line.

use std::fmt;
use std::sync::Arc;

use unicode_width::UnicodeWidthStr;

use super::escape::visible;
use super::text::{Decoding, Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    /// The file is well formed, but holds a value past a limit.
    Limit,
    Warning,
    /// Not a fault of the file: the place where a run could not go on.
    Stuck,
    IllTyped,
    /// In a student's answer, with the name of its kind.
    Mistake(&'static str),
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub source: Arc<Source>,
    pub span: Span,
    pub message: String,
    pub hints: Vec<String>,
}

/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 60;

impl Diagnostic {
    pub fn error(source: &Arc<Source>, span: Span, message: impl Into<String>) -> Self {
        Diagnostic {
            severity: Severity::Error,
            source: source.clone(),
            span,
            message: message.into(),
            hints: Vec::new(),
        }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        self.hints([hint.into()])
    }

    pub fn hints(mut self, hints: impl IntoIterator<Item = String>) -> Self {
        self.hints.extend(hints);
        self
    }

    /// Adds "did you mean" if one of `known` is close to `word`.
    pub fn suggest<'a>(self, word: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        self.hints(closest(word, known).map(|meant| format!("did you mean `{meant}`?")))
    }

    pub fn severity(self, severity: Severity) -> Self {
        Diagnostic { severity, ..self }
    }

    /// Several diagnostics as one text. After the first few, the rest are only counted.
    pub fn listed(all: &[Diagnostic]) -> String {
        const SHOWN: usize = 20;
        let mut parts: Vec<String> = all.iter().take(SHOWN).map(Diagnostic::to_string).collect();
        parts.extend((all.len() > SHOWN).then(|| format!("and {} more", all.len() - SHOWN)));
        parts.join("\n\n")
    }

    /// The source line around the place, and the carets that go under it.
    fn excerpt(&self) -> (String, String) {
        let text = self.source.text();
        let line = self.source.line_span(self.source.line_of(self.span.start));
        let before = &text[line.start..self.span.start];
        let onward = &text[self.span.start..line.end];
        let from = before.char_indices().rev().nth(CONTEXT).map_or(0, |(at, _)| at);
        let to = onward.char_indices().nth(CONTEXT).map_or(onward.len(), |(at, _)| at);
        let show = |part: &str| visible(&part.replace('\t', "    ")).into_owned();
        let cut = |is_cut: bool| if is_cut { "..." } else { "" };
        let lead = format!("{}{}", cut(from > 0), show(&before[from..]));
        let marked = show(&onward[..to.min(self.span.range().len())]);
        (
            format!("{lead}{}{}", show(&onward[..to]), cut(to < onward.len())),
            " ".repeat(lead.width()) + &"^".repeat(marked.width().max(1)),
        )
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = match self.severity {
            Severity::Error | Severity::Limit => "error",
            Severity::Warning => "warning",
            Severity::Stuck => "stuck",
            Severity::IllTyped => "ill-typed",
            Severity::Mistake(kind) => kind,
        };
        let number = self.source.line_of(self.span.start).to_string();
        let gutter = " ".repeat(number.len());
        let (line, carets) = self.excerpt();
        writeln!(out, "{label}: {}", visible(&self.message))?;
        writeln!(out, "{gutter}--> {}", visible(&self.source.locate(self.span.start)))?;
        write!(out, "{number} | {line}\n{gutter} | {carets}")?;
        let is_garbled =
            self.source.decoding() == Decoding::Legacy && !line.is_ascii() && self.severity == Severity::Error;
        let encoding = is_garbled.then_some("the file is not UTF-8, and was read as Windows-1252; save it as UTF-8");
        let mut hints = self.hints.iter().map(String::as_str).chain(encoding);
        hints.try_for_each(|hint| write!(out, "\n{gutter} = {}", visible(hint)))
    }
}

impl std::error::Error for Diagnostic {}

/// The known word that `word` is most likely a slip for.
pub fn closest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_WORTH_COMPARING: usize = 64;
    if word.len() > LONGEST_WORTH_COMPARING {
        return None;
    }
    let lowered = word.to_lowercase();
    let allowed = (word.chars().count() / 3).max(1);
    known
        .into_iter()
        .filter(|candidate| *candidate != word)
        .map(|candidate| (strsim::osa_distance(&lowered, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}
