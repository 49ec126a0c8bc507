//! How a constructor or a judgement is written: its template and its precedence.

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
    /// The argument with this index.
    Slot(usize),
    /// A space on one line; in a block, a new line with this much more indentation.
    Break(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Template(pub Vec<Segment>);

impl Template {
    /// A word of `text` that is one of `parameters` is a slot. A backtick separates two words without a space.
    pub fn parse(text: &str, parameters: &[&str]) -> Template {
        let in_word = |character: char| character.is_alphanumeric() || matches!(character, '_' | '\'');
        let mut segments = Vec::new();
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let after = match first {
                '`' => &rest[1..],
                '\n' => rest[1..].trim_start_matches(' '),
                _ if in_word(first) => rest.trim_start_matches(in_word),
                _ => rest.trim_start_matches(|next| !in_word(next) && !matches!(next, '\n' | '`')),
            };
            let piece = &rest[..rest.len() - after.len()];
            segments.extend(match (first, parameters.iter().position(|parameter| *parameter == piece)) {
                ('`', _) => None,
                ('\n', _) => Some(Segment::Break(piece.len() - 1)),
                (_, Some(index)) => Some(Segment::Slot(index)),
                _ if in_word(first) => Some(Segment::Keyword(piece.to_owned())),
                _ => Some(Segment::Symbol(piece.to_owned())),
            });
            rest = after;
        }
        Template(segments)
    }

    pub fn has_spaces(&self) -> bool {
        self.0.iter().any(|segment| match segment {
            Segment::Symbol(text) => text.contains(' '),
            other => matches!(other, Segment::Break(_)),
        })
    }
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
