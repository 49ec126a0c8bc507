//! From files to a language and a program in it. The five front ends are here, and no other Rust names a language.

mod builder;
mod course;
mod ct;
mod doubts;
mod error;
mod front;
mod header;
mod imp;
mod indentation;
mod js;
mod language;
mod program;
mod reading;
pub mod samples;
mod setup;
mod shipped;
mod simp;
mod viewpoint;
mod while_;

mod choose;
mod settings;

pub use choose::{Change, Choice, lint};
pub use course::Course;
pub use error::LoadError;
pub use header::options as header_options;
pub use language::Language;
pub use program::Program;
pub use reading::Nowhere;
pub use settings::parse_input;
pub use setup::{Origin, Request, Setup};
pub use shipped::Shipped;
pub use viewpoint::Viewpoint;
