//! A line of styled text, with no terminal or file format in it.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::ascii;
use super::style::{Emphasis, Ink, Style};
use crate::source::visible;

/// It never holds a control character.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Line {
    text: String,
    /// Where each run of one style ends.
    ends: Vec<(usize, Style)>,
}

impl Line {
    pub fn of(text: impl AsRef<str>, style: impl Into<Style>) -> Line {
        Line::default().and(text, style)
    }

    pub fn and(mut self, text: impl AsRef<str>, style: impl Into<Style>) -> Line {
        self.push(text.as_ref(), style.into());
        self
    }

    pub fn then(mut self, other: &Line) -> Line {
        other.runs().for_each(|(text, style)| self.push(text, style));
        self
    }

    pub fn join<'a>(lines: impl IntoIterator<Item = &'a Line>, separator: &Line) -> Line {
        let mut lines = lines.into_iter();
        let first = lines.next().cloned().unwrap_or_default();
        lines.fold(first, |all, line| all.then(separator).then(line))
    }

    pub fn spaces(count: usize) -> Line {
        Line::of(" ".repeat(count), Ink::Prose)
    }

    pub fn push(&mut self, text: &str, style: Style) {
        if text.is_empty() {
            return;
        }
        self.text.push_str(&visible(text));
        match self.ends.last_mut() {
            Some((end, last)) if *last == style => *end = self.text.len(),
            _ => self.ends.push((self.text.len(), style)),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn runs(&self) -> impl Iterator<Item = (&str, Style)> {
        self.ends.iter().scan(0, |start, (end, style)| Some((&self.text[std::mem::replace(start, *end)..*end], *style)))
    }

    pub fn width(&self) -> usize {
        self.text.width()
    }

    pub fn has_redex(&self) -> bool {
        self.ends.iter().any(|(_, style)| matches!(style.emphasis, Emphasis::Redex | Emphasis::Bound))
    }

    pub fn restyled(&self, change: impl Fn(Style) -> Style) -> Line {
        self.runs().fold(Line::default(), |line, (text, style)| line.and(text, change(style)))
    }

    pub fn emphasised(&self, emphasis: Emphasis) -> Line {
        self.restyled(|style| style.ink.with(emphasis))
    }

    pub fn padded(self, width: usize) -> Line {
        let missing = width.saturating_sub(self.width());
        self.then(&Line::spaces(missing))
    }

    /// The same line with no character beyond ASCII but the user's own.
    pub fn to_ascii(&self) -> Line {
        self.runs().fold(Line::default(), |line, (text, style)| line.and(ascii::convert(text, style.ink), style))
    }

    /// The part between two byte offsets.
    pub fn slice(&self, from: usize, to: usize) -> Line {
        let mut line = Line::default();
        let first = self.ends.partition_point(|(end, _)| *end <= from);
        let mut start = from;
        for (end, style) in self.ends[first..].iter().take_while(|_| from < to) {
            line.push(&self.text[start..to.min(*end)], *style);
            start = *end;
            if start >= to {
                break;
            }
        }
        line
    }

    /// The offset at which `width` columns from `from` are used up.
    fn offset_after(&self, from: usize, width: usize) -> usize {
        let mut used = 0;
        let mut characters = self.text[from..].char_indices();
        let over = characters.find(|(_, character)| {
            used += character.width().unwrap_or(0);
            used > width
        });
        over.map_or(self.text.len(), |(at, _)| from + at)
    }

    /// Cut to `width`, with `dots` for what is lost, and keeping the start of the redex in sight.
    pub fn clipped(self, width: usize, dots: &str) -> Line {
        if self.width() <= width {
            return self;
        }
        let room = width.saturating_sub(dots.width());
        let before_redex = self.runs().take_while(|(_, style)| style.emphasis != Emphasis::Redex);
        let lead = before_redex.map(|(text, _)| text.width()).sum::<usize>();
        if self.has_redex() && lead > room * 2 / 3 && room > 2 * dots.width() {
            let from = self.offset_after(0, (lead - room / 3).min(self.width() - room + 1));
            let rest = self.slice(from, self.text.len());
            let kept = if rest.width() <= room {
                rest
            } else {
                rest.slice(0, rest.offset_after(0, room - dots.width())).and(dots, Ink::Faint)
            };
            return Line::of(dots, Ink::Faint).then(&kept);
        }
        self.slice(0, self.offset_after(0, room)).and(dots, Ink::Faint)
    }

    /// Broken at spaces into lines of `width`; those after the first are indented by `hang` more than it is.
    pub fn wrapped(&self, width: usize, hang: usize) -> Vec<Line> {
        let indent = self.text.len() - self.text.trim_start_matches(' ').len();
        let hang = (indent + hang).min(width / 2);
        let (mut lines, mut from) = (Vec::new(), 0);
        loop {
            let margin = if lines.is_empty() { 0 } else { hang };
            let least = from + self.text[from..].chars().next().map_or(0, char::len_utf8);
            let mut to = self.offset_after(from, width - margin).max(least);
            if to < self.text.len() && !self.text[to..].starts_with(' ') {
                to = self.text[from..to]
                    .rfind(' ')
                    .map(|space| from + space)
                    .filter(|space| *space > from.max(indent))
                    .unwrap_or(to);
            }
            lines.push(Line::spaces(margin).then(&self.slice(from, to)));
            from = self.text.len() - self.text[to..].trim_start_matches(' ').len();
            if from == self.text.len() {
                return lines;
            }
        }
    }
}

impl std::fmt::Display for Line {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.text)
    }
}
