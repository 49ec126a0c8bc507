//! A language's rules as a rule file to start from. Loaded as it is, it changes nothing.

use std::io::{self, Write};

use crate::languages::Language;
use crate::rules::View;

pub fn write(out: &mut dyn Write, language: &Language, views: &[&View]) -> io::Result<()> {
    writeln!(out, "// Keep the rules that you change, and delete the rest. A rule replaces the one of its name,")?;
    writeln!(out, "// a rule with a new name goes last, and `drop NAME` takes one away.")?;
    writeln!(out, "extends {}\n", language.name)?;
    commented(out, language.syntax_text())?;
    for view in views {
        writeln!(out, "\nview {}", view.kind.name())?;
        view.declared.iter().try_for_each(|declaration| commented(out, declaration))?;
        view.added.iter().try_for_each(|declaration| writeln!(out, "{declaration}"))?;
        view.dropped.iter().try_for_each(|name| writeln!(out, "drop {name}"))?;
        view.rules().try_for_each(|(_, rule)| writeln!(out, "\n{}", rule.text()))?;
    }
    Ok(())
}

fn commented(out: &mut dyn Write, text: &str) -> io::Result<()> {
    text.lines()
        .try_for_each(|line| writeln!(out, "{}", format!("// {}", line.strip_prefix("// ").unwrap_or(line)).trim_end()))
}
