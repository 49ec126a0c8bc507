//! Walks a term and writes its constructors' templates, on one line or as an indented block.

use crate::source::is_hidden;
use smallvec::SmallVec;

use super::line::Line;
use super::style::{Emphasis, Ink};
use crate::limits::deep;
use crate::syntax::builtin::Builtin;
use crate::syntax::constructor::Parameter;
use crate::syntax::marker::{self, unmarked};
use crate::syntax::notation::{BINDING_LETTERS, Piece, Segment, Template};
use crate::syntax::signature::Signature;
use crate::syntax::sort::{Shape, SortId};
use crate::term::{Head, Key, Term, Value};

/// A term with no more nodes than this is not given lines of its own between its brackets.
const SMALL: usize = 4;

pub struct Writer<'a> {
    pub(super) signature: &'a Signature,
    finished: Vec<Line>,
    pub(super) line: Line,
    indent: usize,
    emphasis: Emphasis,
    /// A notation around the term, whose brackets are not to be used for grouping as well.
    beside: Option<&'a Template>,
    /// The width of a block; none on one line.
    pub(super) width: Option<usize>,
}

/// Where a term stands.
#[derive(Clone, Copy, Default)]
pub struct Position {
    pub sort: Option<SortId>,
    pub is_bracketed: bool,
    /// Whether it is the operator between or before some operands.
    pub is_operator: bool,
}

impl Position {
    pub fn of(sort: Option<SortId>) -> Position {
        Position { sort, ..Position::default() }
    }
}

impl<'a> Writer<'a> {
    pub fn new(signature: &'a Signature, beside: Option<&'a Template>, width: Option<usize>) -> Self {
        Writer {
            signature,
            finished: Vec::new(),
            line: Line::default(),
            indent: 0,
            emphasis: Emphasis::None,
            beside,
            width,
        }
    }

    pub fn into_line(self) -> Line {
        self.line
    }

    pub fn into_lines(mut self) -> Vec<Line> {
        self.finished.push(self.line);
        self.finished
    }

    /// Two words never run together, and nor do two symbols that would start a comment.
    pub(super) fn put(&mut self, text: &str, ink: Ink) {
        let is_word = |character: char| {
            (character.is_alphanumeric() || matches!(character, '_' | '\'' | '′'))
                && !BINDING_LETTERS.contains(&character)
        };
        if let Some((last, first)) = self.line.text().chars().next_back().zip(text.chars().next()) {
            let is_pair = |opener: &str| opener.chars().eq([last, first]);
            let starts_comment =
                is_pair("//") || is_pair("/*") || self.signature.comments.iter().any(|(opener, _)| is_pair(opener));
            if is_word(last) && is_word(first) || starts_comment {
                self.line.push(" ", Ink::Symbol.with(self.emphasis));
            }
        }
        self.line.push(text, ink.with(self.emphasis));
    }

    fn new_line(&mut self, indent: usize) {
        match self.width {
            Some(width) => self.finished.push(std::mem::replace(&mut self.line, Line::spaces(indent.min(width / 2)))),
            None => self.put(" ", Ink::Symbol),
        }
    }

    pub fn term(&mut self, term: &Term, position: Position) {
        if !position.is_bracketed {
            return deep(|| self.bare(term, position));
        }
        let (open, close) = self.brackets(term);
        self.put(open, Ink::Symbol);
        self.indent += 1;
        deep(|| self.bare(term, position));
        self.indent -= 1;
        self.put(close, Ink::Symbol);
    }

    fn brackets(&self, term: &Term) -> (&'a str, &'a str) {
        let own =
            self.signature.constructor(unmarked(term).head()).sort.map(|sort| self.signature.sort(sort).grouping());
        let is_taken = |open| self.beside.is_some_and(|outer| outer.pieces().next() == Some(Piece::Token(open)));
        own.filter(|(open, _)| !is_taken(open)).unwrap_or(("(", ")"))
    }

    fn bare(&mut self, term: &Term, position: Position) {
        let sort = position.sort;
        let is_location = sort.is_some_and(|sort| matches!(self.signature.sort(sort).shape, Shape::Location));
        match (term.value(), term.head()) {
            (_, Head::AWAITED) => self.put("…", Ink::Faint),
            (_, marker::HOLE) => self.put("□", Ink::Symbol),
            (Value::Int(number), head) if head == Head::LOCATION || is_location => {
                self.put(&Key::Location(number).to_string(), Ink::Meta)
            }
            (Value::Int(number), _) => self.put(&number.to_string(), Ink::Number),
            (Value::Big(number), _) => self.put(number.decimal(), Ink::Number),
            (Value::Float(number), Head::DOUBLE) => self.put(ryu_js::Buffer::new().format(number), Ink::Number),
            (Value::Float(number), _) => {
                self.put(&format!("{number}{}", if number.fract() == 0.0 { ".0" } else { "" }), Ink::Number)
            }
            (Value::Name(name), marker::META) => self.put(name.text(), Ink::Meta),
            (Value::Text(text), marker::ABRIDGED) => self.put(text, Ink::Number),
            (Value::Name(name), _) => self.name(name.text(), sort),
            (Value::Text(text), _) => self.put(&quoted(text), Ink::Text),
            (_, Head::MAP | Head::ARRAY) => self.map(term, sort),
            (_, Head::CONS | Head::NIL) => self.list(term, sort),
            (_, marker::FOLD) => self.folded(term),
            (_, marker::COMPUTED) => self.between("⟦", term, "⟧", sort),
            (_, marker::QUOTED) => self.between("⌜", term, "⌝", sort),
            (_, head @ (marker::REDEX | marker::CHANGED | marker::BOUND)) => {
                let emphasis = match head {
                    marker::REDEX => Emphasis::Redex,
                    marker::CHANGED => Emphasis::Changed,
                    _ => Emphasis::Bound,
                };
                let outer = std::mem::replace(&mut self.emphasis, emphasis);
                self.bare(&term.arguments()[0], position);
                self.emphasis = outer;
            }
            (_, head)
                if let Some(alone) =
                    self.signature.constructor(head).alone.as_ref().filter(|_| !position.is_operator) =>
            {
                self.fill(alone, &[], |_| Position::default())
            }
            _ => self.node(term),
        }
    }

    fn between(&mut self, open: &str, wrapper: &Term, close: &str, sort: Option<SortId>) {
        self.put(open, Ink::Symbol);
        self.term(&wrapper.arguments()[0], Position::of(sort));
        self.put(close, Ink::Symbol);
    }

    /// A name that could be taken for a word of the notation is marked: `‹loop›`.
    fn name(&mut self, name: &str, sort: Option<SortId>) {
        let signature = self.signature;
        let is_word_here = |sort: SortId| {
            let mut forms = signature.constructors().filter(|(head, _)| signature.sort(sort).heads.contains(*head));
            let is_empty_list = signature
                .sorts()
                .any(|(_, list)| list.sequence().is_some_and(|list| list.item == sort && list.empty == name));
            is_empty_list
                || forms
                    .any(|(_, form)| form.alone.as_ref().unwrap_or(&form.template).pieces().eq([Piece::Token(name)]))
        };
        let is_marked =
            signature.run_words.get(name).zip(sort).is_some_and(|(is_alone, sort)| !is_alone || is_word_here(sort));
        self.put(if is_marked { "‹" } else { "" }, Ink::Symbol);
        self.put(name, Ink::Name);
        self.put(if is_marked { "›" } else { "" }, Ink::Symbol);
    }

    /// Dots, or dots on each side of what is kept from inside.
    fn folded(&mut self, term: &Term) {
        self.put("…", Ink::Faint);
        if let [kept] = term.arguments() {
            self.term(kept, Position::default());
            self.put(if self.line.text().ends_with('…') { "" } else { "…" }, Ink::Faint);
        }
    }

    fn node(&mut self, term: &Term) {
        let (signature, constructor) = (self.signature, self.signature.constructor(term.head()));
        let width = self.width;
        if width.is_some_and(|width| self.fits(term, self.line.width(), width)) {
            self.width = None;
        }
        let laid_out = self.width.and_then(|_| signature.layout(constructor));
        let has_entries = |map: &Term| map.as_map().is_none_or(|map| !map.is_empty()) && self.is_bare_map(map, None);
        let is_open_lookup = term.head() == Builtin::Lookup.head() && has_entries(term.argument(0));
        let position = |(index, parameter): (usize, &Parameter)| Position {
            sort: parameter.sort,
            is_bracketed: signature.needs_brackets(term, index) || index == 0 && is_open_lookup,
            is_operator: constructor.operator == Some(index),
        };
        let positions: SmallVec<[Position; 4]> = constructor.parameters.iter().enumerate().map(position).collect();
        self.fill(laid_out.as_ref().unwrap_or(&constructor.template), term.arguments(), |index| positions[index]);
        self.width = width;
    }

    /// Whether a term stays on one line if it starts at `column`. A sequence of statements never does.
    fn fits(&self, term: &Term, column: usize, width: usize) -> bool {
        let constructor = self.signature.constructor(unmarked(term).head());
        let is_sequence = constructor.regroups
            || matches!(constructor.template.0[..], [Segment::Slot(_), .., Segment::Break(0), Segment::Slot(_)]);
        !is_sequence && term.size() <= width && column + self.signature.line(term, None).width() < width
    }

    /// Writes a template; `position` says how the term in each slot stands.
    pub fn fill(&mut self, template: &Template, arguments: &[Term], position: impl Fn(usize) -> Position) {
        let base = self.indent;
        let mut segments = template.0.iter().peekable();
        while let Some(segment) = segments.next() {
            match segment {
                Segment::Keyword(word) if word.starts_with(|first: char| first.is_ascii_digit()) => {
                    self.put(word, Ink::Number)
                }
                Segment::Keyword(word) => self.put(word, Ink::Keyword),
                Segment::Symbol(text) => self.put(text, Ink::Symbol),
                Segment::Arrow(text) => self.put(text, Ink::Arrow),
                Segment::Slot(index) if self.is_beside_its_like(template, *index, &position) => {
                    self.in_square_brackets(&arguments[*index], position(*index).sort)
                }
                Segment::Slot(index) => self.term(&arguments[*index], position(*index)),
                Segment::Break(indent) => {
                    self.indent = base + indent;
                    let body = match segments.peek() {
                        Some(Segment::Slot(index)) if *indent > 0 && self.width.is_some() => {
                            Some((&arguments[*index], position(*index)))
                        }
                        _ => None,
                    };
                    let is_long = |body: &Term| {
                        body.size() > SMALL && !self.width.is_some_and(|width| self.fits(body, self.indent + 2, width))
                    };
                    let Some((body, position)) = body.filter(|(body, position)| position.is_bracketed && is_long(body))
                    else {
                        self.new_line(self.indent);
                        continue;
                    };
                    let (open, close) = self.brackets(body);
                    self.put(&format!(" {open}"), Ink::Symbol);
                    self.new_line(self.indent);
                    self.term(body, Position::of(position.sort));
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

    /// Whether a slot holds a list whose separator also parts it from another such list.
    fn is_beside_its_like(&self, template: &Template, index: usize, position: &impl Fn(usize) -> Position) -> bool {
        let separator = |index: usize| Some(self.signature.sort(position(index).sort?).sequence()?.separator.trim());
        let Some(own) = template
            .0
            .iter()
            .filter(|segment| matches!(segment, Segment::Slot(_)))
            .nth(1)
            .and_then(|_| separator(index))
        else {
            return false;
        };
        template.pieces().collect::<Vec<_>>().windows(3).any(|pieces| match *pieces {
            [Piece::Slot(left), Piece::Token(token), Piece::Slot(right)]
                if token == own && (left == index || right == index) =>
            {
                separator(left) == separator(right)
            }
            _ => false,
        })
    }
}

/// A string literal that every language with strings reads back.
pub fn quoted(text: &str) -> String {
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
