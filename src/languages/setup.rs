//! From what the user asked for to all that a run needs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::choose::{Change, Choice};
use super::doubts;
use super::error::LoadError;
use super::header::Header;
use super::language::Language;
use super::program::Program;
use super::settings::{parse_input, setting};
use super::shipped::Shipped;
use super::viewpoint::Viewpoint;
use crate::engine::{self, Config, NoStart, Rules, Semantics};
use crate::rules::{Role, RuleFile, ViewKind};
use crate::source::{Diagnostic, Source, read_file};
use crate::term::{Key, Map, Term};

#[derive(Clone)]
pub enum Origin {
    File(PathBuf),
    /// Standard input, or a built-in sample.
    Text(Arc<Source>),
}

/// What the user asked for. It is kept, so that it can be loaded again when a file changes.
#[derive(Clone)]
pub struct Request {
    pub origin: Origin,
    pub language: Option<String>,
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
    /// The view that the file's first line names.
    pub named_view: Option<Viewpoint>,
    /// What the command line or else the program's first line names with `--rules`.
    pub changes: Vec<Change>,
    /// Whether nothing but the text said which language it is.
    pub is_guessed: bool,
    /// About the program, and then about the rule files.
    pub warnings: Vec<Diagnostic>,
    settings: Map,
}

impl Request {
    pub fn path(&self) -> Option<&Path> {
        if let Origin::File(path) = &self.origin { Some(path) } else { None }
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
        let header = Header::of(&source)?;
        let (name, changes) = self.language_named(&header);
        let choice = self.choice(name, &changes);
        let language = choice.language_of(&source)?;
        let built = language.as_ref().map(|language| language.rules()).transpose()?;
        let given: Vec<&str> = header
            .settings
            .iter()
            .chain(&self.settings)
            .filter_map(|text| Some(text.split_once('=')?.0.trim()))
            .collect();
        let mut program = match &language {
            Some(language) => language.parse_given(&source, &given)?,
            None => choice.guess(&source, &given)?,
        };
        let (rules, doubts) = built.map_or_else(|| program.language.rules(), Ok)?;
        program.reads |=
            program.language.front.is_none() && rules.views().any(|view| view.position(Role::Input).is_some());
        let (settings, input) = self.values(&header, &source, &program.language, &rules)?;
        let warnings = [doubts::of(&program), doubts].concat();
        let mut setup = Setup {
            program,
            rules,
            input,
            view: Viewpoint::Sos,
            named_view: header.view,
            changes,
            is_guessed: language.is_none(),
            warnings,
            settings,
        };
        setup.view = header.view.filter(|view| setup.has(*view)).unwrap_or(setup.usual_view());
        Ok(setup)
    }

    /// The language and the changes that the command line names, or else the file's first line.
    pub(super) fn language_named<'a>(&'a self, header: &'a Header) -> (Option<&'a str>, Vec<Change>) {
        let folder = self.path().and_then(Path::parent);
        let is_overridden = !self.changes.is_empty()
            || self
                .language
                .as_ref()
                .is_some_and(|name| Shipped::named(name).is_some() && header.language.as_ref() != Some(name));
        let beside = |name: &String| {
            Change(folder.filter(|_| name.contains(['.', '/'])).map_or(name.into(), |folder| folder.join(name)))
        };
        let changes = if is_overridden { self.changes.clone() } else { header.changes.iter().map(beside).collect() };
        (self.language.as_deref().or(header.language.as_deref().filter(|_| !self.starts_language())), changes)
    }

    pub(super) fn choice<'a>(&'a self, name: Option<&'a str>, changes: &'a [Change]) -> Choice<'a> {
        Choice { name, changes, folder: self.path().and_then(Path::parent), kin: None }
    }

    /// The starting values and the input. The command line's come after the first line's.
    pub(super) fn values(
        &self,
        header: &Header,
        source: &Arc<Source>,
        language: &Language,
        rules: &Rules,
    ) -> Result<(Map, Option<Vec<Term>>), LoadError> {
        let in_header = |message| LoadError::from(Diagnostic::error(source, source.line_span(1), message));
        let defaults = header.settings.iter().map(|text| setting(language, rules, text).map_err(in_header));
        let given = self.settings.iter().map(|text| setting(language, rules, text).map_err(LoadError::Usage));
        let settings = defaults.chain(given).collect::<Result<Map, _>>()?;
        let input = match (&self.input, &header.input) {
            (Some(given), _) => Some(parse_input(given).map_err(LoadError::Usage)?),
            (None, default) => default.as_deref().map(parse_input).transpose().map_err(in_header)?,
        };
        Ok((settings, input))
    }

    /// Whether the command line names a file that starts a language, which overrides the program's own `--lang`.
    fn starts_language(&self) -> bool {
        let starts = |change: &Change| {
            read_file(&change.0)
                .ok()
                .and_then(|source| RuleFile::parse(source).ok())
                .is_some_and(|file| file.starts().is_some())
        };
        self.changes.iter().any(starts)
    }
}

impl Setup {
    /// What a view's `start` or `goal` takes: the program, the starting values and the input.
    pub fn given(&self) -> [Term; 3] {
        let input =
            if self.awaits_input() { Term::awaited() } else { Term::list(self.input.clone().unwrap_or_default()) };
        [self.program.term.clone(), Term::map(self.settings.clone()), input]
    }

    pub fn start(&self, view: &Semantics) -> Result<Config, NoStart> {
        engine::start(view, &self.given())
    }

    pub fn has(&self, viewpoint: Viewpoint) -> bool {
        viewpoint.kinds().iter().all(|kind| self.rules.view(*kind).is_some())
    }

    /// The big-step view, or the typing view of a language that has nothing else to show.
    pub fn goal_view(&self) -> Option<&std::rc::Rc<Semantics>> {
        self.rules.view(ViewKind::BigStep).or(self.rules.views().next().filter(|first| first.kind == ViewKind::Typing))
    }

    /// The view that the language's source defines, or else the first that it has.
    pub fn usual_view(&self) -> Viewpoint {
        let preferred = self.program.language.front.map(|front| front.view);
        preferred.into_iter().chain(Viewpoint::ALL).find(|view| self.has(*view)).unwrap_or(Viewpoint::Sos)
    }

    /// The error says that there is no such view.
    pub fn semantics(&self, kind: ViewKind) -> Result<&std::rc::Rc<Semantics>, String> {
        self.rules.view(kind).ok_or_else(|| {
            let own: Vec<&str> = self.rules.views().map(|view| view.kind.name()).collect();
            let others = if own.is_empty() { String::new() } else { format!("; it has {}", own.join(", ")) };
            format!("{} has no {} rules{others}", self.program.language.name, kind.name())
        })
    }

    /// Whether the program reads, and nothing has given it its input yet.
    pub fn awaits_input(&self) -> bool {
        self.program.reads && self.input.is_none()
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
                    .hint(format!("give it one with `--set {0}=5` or `--set \"{0}=[1, 2, 3]\"`", name.text())))
            }
            None => Ok(()),
        }
    }
}
