//! The programs that are built into the binary.

use std::sync::Arc;

use include_dir::{Dir, File, include_dir};

use super::{ALL, header};
use crate::source::Source;

static FOLDER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/samples");

#[derive(Clone, Copy)]
pub struct Sample {
    pub language: &'static str,
    /// With its extension.
    pub name: &'static str,
    pub text: &'static str,
}

impl Sample {
    /// What it teaches: its first comment.
    pub fn lesson(self) -> &'static str {
        first_comment(self.text)
    }

    pub fn source(self) -> Arc<Source> {
        Source::new(self.name, self.text)
    }

    /// Where a checkout has it.
    pub fn path(self) -> String {
        format!("samples/{}/{}", self.language, self.name)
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

pub fn all() -> Vec<Sample> {
    let of = |language: &'static str| {
        files(FOLDER.get_dir(language)).into_iter().map(move |(name, text)| Sample { language, name, text })
    };
    ALL.iter().flat_map(|language| of(language.name)).collect()
}

/// The samples that `wanted` could mean: it may have their folders, and may lack the extension.
pub fn matching(wanted: &str) -> Vec<Sample> {
    let ending = format!("/{wanted}");
    let is_meant = |sample: &Sample| {
        let path = format!("/{}", sample.path());
        path.ends_with(&ending) || path.ends_with(&format!("{ending}.{}", sample.language))
    };
    all().into_iter().filter(is_meant).collect()
}
