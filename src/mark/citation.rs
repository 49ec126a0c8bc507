//! The names of rules, as an answer gives them.

use rustc_hash::FxHashMap;

use super::page::Page;
use crate::rules::{RuleId, View};
use crate::source::lexer::is_space;
use crate::source::{Diagnostic, Span};
use crate::syntax::plain_name;

/// The words after which a student explains a rule, and names no more.
const REMARKS: [&str; 6] = ["since", "because", "as", "where", "with", "using"];

/// What stands for a rule that is still to be named.
pub const OPEN: &str = "?";

pub struct RuleNames<'v> {
    view: &'v View,
    exact: FxHashMap<&'v str, RuleId>,
    loose: FxHashMap<String, RuleId>,
}

/// Some names at the end of a configuration.
pub struct Citation {
    /// What is left before them.
    pub rest: Span,
    pub names: Vec<Span>,
    /// If not, it may be a part of the configuration that only looks like one.
    pub is_likely: bool,
}

/// Capitals, and the marks between a name's words, make no difference.
fn loosely(name: &str) -> String {
    plain_name(name).to_lowercase().replace(['-', '_', '.', '–'], "")
}

pub fn ends_name(character: char) -> bool {
    is_space(character) || ",;()[]{}".contains(character)
}

impl<'v> RuleNames<'v> {
    pub fn of(view: &'v View) -> Self {
        let exact = view.rules().map(|(id, rule)| (rule.name.as_str(), id)).collect();
        RuleNames { view, exact, loose: view.rules().map(|(id, rule)| (loosely(&rule.name), id)).collect() }
    }

    pub fn find(&self, name: &str) -> Option<RuleId> {
        self.exact.get(name).or_else(|| self.loose.get(&loosely(name))).copied()
    }

    pub fn knows(&self, name: &str) -> bool {
        name == OPEN || self.find(name).is_some()
    }

    pub fn unknown(&self, page: &Page, name: Span) -> Diagnostic {
        let (text, view) = (page.text(name), self.view.kind.title());
        let shown: String = text.chars().take(40).collect();
        page.error(name, format!("there is no rule `{shown}` in the {view} view"))
            .suggest(text, self.view.rules().map(|(_, rule)| rule.name.as_str()))
    }

    /// The names in a list of them, without its punctuation and its small words.
    pub fn listed(&self, page: &Page, span: Span) -> Vec<Span> {
        let mut end = span.start;
        let name = |piece: &str| {
            end += piece.len();
            let name = piece.trim_end_matches(ends_name);
            let is_filler = matches!(name, "" | "by" | "and" | "then" | "rule" | "rules") && self.find(name).is_none();
            (!is_filler).then(|| Span::new(end - piece.len(), end - piece.len() + name.len()))
        };
        page.text(span).split_inclusive(ends_name).filter_map(name).collect()
    }

    /// `by A, B`, `[A, B]` or `(A)` at the end of a span.
    pub fn at_end(&self, page: &Page, span: Span) -> Option<Citation> {
        let text = page.text(span);
        let could_be_names = |span: &Span| !page.text(*span).contains(['{', '}', '⟨', '⟩', '↦']);
        let unremarked = |by: Span| {
            let remarks = REMARKS.into_iter().filter(|word| !self.knows(word));
            let starts = remarks.filter_map(|word| page.words(Span::new(by.end, span.end), word).next());
            Span::new(by.start, starts.map(|word| word.start).min().unwrap_or(span.end))
        };
        let by = page.words(span, "by").next_back().map(unremarked).filter(could_be_names);
        let bracketed = || {
            let opener = [(']', '['), (')', '(')].into_iter().find(|(closer, _)| text.ends_with(*closer))?.1;
            Some(Span::new(span.start + text.rfind(opener)?, span.end)).filter(could_be_names)
        };
        let whole = by.or_else(bracketed)?;
        let names = self.listed(page, whole);
        let is_likely = self.knows(page.text(*names.first()?)) || by.is_some();
        let is_named = |name: &Span| page.text(*name).starts_with(char::is_alphabetic);
        let rest = Span::new(span.start, whole.start);
        (is_likely || text.ends_with(']') && names.iter().all(is_named)).then_some(Citation { rest, names, is_likely })
    }

    /// Names straight after an arrow: in square brackets, or with the configuration on the next line.
    pub fn at_start(&self, page: &Page, arrow: Span, span: Span) -> Option<Citation> {
        let text = page.text(span);
        let end = match text.find('\n') {
            _ if page.line_of(arrow.start) != page.line_of(span.start) => return None,
            _ if text.starts_with('[') => text.find(']')? + 1,
            end => end?,
        };
        let names = self.listed(page, Span::new(span.start, span.start + end));
        let are_known = !names.is_empty() && names.iter().all(|name| self.knows(page.text(*name)));
        let rest = page.trimmed(Span::new(span.start + end, span.end))?;
        (are_known || page.is_trace || page.has_word_at(span.start, "by")).then_some(Citation {
            rest,
            names,
            is_likely: true,
        })
    }
}
