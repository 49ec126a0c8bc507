//! A reduction sequence with blanks to fill in by hand.

use std::io::{self, Write};

use super::math::math;
use super::text::rule_name;
use crate::present::exercise::Blank;
use crate::present::{Printer, rule_names};
use crate::trace::Run;

/// A line to write on, with room above it.
pub fn line_to_fill(width: &str) -> String {
    format!(r"\rule{{0pt}}{{3.5ex}}\rule{{{width}}}{{0.4pt}}")
}

pub fn sequence_with_blanks(out: &mut dyn Write, runs: impl Iterator<Item = Run>, blank: Blank) -> io::Result<()> {
    writeln!(
        out,
        r"\begin{{list}}{{}}{{\setlength{{\leftmargin}}{{3em}}\setlength{{\labelwidth}}{{2.5em}}\raggedright}}"
    )?;
    for (index, run) in runs.enumerate() {
        let config = || format!("${}$", math(&Printer::new(&run.view).whole_configuration(&run.config), true));
        let (config, names) = match blank {
            _ if index == 0 => {
                writeln!(out, "\\item[] {}", config())?;
                continue;
            }
            Blank::Rules => (config(), line_to_fill("14em")),
            Blank::Steps => (
                line_to_fill(r"0.95\linewidth"),
                rule_names(&run).into_iter().map(rule_name).collect::<Vec<_>>().join(",\n  "),
            ),
        };
        writeln!(out, "\\item[$\\longrightarrow$] {config}\n  \\hspace{{1em}}{{\\scriptsize by~{names}}}")?;
    }
    writeln!(out, r"\end{{list}}")
}
