//! Where a command writes: standard output, a stream, or a file that is either filled whole or left alone.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use same_file::Handle;

use super::args::{Destination, Typesetting};
use super::draft::Draft;

/// More links in a row than this are a loop.
const LINKS: usize = 40;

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
    fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    pub fn is_terminal(&self) -> bool {
        self.path().is_none() && io::stdout().is_terminal()
    }

    /// `sources` are the files that the command reads, besides standard input.
    pub fn write<T>(&self, sources: &[&Path], write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
        let Some(path) = self.path() else { return to_standard_output(write) };
        let failure = || format!("cannot write {}", path.display());
        let written = match Sink::open(path, sources).with_context(failure)? {
            Sink::Stream(stream) => buffered(stream, write),
            Sink::Draft(mut draft) => buffered(&mut draft.file, write).and_then(|value| {
                draft.publish()?;
                Ok(value)
            }),
        };
        written.map_err(|error| if error.is::<io::Error>() { error.context(failure()) } else { error })
    }
}

enum Sink {
    /// A device, a pipe, or a file that the shell has opened.
    Stream(Box<dyn Write>),
    Draft(Draft),
}

impl Sink {
    fn open(path: &Path, sources: &[&Path]) -> Result<Sink> {
        ensure!(!path.is_dir(), "it is a directory");
        ensure!(!is_read(path, sources), "that would overwrite a file that this command reads");
        let links =
            std::iter::successors(Some(path.to_owned()), |link| Some(folder_of(link).join(link.read_link().ok()?)));
        let links: Vec<PathBuf> = links.take(LINKS).collect();
        if let Some(descriptor) = links.iter().find(|link| is_descriptor(link)) {
            return Ok(Sink::Stream(match descriptor.file_name().and_then(|number| number.to_str()) {
                Some("1") => Box::new(io::stdout()),
                Some("2") => Box::new(io::stderr()),
                _ => Box::new(File::options().append(true).open(path)?),
            }));
        }
        ensure!(!path.metadata().is_ok_and(|file| file.permissions().readonly()), "it is read-only");
        match File::options().write(true).open(path) {
            Ok(device) if !device.metadata().is_ok_and(|file| file.is_file()) => Ok(Sink::Stream(Box::new(device))),
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error.into()),
            _ => {
                let target = links.last().map_or(path, PathBuf::as_path);
                let folder = folder_of(target);
                ensure!(folder.is_dir(), "there is no folder {}", folder.display());
                Ok(Sink::Draft(Draft::of(target, folder)?))
            }
        }
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether it is `/dev/fd/N`, which is where `/dev/stdout` leads.
fn is_descriptor(path: &Path) -> bool {
    matches!([folder_of(path), Path::new("/dev/fd")].map(fs::canonicalize), [Ok(folder), Ok(own)] if folder == own)
}

/// Whether it is a source or standard input, under whatever name.
fn is_read(path: &Path, sources: &[&Path]) -> bool {
    // To open a named pipe would be to wait for its other end.
    let identify = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let mut read = sources.iter().filter_map(|source| identify(source)).chain(Handle::stdin());
    identify(path).is_some_and(|target| read.any(|source| source == target))
}

impl Typesetting {
    pub fn check(&self, is_latex: bool) -> Result<()> {
        ensure!(is_latex || !self.fragment, "`--fragment` goes with `--format latex`");
        Ok(())
    }
}
