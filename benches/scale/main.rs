//! How opsem's costs grow, and how soon its screen answers: `cargo bench --bench scale`.

#[path = "../measure/mod.rs"]
mod measure;
mod terminal;

use std::path::Path;
use std::time::Duration;

use measure::{OPSEM, median_milliseconds, process, verdict};
use terminal::Terminal;

const VIEWS: [&str; 3] = ["sos", "machine", "compare"];

/// A program that grows in one way: what grows, its file, its smaller size, and its text for a size.
type Family = (&'static str, &'static str, usize, fn(usize) -> String);

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

const FAMILIES: [Family; 11] = [
    ("statements", "p.while", 10_000, |size| lines(size, |_| "x := 1 + 2;".into())),
    ("statements", "p.imp", 10_000, |size| format!("int x;\n{}", lines(size, |_| "x = x + 1;".into()))),
    ("statements", "p.ct", 10_000, |size| {
        format!("expose fdef f():\n{}return x", lines(size, |_| "x := 1 + 2;".into()))
    }),
    ("variables", "p.simp", 10_000, |size| lines(size, |index| format!("v{index} := {index};"))),
    ("variables", "p.imp", 10_000, |size| lines(size, |index| format!("int v{index}; v{index} = 1;"))),
    ("variables", "p.js", 10_000, |size| lines(size, |index| format!("var v{index} = {index}"))),
    ("array cells", "p.ct", 10_000, |size| {
        format!("expose fdef f(): def a := [{}0]; for i from 0 to {size}: a[i] := i; return 0", "0, ".repeat(size))
    }),
    ("output", "p.while", 10_000, |size| format!("i := 0; while i < {size} do write i to out; i := i + 1 end")),
    ("output", "p.imp", 5_000, |size| format!("int i; while (i < {size}) {{ print(++i, \" \"); }}")),
    ("iterations", "p.while", 20_000, |size| format!("i := 0; while i < {size} do i := i + 1 end")),
    ("iterations", "p.imp", 5_000, |size| format!("int i; while (i < {size}) {{ int t; t = i; i = t + 1; }}")),
];

fn main() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    budgets(folder.path());
    reader(folder.path());
    normal_forms(folder.path());
    println!(
        "\n| ten times the | in | time to run: SOS, machine, compare | memory to run | time for a frame |\n|---|---|---|---|---|"
    );
    for (what, name, size, text) in FAMILIES {
        let [small, large] = [size, 10 * size].map(|size| {
            std::fs::write(folder.path().join(name), text(size)).expect("room for a program");
            VIEWS.map(|view| costs(folder.path(), name, view, size))
        });
        let ratios =
            |cost: usize| [0, 1, 2].map(|view| format!("{:.1}", large[view][cost] / small[view][cost])).join(", ");
        println!("| {what} | {} | {} | {} | {} |", &name[2..], ratios(0), ratios(1), ratios(2));
    }
}

/// A chain of operators may be 2,000 long, so there are many chains, and it is their length that grows.
fn reader(folder: &Path) {
    let chains = |length: usize| lines(100, |_| format!("x := 0{};", " + 1".repeat(length))) + "skip";
    let sequence = |length: usize| lines(length, |_| "x := x + 1;".into()) + "skip";
    println!("\n| the reader, on ten times the | smaller | larger | ratio |\n|---|---|---|---|");
    for (what, texts) in [
        ("statements in a sequence", [10_000, 100_000].map(sequence)),
        ("operators in a chain", [190, 1_900].map(chains)),
    ] {
        let [small, large] = texts.map(|text| {
            std::fs::write(folder.join("p.nielson"), text).expect("room for a program");
            median_milliseconds(
                (0..5).map(|_| process(folder, &[OPSEM, "check", "p.nielson"]).expect("opsem is built").time),
            )
        });
        println!("| {what} | {small:.0} ms | {large:.0} ms | {:.1} |", large / small);
    }
}

/// A closed term of about `size` nodes, in which a variable may be used many times.
fn lambda_term(random: &mut fastrand::Rng, size: usize, bound: usize) -> String {
    match (size, random.u32(..10)) {
        (0 | 1, _) if bound > 0 => format!("x{}", bound - 1 - random.usize(..bound.min(3))),
        (0..=2, _) | (_, 0..=2) => format!("(λx{bound}. {})", lambda_term(random, size.saturating_sub(1), bound + 1)),
        _ => {
            let left = random.usize(1..size - 1);
            format!("({} {})", lambda_term(random, left, bound), lambda_term(random, size - 1 - left, bound))
        }
    }
}

/// Of 300 random terms, those that reach a normal form in 100 to 1,000 steps.
fn normal_forms(folder: &Path) {
    let words = [OPSEM, "run", "p.lam", "--rules", "normal-order", "--json", "--max-steps", "1000"];
    let mut times = Vec::new();
    for seed in 0..300 {
        std::fs::write(folder.join("p.lam"), lambda_term(&mut fastrand::Rng::with_seed(seed), 3_000, 0))
            .expect("room for a program");
        let run = process(folder, &words).expect("opsem is built");
        let steps = run
            .printed
            .split_once("\"done\",\"steps\":")
            .and_then(|(_, rest)| rest.split(',').next()?.parse::<u32>().ok());
        times.extend(steps.filter(|steps| *steps >= 100).map(|_| run.time));
    }
    let slowest = times.iter().max().map_or(0.0, |time| time.as_secs_f64() * 1e3);
    println!(
        "\n{} random λ-terms normalised; the slowest took {slowest:.0} ms of its 1,000: {}",
        times.len(),
        verdict(slowest <= 1e3)
    );
}

/// The time and the memory for a whole run, and the time for a frame some way into it.
fn costs(folder: &Path, name: &str, view: &str, step: usize) -> [f64; 3] {
    let words = if view == "compare" {
        vec![OPSEM, view, name, "--json"]
    } else {
        vec![OPSEM, "run", name, "--json", "--view", view]
    };
    let runs = [(); 3].map(|()| process(folder, &words).expect("opsem is built"));
    assert!(runs.iter().all(|run| run.printed.contains("\"done\"")));
    let (mut terminal, _) =
        Terminal::open(folder, &[name, "--view", view, "--step", &step.to_string()], &format!("step {step} "));
    std::thread::sleep(Duration::from_millis(700));
    let frames = (1..=41).map(|more| terminal.answer("l", &format!("step {} ", step + more)));
    [median_milliseconds(runs.iter().map(|run| run.time)), runs[0].peak_megabytes, median_milliseconds(frames)]
}

fn budgets(folder: &Path) {
    println!("| what | measured | budget | share of the budget |\n|---|---|---|---|");
    let row = |what: &str, measured: f64, budget: f64, unit: &str| {
        println!(
            "| {what} | {measured:.1} {unit} | {budget} {unit} | {:.2}, {} |",
            measured / budget,
            verdict(measured <= budget)
        );
    };
    for sample in ["samples/while/gcd.while", "samples/imp/peterson.imp", "samples/stlc/twice.stlc"] {
        let launches = (0..21).map(|_| Terminal::open(folder, &[sample], "q quit").1);
        row(&format!("first screen, {sample}"), median_milliseconds(launches), 20.0, "ms");
    }
    std::fs::write(folder.join("long.while"), include_str!("../peers/sum.while")).expect("room for a program");
    for (view, n) in [("sos", "n=645000"), ("machine", "n=475000"), ("compare", "n=420000")] {
        let (mut terminal, _) = Terminal::open(folder, &["long.while", "--view", view, "--set", n], "q quit");
        terminal.answer("\x1b[F", if view == "compare" { "both are done" } else { "Done after" });
        let mut random = fastrand::Rng::with_seed(0);
        let jumps = (0..200)
            .map(|_| random.u64(..9_000_000))
            .map(|step| terminal.answer(&format!("g{step}\r"), &format!("step {step} of")));
        let slowest = jumps.max().unwrap_or_default();
        row(&format!("slowest of 200 jumps among nine million steps, {view}"), slowest.as_secs_f64() * 1e3, 16.0, "ms");
        terminal
            .peak_megabytes()
            .iter()
            .for_each(|peak| row(&format!("memory for those steps, {view}"), *peak, 64.0, "MB"));
    }
}
