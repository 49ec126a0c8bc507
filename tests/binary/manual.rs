//! The examples in the README and the manual are run, page by page, each page in a folder of its own.
//!
//! A block fenced as `text file=NAME` is saved under that name. In a `console` block, each `$ opsem` line
//! is run, and must print what follows it, where a line of `...` stands for any lines.

use crate::{Desk, files_under, project};

fn fits(expected: &[&str], actual: &[&str]) -> bool {
    match (expected, actual) {
        (["...", rest @ ..], _) => (0..=actual.len()).any(|skipped| fits(rest, &actual[skipped..])),
        ([wanted, rest @ ..], [found, others @ ..]) => wanted.trim_end() == found.trim_end() && fits(rest, others),
        _ => expected.is_empty() && actual.is_empty(),
    }
}

#[test]
fn the_examples_print_what_the_manual_says() {
    let pages = files_under(&project("docs"))
        .into_iter()
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let mut commands = 0;
    for page in pages.chain([project("README.md")]) {
        let (desk, text) = (Desk::new(), std::fs::read_to_string(&page).unwrap().replace("\r\n", "\n"));
        for (fence, body) in text.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
            if let Some((_, name)) = fence.split_once("file=") {
                desk.write(name, format!("{body}\n"));
            }
            for example in format!("\n{body}").split("\n$ opsem ").skip(1).filter(|_| fence == "console") {
                let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
                let answer = desk.opsem(command);
                assert!(matches!(answer.status, Some(0..=3)), "opsem {command}\n{}", answer.brief());
                let printed =
                    if command.starts_with("lint") { answer.err + &answer.out } else { answer.out + &answer.err };
                assert!(
                    fits(&expected.lines().collect::<Vec<_>>(), &printed.lines().collect::<Vec<_>>()),
                    "{}: opsem {command}\n{printed}",
                    page.display()
                );
                commands += 1;
            }
        }
        for target in text
            .split("](")
            .skip(1)
            .filter_map(|link| link.split([')', '#']).next())
            .filter(|target| !target.contains("://"))
        {
            assert!(page.with_file_name(target).exists(), "{} links to {target}", page.display());
        }
    }
    assert!(commands >= 15, "only {commands} examples were found");
}
