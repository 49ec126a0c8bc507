//! Reads a file in any of the encodings that editors save.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::text::{Decoding, Source};
use crate::limits::FILE_BYTES;

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("cannot read {0}: there is no such file")]
    Missing(String),
    #[error("cannot read {0}: it is a directory, not a file")]
    Directory(String),
    #[error("cannot read {0}: it is larger than the limit of 4 MiB")]
    TooLarge(String),
    #[error("cannot read {0}: it is a binary file, not text")]
    Binary(String),
    #[error("cannot read {0}: {1}")]
    Other(String, io::Error),
}

pub fn read_file(path: &Path) -> Result<Arc<Source>, ReadError> {
    let name = path.display().to_string();
    if path.is_dir() {
        return Err(ReadError::Directory(name));
    }
    match File::open(path) {
        Ok(file) => read_stream(name, file),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(ReadError::Missing(name)),
        Err(error) => Err(ReadError::Other(name, error)),
    }
}

pub fn read_stream(name: String, stream: impl Read) -> Result<Arc<Source>, ReadError> {
    let mut bytes = Vec::new();
    if let Err(error) = stream.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes) {
        return Err(ReadError::Other(name, error));
    }
    if bytes.len() > FILE_BYTES {
        return Err(ReadError::TooLarge(name));
    }
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(|| (guess_encoding(&bytes), 0));
    let (text, decoding) = match &bytes[mark..] {
        bytes if encoding == UTF_8 => mended(bytes),
        bytes => {
            let decoding = if encoding == WINDOWS_1252 { Decoding::Legacy } else { Decoding::Plain };
            (encoding.decode_without_bom_handling(bytes).0.into_owned(), decoding)
        }
    };
    if text.contains('\0') {
        return Err(ReadError::Binary(name));
    }
    // DOS editors end a file with Ctrl-Z.
    Ok(Source::decoded(name, text.trim_end_matches('\x1a'), decoding))
}

/// Reads UTF-8, and any byte that is not UTF-8 as Windows-1252.
fn mended(bytes: &[u8]) -> (String, Decoding) {
    let (mut text, mut stray) = (String::with_capacity(bytes.len()), None);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        stray = stray.or((!chunk.invalid().is_empty()).then_some(text.len()));
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    (text, stray.map_or(Decoding::Plain, Decoding::Mended))
}

/// Whether a character shows that a file is UTF-8. Those left out are rare, and are what Windows-1252 makes by
/// accident of an accented capital before a curly quote.
fn is_telling(character: char) -> bool {
    !matches!(character, '\0'..='\x7f' | '\u{240}'..='\u{2ff}' | '\u{680}'..='\u{7ff}')
}

/// The encoding to use if there is no byte-order mark.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16 every other byte of ASCII text is zero.
    let zeros = |from: usize| bytes.iter().skip(from).step_by(2).filter(|byte| **byte == 0).count();
    let dominates = |many: usize, few: usize| many * 4 > bytes.len() && few * 8 < many;
    let (even, odd) = (zeros(0), zeros(1));
    if dominates(odd, even) {
        UTF_16LE
    } else if dominates(even, odd) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok()
        || bytes.utf8_chunks().any(|chunk| chunk.valid().chars().any(is_telling))
    {
        UTF_8
    } else {
        WINDOWS_1252
    }
}
