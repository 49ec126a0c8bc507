//! Where a command writes: standard output, or a file that is either replaced whole or left alone.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::args::{Destination, Typesetting};

pub fn to_standard_output<T>(write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    buffered(io::stdout().lock(), write)
}

fn buffered<T>(sink: impl Write, write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    let mut out = BufWriter::new(sink);
    let value = write(&mut out)?;
    out.flush()?;
    Ok(value)
}

impl Destination {
    /// `sources` are the files that the command reads.
    pub fn write<T>(&self, sources: &[&Path], write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
        let Some(path) = self.output.as_deref().filter(|path| path.as_os_str() != "-") else {
            return to_standard_output(write);
        };
        let failure = || format!("cannot write {}", path.display());
        // A link is followed, so that it stays a link.
        let target = fs::canonicalize(path).unwrap_or(path.to_owned());
        let is_source = sources.iter().any(|source| fs::canonicalize(source).is_ok_and(|source| source == target));
        ensure!(!is_source, "{}: that would overwrite a file that this command reads", failure());
        let existing = fs::metadata(&target).ok();
        if let Some(special) = existing.as_ref().filter(|existing| !existing.is_file()) {
            ensure!(!special.is_dir(), "{}: it is a directory", failure());
            return buffered(File::create(path).with_context(failure)?, write);
        }
        ensure!(
            existing.as_ref().is_none_or(|existing| !existing.permissions().readonly()),
            "{}: it is read-only",
            failure()
        );
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        ensure!(folder.is_dir(), "{}: there is no folder {}", failure(), folder.display());
        // Created as any new file is, and not private as a temporary one would be.
        let draft = tempfile::Builder::new()
            .prefix(".opsem-")
            .make_in(folder, |path| File::create_new(path))
            .with_context(failure)?;
        existing
            .map_or(Ok(()), |existing| draft.as_file().set_permissions(existing.permissions()))
            .with_context(failure)?;
        let value = buffered(draft.as_file(), write)
            .map_err(|error| if error.is::<io::Error>() { error.context(failure()) } else { error })?;
        draft.persist(&target).map_err(|refusal| refusal.error).with_context(failure)?;
        Ok(value)
    }
}

impl Typesetting {
    pub fn check(&self, is_latex: bool) -> Result<()> {
        ensure!(is_latex || !self.fragment, "`--fragment` goes with `--format latex`");
        Ok(())
    }
}
