//! The languages that are built into the binary: a folder of rule files each, and for five a front end.

use std::sync::Arc;

use include_dir::{Dir, File, include_dir};

use super::front::FrontEnd;
use super::{ct, header, imp, js, simp, while_};
use crate::rules::RuleFile;
use crate::source::{Diagnostic, Source};

static FOLDER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/rules");
/// In the order in which they are tried on a file of unknown language.
static FRONT_ENDS: [FrontEnd; 5] = [while_::FRONT_END, simp::FRONT_END, imp::FRONT_END, ct::FRONT_END, js::FRONT_END];

/// The file of a language that comes first, if it has several.
const SYNTAX: &str = "syntax.rules";

#[derive(Clone, Copy)]
pub struct Shipped {
    pub name: &'static str,
    pub(super) front: Option<&'static FrontEnd>,
}

pub struct Variant {
    pub name: &'static str,
    pub text: &'static str,
}

impl Variant {
    pub fn summary(&self) -> &'static str {
        first_comment(self.text)
    }
}

impl Shipped {
    /// Every built-in language. Those with front ends come first.
    pub fn all() -> Vec<Shipped> {
        let mut others: Vec<&str> = FOLDER.dirs().filter_map(|folder| folder.path().to_str()).collect();
        others.retain(|name| FRONT_ENDS.iter().all(|front| front.name != *name));
        others.sort_unstable();
        let fronted = FRONT_ENDS.iter().map(|front| Shipped { name: front.name, front: Some(front) });
        fronted.chain(others.into_iter().map(|name| Shipped { name, front: None })).collect()
    }

    pub fn named(name: &str) -> Option<Shipped> {
        Shipped::all().into_iter().find(|language| language.name.eq_ignore_ascii_case(name))
    }

    pub fn names() -> Vec<&'static str> {
        Shipped::all().iter().map(|language| language.name).collect()
    }

    pub fn of_extension(extension: &str) -> Option<Shipped> {
        let declares = |language: &Shipped| {
            let lines = language.texts().into_iter().flat_map(|(_, text)| text.lines());
            let mut quoted = lines
                .filter_map(|line| line.strip_prefix("extension "))
                .flat_map(|line| line.split('"').skip(1).step_by(2));
            quoted.any(|own| own.eq_ignore_ascii_case(extension))
        };
        Shipped::named(extension).or_else(|| Shipped::all().into_iter().find(declares))
    }

    /// The language that an extension announces, unless the text says otherwise.
    pub(super) fn of_file(extension: &str, source: &Arc<Source>) -> Option<Shipped> {
        let language = Shipped::of_extension(extension)?;
        (language.name != imp::FRONT_END.name || !imp::is_namesake(source)).then_some(language)
    }

    /// The languages, in the order in which to try them on a file that does not name one.
    pub(super) fn likely(source: &Arc<Source>) -> Vec<Shipped> {
        let mut order = Shipped::all();
        if simp::dereferences(source) {
            order.swap(0, 1);
        }
        order
    }

    fn texts(self) -> Vec<(&'static str, &'static str)> {
        let mut texts = files(FOLDER.get_dir(self.name));
        texts.sort_by_key(|(name, _)| *name != SYNTAX);
        texts
    }

    pub(super) fn files(self) -> Result<Vec<RuleFile>, Diagnostic> {
        self.texts()
            .into_iter()
            .map(|(name, text)| RuleFile::parse(Source::new(format!("rules/{}/{name}", self.name), text)))
            .collect()
    }

    pub fn variants(self) -> Vec<Variant> {
        let files = files(FOLDER.get_dir(format!("{}/variants", self.name)));
        files.into_iter().map(|(name, text)| Variant { name: name.trim_end_matches(".rules"), text }).collect()
    }

    pub fn variant(self, name: &str) -> Option<Variant> {
        self.variants().into_iter().find(|variant| variant.name == name)
    }
}

pub(super) fn first_comment(text: &str) -> &str {
    text.lines().find(|line| header::options(line).is_none()).unwrap_or_default().trim_start_matches('/').trim()
}

/// The name and the text of each file in a built-in folder, by name.
pub(super) fn files(folder: Option<&'static Dir<'static>>) -> Vec<(&'static str, &'static str)> {
    let named = |file: &'static File<'static>| Some((file.path().file_name()?.to_str()?, file.contents_utf8()?));
    let mut files: Vec<_> = folder.into_iter().flat_map(Dir::files).filter_map(named).collect();
    files.sort_unstable();
    files
}
