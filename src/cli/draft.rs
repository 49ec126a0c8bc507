//! What `-o` has written so far. It is kept in a file with no name, which the system removes however opsem ends.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};

use signal_hook::consts;

use super::postpone::Postponed;

const ENDINGS: &[i32] = &[
    consts::SIGINT,
    consts::SIGTERM,
    #[cfg(unix)]
    consts::SIGHUP,
];

pub struct Draft {
    pub file: File,
    target: PathBuf,
}

impl Draft {
    /// It goes in the target's folder if it can, since the temporary folder may be small.
    pub fn of(target: &Path, folder: &Path) -> io::Result<Draft> {
        let elsewhere = |error| if target.exists() { tempfile::tempfile() } else { Err(error) };
        Ok(Draft { file: tempfile::tempfile_in(folder).or_else(elsewhere)?, target: target.to_owned() })
    }

    /// Copies the draft into the target, so that the target keeps its links, its owner and its permissions.
    /// A signal waits until the copy is whole.
    pub fn publish(mut self) -> io::Result<()> {
        let postponed = Postponed::signals(ENDINGS)?;
        let is_new = !self.target.exists();
        let outcome = self.fill_target();
        if outcome.is_err() && is_new {
            _ = fs::remove_file(&self.target);
        }
        postponed.obey();
        outcome
    }

    fn fill_target(&mut self) -> io::Result<()> {
        let mut target = File::options().write(true).create(true).truncate(false).open(&self.target)?;
        let (old, new) = (target.metadata()?.len(), self.file.metadata()?.len());
        // The part that needs more room goes first, so that a full disk is met while the old text is still whole.
        self.copy(old..new, &mut target).inspect_err(|_| _ = target.set_len(old))?;
        self.copy(0..old.min(new), &mut target)?;
        target.set_len(new)
    }

    fn copy(&mut self, bytes: Range<u64>, target: &mut File) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(bytes.start))?;
        target.seek(SeekFrom::Start(bytes.start))?;
        io::copy(&mut (&self.file).take(bytes.end.saturating_sub(bytes.start)), target).map(drop)
    }
}
