//! A language's rules as a rule file to start from. Loaded as it is, it changes nothing.

use std::io::{self, Write};

use crate::engine::Rules;
use crate::languages::Language;
use crate::rules::{Rule, View};

pub fn write(out: &mut dyn Write, language: &Language, rules: &Rules, views: &[&View]) -> io::Result<()> {
    writeln!(out, "// Keep the rules that you change, and delete the rest. A rule replaces the one of its name,")?;
    writeln!(out, "// a rule with a new name goes last, and `drop NAME` takes one away.")?;
    writeln!(out, "language mine extends {}\n", language.name)?;
    declarations(out, &rules.syntax)?;
    rules.dropped.iter().try_for_each(|kind| writeln!(out, "drop view {}", kind.name()))?;
    for view in views {
        writeln!(out, "\nview {}", view.kind.name())?;
        view.dropped
            .iter()
            .filter(|_| !rules.dropped.contains(&view.kind))
            .try_for_each(|name| writeln!(out, "drop {name}"))?;
        declarations(out, view)?;
        view.rules().try_for_each(|(_, rule)| writeln!(out, "\n{}", indented(&in_notation(rule))))?;
    }
    Ok(())
}

fn declarations(out: &mut dyn Write, view: &View) -> io::Result<()> {
    view.declared
        .iter()
        .flat_map(|declaration| declaration.lines())
        .try_for_each(|line| writeln!(out, "{}", format!("// {line}").trim_end()))?;
    view.added.iter().try_for_each(|declaration| writeln!(out, "{}", indented(declaration)))
}

/// In prefix form an operator always computes, and here it has to say so.
fn in_notation(rule: &Rule) -> String {
    let (mut operators, mut text, mut at) =
        (rule.operators.clone().unwrap_or_default(), String::new(), rule.span.start);
    operators.sort_by_key(|span| (span.start, std::cmp::Reverse(span.end)));
    for span in operators {
        if span.start >= at {
            text += &format!("{}⟦{}⟧", &rule.source.text()[at..span.start], &rule.source.text()[span.range()]);
            at = span.end;
        }
    }
    text + &rule.source.text()[at..rule.span.end]
}

fn indented(text: &str) -> String {
    let line = |(index, line): (usize, &str)| {
        if index == 0 || line.starts_with(char::is_whitespace) { line.to_owned() } else { format!("  {line}") }
    };
    text.lines().enumerate().map(line).collect::<Vec<_>>().join("\n")
}
