//! A language's own rule files and variants, which are built into the binary, and a user's.

use std::path::PathBuf;
use std::sync::Arc;

use include_dir::{Dir, include_dir};

use super::samples::{files, first_comment};
use super::setup::LoadError;
use super::{ALL, Language};
use crate::engine::Rules;
use crate::rules::{Findings, RuleFile};
use crate::source::{Diagnostic, Source, Span, closest, read_file};
use crate::syntax::Signature;

static FOLDER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/rules");

const SYNTAX: &str = "syntax.rules";
const SHIPPED_IS_SOUND: &str = "the built-in rule files are checked by the tests";

/// What `--rules` names: a shipped variant, or else a file.
#[derive(Clone, Debug)]
pub struct Change(pub PathBuf);

pub struct Variant {
    pub name: &'static str,
    pub text: &'static str,
}

impl Variant {
    pub fn summary(&self) -> &'static str {
        first_comment(self.text)
    }
}

impl Language {
    pub fn syntax_text(&self) -> &'static str {
        FOLDER
            .get_file(format!("{}/{SYNTAX}", self.name))
            .and_then(|file| file.contents_utf8())
            .expect(SHIPPED_IS_SOUND)
    }

    fn own_file(&self, name: &str, text: &str) -> RuleFile {
        RuleFile::parse(Source::new(format!("rules/{}/{name}", self.name), text)).expect(SHIPPED_IS_SOUND)
    }

    pub(super) fn syntax(&self) -> Signature {
        Signature::of_syntax(&self.own_file(SYNTAX, self.syntax_text())).expect(SHIPPED_IS_SOUND)
    }

    pub fn variants(&self) -> Vec<Variant> {
        let files = files(FOLDER.get_dir(format!("{}/variants", self.name)));
        files.into_iter().map(|(name, text)| Variant { name: name.trim_end_matches(".rules"), text }).collect()
    }

    fn build(&self, changes: &[RuleFile]) -> (Rules, Findings) {
        let own = files(FOLDER.get_dir(self.name)).into_iter().filter(|(name, _)| *name != SYNTAX);
        Rules::build(&self.syntax(), &own.map(|(name, text)| self.own_file(name, text)).collect::<Vec<_>>(), changes)
    }

    /// The language's rules with `changes` made to them, and the doubts about those.
    pub fn rules(&self, changes: &[Change]) -> Result<(Rules, Vec<Diagnostic>), LoadError> {
        match self.build(&self.parse_all(changes)?) {
            (rules, Findings { errors, doubts }) if errors.is_empty() => Ok((rules, doubts)),
            (_, findings) => Err(LoadError::Text(findings.errors)),
        }
    }

    fn parse_all(&self, changes: &[Change]) -> Result<Vec<RuleFile>, LoadError> {
        let parse = |change| {
            let file = RuleFile::parse(self.read(change)?)?;
            let extended = extended_by(&file)?.name;
            if extended == self.name {
                return Ok(file);
            }
            let span = file.language().map(|word| word.span).unwrap_or_default();
            Err(Diagnostic::error(&file.source, span, format!("these rules are for {extended}, not for {}", self.name))
                .into())
        };
        changes.iter().map(parse).collect()
    }

    fn read(&self, Change(path): &Change) -> Result<Arc<Source>, LoadError> {
        let (wanted, variants) = (path.to_string_lossy(), self.variants());
        if let Some(variant) = variants.iter().find(|variant| variant.name == wanted) {
            return Ok(Source::new(variant.name, variant.text));
        }
        if path.exists() || path.extension().is_some() {
            return Ok(read_file(path)?);
        }
        let names: Vec<&str> = variants.iter().map(|variant| variant.name).collect();
        let owner = ALL.iter().find(|other| other.variants().iter().any(|variant| variant.name == wanted));
        let advice = match (owner, closest(&wanted, names.iter().copied())) {
            (Some(owner), _) => format!("it is a variant of {}", owner.name),
            (_, Some(meant)) => format!("did you mean `{meant}`?"),
            _ if names.is_empty() => format!("{} has no variants", self.name),
            _ => format!("its variants are {}", names.join(", ")),
        };
        Err(LoadError::Usage(format!("`{wanted}` is neither a file nor a variant of {}; {advice}", self.name)))
    }
}

fn extended_by(file: &RuleFile) -> Result<&'static Language, Diagnostic> {
    let languages = format!("the languages are {}", Language::names().join(", "));
    let Some(word) = file.language() else {
        let refusal =
            Diagnostic::error(&file.source, Span::default(), "this file does not say which language it changes");
        return Err(refusal.hint(format!("start it with `extends LANGUAGE`; {languages}")));
    };
    Language::named(&word.text).ok_or_else(|| {
        Diagnostic::error(&file.source, word.span, format!("there is no language `{}`", word.text))
            .suggest(&word.text, Language::names())
            .hint(languages)
    })
}

/// Every mistake in a rule file that comes after `earlier`, in the order of its lines. The error is for a file that does not parse.
pub fn lint(source: Arc<Source>, earlier: &[Change]) -> Result<Vec<Diagnostic>, LoadError> {
    let file = RuleFile::parse(source)?;
    let mut mistakes = match extended_by(&file) {
        Ok(language) => {
            let mut files = language.parse_all(earlier)?;
            files.push(file);
            let (_, findings) = language.build(&files);
            findings.errors.into_iter().chain(findings.doubts).collect()
        }
        Err(mistake) => vec![mistake],
    };
    mistakes.sort_by_key(|mistake| mistake.span.start);
    Ok(mistakes)
}
