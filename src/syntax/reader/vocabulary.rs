//! The tokens of a grammar, and the ways in which each can be spelt.

use rustc_hash::FxHashMap;

use crate::syntax::notation::{ALIKE, GREEK, tokens};
use crate::syntax::signature::Signature;
use crate::syntax::sort::SortId;

pub type TerminalId = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Terminal {
    Token(String),
    Name,
    Integer,
    Decimal,
    Text,
    Location,
    Metavariable(SortId),
    /// A name that is defined as a term of this sort.
    Abbreviation(SortId),
}

pub struct Spelling {
    pub text: String,
    pub terminal: TerminalId,
    pub is_own: bool,
}

/// What `--ascii` and other keyboards make of some words and symbols, besides those that read alike.
const PLAINER: &[(&str, &str)] =
    &[("¬", "~"), ("ε", "eps"), ("Λ", "/\\"), ("□", "•"), ("□", "[·]"), ("↷", "::"), ("⊥", "_|_")];

#[derive(Default)]
pub struct Vocabulary {
    pub terminals: Vec<Terminal>,
    numbers: FxHashMap<Terminal, TerminalId>,
    /// By their first character.
    pub spellings: FxHashMap<char, Vec<Spelling>>,
}

impl Vocabulary {
    pub fn find(&self, terminal: &Terminal) -> Option<TerminalId> {
        self.numbers.get(terminal).copied()
    }

    pub fn add(&mut self, terminal: Terminal, signature: &Signature) -> TerminalId {
        if let Some(known) = self.find(&terminal) {
            return known;
        }
        let id = self.terminals.len();
        if let Terminal::Token(token) = &terminal {
            let alike = |text: &str| ALIKE.iter().copied().find(|row| row.contains(&text)).unwrap_or_default();
            let declared =
                signature.spellings.iter().filter(|(own, _)| own == token || alike(own).contains(&token.as_str()));
            let declared = declared.flat_map(|(_, other)| alike(other).iter().copied().chain([other.as_str()]));
            let plainer = PLAINER.iter().filter(|(own, _)| own == token).map(|(_, other)| *other);
            let greek = GREEK.iter().filter(|(_, letter)| token.chars().eq([*letter])).map(|(name, _)| *name);
            let mut texts = vec![token.as_str()];
            for text in alike(token).iter().copied().chain(declared).chain(plainer).chain(greek) {
                if !texts.contains(&text) && tokens(text).next().is_some() {
                    texts.push(text);
                }
            }
            for text in texts {
                let spelling = Spelling { text: text.trim().to_owned(), terminal: id, is_own: text == token };
                self.spellings.entry(spelling.text.chars().next().unwrap_or(' ')).or_default().push(spelling);
            }
        }
        self.numbers.insert(terminal.clone(), id);
        self.terminals.push(terminal);
        id
    }

    pub fn has(&self, terminal: &Terminal) -> bool {
        self.find(terminal).is_some()
    }

    /// Whether some token starts with these characters.
    pub fn starts(&self, text: &str) -> bool {
        let known = text.chars().next().and_then(|first| self.spellings.get(&first));
        known.is_some_and(|known| known.iter().any(|spelling| spelling.text.starts_with(text)))
    }
}
