//! The tokens of a rule file, and the line ends that count in one that is in prefix form.

use crate::source::lexer::{Apostrophe, Dialect, Lexeme, Token};

#[rustfmt::skip]
pub const DIALECT: Dialect = Dialect {
    keywords: &[
        "extends", "view", "drop", "rule", "sort", "configuration", "judgement", "notation", "start", "final",
        "observe", "goal", "mirrors", "structural", "quiet", "shared", "brackets", "except", "is", "left", "right",
        "prefix", "assoc", "nonassoc", "gives", "through", "where", "else", "in", "notin",
    ],
    symbols: &[
        "---", "::=", "+=", "|", "|-", "|->", "->", "=>", ":=", "::", ":", ",", "@", "`", "(", ")", "[", "]", "{", "}",
        "<", "<=", ">", ">=", "==", "!=", "=", "||", "&&", "!", "+", "++", "-", "*", "/", "%",
    ],
    synonyms: &[
        ("judgment", "judgement"), ("⟨", "<"), ("⟩", ">"), ("〈", "<"), ("〉", ">"), ("→", "->"), ("⟶", "->"),
        ("-->", "->"), ("−>", "->"), ("–>", "->"), ("⇓", "=>"), ("⇒", "=>"), ("⊢", "|-"), ("↦", "|->"), ("·", "::"),
        ("↷", "::"), ("∈", "in"), ("∉", "notin"), ("¬", "!"), ("∧", "&&"), ("∨", "||"), ("—", "---"), ("─", "---"),
    ],
    apostrophe: Apostrophe::Prime,
    ..Dialect::PLAIN
};

/// A line that ends in one of these goes on.
const UNFINISHED: &[&str] = &[",", "|", "->", "=>", "|-", "::=", "+=", "::", "=", "gives"];
/// A line that starts with one of these carries on the one before.
const CONTINUING: &[&str] =
    &["|", "->", "=>", "else", "where", "gives", "except", "mirrors", "structural", "quiet", "shared"];
/// A line that starts with one of these is never part of the one before, even if a bracket is open.
const OPENING: &[&str] = &["rule", "view", "drop", "---"];

/// Adds the line ends that separate items and premises, and makes one token of a bar.
pub fn with_line_ends(lexemes: Vec<Lexeme<'_>>) -> Vec<Lexeme<'_>> {
    let mut lines: Vec<Lexeme<'_>> = Vec::new();
    let mut open_brackets = 0u32;
    for lexeme in lexemes {
        if let Some(last) = lines.last() {
            if last.is_any(&["---"]) && !lexeme.starts_line && lexeme.is_any(&["---", "-"]) {
                continue;
            }
            let goes_on = open_brackets > 0
                || last.is_any(UNFINISHED)
                || lexeme.is_any(CONTINUING)
                || matches!(lexeme.token, Token::Text(_));
            if lexeme.starts_line && (!goes_on || lexeme.is_any(OPENING)) {
                lines.push(last.implying("\n"));
            }
        }
        open_brackets += u32::from(lexeme.is_any(&["(", "["]));
        open_brackets = open_brackets.saturating_sub(lexeme.is_any(&[")", "]"]).into());
        lines.push(lexeme);
    }
    lines.extend(lines.last().map(|last| last.implying("\n")));
    lines
}

/// Makes keywords of the words that are such only in some places of a declaration, and are free everywhere else.
pub fn promote(line: &mut [Lexeme<'_>]) {
    const OPENERS: [&str; 7] = ["context", "spelling", "comment", "program", "extension", "function", "sugar"];
    let definer = line.iter().position(|lexeme| lexeme.is_any(&["::=", "+="]));
    let is_configuration = line.first().is_some_and(|first| first.is_any(&["configuration"]));
    for at in 0..line.len() {
        let Token::Name(word) = line[at].token else { continue };
        let has_operand = line.get(at + 1).is_some_and(|next| matches!(next.token, Token::Name(_) | Token::Text(_)));
        let follows_form = at > 0
            && (line[at - 1].is_any(&[")", "runtime", "regroups"]) || !matches!(line[at - 1].token, Token::Fixed(_)));
        let known: &[&'static str] = match definer {
            _ if at == 0 && has_operand => &OPENERS,
            Some(definer) if at < definer && at > 1 && has_operand => &["within"],
            Some(definer) if at > definer && follows_form => &["binds", "runtime", "regroups"],
            None if is_configuration && line[..at].iter().any(|earlier| earlier.is_any(&[">"])) => &["or", "arrow"],
            _ => &[],
        };
        if let Some(keyword) = known.iter().find(|keyword| **keyword == word) {
            line[at].token = Token::Fixed(keyword);
        }
    }
}
