//! What `present` works out, written as text, JSON, LaTeX, HTML or DOT.

pub mod dot;
pub mod exercise;
pub mod html;
pub mod json;
pub mod latex;
pub mod marks;
pub mod rule_source;
pub mod text;
