//! Why a language or a program could not be loaded.

use crate::source::{Diagnostic, ReadError, visible};

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("error: {}", visible(&.0.to_string()))]
    Read(#[from] ReadError),
    #[error("{}", Diagnostic::listed(.0))]
    Text(Vec<Diagnostic>),
    #[error("error: {}", visible(.0))]
    Usage(String),
}

impl From<Diagnostic> for LoadError {
    fn from(diagnostic: Diagnostic) -> Self {
        LoadError::Text(vec![diagnostic])
    }
}
