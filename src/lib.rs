//! opsem, a terminal visualiser of operational semantics.
//!
//! Each module uses only those listed before it here, and the blank lines keep rustfmt from sorting them.
//! `docs/architecture.md` says how they fit together.

mod limits;

mod source;

mod term;

mod syntax;

mod rules;

mod engine;

mod languages;

mod trace;

mod present;

mod mark;

mod trial;

mod export;

mod tui;

mod cli;

pub use cli::main;

/// Opens the modules to `tests/library`. It is no part of the public interface.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    macro_rules! open {
        ($($name:ident)*) => { $(pub mod $name { pub use crate::$name::*; })* };
    }

    open!(source term syntax rules engine languages trace present mark export tui cli);
}
