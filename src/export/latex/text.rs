//! Any text as LaTeX that prints that text and does nothing else.

use unicode_normalization::UnicodeNormalization;

use crate::source::visible;
use crate::syntax::print::Line;

#[rustfmt::skip]
const SYMBOLS: &[(char, &str)] = &[
    ('⟨', r"\langle"), ('⟩', r"\rangle"), ('⟦', r"[\!["), ('⟧', r"]\!]"), ('→', r"\longrightarrow"), ('←', r"\leftarrow"),
    ('⇓', r"\Downarrow"), ('⇒', r"\Rightarrow"), ('↦', r"\mapsto"), ('⊢', r"\vdash"), ('↷', r"\curvearrowright"),
    ('·', r"\cdot"), ('…', r"\ldots"), ('□', r"\square"), ('∅', r"\emptyset"), ('≤', r"\le"), ('≥', r"\ge"),
    ('≠', r"\ne"), ('¬', r"\neg"), ('∧', r"\wedge"), ('∨', r"\vee"), ('∈', r"\in"), ('∉', r"\notin"), ('×', r"\times"),
    ('✗', r"\times"), ('−', "-"), ('′', "{}'"), ('ℓ', r"\ell"), ('∞', r"\infty"),
    ('α', r"\alpha"), ('β', r"\beta"), ('γ', r"\gamma"), ('δ', r"\delta"), ('ε', r"\varepsilon"), ('ζ', r"\zeta"),
    ('η', r"\eta"), ('θ', r"\theta"), ('ι', r"\iota"), ('κ', r"\kappa"), ('λ', r"\lambda"), ('μ', r"\mu"), ('ν', r"\nu"),
    ('ξ', r"\xi"), ('ο', "o"), ('π', r"\pi"), ('ρ', r"\rho"), ('ς', r"\varsigma"), ('σ', r"\sigma"), ('τ', r"\tau"),
    ('υ', r"\upsilon"), ('φ', r"\varphi"), ('χ', r"\chi"), ('ψ', r"\psi"), ('ω', r"\omega"), ('Γ', r"\Gamma"),
    ('Δ', r"\Delta"), ('Θ', r"\Theta"), ('Λ', r"\Lambda"), ('Ξ', r"\Xi"), ('Π', r"\Pi"), ('Σ', r"\Sigma"), ('Φ', r"\Phi"),
    ('▷', r"\triangleright"), ('⊳', r"\triangleright"), ('⟶', r"\longrightarrow"), ('⟹', r"\Longrightarrow"), ('⇝', r"\rightsquigarrow"),
    ('↝', r"\rightsquigarrow"), ('⋆', r"\star"), ('∗', r"\ast"), ('⌜', r"\ulcorner"), ('⌝', r"\urcorner"), ('‹', r"\langle"), ('›', r"\rangle"),
    ('∀', r"\forall"), ('∃', r"\exists"), ('⊥', r"\bot"), ('⊤', r"\top"), ('⊕', r"\oplus"), ('⊗', r"\otimes"), ('∥', r"\parallel"),
    ('∘', r"\circ"), ('•', r"\bullet"), ('≡', r"\equiv"), ('⊑', r"\sqsubseteq"), ('⊆', r"\subseteq"), ('∪', r"\cup"), ('∩', r"\cap"),
    ('⊔', r"\sqcup"), ('⊓', r"\sqcap"), ('⊨', r"\models"), ('↓', r"\downarrow"), ('↑', r"\uparrow"), ('≻', r"\succ"), ('≺', r"\prec"),
    ('Ψ', r"\Psi"), ('Ω', r"\Omega"), ('Υ', r"\Upsilon"), ('Α', r"\mathrm{A}"), ('Β', r"\mathrm{B}"), ('Ε', r"\mathrm{E}"),
    ('Ζ', r"\mathrm{Z}"), ('Η', r"\mathrm{H}"), ('Ι', r"\mathrm{I}"), ('Κ', r"\mathrm{K}"), ('Μ', r"\mathrm{M}"), ('Ν', r"\mathrm{N}"),
    ('Ο', r"\mathrm{O}"), ('Ρ', r"\mathrm{P}"), ('Τ', r"\mathrm{T}"), ('Χ', r"\mathrm{X}"), ('ϑ', r"\vartheta"), ('ϕ', r"\phi"),
    ('ϵ', r"\epsilon"),
];

/// The combining marks that go over a letter, as accents of mathematics, which can stand on Greek and on each other.
#[rustfmt::skip]
const MARKS_ABOVE: &[(char, &str)] = &[
    ('\u{300}', "grave"), ('\u{301}', "acute"), ('\u{302}', "hat"), ('\u{303}', "tilde"), ('\u{304}', "bar"),
    ('\u{306}', "breve"), ('\u{307}', "dot"), ('\u{308}', "ddot"), ('\u{30a}', "mathring"), ('\u{30c}', "check"),
];

/// Those that go under one, as accents of text.
const MARKS_BELOW: &[(char, &str)] =
    &[('\u{323}', "d"), ('\u{326}', "textcommabelow"), ('\u{327}', "c"), ('\u{328}', "k"), ('\u{331}', "b")];

/// The longest piece that is set without a chance to break the line.
pub const UNBROKEN: usize = 24;

/// The command for a character in mathematics.
pub fn symbol(character: char) -> Option<&'static str> {
    look_up(SYMBOLS, character)
}

fn look_up(table: &[(char, &'static str)], character: char) -> Option<&'static str> {
    table.iter().find(|(known, _)| *known == character).map(|(_, command)| *command)
}

pub fn subscript_digit(character: char) -> Option<char> {
    char::from_digit((character as u32).checked_sub('₀' as u32)?, 10)
}

/// Whether the T1 fonts have it, and LaTeX reads it from UTF-8.
fn is_in_font(character: char) -> bool {
    matches!(character, ' '..='~' | '¡'..='¬' | '®'..='ž' | '–' | '—' | '‘' | '’' | '“' | '”' | '„' | '€')
        && !"ĦħĲĳĸĿŀŉŦŧ".contains(character)
}

/// A letter that the fonts lack, put together from one that they have and its accents.
fn accented(character: char) -> Option<String> {
    let parts: Vec<char> = character.nfd().collect();
    let (&base, marks) = parts.split_first().filter(|_| character.is_alphabetic())?;
    let (above, below): (Vec<char>, Vec<char>) = marks.iter().partition(|mark| look_up(MARKS_ABOVE, **mark).is_some());
    let wrap = |table, marks: &[char], letter: String| {
        marks.iter().try_fold(letter, |letter, mark| Some(format!(r"\{}{{{letter}}}", look_up(table, *mark)?)))
    };
    let letter = match base {
        'i' | 'j' if !above.is_empty() => format!(r"\{base}"),
        _ if is_in_font(base) => base.into(),
        _ => format!(r"\ensuremath{{{}}}", symbol(base)?),
    };
    let letter = wrap(MARKS_BELOW, &below, letter)?;
    if above.is_empty() {
        return Some(letter);
    }
    Some(format!(r"\ensuremath{{{}}}", wrap(MARKS_ABOVE, &above, format!(r"\text{{{letter}}}"))?))
}

/// For text mode. A character that pdflatex has no glyph for is given by its number.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.nfc() {
        escaped += &match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
            '\\' => r"\textbackslash{}".into(),
            '^' => r"\textasciicircum{}".into(),
            '~' => r"\textasciitilde{}".into(),
            '"' => r"\textquotedbl{}".into(),
            '\'' => r"\textquotesingle{}".into(),
            '`' => r"\textasciigrave{}".into(),
            // Two of one of these would make a ligature.
            '-' | '<' | '>' | ',' | ' ' if escaped.ends_with(character) => format!("{{}}{character}"),
            '[' | ']' => format!("{{{character}}}"),
            _ if is_in_font(character) => character.into(),
            _ if let Some(command) = symbol(character) => format!("\\ensuremath{{{command}}}"),
            _ if let Some(digit) = subscript_digit(character) => format!("\\textsubscript{{{digit}}}"),
            // Each of these is several letters in one.
            'Ĳ' | 'ĳ' | 'Ŀ' | 'ŀ' | 'Ǆ'..='ǌ' | 'Ǳ'..='ǳ' | 'ﬀ'..='ﬆ' => character.nfkc().collect(),
            _ if let Some(letter) = accented(character) => letter,
            _ => format!("\\textnormal{{\\tiny{{}}U+{:04X}}}", u32::from(character)),
        };
    }
    escaped
}

/// Pieces that are each short enough for a line.
pub fn chunks(text: &str) -> Vec<String> {
    text.chars().collect::<Vec<_>>().chunks(UNBROKEN).map(String::from_iter).collect()
}

/// A sentence, in which what is between backticks is code.
pub fn prose(words: &str) -> String {
    let breakable = |part: &str| {
        let word =
            |word: &str| chunks(word).iter().map(|chunk| escape(chunk)).collect::<Vec<_>>().join("\\allowbreak{}");
        part.split(' ').map(word).collect::<Vec<_>>().join(" ")
    };
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 1 { format!("\\texttt{{{}}}", breakable(part)) } else { breakable(part) }
    };
    visible(words).split('`').enumerate().map(part).collect()
}

/// The name keeps its case, so that it can be looked up.
/// A name such as `ass_sos` has a subscript.
pub fn rule_name(name: &str) -> String {
    let is_subscript = |(base, end): &(&str, &str)| {
        !base.is_empty() && !end.is_empty() && end.bytes().all(|letter| letter.is_ascii_lowercase())
    };
    let text = name
        .split_once('_')
        .filter(is_subscript)
        .map_or(escape(name), |(base, end)| format!("{}\\textsubscript{{{end}}}", escape(base)));
    format!("\\{}{{{text}}}", if name.contains(char::is_lowercase) { "textsf" } else { "textsc" })
}

/// A label under which `Proof` may have marked a failure.
pub fn label(label: &Line) -> String {
    match label.text().split_once(' ') {
        Some((name, _)) => format!("{} fails", rule_name(name)),
        None => rule_name(label.text()),
    }
}
