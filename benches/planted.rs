//! Plants one bug at a time in the shipped languages, and sees whether `opsem test` finds it: `cargo bench --bench planted`.
//!
//! `-- 4` takes every fourth of the mechanical bugs. The survivors are listed, to be looked at.

#[allow(dead_code)]
#[path = "measure/mod.rs"]
mod measure;

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use measure::{OPSEM, median_milliseconds, process};

const LANGUAGES: [&str; 9] = ["while", "simp", "imp", "ct", "js", "lambda", "stlc", "l2", "nielson"];

/// A language, what is wrong with it, and the change that makes it so.
type Bug = (&'static str, String, String);

/// Bugs that no slip of the pen makes. Most need a well-typed program that brings several constructs together.
#[rustfmt::skip]
const DESIGNED: [(&str, &str, &str); 12] = [
    ("stlc", "a value form left out", "sort v within t ::= \"true\" | \"false\" | nv | \"unit\" | \"λx:T. t\" | \"{vs}\" | \"{ws}\" | \"inl v as T\""),
    ("l2", "a value form left out", "sort v within e ::= b | n | \"fn x:T => e\""),
    ("l2", "a frame left out", "view machine\ncontext K within e ::= \"□ op e\" | \"v op □\" | \"l := □\" | \"□; e\" | \"if □ then e2 else e3\" | \"□ e\" | \"let val x:T = □ in e end\""),
    ("l2", "a wrong type for >=", "view typing\nrule op>=\n  Γ |- e1 : int\n  Γ |- e2 : int\n  ---\n  Γ |- e1 >= e2 : int"),
    ("stlc", "a wrong type for iszero", "view typing\nrule T-IsZero\n  Γ |- t : Nat\n  ---\n  Γ |- iszero t : Nat"),
    ("stlc", "any argument will do", "view typing\nrule T-App\n  Γ |- t1 : T1 -> T2\n  Γ |- t2 : T3\n  ---\n  Γ |- t1 t2 : T2"),
    ("stlc", "the right branch of case takes the left type", "view typing\nrule T-Case\n  Γ |- t0 : T1 + T2\n  Γ[x |-> T1] |- t1 : T\n  Γ[y |-> T1] |- t2 : T\n  ---\n  Γ |- case t0 of inl x => t1 | inr y => t2 : T"),
    ("stlc", "a projection has the first field's type", "view typing\nfunction \"field(T, p)\" gives T\n  field({T, Ts}, i) = T  where i > 0  where i <= size(Ts) + 1"),
    ("stlc", "fix takes any function", "view typing\nrule T-Fix\n  Γ |- t : T1 -> T2\n  ---\n  Γ |- fix t : T2"),
    ("l2", "a recursive body has any type", "view typing\nrule letrecfn\n  Γ, x:T1 -> T2, y:T1 |- e1 : T3\n  Γ, x:T1 -> T2 |- e2 : T\n  ---\n  Γ |- let val rec x:T1 -> T2 = (fn y:T1 => e1) in e2 end : T"),
    ("lambda", "dynamic scope", "view machine\nrule M_CALL\n  <return w, ρ, fun(clo(λx. e, ρ'))·k> -> <e, ρ[x |-> w], k>"),
    ("lambda", "an argument in the function's environment", "view machine\nrule M_ARG\n  <return w, ρ, arg(e, ρ')·k> -> <e, ρ, fun(w)·k>"),
];

/// Each rule dropped, each side condition or typing premise dropped, and the marks 1 and 2 swapped in each result.
fn mechanical(language: &'static str) -> Vec<Bug> {
    let source =
        process(Path::new("."), &[OPSEM, "rules", language, "--format", "source"]).expect("opsem is built").printed;
    let mut bugs = Vec::new();
    for (view, rules) in source.split("\nview ").skip(1).filter_map(|section| section.split_once('\n')) {
        for rule in rules.split("\nrule ").skip(1) {
            let (lines, name): (Vec<&str>, _) =
                (rule.trim_end().lines().collect(), rule.split_whitespace().next().unwrap_or_default());
            let mut plant = |what: String, change: String| {
                bugs.push((language, format!("{view} {name}: {what}"), format!("view {view}\n{change}")))
            };
            // Fewer typing rules are still sound.
            if view != "typing" {
                plant("dropped".into(), format!("drop {name}"));
            }
            for dropped in 1..lines.iter().position(|line| line.trim() == "---").unwrap_or(0) {
                let kept = [&lines[..dropped], &lines[dropped + 1..]].concat();
                plant(format!("premise {dropped} dropped"), format!("rule {}", kept.join("\n")));
            }
            let whole = lines.join("\n");
            let arrow = ["->", "=>"]
                .iter()
                .filter_map(|arrow| whole.rfind(&format!("> {arrow} ")).or(whole.rfind(&format!(" {arrow} "))))
                .max();
            if let Some((before, result)) = arrow
                .map(|at| whole.split_at(at))
                .filter(|(_, result)| result.contains(['1', '2']) && !result.contains('\n'))
            {
                let swapped: String = result
                    .chars()
                    .map(|mark| match mark {
                        '1' => '2',
                        '2' => '1',
                        other => other,
                    })
                    .collect();
                plant("1 and 2 swapped".into(), format!("rule {before}{swapped}"));
            }
        }
    }
    bugs
}

/// The exit status, and how long it took.
fn try_out(folder: &Path, (language, _, change): &Bug, command: &[&str]) -> (Option<i32>, Duration) {
    std::fs::write(folder.join("bug.rules"), format!("language bug extends {language}\n{change}\n"))
        .expect("room for a file");
    let began = Instant::now();
    (
        Command::new(OPSEM).args(command).current_dir(folder).output().expect("opsem is built").status.code(),
        began.elapsed(),
    )
}

fn main() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let stride = std::env::args().find_map(|word| word.parse().ok()).unwrap_or(1);
    // A change that lint refuses, such as one that leaves a metavariable unbound, needs no test to find it.
    let all = LANGUAGES
        .into_iter()
        .flat_map(mechanical)
        .filter(|bug| try_out(folder.path(), bug, &["lint", "bug.rules"]).0 == Some(0));
    let designed = DESIGNED.map(|(language, what, change)| (language, what.to_owned(), change.to_owned()));
    let mut survivors = Vec::new();
    println!("| bugs | planted | caught | median time | longest time |\n|---|---|---|---|---|");
    for (kind, bugs, seconds) in
        [("designed", designed.to_vec(), "10"), ("mechanical", all.step_by(stride).collect(), "3")]
    {
        let mut times = Vec::new();
        for bug in &bugs {
            match try_out(folder.path(), bug, &["test", "--rules", "bug.rules", "--seconds", seconds]) {
                (Some(1), time) => times.push(time),
                (Some(0), _) => survivors.push(format!("{} {}", bug.0, bug.1)),
                (other, _) => panic!("{bug:?} gave {other:?}"),
            }
        }
        let (share, longest) = (100 * times.len() / bugs.len(), times.iter().max().map_or(0, Duration::as_millis));
        println!(
            "| {kind} | {} | {}, {share}% | {:.0} ms | {longest} ms |",
            bugs.len(),
            times.len(),
            median_milliseconds(times.clone())
        );
    }
    survivors.iter().for_each(|survivor| println!("survived: {survivor}"));
}
