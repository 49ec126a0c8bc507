//! Plain spellings for the symbols that opsem itself prints.

use std::borrow::Cow;

use super::style::Ink;
use crate::syntax::notation::GREEK;

#[rustfmt::skip]
const SPELLINGS: &[(&str, &str)] = &[
    ("⟨", "<"), ("⟩", ">"), ("⟦", "[["), ("⟧", "]]"), ("→", "->"), ("←", "<-"), ("↑", "^"), ("↓", "v"), ("⇓⇒", "=>"),
    ("↦", "|->"), ("⊢", "|-"), ("↷", "~>"), ("·", "-"), ("…", "..."), ("⋮", ":"), ("′", "'"), ("□", "[]"), ("∅", "{}"),
    ("≤", "<="), ("≥", ">="), ("≠", "/="), ("¬", "~"), ("∧", "/\\"), ("∨", "\\/"), ("∈", "in"), ("∉", "notin"),
    ("×✗", "x"), ("✓", "ok"), ("▶▸", ">"), ("◀", "<"), ("▾", "v"), ("▲", "^"), ("●◆", "*"), ("○", "o"), ("━═", "="), ("─╌", "-"),
    ("│┃╎", "|"), ("╭╮╰╯├┤┬┴┼┌┐└┘", "+"), ("↔", "="), ("‹›", "`"), ("⌜⌝", "\""), ("▷⊳", "|>"), ("⟶", "->"), ("⟹", "=>"), ("⇝↝", "~>"), ("⋆∗", "*"), ("−", "-"), ("∀", "forall "), ("⊥", "_|_"),
];

pub fn convert(text: &str, ink: Ink) -> Cow<'_, str> {
    if text.is_ascii() || matches!(ink, Ink::Name | Ink::Text | Ink::Verbatim | Ink::Comment) {
        return Cow::Borrowed(text);
    }
    // Between the items of a list, it is spelt as in a rule file.
    let text = if matches!(ink, Ink::Symbol | Ink::Arrow) { text.replace('·', "::") } else { text.to_owned() };
    let mut plain = String::new();
    for (at, character) in text.char_indices() {
        if character.is_ascii() {
            plain.push(character);
            continue;
        }
        // In prose, a letter that is part of a word is part of a user's name.
        let letters_are_ours = !matches!(ink, Ink::Prose | Ink::Bad)
            || !(text[..at].ends_with(char::is_alphabetic)
                || text[at + character.len_utf8()..].starts_with(char::is_alphabetic));
        let binder =
            [('λ', "\\"), ('Λ', "/\\")].into_iter().find(|(letter, _)| *letter == character).map(|(_, plain)| plain);
        let symbol = SPELLINGS
            .iter()
            .find(|(symbols, _)| symbols.chars().any(|symbol| symbol == character))
            .map(|(_, spelling)| *spelling);
        let letter = GREEK
            .iter()
            .chain(&[("eps", 'ε'), ("l", 'ℓ')])
            .find(|(_, letter)| letters_are_ours && *letter == character);
        match symbol.or(binder).or(letter.map(|(name, _)| *name)) {
            Some(spelling) => plain.push_str(spelling),
            None if ('₀'..='₉').contains(&character) => {
                plain.extend(char::from_digit(character as u32 - '₀' as u32, 10))
            }
            None => plain.push(character),
        }
    }
    Cow::Owned(plain)
}
