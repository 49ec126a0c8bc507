//! Tests of the real binary. Those that need TeX, Graphviz or Chromium are `#[ignore]`d.

mod commands;
mod documents;
mod engine;
mod files;
mod language_files;
mod layout;
mod limits;
mod manual;
mod marking;
mod programs;
mod rule_files;
mod slips;
#[cfg(unix)]
mod terminal;
mod testing;

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::Value;

const BINARY: &str = env!("CARGO_BIN_EXE_opsem");
/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(300);

fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files in a folder of the project and below it.
fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect();
    files.sort();
    files
}

/// An empty folder to run opsem in.
struct Desk(tempfile::TempDir);

#[derive(Debug)]
struct Answer {
    status: Option<i32>,
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Desk {
        Desk(tempfile::tempdir().unwrap())
    }

    fn with(name: &str, contents: impl AsRef<[u8]>) -> Desk {
        let desk = Desk::new();
        desk.write(name, contents);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Desk {
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The arguments are split as a shell would.
    fn opsem(&self, arguments: &str) -> Answer {
        self.piping("", arguments)
    }

    fn piping(&self, input: impl AsRef<[u8]>, arguments: &str) -> Answer {
        let mut command = assert_cmd::Command::new(BINARY);
        command
            .args(shlex::split(arguments).unwrap())
            .current_dir(&self.0)
            .write_stdin(input.as_ref())
            .timeout(PATIENCE);
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Answer { status: output.status.code(), out, err }
    }
}

impl Answer {
    fn brief(&self) -> String {
        [&self.out, &self.err].map(|text| text.chars().take(2_000).collect::<String>()).concat()
    }

    #[track_caller]
    fn exits(self, status: i32) -> Answer {
        assert_eq!(self.status, Some(status), "{}", self.brief());
        self
    }

    #[track_caller]
    fn says(self, words: &str) -> Answer {
        assert!(self.out.contains(words) || self.err.contains(words), "{words:?} is not in\n{}", self.brief());
        self
    }

    #[track_caller]
    fn lacks(self, words: &str) -> Answer {
        assert!(!self.out.contains(words) && !self.err.contains(words), "{words:?} is in\n{}", self.brief());
        self
    }

    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}\n{}", self.brief()))
    }
}
