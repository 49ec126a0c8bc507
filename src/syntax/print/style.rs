//! What a piece of text is, and whether it stands out.

/// What a piece of text is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ink {
    #[default]
    Prose,
    Keyword,
    Symbol,
    /// The symbol between the two sides of a step.
    Arrow,
    Meta,
    Number,
    /// A name in the user's program.
    Name,
    /// A string literal.
    Text,
    /// The user's source or output, as it is.
    Verbatim,
    /// A comment in the user's source.
    Comment,
    Rule,
    Faint,
    Good,
    Bad,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Emphasis {
    #[default]
    None,
    Redex,
    /// What the last step made.
    Changed,
    /// What the next step will make.
    Coming,
    /// A name that is about to be replaced, or its binder.
    Bound,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub ink: Ink,
    pub emphasis: Emphasis,
}

impl Ink {
    pub fn with(self, emphasis: Emphasis) -> Style {
        Style { ink: self, emphasis }
    }
}

impl From<Ink> for Style {
    fn from(ink: Ink) -> Style {
        ink.with(Emphasis::None)
    }
}
