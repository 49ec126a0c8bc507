//! A file's text, and places in it.

use std::ops::Range;
use std::sync::Arc;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start, end }
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// A line and a column in characters, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl std::fmt::Display for Position {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "line {}, column {}", self.line, self.column)
    }
}

/// Every this many bytes, a source records how many characters came before.
const STRIDE: usize = 256;

/// What ends a line. The last two are Unicode's line and paragraph separators, which slides paste.
pub const LINE_ENDS: [char; 3] = ['\n', '\u{2028}', '\u{2029}'];

/// A named text, without carriage returns.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<usize>,
    /// Makes finding a column cheap even when a whole program is on one line.
    characters_before_stride: Vec<usize>,
    decoding: Decoding,
}

/// What had to be guessed to read a file as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoding {
    Plain,
    /// It is UTF-8 but for some bytes that are read as Windows-1252. The first is at this offset.
    Mended(usize),
    /// It is not Unicode, and is taken to be Windows-1252.
    Legacy,
}

impl Source {
    pub fn new(name: impl Into<String>, text: &str) -> Arc<Self> {
        Source::decoded(name.into(), text, Decoding::Plain)
    }

    pub(super) fn decoded(name: String, text: &str, decoding: Decoding) -> Arc<Self> {
        let plain = |text: &str| text.replace("\r\n", "\n").replace('\r', "\n");
        let decoding =
            if let Decoding::Mended(at) = decoding { Decoding::Mended(plain(&text[..at]).len()) } else { decoding };
        let text = plain(text);
        let after_breaks = text.match_indices(LINE_ENDS).map(|(at, end)| at + end.len());
        let totals = text.as_bytes().chunks(STRIDE).scan(0, |total, chunk| {
            *total += count_characters(chunk);
            Some(*total)
        });
        Arc::new(Source {
            name,
            decoding,
            line_starts: std::iter::once(0).chain(after_breaks).collect(),
            characters_before_stride: std::iter::once(0).chain(totals).collect(),
            text,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn decoding(&self) -> Decoding {
        self.decoding
    }

    /// The number of lines, not counting an empty one after the last line end.
    pub fn line_count(&self) -> usize {
        self.line_starts.len() - usize::from(self.text.ends_with(LINE_ENDS))
    }

    /// The bytes of a line (from 1), without its end.
    pub fn line_span(&self, line: usize) -> Span {
        let end_of_text = self.text.len();
        let start = self.line_starts.get(line - 1).map_or(end_of_text, |at| *at);
        let end = self.line_starts.get(line).map_or(end_of_text, |at| self.text.floor_char_boundary(at - 1));
        Span::new(start, end)
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|start| *start <= offset)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_of(offset);
        let column = self.characters_before(offset) - self.characters_before(self.line_starts[line - 1]);
        Position { line, column: column + 1 }
    }

    /// `file:line:column`, as editors read it.
    pub fn locate(&self, offset: usize) -> String {
        let Position { line, column } = self.position(offset);
        format!("{}:{line}:{column}", self.name)
    }

    fn characters_before(&self, offset: usize) -> usize {
        let stride = offset / STRIDE;
        self.characters_before_stride[stride] + count_characters(&self.text.as_bytes()[stride * STRIDE..offset])
    }
}

fn count_characters(utf8: &[u8]) -> usize {
    utf8.iter().filter(|byte| **byte & 0xc0 != 0x80).count()
}
