//! The visualiser. A key becomes an action (`keys`), an action changes the state (`app`), and the state
//! is drawn (`draw`). Only `open`, `keyboard`, `terminal` and their helpers `device`, `signals` and `editor`
//! touch a terminal.

mod app;
#[cfg(unix)]
mod device;
mod draw;
pub mod editor;
pub mod effect;
mod files;
mod keyboard;
mod keys;
mod open;
mod options;
mod overlay;
mod prompt;
mod quiz;
mod sample_list;
mod screen;
mod session;
mod signals;
pub mod terminal;
mod writing;

pub use app::App;
pub use open::open;
pub use options::Options;
