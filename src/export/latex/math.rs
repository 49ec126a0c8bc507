//! A styled line as mathematics: bold keywords, italic metavariables, and TeX's own spacing of operators.

use super::text::{UNBROKEN, chunks, escape, subscript_digit, symbol};
use crate::syntax::print::{Emphasis, Ink, Line};

/// What TeX sets as a relation or an operation without being told.
const SPACED: &[&str] = &[
    "+", "-", "*", "=", "<", ">", ":", ":=", "==", "::", "→", "⇓", "⇒", "↦", "⊢", "↷", "≤", "≥", "≠", "∧", "∨", "∈",
    "∉", "▷", "⟶", "⟹", "⇝", "↝",
];

struct Atom {
    kind: Kind,
    text: String,
    is_redex: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Space,
    Symbols,
    Word(Ink),
}

fn atoms(line: &Line) -> Vec<Atom> {
    let mut atoms = Vec::new();
    for (text, style) in line.runs() {
        let is_redex = style.emphasis == Emphasis::Redex;
        let kind_of = |character: char| match style.ink {
            Ink::Text => Kind::Word(Ink::Text),
            _ if character == ' ' => Kind::Space,
            Ink::Symbol | Ink::Arrow | Ink::Faint | Ink::Bad if !character.is_alphanumeric() => Kind::Symbols,
            ink => Kind::Word(ink),
        };
        let characters: Vec<char> = text.chars().collect();
        for same in characters.chunk_by(|left, right| kind_of(*left) == kind_of(*right)) {
            atoms.extend(chunks(&String::from_iter(same)).into_iter().map(|text| Atom {
                kind: kind_of(same[0]),
                text,
                is_redex,
            }));
        }
    }
    atoms
}

/// With `breakable`, TeX may end a line at any space, and within what is too long for one.
pub fn math(line: &Line, breakable: bool) -> String {
    let atoms = atoms(line);
    let kind_at = |index: Option<usize>| atoms.get(index?).map(|atom| atom.kind);
    let is_operator = |index: usize| {
        kind_at(Some(index)) == Some(Kind::Symbols)
            && [index.checked_sub(1), Some(index + 1)].map(kind_at) == [Some(Kind::Space); 2]
            && !atoms[index].text.contains(['(', ')', '{', '}', '⟨', '⟩', '…', '□', ',', ';', '['])
    };
    let (mut tex, mut underlined, mut unbroken) = (String::new(), false, 0);
    for (index, atom) in atoms.iter().enumerate() {
        let may_break = breakable
            && unbroken >= UNBROKEN * if atom.kind == Kind::Space { 1 } else { 2 } / 2
            && !is_operator(index + 1);
        if underlined && (!atom.is_redex || may_break && unbroken >= UNBROKEN) {
            // An empty group on each side of a cut keeps the space around an operator.
            tex += if atom.is_redex { "{}}}" } else { "}}" };
            underlined = false;
        }
        let piece = match atom.kind {
            Kind::Space
                if is_operator(index + 1)
                    || index > 0 && (is_operator(index - 1) || atoms[index - 1].text.ends_with(',')) =>
            {
                " ".into()
            }
            Kind::Space => "\\ ".into(),
            Kind::Symbols => symbols(&atom.text, is_operator(index)),
            Kind::Word(ink) => word(&atom.text, ink),
        };
        if may_break && !underlined {
            tex += "\\allowbreak\n  ";
            unbroken = 0;
        }
        if atom.is_redex && !underlined {
            tex += "\\textcolor{red!75!black}{\\underline{";
            tex += if is_operator(index) { "{}" } else { "" };
            underlined = true;
        }
        tex += &piece;
        unbroken += atom.text.chars().count();
    }
    tex + if underlined { "}}" } else { "" }
}

fn symbols(text: &str, is_operator: bool) -> String {
    let is_spaced = is_operator && SPACED.contains(&text);
    let one = |character: char| match (character, symbol(character)) {
        ('·', _) => r"\cdot ".to_owned(),
        ('⟨' | '⟩' | '…', Some(command)) => format!("{command} "),
        (_, Some(command)) if is_spaced => command.to_owned(),
        (_, Some(command)) => format!("{{{command}}}"),
        ('{' | '}' | '%' | '&' | '#' | '$' | '_', _) => format!("\\{character}"),
        ('~', _) => r"{\sim}".to_owned(),
        ('(' | ')' | '[' | ']' | ',' | '/' | '|' | '.', _) => character.to_string(),
        ('+' | '-' | '*' | '=' | '<' | '>' | ':' | ';' | '!' | '?', _) => {
            if is_spaced {
                character.to_string()
            } else {
                format!("{{{character}}}")
            }
        }
        _ => format!("\\text{{{}}}", escape(&character.to_string())),
    };
    let tex: String = text.chars().map(one).collect();
    if is_operator && !is_spaced { format!("\\mathbin{{{tex}}}") } else { tex }
}

fn word(text: &str, ink: Ink) -> String {
    let is_plain = text.bytes().all(|byte| byte.is_ascii_alphanumeric());
    match ink {
        Ink::Number if text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') => text.to_owned(),
        Ink::Number if text.parse::<i128>().is_ok() => format!("{{{text}}}"),
        Ink::Meta => metavariable(text),
        Ink::Keyword if let Some(command) = text.parse().ok().and_then(symbol) => format!("{command} "),
        Ink::Keyword if is_plain => format!("\\mathbf{{{text}}}"),
        Ink::Keyword => format!("\\textbf{{{}}}", escape(text)),
        Ink::Name if is_plain => format!("\\mathsf{{{text}}}"),
        Ink::Name => format!("\\textsf{{{}}}", escape(text)),
        Ink::Text => format!("\\texttt{{{}}}", escape(text).replace(' ', "\\ ")),
        _ if let Some(command) = text.parse().ok().and_then(symbol) => format!("{command} "),
        _ => format!("\\text{{{}}}", escape(text)),
    }
}

/// `a₁′` as `a_{1}'`, and `S_t` as `S_{t}`.
fn metavariable(name: &str) -> String {
    let bare = name.replace('′', "");
    let (stem, marks) =
        bare.split_at(bare.find(|mark| mark == '_' || subscript_digit(mark).is_some()).unwrap_or(bare.len()));
    let italic = |letters: &str| match letters.parse::<char>().ok() {
        Some(letter) if letter.is_ascii_alphabetic() || letter == '?' => letter.to_string(),
        Some(letter) if let Some(command) = symbol(letter) => format!("{{{command}}}"),
        _ if letters.bytes().all(|byte| byte.is_ascii_digit()) => letters.to_owned(),
        _ => format!("\\textit{{{}}}", escape(letters)),
    };
    if stem.is_empty() {
        return format!("\\text{{{}}}", escape(name));
    }
    let subscript: String =
        marks.trim_start_matches('_').chars().map(|mark| subscript_digit(mark).unwrap_or(mark)).collect();
    let subscript = if subscript.is_empty() { subscript } else { format!("_{{{}}}", italic(&subscript)) };
    format!("{}{subscript}{}", italic(stem), "'".repeat(name.matches('′').count()))
}
