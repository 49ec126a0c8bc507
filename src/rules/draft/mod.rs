//! Builds one view from the sections of the files that define and then change it.

mod configuration;
mod declare;
mod judgements;
mod rules;
mod section;
mod sugar;

pub use section::{Section, Sections};
