//! The list that the visualiser opens with when it is given no file.

use crate::languages::Request;
use crate::languages::samples::Sample;

pub struct SampleList {
    pub samples: Vec<Sample>,
    pub selected: usize,
    /// Why the selected sample does not open under the options given.
    pub error: Option<String>,
    /// Those options.
    pub request: Request,
}
