//! Any text as LaTeX that prints that text and does nothing else.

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
    ('Ψ', r"\Psi"), ('Ω', r"\Omega"),
];

/// The longest piece that is set without a chance to break the line.
pub const UNBROKEN: usize = 24;

/// The command for a character in mathematics.
pub fn symbol(character: char) -> Option<&'static str> {
    SYMBOLS.iter().find(|(known, _)| *known == character).map(|(_, command)| *command)
}

pub fn subscript_digit(character: char) -> Option<char> {
    char::from_digit((character as u32).checked_sub('₀' as u32)?, 10)
}

/// Whether the T1 fonts have it, and LaTeX reads it from UTF-8.
fn is_in_font(character: char) -> bool {
    matches!(character, ' '..='~' | '¡'..='¬' | '®'..='ž' | '–' | '—' | '‘' | '’' | '“' | '”' | '„' | '€')
        && !"ĦħĸĿŀŉŦŧ".contains(character)
}

/// For text mode. A character that pdflatex has no glyph for is given by its number.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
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
            _ => format!("\\textnormal{{\\tiny U+{:04X}}}", u32::from(character)),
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
