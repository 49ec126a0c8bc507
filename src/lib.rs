#![allow(dead_code, unused_imports)]
mod engine;
mod limits;
mod rules;
mod source;
mod term;
