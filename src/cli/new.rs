//! `opsem new`: a language file and a program to start from.

use std::fs::{self, File};
use std::io::Write;

use anyhow::{Context, Result, ensure};

use super::destination::to_standard_output;
use super::status::Status;
use crate::languages::Shipped;

/// In these, the language is called `NAME`.
const RULES: &str = include_str!("../../samples/new/language.rules");
const PROGRAM: &str = include_str!("../../samples/new/program.txt");

pub fn command(name: &str) -> Result<Status> {
    let is_word = name.starts_with(char::is_alphabetic)
        && name.chars().all(|letter| letter.is_alphanumeric() || matches!(letter, '-' | '_'));
    ensure!(is_word, "a language's name starts with a letter, and has only letters, digits, `-` and `_`");
    ensure!(
        Shipped::of_extension(name).is_none() && name != "rules",
        "`.{name}` is an extension that opsem has a use for already; choose another name"
    );
    let files = [(format!("{name}.rules"), RULES), (format!("first.{name}"), PROGRAM)];
    for (path, _) in &files {
        ensure!(fs::symlink_metadata(path).is_err(), "{path} is there already, so nothing was written");
    }
    for (path, text) in &files {
        let written = File::create_new(path).and_then(|mut file| file.write_all(text.replace("NAME", name).as_bytes()));
        written.with_context(|| format!("cannot write {path}"))?;
    }
    to_standard_output(|out| {
        Ok(writeln!(
            out,
            "Wrote {name}.rules and first.{name}. Now run `opsem first.{name}`; it reloads when you save either file."
        )?)
    })?;
    Ok(Status::Success)
}
