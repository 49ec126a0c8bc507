//! How a constructor or a judgement is written: its template and its precedence.

use crate::source::lexer::PRIMES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Association {
    Left,
    Right,
    /// The grouping is of no interest, so it is never shown.
    Both,
    Neither,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub association: Association,
    /// A higher level binds tighter.
    pub level: u8,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Segment {
    Keyword(String),
    Symbol(String),
    /// The symbol between the two sides of a step, at which a long one may be broken.
    Arrow(String),
    /// The argument with this index.
    Slot(usize),
    /// A space on one line; in a block, a new line with this much more indentation.
    Break(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Template(pub Vec<Segment>);

/// These are symbols, so that `λx` is two tokens.
pub const BINDING_LETTERS: [char; 2] = ['λ', 'Λ'];

/// Whether a symbol is always a token by itself.
fn is_single(symbol: char) -> bool {
    matches!(symbol, '(' | ')' | '[' | ']' | '{' | '}' | '⟨' | '⟩' | '⟦' | '⟧' | ',' | ';' | 'λ' | 'Λ')
}

fn is_in_word(character: char) -> bool {
    (character.is_alphanumeric() || matches!(character, '_' | '\'' | '′')) && !BINDING_LETTERS.contains(&character)
}

/// A piece of a notation as it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'t> {
    Token(&'t str),
    Slot(usize),
}

/// The tokens of some symbols and words, such as a list's separator.
pub fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let first = rest.chars().next()?;
        let goes_on = |next: char| !next.is_whitespace() && !is_single(next) && is_in_word(next) == is_in_word(first);
        let length =
            if is_single(first) { first.len_utf8() } else { rest.len() - rest.trim_start_matches(goes_on).len() };
        let token;
        (token, rest) = rest.split_at(length);
        Some(token)
    })
}

impl Template {
    /// A word of `text` that is one of `parameters` is a slot. A backtick separates two words without a space.
    pub fn parse(text: &str, parameters: &[&str]) -> Template {
        Template::with_slots(text, |word| parameters.iter().position(|parameter| *parameter == plain_name(word)))
    }

    /// `name(a, b)`, or the name alone.
    pub fn prefix_form(name: &str, arity: usize) -> Template {
        let arguments = Template::listed(0..arity, "(", ")");
        Template(vec![Segment::Keyword(name.to_owned())]).then(&if arity > 0 { arguments } else { Template::default() })
    }

    /// Some slots with commas between them.
    pub fn listed(slots: impl IntoIterator<Item = usize>, open: &str, close: &str) -> Template {
        let mut segments: Vec<_> =
            slots.into_iter().flat_map(|slot| [Segment::Symbol(", ".into()), Segment::Slot(slot)]).collect();
        segments.splice(..segments.len().min(1), [Segment::Symbol(open.to_owned())]);
        segments.push(Segment::Symbol(close.to_owned()));
        segments.retain(|segment| *segment != Segment::Symbol(String::new()));
        Template(segments)
    }

    /// Each word that is a metavariable is a slot of its own, and they are given in order.
    pub fn of_notation(text: &str, is_metavariable: impl Fn(&str) -> bool) -> (Template, Vec<String>) {
        let mut names = Vec::new();
        let template = Template::with_slots(text, |word| {
            let name = Some(plain_name(word)).filter(|name| is_metavariable(name))?;
            names.push(name);
            Some(names.len() - 1)
        });
        (template, names)
    }

    fn with_slots(text: &str, mut slot: impl FnMut(&str) -> Option<usize>) -> Template {
        let mut segments = Vec::new();
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let after = match first {
                '`' => &rest[1..],
                '\n' => rest[1..].trim_start_matches(' '),
                _ if is_in_word(first) => rest.trim_start_matches(is_in_word),
                _ => rest.trim_start_matches(|next| !is_in_word(next) && !matches!(next, '\n' | '`')),
            };
            let piece = &rest[..rest.len() - after.len()];
            segments.extend(match first {
                '`' => None,
                '\n' => Some(Segment::Break(piece.len() - 1)),
                _ if is_in_word(first) => {
                    Some(slot(piece).map_or_else(|| Segment::Keyword(piece.to_owned()), Segment::Slot))
                }
                _ => Some(Segment::Symbol(piece.to_owned())),
            });
            rest = after;
        }
        Template(segments)
    }

    /// Its tokens and slots, without its layout.
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        self.0.iter().flat_map(|segment| {
            let (text, slot) = match segment {
                Segment::Keyword(text) | Segment::Symbol(text) | Segment::Arrow(text) => (text.as_str(), None),
                Segment::Slot(index) => ("", Some(Piece::Slot(*index))),
                Segment::Break(_) => ("", None),
            };
            tokens(text).map(Piece::Token).chain(slot)
        })
    }

    /// Whether the two are read alike, whatever their slots hold.
    pub fn reads_like(&self, other: &Template) -> bool {
        fn canonical(piece: Piece<'_>) -> Piece<'_> {
            if let Piece::Token(token) = piece { Piece::Token(plain_symbol(token)) } else { piece }
        }
        self.pieces().map(canonical).eq(other.pieces().map(canonical))
    }

    /// The same notation, with other numbers for its slots.
    pub fn renumbered(&self, number: impl Fn(usize) -> usize) -> Template {
        let segment = |segment: &Segment| {
            if let Segment::Slot(index) = segment { Segment::Slot(number(*index)) } else { segment.clone() }
        };
        Template(self.0.iter().map(segment).collect())
    }

    /// Whether it has each of some slots just once.
    pub fn has_each(&self, slots: usize) -> bool {
        (0..slots).all(|index| self.pieces().filter(|piece| *piece == Piece::Slot(index)).count() == 1)
    }

    /// The same, with its first arrow marked as the one between its two sides.
    pub fn with_arrow(mut self) -> Template {
        let arrow = |segment: &Segment| {
            let Segment::Symbol(text) = segment else { return None };
            let token = tokens(text).find(|token| matches!(plain_symbol(token), "->" | "=>" | "~>" | "|>"))?;
            let (before, after) = text.split_once(&format!(" {token} "))?;
            Some([Segment::Symbol(before.into()), Segment::Arrow(format!(" {token} ")), Segment::Symbol(after.into())])
        };
        let is_marked = self.0.iter().any(|segment| matches!(segment, Segment::Arrow(_)));
        if let Some((at, parts)) =
            self.0.iter().enumerate().find_map(|(at, segment)| Some((at, arrow(segment)?))).filter(|_| !is_marked)
        {
            self.0.splice(at..=at, parts.into_iter().filter(|part| *part != Segment::Symbol(String::new())));
        }
        self
    }

    pub fn then(mut self, other: &Template) -> Template {
        self.0.extend(other.0.iter().cloned());
        self
    }

    pub fn has_spaces(&self) -> bool {
        self.0.iter().any(|segment| match segment {
            Segment::Symbol(text) => text.replace(", ", "").contains(' '),
            other => matches!(other, Segment::Break(_)),
        })
    }
}

/// Symbols that read alike. The first of each row is the plain one.
#[rustfmt::skip]
pub const ALIKE: &[&[&str]] = &[
    &["<", "⟨", "〈", "\u{2329}"], &[">", "⟩", "〉", "\u{232a}"], &["->", "→", "⟶", "-->", "−>", "–>"], &["=>", "⇒", "⟹", "⇓", "==>"],
    &["|-", "⊢"], &["|->", "↦", "⟼"], &["[[", "⟦"], &["]]", "⟧"], &["<=", "≤", "⩽"], &[">=", "≥", "⩾"], &["!=", "≠", "/="],
    &[":=", "≔"], &["*", "×", "∗", "⋆"], &["/", "÷"], &["-", "−", "–"], &["!", "¬"], &["&&", "∧", "/\\"], &["||", "∨", "\\/"],
    &["in", "∈"], &["notin", "∉"], &["::", "·"], &["~>", "↷", "⇝", "↝"], &["|>", "▷", "⊳"], &["<-", "←"], &["\\", "λ"],
];

pub fn plain_symbol(token: &str) -> &str {
    ALIKE.iter().find(|row| row.contains(&token)).map_or(token, |row| row[0])
}

/// A name, with what a typeset rule would paste (`ρ`, `a₁′`) spelt as it is typed (`rho`, `a1'`).
pub fn plain_name(typed: &str) -> String {
    let mut text = String::new();
    for character in typed.chars() {
        match GREEK.iter().find(|(_, letter)| *letter == character).filter(|_| !character.is_ascii()) {
            Some((name, _)) => text.push_str(name),
            None if PRIMES.contains(&character) => text.push('\''),
            None if ('₀'..='₉').contains(&character) => {
                text.extend(char::from_digit(character as u32 - '₀' as u32, 10))
            }
            None => text.push(character),
        }
    }
    text
}

/// The stems that are shown as Greek letters.
#[rustfmt::skip]
pub const GREEK: &[(&str, char)] = &[
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("kappa", 'κ'), ("mu", 'μ'), ("rho", 'ρ'),
    ("sigma", 'σ'), ("tau", 'τ'), ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Sigma", 'Σ'),
];

/// A metavariable's stem: `a` for `a1'`, `S` for `S_t`.
pub fn stem(name: &str) -> &str {
    let before_suffix = name.split('_').next().unwrap_or(name);
    before_suffix.trim_end_matches(|mark: char| mark == '\'' || mark.is_ascii_digit())
}

/// A metavariable as a textbook sets it: `ρ₁′` for `rho1'`.
pub fn typeset(name: &str) -> String {
    let (stem, marks) = name.split_at(stem(name).len());
    let mut text =
        GREEK.iter().find(|(known, _)| *known == stem).map_or(stem.to_owned(), |(_, letter)| letter.to_string());
    text.extend(marks.chars().map(|mark| match mark.to_digit(10) {
        Some(digit) => char::from_u32('₀' as u32 + digit).unwrap_or(mark),
        None if mark == '\'' => '′',
        None => mark,
    }));
    text
}
