//! From what the user asked for to all that a run needs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::builder::Builder;
use super::header::Header;
use super::rule_files::Change;
use super::{Language, Program, Viewpoint};
use crate::engine::{self, Config, Rules, Semantics};
use crate::source::lexer::{self, Lexeme, Token};
use crate::source::{Diagnostic, ReadError, Source, read_file, visible};
use crate::term::{Key, Map, Place, Symbol, Term};

#[derive(Clone)]
pub enum Origin {
    File(PathBuf),
    /// Standard input, or a built-in sample.
    Text(Arc<Source>),
}

/// It can be loaded again when a file changes.
#[derive(Clone)]
pub struct Request {
    pub origin: Origin,
    pub language: Option<&'static Language>,
    /// Each `NAME=VALUE`.
    pub settings: Vec<String>,
    pub input: Option<String>,
    pub changes: Vec<Change>,
}

pub struct Setup {
    pub program: Program,
    pub rules: Rules,
    /// None if the input is still to be asked for.
    pub input: Option<Vec<Term>>,
    /// The view that the file or its language prefers.
    pub view: Viewpoint,
    /// Whether nothing but the text said which language it is.
    pub is_guessed: bool,
    /// About the rule files.
    pub doubts: Vec<Diagnostic>,
    settings: Map,
}

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("error: {}", visible(&.0.to_string()))]
    Read(#[from] ReadError),
    #[error("{}", Diagnostic::listed(.0))]
    Text(Vec<Diagnostic>),
    #[error("error: {}", visible(.0))]
    Usage(String),
}

impl From<Diagnostic> for LoadError {
    fn from(diagnostic: Diagnostic) -> Self {
        LoadError::Text(vec![diagnostic])
    }
}

impl Request {
    /// The program's file, if it has one, and then the rule files.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let program = if let Origin::File(path) = &self.origin { Some(path.as_path()) } else { None };
        program.into_iter().chain(self.changes.iter().map(|change| change.0.as_path()))
    }

    /// A setup that can be run.
    pub fn load(&self) -> Result<Setup, LoadError> {
        let setup = self.load_to_check()?;
        setup.check_parameters()?;
        Ok(setup)
    }

    /// A setup that may lack the values for its program's parameters.
    pub fn load_to_check(&self) -> Result<Setup, LoadError> {
        let source = match &self.origin {
            Origin::File(path) => read_file(path)?,
            Origin::Text(source) => source.clone(),
        };
        let language = self.language.or_else(|| Language::of_file(&source));
        let program = language.map_or_else(|| Language::guess(&source), |language| language.parse(&source))?;
        let header = Header::of(&source)?;
        let in_header = |message| LoadError::from(Diagnostic::error(&source, source.line_span(1), message));
        let defaults = header.settings.iter().map(|text| setting(program.language, text).map_err(in_header));
        let given = self.settings.iter().map(|text| setting(program.language, text).map_err(LoadError::Usage));
        let settings = defaults.chain(given).collect::<Result<Map, _>>()?;
        let input = match (&self.input, &header.input) {
            (Some(given), _) => Some(parse_input(given).map_err(LoadError::Usage)?),
            (None, default) => default.as_deref().map(parse_input).transpose().map_err(in_header)?,
        };
        let (rules, doubts) = program.language.rules(&self.changes)?;
        let view = header.view.unwrap_or(program.language.view);
        Ok(Setup { program, rules, input, view, is_guessed: language.is_none(), doubts, settings })
    }
}

impl Setup {
    /// What a view's `start` or `goal` takes: the program, the starting values and the input.
    pub fn given(&self) -> [Term; 3] {
        let input =
            if self.awaits_input() { Term::awaited() } else { Term::list(self.input.clone().unwrap_or_default()) };
        [self.program.term.clone(), Term::map(self.settings.clone()), input]
    }

    pub fn start(&self, view: &Semantics) -> Config {
        engine::start(view, &self.given())
    }

    /// Whether the program reads, and nothing has given it its input yet.
    pub fn awaits_input(&self) -> bool {
        self.program.reads && self.input.is_none()
    }

    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.program.warnings.iter().chain(&self.doubts)
    }

    fn check_parameters(&self) -> Result<(), Diagnostic> {
        let (Some(entry), source) = (&self.program.entry, &self.program.source) else { return Ok(()) };
        let parameters = || entry.parameters.iter().map(|(name, _)| name.text());
        if let Some((extra, _)) =
            self.settings.iter().find(|(key, _)| entry.parameters.iter().all(|(name, _)| Key::Name(*name) != *key))
        {
            let message = format!("`--set` names `{extra}`, which is not a parameter of `{}`", entry.name.text());
            return Err(Diagnostic::error(source, entry.span, message).suggest(&extra.to_string(), parameters()));
        }
        match entry.parameters.iter().find(|(name, _)| self.settings.get(Key::Name(*name)).is_none()) {
            Some((name, span)) => {
                Err(Diagnostic::error(source, *span, format!("the parameter `{}` has no value", name.text()))
                    .hint(format!("give it one with `--set {0}=5` or `--set '{0}=[1, 2, 3]'`", name.text())))
            }
            None => Ok(()),
        }
    }
}

/// Reads `NAME=VALUE` as the language spells names and values.
fn setting(language: &Language, text: &str) -> Result<(Key, Term), String> {
    let shown: String = text.chars().take(60).collect();
    let read_value =
        language.value.ok_or(format!("`--set` is not for {}, whose variables are declared", language.name))?;
    let (name, value) = text.split_once('=').ok_or(format!("`--set {shown}` does not have the form NAME=VALUE"))?;
    let (name, value) = (Source::new("--set", name), Source::new("--set", value));
    let name = match lexer::tokens(&name, language.dialect).as_deref() {
        Ok([Lexeme { token: Token::Name(name), .. }]) => Symbol::new(name),
        _ => return Err(format!("in `--set {shown}`, what is before `=` is not a variable's name")),
    };
    let (lexemes, syntax) = (lexer::tokens(&value, language.dialect).unwrap_or_default(), language.syntax());
    let value = read_value(&Builder::new(&syntax, &value), &lexemes).map(|tree| tree.term);
    let value = value.ok_or(format!("in `--set {shown}`, what is after `=` is not a value of {}", language.name))?;
    // Its places are those of the option's text, which no one keeps.
    let value = match value.as_map() {
        Some(cells) => Term::array(cells.iter().map(|(_, cell)| cell.clone().at(Place::NOWHERE))),
        None => value.at(Place::NOWHERE),
    };
    Ok((Key::Name(name), value))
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
