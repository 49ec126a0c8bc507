//! Standard input, which holds a program or the integers that one reads. It is decoded as a file is.

use std::io::{self, BufRead, IsTerminal, Read};
use std::sync::Arc;

use anyhow::{Context, Error, Result, ensure};

use super::status::say;
use crate::languages::{LoadError, Setup, parse_input};
use crate::limits::FILE_BYTES;
use crate::source::{Source, read_stream};
use crate::term::Term;
use crate::trace::Tape;

const NAME: &str = "<stdin>";
const END_KEY: &str = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };

/// All of it, for a file that is given as `-`.
pub fn standard_input() -> Result<Arc<Source>, LoadError> {
    whole("`-` is standard input, so type the text")
}

fn whole(invitation: &str) -> Result<Arc<Source>, LoadError> {
    if io::stdin().is_terminal() {
        say(format!("note: {invitation}, and then press {END_KEY} on a new line"));
    }
    Ok(read_stream(NAME.to_owned(), io::stdin().lock())?)
}

fn integers(source: &Source) -> Result<Vec<Term>> {
    parse_input(source.text()).map_err(Error::msg)
}

/// Gives a program all its input, if it reads and nothing else has given it any.
pub fn take_standard_input(setup: &mut Setup) -> Result<()> {
    if setup.awaits_input() {
        setup.input = Some(integers(&*whole("the program reads and has no `--input`, so type its integers")?)?);
    }
    Ok(())
}

/// Gives a run the next line of its input, or tells it that there is no more.
pub fn read_line_into(tape: &Tape) -> Result<()> {
    let failure = "cannot read standard input";
    let (mut input, mut bytes) = (io::stdin().lock().take(FILE_BYTES as u64 + 1), Vec::new());
    let ahead = input.fill_buf().context(failure)?;
    if ahead.is_empty() {
        tape.close();
        return Ok(());
    }
    // UTF-16 cannot be cut at a byte, and nobody types it, so it is read to its end.
    if ahead.contains(&0) || matches!(ahead, [0xfe | 0xff, ..]) {
        input.read_to_end(&mut bytes).context(failure)?;
    } else {
        input.read_until(b'\n', &mut bytes).context(failure)?;
        ensure!(bytes.len() <= FILE_BYTES, "a line of the input is larger than the limit of 4 MiB");
    }
    tape.supply(integers(&*read_stream(NAME.to_owned(), &bytes[..])?)?);
    Ok(())
}
