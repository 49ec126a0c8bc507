//! Works out which language is meant, from `--rules`, `--lang`, a file's extension and the files beside it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::error::LoadError;
use super::language::Language;
use super::samples::read_or_built_in;
use super::shipped::Shipped;
use crate::rules::RuleFile;
use crate::source::{Diagnostic, Source, Span, closest, read_file};
use crate::syntax::Signature;
use crate::syntax::declared::Word;

/// What `--rules` names: a shipped variant, or else a file.
#[derive(Clone, Debug)]
pub struct Change(pub PathBuf);

/// How many files may each be found as the base of the one before.
const BASES: usize = 32;

/// A shipped language, and the variants of it that are wanted.
type Recipe = (&'static str, Vec<String>);

thread_local! {
    /// A language that no file has a part in cannot change, so it is read once, however many programs are loaded.
    static BUILT_IN: RefCell<HashMap<Recipe, Rc<Language>>> = RefCell::default();
}

#[derive(Clone, Copy, Default)]
pub struct Choice<'a> {
    pub name: Option<&'a str>,
    pub changes: &'a [Change],
    /// Where to look for `NAME.rules`.
    pub folder: Option<&'a Path>,
    /// Another version of the language, with which this one is to share its terms.
    pub kin: Option<&'a Signature>,
}

/// A change that is read, or the name of a variant.
enum Wanted {
    File(RuleFile, Option<PathBuf>),
    Variant(String),
}

impl Change {
    fn wanted(&self, language: Option<Shipped>) -> Result<Wanted, LoadError> {
        let (path, name) = (&self.0, self.0.to_string_lossy());
        let is_variant = language
            .map_or(Shipped::all(), |language| vec![language])
            .iter()
            .any(|language| language.variant(&name).is_some());
        if is_variant || !path.exists() && path.extension().is_none() {
            return Ok(Wanted::Variant(name.into_owned()));
        }
        Ok(Wanted::File(RuleFile::parse(read_or_built_in(path)?)?, path.exists().then(|| path.clone())))
    }
}

/// The file `NAME.rules` in a folder, if it starts `language NAME`.
fn beside(folder: Option<&Path>, name: &str) -> Result<Option<Wanted>, LoadError> {
    let Some(path) = folder.map(|folder| folder.join(format!("{name}.rules"))).filter(|path| path.is_file()) else {
        return Ok(None);
    };
    let file = RuleFile::parse(read_file(&path)?)?;
    Ok(file
        .heading
        .name
        .as_ref()
        .is_some_and(|own| own.text.eq_ignore_ascii_case(name))
        .then_some(Wanted::File(file, Some(path))))
}

impl Choice<'_> {
    /// The language, or none if nothing says which it is. `usual` is what the program's extension announces.
    pub(super) fn language(
        self,
        usual: Option<Shipped>,
        extension: Option<&str>,
    ) -> Result<Option<Rc<Language>>, LoadError> {
        let shipped = self.name.map_or(usual, Shipped::named);
        let wanted: Vec<_> = self.changes.iter().map(|change| change.wanted(shipped)).collect::<Result<_, _>>()?;
        let variant = |wanted: &Wanted| if let Wanted::Variant(name) = wanted { Some(name.clone()) } else { None };
        let recipe = shipped
            .map(|shipped| shipped.name)
            .zip(wanted.iter().map(variant).collect())
            .filter(|_| self.kin.is_none());
        if let Some(known) = recipe.as_ref().and_then(|recipe| BUILT_IN.with_borrow(|all| all.get(recipe).cloned())) {
            return Ok(Some(known));
        }
        let language = self.assemble(shipped, extension, wanted)?;
        BUILT_IN.with_borrow_mut(|all| all.extend(recipe.zip(language.clone())));
        Ok(language)
    }

    /// The same, for a file whose extension may announce it.
    pub(super) fn language_of(self, source: &Arc<Source>) -> Result<Option<Rc<Language>>, LoadError> {
        let extension = Path::new(source.name()).extension().and_then(|extension| extension.to_str());
        self.language(extension.and_then(|extension| Shipped::of_file(extension, source)), extension)
    }

    fn assemble(
        self,
        mut shipped: Option<Shipped>,
        extension: Option<&str>,
        mut wanted: Vec<Wanted>,
    ) -> Result<Option<Rc<Language>>, LoadError> {
        let names = |wanted: &[Wanted], name: &str| {
            let is_it = |wanted: &Wanted| matches!(wanted, Wanted::File(file, _) if file.heading.name.as_ref().is_some_and(|own| own.text.eq_ignore_ascii_case(name)));
            wanted.iter().any(is_it)
        };
        let starts = |wanted: &Wanted| matches!(wanted, Wanted::File(file, _) if file.starts().is_some());
        let sought = self
            .name
            .or(extension)
            .filter(|name| shipped.is_none() && !names(&wanted, name) && !wanted.iter().any(starts));
        wanted.splice(..0, sought.map(|name| beside(self.folder, name)).transpose()?.flatten());
        if let Some(name) =
            self.name.filter(|name| !names(&wanted, name) && (shipped.is_none() || wanted.iter().any(starts)))
        {
            return Err(LoadError::Usage(unknown(name, wanted.iter().any(starts))));
        }
        for _ in 0..BASES {
            let lacks_base = |(index, one): (usize, &Wanted)| {
                let Wanted::File(file, path) = one else { return None };
                let is_loaded =
                    |base: &&Word| names(&wanted[..index], &base.text) || names(&wanted[index + 1..], &base.text);
                let base = file
                    .heading
                    .base
                    .as_ref()
                    .filter(|base| !is_loaded(base) && Shipped::named(&base.text).is_none())?;
                let found = beside(path.as_deref().and_then(Path::parent).or(self.folder), &base.text);
                let refusal = || Diagnostic::error(&file.source, base.span, unknown(&base.text, false)).into();
                Some(found.and_then(|found| found.ok_or_else(refusal)).map(|found| (index, found)))
            };
            let Some((index, base)) = wanted.iter().enumerate().find_map(lacks_base).transpose()? else { break };
            wanted.insert(index, base);
        }
        match (wanted.iter().position(starts), wanted.first()) {
            (Some(index), _) => wanted[..=index].rotate_right(1),
            (None, Some(Wanted::File(file, _))) => {
                let base = base_of(file)?;
                let circular = || {
                    Diagnostic::error(&file.source, base.span, format!("`{}` has to come before this file", base.text))
                };
                shipped = Some(shipped.or(Shipped::named(&base.text)).ok_or_else(circular)?);
            }
            (None, _) => {}
        }
        let (own, front, mut paths) = match (wanted.first().is_some_and(starts).then(|| wanted.remove(0)), shipped) {
            (Some(Wanted::File(file, path)), _) => (vec![file], None, Vec::from_iter(path)),
            (_, Some(shipped)) => (shipped.files()?, shipped.front, Vec::new()),
            _ => return Ok(None),
        };
        let (mut known, mut changes) = (Vec::from_iter(own[0].starts().map(|name| name.text.clone())), Vec::new());
        for wanted in wanted {
            let file = match wanted {
                Wanted::File(file, path) => (paths.extend(path), file).1,
                Wanted::Variant(name) => RuleFile::parse(variant(&known[0], &name)?)?,
            };
            let base = file.starts().map_or_else(|| base_of(&file), Ok)?;
            if file.starts().is_some() || !known.iter().any(|name| name.eq_ignore_ascii_case(&base.text)) {
                return Err(Diagnostic::error(
                    &file.source,
                    base.span,
                    format!("these rules are for {}, not for {}", base.text, known[0]),
                )
                .into());
            }
            known.extend(file.heading.name.as_ref().map(|name| name.text.clone()));
            changes.push(file);
        }
        Language::new(own, changes, paths, front, self.kin).map(Some)
    }

    /// The language, for a command that has no program.
    pub fn named(self) -> Result<Rc<Language>, LoadError> {
        self.language(None, None)?.ok_or_else(|| LoadError::Usage("nothing says which language is meant".to_owned()))
    }
}

impl Language {
    /// The language that this one starts from, with other changes. A term means the same in both.
    pub fn beside(&self, others: &[Change]) -> Result<Rc<Language>, LoadError> {
        let own = self.paths.iter().find(|path| Path::new(self.own[0].source.name()) == *path).cloned().map(Change);
        let changes: Vec<Change> = own.into_iter().chain(others.iter().cloned()).collect();
        Choice { name: Some(&self.name), changes: &changes, folder: None, kin: Some(&self.syntax.signature) }.named()
    }
}

fn unknown(name: &str, is_started: bool) -> String {
    let names = Shipped::names();
    match closest(name, names.iter().copied()) {
        _ if is_started => format!("a rule file starts another language than `{name}`"),
        Some(meant) => format!("there is no language `{name}`; did you mean `{meant}`?"),
        None => format!(
            "there is no language `{name}`, and no file `{name}.rules` that starts it; the languages are {}",
            names.join(", ")
        ),
    }
}

fn base_of(file: &RuleFile) -> Result<&Word, Diagnostic> {
    file.heading.base.as_ref().ok_or_else(|| {
        let refusal = Diagnostic::error(
            &file.source,
            Span::default(),
            "this file does not say which language it starts or changes",
        );
        refusal.hint(format!(
            "start it with `language NAME`, or `language NAME extends BASE`; the languages are {}",
            Shipped::names().join(", ")
        ))
    })
}

fn variant(language: &str, wanted: &str) -> Result<Arc<Source>, LoadError> {
    let variants = Shipped::named(language).map(Shipped::variants).unwrap_or_default();
    if let Some(variant) = variants.iter().find(|variant| variant.name == wanted) {
        return Ok(Source::new(variant.name, variant.text));
    }
    let names: Vec<&str> = variants.iter().map(|variant| variant.name).collect();
    let advice = match (
        Shipped::all().into_iter().find(|other| other.variant(wanted).is_some()),
        closest(wanted, names.iter().copied()),
    ) {
        (Some(owner), _) => format!("it is a variant of {}", owner.name),
        (_, Some(meant)) => format!("did you mean `{meant}`?"),
        _ if names.is_empty() => format!("{language} has no variants"),
        _ => format!("its variants are {}", names.join(", ")),
    };
    Err(LoadError::Usage(format!("`{wanted}` is neither a file nor a variant of {language}; {advice}")))
}

/// Every mistake in a rule file that comes after `earlier`, in the order of its lines. The error is for a file that does not parse.
pub fn lint(source: Arc<Source>, earlier: &[Change]) -> Result<Vec<Diagnostic>, LoadError> {
    let file = RuleFile::parse(source.clone())?;
    let (choice, shipped) = (
        Choice { folder: Path::new(source.name()).parent(), ..Choice::default() },
        file.heading.base.as_ref().and_then(|base| Shipped::named(&base.text)),
    );
    let mut wanted: Vec<Wanted> = earlier.iter().map(|change| change.wanted(shipped)).collect::<Result<_, _>>()?;
    wanted.push(Wanted::File(file, None));
    let mut mistakes = match choice.assemble(shipped, None, wanted) {
        Ok(language) => language
            .into_iter()
            .map(|language| language.build().1)
            .flat_map(|findings| findings.errors.into_iter().chain(findings.doubts))
            .collect(),
        Err(LoadError::Text(mistakes)) => mistakes,
        Err(other) => return Err(other),
    };
    mistakes.sort_by_key(|mistake| mistake.span.start);
    Ok(mistakes)
}
