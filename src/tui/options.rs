//! What the command line says about how to open a program.

use crate::languages::Viewpoint;
use crate::syntax::print::Charset;
use crate::trace::Chooser;

pub struct Options {
    pub view: Option<Viewpoint>,
    pub step: Option<u64>,
    pub chooser: Chooser,
    pub limit: u64,
    pub charset: Charset,
    pub has_colour: bool,
}
