//! LaTeX, DOT and HTML, tried with the tools that read them. `.ci/run` installs those.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::Desk;

const AWKWARD: &str = r#"int a_b, größe; a_b = 1; größe = a_b; print("100% $ #", "\\input{x}", "</script>", "&amp; \" ^~ 中"); nowhere = 1;"#;

fn tool(desk: &Desk, program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program)
        .args(arguments)
        .current_dir(&desk.0)
        .output()
        .unwrap_or_else(|error| panic!("{program}: {error}"));
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{program}: {printed}");
    printed
}

/// Compiles what a command writes, checks that it stays on the page, and gives the text of the PDF.
fn typeset(desk: &Desk, command: &str) -> String {
    let answer = desk.opsem(&format!("{command} --format latex -o out.tex"));
    assert!(matches!(answer.status, Some(0 | 1 | 3)), "{:?} {}", answer.status, answer.err);
    compile(desk, command)
}

fn compile(desk: &Desk, what: &str) -> String {
    let log = tool(desk, "pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "out.tex"]);
    assert!(!log.contains("Overfull") && !log.contains("Missing character"), "{what}\n{log}");
    tool(desk, "pdftotext", &["out.pdf", "-"])
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn every_kind_of_latex_compiles_and_stays_on_the_page() {
    let desk = Desk::new();
    for sample in [
        "simp/sum.simp",
        "while/by-zero.while",
        "imp/peterson.imp",
        "ct/maximum.ct",
        "js/declarations.js",
        "l2/recursion.l2",
    ] {
        for view in ["sos", "machine"] {
            assert!(typeset(&desk, &format!("trace samples/{sample} --view {view}")).contains(" after "));
            typeset(&desk, &format!("derive samples/{sample} --view {view} --step 7"));
        }
        assert!(typeset(&desk, &format!("compare samples/{sample}")).contains("The views agree"));
        typeset(&desk, &format!("rules {}", sample.split('/').next().unwrap()));
    }
    assert!(typeset(&desk, "rules while --rules right-to-left").contains("(changed)"));
    assert!(typeset(&desk, "derive samples/js/ill-typed.js --typing").contains("The derivation fails"));
    typeset(&desk, "derive samples/while/factorial.while --big-step --set n=25");
    desk.write(
        "p.while",
        format!("{} := {}{}", "long_name".repeat(20), "9".repeat(400), " + (1".repeat(60) + &")".repeat(60)),
    );
    typeset(&desk, "trace p.while --to 2");
    typeset(&desk, "derive p.while --step 0");
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn a_fragment_compiles_with_the_packages_in_its_comment() {
    let desk = Desk::new();
    for command in ["trace samples/simp/expression.simp", "derive samples/simp/expression.simp --step 2", "rules js"] {
        let fragment = desk.opsem(&format!("{command} --format latex --fragment")).exits(0).out;
        let preamble: String = fragment
            .lines()
            .filter_map(|line| line.strip_prefix("% \\usepackage"))
            .map(|rest| format!("\\usepackage{rest}\n"))
            .collect();
        desk.write(
            "out.tex",
            format!("\\documentclass{{article}}\n{preamble}\\begin{{document}}\n{fragment}\\end{{document}}"),
        );
        assert!(!compile(&desk, command).trim().is_empty());
    }
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn accented_letters_are_letters_in_latex() {
    let desk = Desk::with("p.imp", "int Ĳșά; print(\"Ĳ ș ά ệ ΐ\");");
    let text: String = typeset(&desk, "trace p.imp --to 0").split_whitespace().collect();
    assert!(text.matches("IJs").count() == 2 && text.matches('α').count() == 2 && !text.contains("U+"), "{text}");
    let letters = ('¡'..='ɏ').chain('Ά'..='ώ').chain('Ḁ'..='ỿ').filter(|letter| letter.is_alphabetic());
    desk.write(
        "p.imp",
        letters.map(|letter| format!("int a{letter}; print(\"{letter}\");")).collect::<Vec<_>>().join("\n"),
    );
    typeset(&desk, "trace p.imp --to 0");
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn awkward_text_is_text_in_latex() {
    let desk = Desk::with("a_b#1.imp", AWKWARD);
    let text: String = typeset(&desk, "trace 'a_b#1.imp'").split_whitespace().collect();
    for words in ["a_b#1.imp", "inta_b", "größe", "100%$#", r"\\input{x}", "</script>", "U+4E2D"] {
        assert!(text.contains(words), "{words} is not in {text}");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn a_state_graph_is_small_and_its_labels_are_text() {
    let desk = Desk::with("p.imp", AWKWARD);
    desk.opsem("search samples/imp/lost-update.imp --format dot -o race.dot").exits(0);
    let race = tool(&desk, "dot", &["-Tplain", "race.dot"]);
    assert!(
        race.matches("\nnode ").count() <= 12 && race.matches("done\\n").count() == 2 && race.contains("LOOKUP"),
        "{race}"
    );
    desk.opsem("search p.imp --format dot -o p.dot").exits(0);
    let picture = tool(&desk, "dot", &["-Tsvg", "p.dot"]);
    for words in ["a_b = 1", "größe", "100% $", r"\\input{x}", "&lt;/script&gt;", "&amp;amp;"] {
        assert!(picture.contains(words), "{words} is not in {picture}");
    }
}

#[test]
fn a_graph_tells_its_states_apart_and_counts_them_as_search_does() {
    let desk = Desk::new();
    let graph = desk.opsem("search samples/imp/lost-update.imp --format dot").exits(0).out;
    let nodes = graph.lines().filter(|line| line.starts_with("  s") && !line.contains(" -> s"));
    let labels: Vec<&str> = nodes.map(|line| line.split_once("label=").unwrap().1).collect();
    assert_eq!(labels.iter().collect::<std::collections::BTreeSet<_>>().len(), labels.len(), "{graph}");
    let found: Value = serde_json::from_str(&desk.opsem("search samples/imp/lost-update.imp --json").out).unwrap();
    assert!(graph.contains(&format!("{} states: {} drawn", found["states"], labels.len())), "{graph}");
}

#[test]
fn latex_folds_nothing_and_a_row_names_the_rule_of_its_redex() {
    let desk = Desk::new();
    let tree = desk.opsem("derive samples/while/gcd.while --step 7 --format latex").exits(0).out;
    assert!(!tree.contains("\\ldots") && tree.contains("$m = \\{"), "{tree}");
    let trace = desk.opsem("trace samples/while/gcd.while --from 7 --to 7 --format latex").exits(0).out;
    assert!(trace.contains("\\underline{12 > 18}") && trace.contains("BEXP\\_CMP\\_INT\\_INT"), "{trace}");
}

/// Headless Chromium, driven over the DevTools pipe, which opens no socket.
struct Browser {
    process: std::process::Child,
    replies: BufReader<std::process::ChildStdout>,
    session: Value,
    sent: u64,
}

impl Browser {
    fn open(desk: &Desk) -> Browser {
        const LAUNCH: &str = "exec $(command -v chromium || command -v chromium-browser || command -v google-chrome) --headless \
            --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync \
            $([ $(id -u) = 0 ] && echo --no-sandbox) --user-data-dir=profile --remote-debugging-pipe 3<&0 4>&1 >/dev/null 2>&1";
        let mut process = Command::new("sh")
            .args(["-c", LAUNCH])
            .current_dir(&desk.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut browser =
            Browser { replies: BufReader::new(process.stdout.take().unwrap()), process, session: Value::Null, sent: 0 };
        let target = browser.call("Target.createTarget", json!({ "url": "about:blank" }))["targetId"].take();
        browser.session =
            browser.call("Target.attachToTarget", json!({ "targetId": target, "flatten": true }))["sessionId"].take();
        browser
    }

    fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.sent += 1;
        let mut message = json!({ "id": self.sent, "method": method, "params": parameters });
        if !self.session.is_null() {
            message["sessionId"] = self.session.clone();
        }
        write!(self.process.stdin.as_mut().unwrap(), "{message}\0").unwrap();
        let mut replies =
            (&mut self.replies).split(0).map(|reply| serde_json::from_slice::<Value>(&reply.unwrap()).unwrap());
        replies.find(|reply| reply["id"] == self.sent).expect("Chromium has gone")["result"].take()
    }

    fn evaluate(&mut self, expression: &str) -> Value {
        self.call("Runtime.evaluate", json!({ "expression": expression }))["result"]["value"].take()
    }

    #[track_caller]
    fn awaits(&mut self, words: &str) {
        let is_shown = |_| {
            std::thread::sleep(std::time::Duration::from_millis(20));
            self.evaluate("document.body.innerText").as_str().is_some_and(|text| text.contains(words))
        };
        assert!((0..1_000).any(is_shown), "{words:?} is not in {}", self.evaluate("document.body.innerText"));
    }

    fn press(&mut self, key: &str) {
        self.call("Input.dispatchKeyEvent", json!({ "type": "keyDown", "key": key }));
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_steps_by_keys_buttons_and_links() {
    let desk = Desk::with("p.imp", AWKWARD);
    desk.opsem("trace samples/simp/sum.simp --view sos --format html -o sum.html").exits(0);
    desk.opsem("trace p.imp --format html -o p.html").exits(1);
    assert!(!desk.read("sum.html").contains("://"));
    let mut browser = Browser::open(&desk);
    browser.call(
        "Emulation.setDeviceMetricsOverride",
        json!({ "width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": true }),
    );
    browser.call("Page.navigate", json!({ "url": format!("file://{}#step=13", desk.path("sum.html").display()) }));
    browser.awaits("step 13 of 47");
    assert_eq!(
        browser.evaluate("document.querySelector('#program mark').parentNode.innerText.trim()"),
        "▶ 5   x := !x - 1"
    );
    assert_eq!(browser.evaluate("document.documentElement.scrollWidth"), 360);
    browser.press("ArrowRight");
    browser.awaits("Rule · op");
    assert_eq!(browser.evaluate("location.hash"), "#step=14");
    browser.press("End");
    browser.awaits("Done after 47 steps");
    browser.evaluate("document.getElementById('back').click()");
    browser.awaits("step 46 of 47");
    browser.evaluate("slider.value = 3; slider.dispatchEvent(new Event('input'))");
    browser.awaits("step 3 of 47");
    let backgrounds = ["light", "dark"].map(|scheme| {
        browser.call(
            "Emulation.setEmulatedMedia",
            json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] }),
        );
        browser.evaluate("getComputedStyle(document.body).backgroundColor")
    });
    assert_ne!(backgrounds[0], backgrounds[1]);
    let is_in_sight = |what: &str| {
        format!(
            "[...document.querySelectorAll('{what}')].map(one => one.getBoundingClientRect()).every(box => box.left >= 0 && box.right <= innerWidth)"
        )
    };
    assert_eq!(browser.evaluate(&is_in_sight("figure small")), true);
    desk.write("long.while", "x := 1 + 2;\n".repeat(30));
    desk.opsem("trace long.while --format html -o long.html").exits(0);
    desk.opsem("derive long.while --big-step --format html -o tree.html").exits(0);
    desk.opsem("compare long.while --format html -o both.html").exits(0);
    let laptop = json!({ "width": 1366, "height": 650, "deviceScaleFactor": 1, "mobile": false });
    browser.call("Emulation.setDeviceMetricsOverride", laptop);
    for (page, words) in [("tree.html", "B_ADD"), ("both.html", "The views agree"), ("long.html", "AEXP_ADD_INT_INT")] {
        browser.call("Page.navigate", json!({ "url": format!("file://{}#step=3", desk.path(page).display()) }));
        browser.awaits(words);
    }
    assert_eq!(
        browser.evaluate("document.querySelector('figure').getBoundingClientRect().bottom <= innerHeight"),
        true
    );
    browser.call("Page.navigate", json!({ "url": format!("file://{}#step=99", desk.path("p.html").display()) }));
    ["a_b", "größe", r"100% $ #\input{x}</script>&amp;", "Stuck after"].iter().for_each(|words| browser.awaits(words));
}
