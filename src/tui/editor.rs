//! Runs the user's editor: the one in `VISUAL`, or else the one in `EDITOR`.

use std::io;
use std::path::{Path, PathBuf, is_separator};
use std::process::{Command, ExitStatus};

const DEFAULT: &str = if cfg!(windows) { "notepad" } else { "vi" };

/// Returns when the editor does. The error is a message for the user.
pub fn edit(file: &Path) -> Result<(), String> {
    let named = |variable| Some((variable, std::env::var(variable).ok().filter(|value| !value.trim().is_empty())?));
    let (variable, setting) = named("VISUAL").or_else(|| named("EDITOR")).unwrap_or(("EDITOR", DEFAULT.to_owned()));
    let (program, options) = split(setting.trim()).ok_or(format!("Set {variable}: a quote in it is not closed"))?;
    let mut outcome = run(&program, &options, file);
    // On Windows a command such as `code` is a script, which is only found under its whole name.
    if cfg!(windows) && outcome.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::NotFound) {
        outcome = run(&program.with_added_extension("cmd"), &options, file);
    }
    let name = program.file_name().unwrap_or(program.as_os_str()).display();
    match outcome {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("The editor `{name}` failed ({status})")),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            Err(format!("Set {variable}: `{}` was not found", program.display()))
        }
        Err(error) => Err(format!("Set {variable}: `{name}` cannot be run ({})", error.kind())),
    }
}

fn run(program: &Path, options: &[PathBuf], file: &Path) -> io::Result<ExitStatus> {
    let mut command = Command::new(program);
    // An absolute path cannot be taken for an option.
    command.args(options).arg(std::path::absolute(file)?);
    #[cfg(unix)]
    if let Some(keyboard) = super::device::for_a_child() {
        command.stdin(keyboard);
    }
    command.status()
}

/// The program and its options. A program that is given by its path needs no quotes, even if that has spaces.
pub fn split(setting: &str) -> Option<(PathBuf, Vec<PathBuf>)> {
    let ends = [setting.len()].into_iter().chain(setting.rmatch_indices(' ').map(|(end, _)| end));
    let mut splits = ends.map(|end| setting.split_at(end));
    if let Some((path, rest)) = splits.find(|(path, _)| path.contains(is_separator) && with_home(path).is_file()) {
        return Some((with_home(path), words(rest)?));
    }
    let words = words(setting)?;
    words.split_first().map(|(program, options)| (program.clone(), options.to_vec()))
}

/// As a shell splits them, except that the backslashes of a Windows path are kept.
fn words(text: &str) -> Option<Vec<PathBuf>> {
    // No text from the environment has a NUL.
    let text = if cfg!(windows) || text.contains(r":\") { text.replace('\\', "\0") } else { text.to_owned() };
    Some(shlex::split(&text)?.iter().map(|word| with_home(&word.replace('\0', r"\"))).collect())
}

fn with_home(word: &str) -> PathBuf {
    let inner = word.strip_prefix('~').and_then(|rest| rest.strip_prefix(is_separator));
    inner.and_then(|inner| Some(std::env::home_dir()?.join(inner))).unwrap_or(word.into())
}
