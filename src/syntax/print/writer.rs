//! Walks a term and writes its constructors' templates, on one line or as an indented block.

use super::line::Line;
use super::style::{Emphasis, Ink};
use crate::limits::deep;
use crate::source::is_hidden;
use crate::syntax::marker;
use crate::syntax::notation::{Association, Fixity, Segment, Template};
use crate::syntax::signature::Signature;
use crate::syntax::sort::{SequenceKind, Shape, SortId};
use crate::term::{Head, Key, Term, Value};

pub struct Writer<'a> {
    signature: &'a Signature,
    finished: Vec<Line>,
    line: Line,
    indent: usize,
    emphasis: Emphasis,
    /// The width of a block; none on one line.
    width: Option<usize>,
}

impl<'a> Writer<'a> {
    pub fn new(signature: &'a Signature, width: Option<usize>) -> Self {
        Writer { signature, finished: Vec::new(), line: Line::default(), indent: 0, emphasis: Emphasis::None, width }
    }

    pub fn into_line(self) -> Line {
        self.line
    }

    pub fn into_lines(mut self) -> Vec<Line> {
        self.finished.push(self.line);
        self.finished
    }

    fn put(&mut self, text: &str, ink: Ink) {
        self.line.push(text, ink.with(self.emphasis));
    }

    fn new_line(&mut self, indent: usize) {
        match self.width {
            Some(width) => self.finished.push(std::mem::replace(&mut self.line, Line::spaces(indent.min(width / 2)))),
            None => self.put(" ", Ink::Symbol),
        }
    }

    /// Writes a term where one of precedence below `level` needs brackets.
    pub fn term(&mut self, term: &Term, sort: Option<SortId>, level: u8) {
        match self.brackets(term, level) {
            Some((open, close)) => self.bracketed(term, sort, open, close),
            None => deep(|| self.bare(term, sort)),
        }
    }

    fn bracketed(&mut self, term: &Term, sort: Option<SortId>, open: &str, close: &str) {
        self.put(open, Ink::Symbol);
        self.indent += 1;
        deep(|| self.bare(term, sort));
        self.indent -= 1;
        self.put(close, Ink::Symbol);
    }

    fn brackets(&self, term: &Term, level: u8) -> Option<(&'a str, &'a str)> {
        let term = unmarked(term);
        self.fixity(term).filter(|fixity| fixity.level < level)?;
        let sort = self.signature.constructor(term.head()).sort.map(|sort| self.signature.sort(sort));
        Some(sort.map_or(("(", ")"), |sort| (&sort.brackets.0, &sort.brackets.1)))
    }

    /// A constructor with an operator among its arguments binds as that operator does.
    fn fixity(&self, term: &Term) -> Option<Fixity> {
        let own = self.signature.constructor(term.head()).fixity.filter(|_| !term.arguments().is_empty())?;
        let mut operators = term.arguments().iter().map(|argument| self.signature.constructor(argument.head()));
        Some(operators.find(|operator| operator.means.is_some()).and_then(|operator| operator.fixity).unwrap_or(own))
    }

    fn bare(&mut self, term: &Term, sort: Option<SortId>) {
        let shape = sort.map(|sort| &self.signature.sort(sort).shape);
        match (term.value(), term.head()) {
            (_, Head::AWAITED) => self.put("…", Ink::Faint),
            (Value::Int(number), head) if head == Head::LOCATION || matches!(shape, Some(Shape::Location)) => {
                self.bare(&location(number), None)
            }
            (Value::Int(number), _) => self.put(&number.to_string(), Ink::Number),
            (Value::Big(number), _) => self.put(number.decimal(), Ink::Number),
            (Value::Float(number), Head::DOUBLE) => self.put(ryu_js::Buffer::new().format(number), Ink::Number),
            (Value::Float(number), _) => {
                self.put(&format!("{number}{}", if number.fract() == 0.0 { ".0" } else { "" }), Ink::Number)
            }
            (Value::Name(name), marker::META) => self.put(name.text(), Ink::Meta),
            (Value::Text(text), marker::ABRIDGED) => self.put(text, Ink::Number),
            (Value::Name(name), _) => self.put(name.text(), Ink::Name),
            (Value::Text(text), _) => self.put(&quoted(text), Ink::Text),
            (Value::Map(map), head) => self.entries(head, map.iter().map(|(key, value)| (key.term(), value)), shape),
            // What is left of a map that is folded: keys and values by turns.
            (_, head @ (Head::MAP | Head::ARRAY)) => {
                self.entries(head, term.arguments().chunks(2).map(|entry| (entry[0].clone(), &entry[1])), shape)
            }
            (_, Head::CONS | Head::NIL) => self.sequence(term, sort),
            (_, marker::FOLD) => self.folded(term),
            (_, head @ (marker::REDEX | marker::CHANGED)) => {
                let emphasis = if head == marker::REDEX { Emphasis::Redex } else { Emphasis::Changed };
                let outer = std::mem::replace(&mut self.emphasis, emphasis);
                self.bare(&term.arguments()[0], sort);
                self.emphasis = outer;
            }
            _ => self.node(term),
        }
    }

    /// Dots, or dots on each side of what is kept from inside.
    fn folded(&mut self, term: &Term) {
        self.put("…", Ink::Faint);
        if let [kept] = term.arguments() {
            self.term(kept, None, 0);
            self.put(if self.line.text().ends_with('…') { "" } else { "…" }, Ink::Faint);
        }
    }

    fn entries<'t>(&mut self, head: Head, entries: impl Iterator<Item = (Term, &'t Term)>, shape: Option<&Shape>) {
        let (key_sort, value_sort) =
            if let Some(Shape::Map { key, value }) = shape { (Some(*key), Some(*value)) } else { (None, None) };
        let is_array = head == Head::ARRAY;
        let width = self.width.take();
        self.put(if is_array { "[" } else { "{" }, Ink::Symbol);
        for (index, (key, value)) in entries.enumerate() {
            self.put(if index > 0 { ", " } else { "" }, Ink::Symbol);
            // A map from names to themselves is a set.
            if !is_array && Key::of(&key).is_some() && key.as_name().is_none_or(|name| value.as_name() != Some(name)) {
                self.term(&key, key_sort, 0);
                self.put(" ↦ ", Ink::Symbol);
            }
            self.term(value, value_sort, 0);
        }
        self.put(if is_array { "]" } else { "}" }, Ink::Symbol);
        self.width = width;
    }

    fn sequence(&mut self, list: &Term, sort: Option<SortId>) {
        let notation = sort.and_then(|sort| self.signature.sort(sort).sequence());
        let (separator, empty) = notation.map_or((", ", "[]"), |notation| (&notation.separator, &notation.empty));
        let mut items: Vec<(&Term, Option<SortId>)> = Vec::new();
        let mut rest = list;
        while let Some((item, after)) = rest.uncons() {
            items.push((item, notation.map(|notation| notation.item)));
            rest = after;
        }
        if rest.head() != Head::NIL {
            items.push((rest, sort));
        } else if items.is_empty() {
            self.put(empty, Ink::Keyword);
        }
        if notation.is_some_and(|notation| notation.kind == SequenceKind::Log) {
            items.reverse();
        }
        for (index, (item, sort)) in items.into_iter().enumerate() {
            self.put(if index > 0 { separator } else { "" }, Ink::Symbol);
            let has_spaces = self.signature.constructor(unmarked(item).head()).template.has_spaces();
            if has_spaces && !separator.contains(' ') {
                self.bracketed(item, sort, "(", ")");
            } else {
                self.term(item, sort, 0);
            }
        }
    }

    fn node(&mut self, term: &Term) {
        let constructor = self.signature.constructor(term.head());
        let segments = &constructor.template.0;
        // A sequence of statements is the one thing that a block never keeps on a line.
        let is_sequence = matches!(segments[..], [Segment::Slot(_), .., Segment::Break(0), Segment::Slot(_)]);
        let width = self.width;
        if width.is_some_and(|width| !is_sequence && term.size() <= width && self.fits_on_line(term, width)) {
            self.width = None;
        }
        let fixity = self.fixity(term);
        let edge_level = |index: usize| {
            let Fixity { association, level } = fixity?;
            let (at_start, at_end) =
                (segments.first() == Some(&Segment::Slot(index)), segments.last() == Some(&Segment::Slot(index)));
            let free = association == Association::Both
                || at_start && association == Association::Left
                || at_end && association == Association::Right;
            (at_start || at_end).then_some(level + u8::from(!free))
        };
        self.fill(&constructor.template, term.arguments(), |index| {
            let parameter = constructor.parameters[index];
            (parameter.sort, parameter.level.or_else(|| edge_level(index)).unwrap_or(0))
        });
        self.width = width;
    }

    fn fits_on_line(&self, term: &Term, width: usize) -> bool {
        let mut trial = Writer::new(self.signature, None);
        trial.node(term);
        self.line.width() + trial.line.width() < width
    }

    /// Writes a template; `position` gives the sort and the precedence that each slot wants.
    pub fn fill(&mut self, template: &Template, arguments: &[Term], position: impl Fn(usize) -> (Option<SortId>, u8)) {
        let base = self.indent;
        let mut segments = template.0.iter().peekable();
        while let Some(segment) = segments.next() {
            match segment {
                Segment::Keyword(word) => self.put(word, Ink::Keyword),
                Segment::Symbol(text) => self.put(text, Ink::Symbol),
                Segment::Slot(index) => {
                    let (argument, (sort, level)) = (&arguments[*index], position(*index));
                    // Without brackets, a minus sign and a number would read as a negative literal.
                    if self.line.text().ends_with('-') && matches!(unmarked(argument).value(), Value::Int(0..)) {
                        self.bracketed(argument, sort, "(", ")");
                    } else {
                        self.term(argument, sort, level);
                    }
                }
                Segment::Break(indent) => {
                    self.indent = base + indent;
                    let body = match segments.peek() {
                        Some(Segment::Slot(index)) if *indent > 0 && self.width.is_some() => {
                            Some((&arguments[*index], position(*index)))
                        }
                        _ => None,
                    };
                    let Some((body, (open, close))) =
                        body.and_then(|(body, (_, level))| Some((body, self.brackets(body, level)?)))
                    else {
                        self.new_line(self.indent);
                        continue;
                    };
                    self.put(&format!(" {open}"), Ink::Symbol);
                    self.new_line(self.indent);
                    self.term(body, None, 0);
                    self.new_line(base);
                    self.put(close, Ink::Symbol);
                    segments.next();
                    if segments.next_if_eq(&&Segment::Break(0)).is_some() {
                        self.put(" ", Ink::Symbol);
                    }
                }
            }
        }
        self.indent = base;
    }
}

fn unmarked(term: &Term) -> &Term {
    if matches!(term.head(), marker::REDEX | marker::CHANGED) { &term.arguments()[0] } else { term }
}

/// A string literal that every language with strings reads back.
fn quoted(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => literal.extend(['\\', character]),
            '\n' => literal.push_str("\\n"),
            '\t' => literal.push_str("\\t"),
            '\r' => literal.push_str("\\r"),
            '\x08' => literal.push_str("\\b"),
            '\x0c' => literal.push_str("\\f"),
            _ if is_hidden(character) => literal.push_str(&format!("\\u{:04x}", u32::from(character))),
            _ => literal.push(character),
        }
    }
    literal + "\""
}

/// The name of a store's location.
pub fn location(number: i64) -> Term {
    marker::meta(&Key::Location(number).to_string())
}
