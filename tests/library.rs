//! Tests that reach inside the library. They are a crate of their own, so that the library is compiled only once.

#[path = "library/mod.rs"]
mod tests;

use opsem::internals::*;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
