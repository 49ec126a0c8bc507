//! The starting values and the input, from their text.

use super::builder::Builder;
use super::front::Variables;
use super::language::Language;
use super::reading::Nowhere;
use crate::engine::Rules;
use crate::source::lexer::{self, Lexeme, Token};
use crate::source::{Source, Span};
use crate::syntax::Shape;
use crate::syntax::reader::{Class, Grammar, Reading};
use crate::term::{Head, Key, Place, Symbol, Term};

/// Reads `NAME=VALUE` as the language spells names and values.
pub fn setting(language: &Language, rules: &Rules, text: &str) -> Result<(Key, Term), String> {
    let shown: String = text.chars().take(60).collect();
    let (name, value) = text.split_once('=').ok_or(format!("`--set {shown}` does not have the form NAME=VALUE"))?;
    let (name, value) = (Source::new("--set", name), Source::new("--set", value));
    let (name, value) = match language.front {
        Some(front) => {
            let Variables::Given(read_value) = front.variables else {
                return Err(format!("`--set` is not for {}, whose variables are declared", language.name));
            };
            let lexemes = |source| lexer::tokens(source, front.dialect).unwrap_or_default();
            let name = if let [Lexeme { token: Token::Name(name), .. }] = lexemes(&name)[..] {
                Some(Key::Name(Symbol::new(name)))
            } else {
                None
            };
            (name, read_value(&Builder::new(&rules.syntax.signature, &value), &lexemes(&value)).map(|tree| tree.term))
        }
        None => {
            let entries = rules.views().find_map(|view| match view.signature.sort(view.sort_of_settings()?).shape {
                Shape::Map { key, value, .. } => Some((Grammar::new(&view.signature, Reading::State), key, value)),
                _ => None,
            });
            let (grammar, keys, values) =
                entries.ok_or(format!("`--set` is not for {}, which starts with no store", language.name))?;
            let read = |source: &std::sync::Arc<Source>, sort| {
                grammar
                    .read(source, &[Span::new(0, source.text().len())], Class::Sort(sort), &mut Nowhere(&rules.syntax))
                    .ok()
            };
            (read(&name, keys).and_then(|name| Key::of(&name)), read(&value, values))
        }
    };
    let name = name.ok_or(format!("in `--set {shown}`, what is before `=` is not a variable's name"))?;
    let value = value.ok_or(format!("in `--set {shown}`, what is after `=` is not a value of {}", language.name))?;
    // Its places are those of the option's text, which no one keeps.
    Ok(match value.as_map().filter(|_| value.head() == Head::ARRAY) {
        Some(cells) => (name, Term::array(cells.iter().map(|(_, cell)| cell.clone().at(Place::NOWHERE)))),
        None => (name, value.at(Place::NOWHERE)),
    })
}

/// Integers, with spaces or commas between them.
pub fn parse_input(text: &str) -> Result<Vec<Term>, String> {
    let integer = |word: &str| match Term::parse_integer(word) {
        Some(parsed) => parsed.map_err(|limit| format!("in the input, {limit}")),
        None => Err(format!("the input has `{}`, which is not an integer", word.chars().take(30).collect::<String>())),
    };
    text.split(|mark: char| mark.is_whitespace() || matches!(mark, ',' | '\u{feff}'))
        .filter(|word| !word.is_empty())
        .map(integer)
        .collect()
}
