//! A program's first line may give it defaults: `// opsem: --set n=5 --input "2 3" --view machine`.

use std::sync::Arc;

use super::viewpoint::Viewpoint;
use crate::rules::ViewKind;
use crate::source::{Diagnostic, Source};

#[derive(Default)]
pub struct Header {
    pub settings: Vec<String>,
    pub input: Option<String>,
    pub view: Option<Viewpoint>,
    /// A view that takes no steps, which only an answer may name.
    pub goal: Option<ViewKind>,
    pub language: Option<String>,
    pub changes: Vec<String>,
}

/// What follows `opsem:` in a line that is a header.
pub fn options(line: &str) -> Option<&str> {
    let line = line.trim_start();
    line.strip_prefix("//").or(line.strip_prefix('#')).or(line.strip_prefix("--"))?.trim_start().strip_prefix("opsem:")
}

impl Header {
    pub fn of(source: &Arc<Source>) -> Result<Header, Diagnostic> {
        Header::read(source, &[], "sos, machine or compare")
    }

    pub fn of_answer(source: &Arc<Source>) -> Result<Header, Diagnostic> {
        Header::read(source, &[ViewKind::Typing, ViewKind::BigStep], "sos, machine, typing or big-step")
    }

    fn read(source: &Arc<Source>, goals: &[ViewKind], views: &str) -> Result<Header, Diagnostic> {
        let line = source.line_span(1);
        let refuse = |message: String| Diagnostic::error(source, line, message);
        let mut header = Header::default();
        let plain = as_typed(options(&source.text()[line.range()]).unwrap_or_default());
        let mut words =
            shlex::split(&plain).ok_or_else(|| refuse("a quote in this line is not closed".into()))?.into_iter();
        while let Some(word) = words.next() {
            let (option, attached) =
                word.split_once('=').map_or((word.as_str(), None), |(option, value)| (option, Some(value.to_owned())));
            let value = || attached.or_else(|| words.next()).ok_or_else(|| refuse(format!("`{option}` needs a value")));
            match option {
                "--set" => header.settings.push(value()?),
                "--rules" => header.changes.push(value()?),
                "--lang" => header.language = Some(value()?),
                "--input" => header.input = Some(value()?),
                "--view" => {
                    let name = value()?;
                    header.view = Viewpoint::ALL.into_iter().find(|view| view.name().eq_ignore_ascii_case(&name));
                    header.goal = goals.iter().copied().find(|goal| goal.name().eq_ignore_ascii_case(&name));
                    if header.view.is_none() && header.goal.is_none() {
                        return Err(refuse(format!("`--view` takes {views}")));
                    }
                }
                _ => {
                    return Err(refuse(format!(
                        "`{option}` is not an option of this line, which takes `--set`, `--input`, `--view`, `--rules` and `--lang`"
                    )));
                }
            }
        }
        Ok(header)
    }
}

/// Undoes what a word processor does to a command line.
fn as_typed(pasted: &str) -> String {
    let spaced =
        pasted.replace(|space: char| space.is_whitespace(), " ").replace(['“', '”'], "\"").replace(['‘', '’'], "'");
    spaced.replace('−', "-").replace(" –", " --").replace(" —", " --")
}
