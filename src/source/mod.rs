//! Text as it comes from a file: decoding, tokens, positions and diagnostics.

mod decode;
mod diagnostic;
mod escape;
pub mod lexer;
pub mod syntax_error;
mod text;

pub use decode::{ReadError, read_file, read_stream};
pub use diagnostic::{Diagnostic, Severity, closest};
pub use escape::{is_hidden, visible};
pub use text::{Decoding, LINE_ENDS, Position, Source, Span};
