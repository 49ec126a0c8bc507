//! The commands that opsem prints for a user to paste, quoted for the system's shell.

use std::ffi::{OsStr, OsString};
use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

use clap::Subcommand;

use super::args::Command;
use crate::source::visible;

/// PowerShell hands on the rest of a line after this as it stands. cmd hands on this too, and opsem skips it.
const VERBATIM: &str = "--%";

/// The process's arguments.
pub fn arguments() -> impl Iterator<Item = OsString> {
    std::env::args_os().enumerate().filter(|(index, word)| *index != 1 || word != VERBATIM).map(|(_, word)| word)
}

/// The words after `opsem`.
#[derive(Clone)]
pub struct CommandLine(Vec<OsString>);

impl CommandLine {
    pub fn visualiser(file: &Path) -> CommandLine {
        let is_command = file.to_str().is_some_and(|name| name == "help" || Command::has_subcommand(name));
        CommandLine(vec![if is_command { Path::new(".").join(file).into() } else { unlike_an_option(file) }])
    }

    pub fn trace(file: &Path) -> CommandLine {
        CommandLine(vec!["trace".into(), unlike_an_option(file)])
    }

    pub fn option(self, name: &str, value: impl Display) -> CommandLine {
        self.options(name, [value])
    }

    /// The option once for each value.
    pub fn options(mut self, name: &str, values: impl IntoIterator<Item: Display>) -> CommandLine {
        self.0.extend(values.into_iter().flat_map(|value| [name.into(), value.to_string().into()]));
        self
    }

    pub fn rules(mut self, files: &[PathBuf]) -> CommandLine {
        self.0.extend(files.iter().flat_map(|file| ["--rules".into(), unlike_an_option(file)]));
        self
    }

    fn for_unix(&self) -> String {
        self.0.iter().fold("opsem".to_owned(), |line, word| line + " " + &unix_word(word))
    }

    /// One line that means the same in cmd and in PowerShell.
    pub fn for_windows(&self) -> String {
        let words: Vec<_> = self.0.iter().map(|word| word.to_string_lossy()).collect();
        let is_changed_by_powershell =
            |word: &str| word.is_empty() || word.ends_with('\\') || word.contains(['$', '`', '%', '"', '“', '”', '„']);
        let is_verbatim = words.iter().any(|word| is_changed_by_powershell(word));
        let start = if is_verbatim { format!("opsem {VERBATIM}") } else { "opsem".to_owned() };
        words.iter().fold(start, |line, word| line + " " + &windows_word(word))
    }
}

impl Display for CommandLine {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&if cfg!(windows) { self.for_windows() } else { self.for_unix() })
    }
}

fn unlike_an_option(file: &Path) -> OsString {
    match file.as_os_str().as_encoded_bytes() {
        [b'-', _, ..] => Path::new(".").join(file).into(),
        _ => file.into(),
    }
}

/// For sh, bash and zsh. A word that cannot be shown as it is, such as one that is not UTF-8, is left to `printf`.
pub fn unix_word(word: &OsStr) -> String {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"+,-./:@_".contains(&byte);
    match word.to_str().filter(|text| visible(text) == *text) {
        Some(text) if !text.is_empty() && text.bytes().all(is_plain) => return text.to_owned(),
        Some(text) if let Ok(quoted) = shlex::try_quote(text) => return quoted.into(),
        _ => {}
    }
    let bytes = word.as_encoded_bytes();
    // `$(…)` drops the line ends at its end.
    let (start, line_ends) = bytes.split_at(bytes.iter().rposition(|byte| *byte != b'\n').map_or(0, |last| last + 1));
    let spell = |(index, &byte): (usize, &u8)| match byte {
        // A leading `-` would be an option of `printf`.
        _ if is_plain(byte) && (index, byte) != (0, b'-') => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    let format: String = start.iter().enumerate().map(spell).collect();
    format!("\"$(printf '{format}')\"{}", r"$'\n'".repeat(line_ends.len()))
}

/// As a program on Windows splits its command line. A `%` stands outside the quotes, where it names no variable.
fn windows_word(word: &str) -> String {
    if !word.is_empty() && word.chars().all(|letter| letter.is_alphanumeric() || r"-./:=\_".contains(letter)) {
        return word.to_owned();
    }
    // Backslashes are halved where they come before a quote.
    let before_a_quote = |text: &str| format!("{text}{}", &text[text.trim_end_matches('\\').len()..]);
    let quoted = |part: &str| format!("\"{}\"", part.split('"').map(before_a_quote).collect::<Vec<_>>().join("\"\""));
    word.split('%').map(quoted).collect::<Vec<_>>().join("%")
}
