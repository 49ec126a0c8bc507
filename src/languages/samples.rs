//! The programs that are built into the binary.

use std::path::Path;
use std::sync::Arc;

use include_dir::{Dir, include_dir};

use super::shipped::{Shipped, files, first_comment};
use crate::source::{ReadError, Source, read_file};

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

pub fn all() -> Vec<Sample> {
    let of = |language: &'static str| {
        files(FOLDER.get_dir(language)).into_iter().map(move |(name, text)| Sample { language, name, text })
    };
    Shipped::all().iter().flat_map(|language| of(language.name)).collect()
}

/// A path under `samples/` that is not on the disk names the built-in copy, so that it works from any folder.
pub fn built_in(path: &Path) -> Option<Arc<Source>> {
    let file = FOLDER.get_file(path.strip_prefix("samples").ok().filter(|_| !path.exists())?)?;
    Some(Source::new(path.display().to_string(), file.contents_utf8()?))
}

/// A file, or else the built-in one that its path names.
pub fn read_or_built_in(path: &Path) -> Result<Arc<Source>, ReadError> {
    built_in(path).map_or_else(|| read_file(path), Ok)
}

/// The samples that `wanted` could mean: it may have their folders, and may lack the extension.
pub fn matching(wanted: &str) -> Vec<Sample> {
    let ending = format!("/{wanted}");
    let is_meant = |sample: &Sample| {
        let path = format!("/{}", sample.path());
        path.ends_with(&ending) || path.rsplit_once('.').is_some_and(|(bare, _)| bare.ends_with(&ending))
    };
    all().into_iter().filter(is_meant).collect()
}
