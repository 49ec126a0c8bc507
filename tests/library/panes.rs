//! What a pane makes of a scene, in a window of a given size.

use super::driver::programs_and_samples;
use super::{Counts, Views, load, start};
use crate::languages::Setup;
use crate::present::panes::Pane;
use crate::present::{Scene, Window};
use crate::rules::ViewKind;
use crate::syntax::print::{Charset, Emphasis, Line};
use crate::term::{Head, Term};
use crate::trace::{Chooser, Run, Walk};

fn scenes(setup: &Setup, run: Run, steps: u64) -> impl Iterator<Item = Scene<'_>> {
    Walk::new(run, 100_000, 0..=steps).map(|stop| Scene::at(stop, &setup.program, Charset::Unicode))
}

#[test]
fn the_lines_that_a_pane_makes_of_a_large_store_do_not_grow_from_step_to_step() {
    let text: String = (1000..1600).map(|number| format!("x{number} := {number};\n")).collect();
    let (setup, mut held, mut deepest) = (load("while", &text), None, 0);
    for scene in scenes(&setup, start(&setup, setup.sos(), Chooser::default()), 1_200) {
        let top = Pane::Store.excerpt(&scene, Window { held, ..Window::new(20, 8) }).top;
        (held, deepest) = (Some(top), deepest.max(top));
    }
    // The newest variable comes last, so `top` counts the lines that were made and are out of sight.
    assert!((50..=110).contains(&deepest), "{deepest} lines were made above the window");
}

/// A text without its marks, its spaces and the brackets that group, which a part that is left out needs none of.
fn bare(text: &str) -> String {
    text.replace([' ', '(', ')', '{', '}', '▶', '●', 'ε', '∅'], "")
}

/// The text of each item of a list, or else of the one term.
fn whole(scene: &Scene<'_>, code: &Term) -> String {
    let sort = scene.view().components[0].sort;
    match scene.view().signature.sort(sort).sequence().filter(|_| code.head() == Head::CONS) {
        Some(list) => code.items().map(|item| scene.printer().sorted(item, Some(list.item))).collect(),
        None => scene.printer().sorted(code, Some(sort)),
    }
}

fn check_code(setup: &Setup, seed: u64, counts: &mut Counts) {
    let window = Window::new(14 + seed as usize * 5 % 30, 2 + seed as usize % 7);
    for view in setup.rules.views().filter(|view| matches!(view.kind, ViewKind::Sos | ViewKind::Machine)) {
        let pane = Pane::of_code(view)[0];
        for scene in scenes(setup, start(setup, view, Chooser::seeded(seed)), 30) {
            let (Some(redex), lines) = (scene.derivation().and(scene.redex()), pane.excerpt(&scene, window).lines)
            else {
                break;
            };
            let shown: String = lines.iter().map(Line::text).collect();
            assert!(lines.iter().any(Line::has_redex), "the redex is not in {shown}");
            counts.add("folded", shown.contains('…'));
            // An abbreviation is shown by its name, and a thread under a heading.
            if pane == Pane::Threads || setup.program.source.text().contains("define ") {
                continue;
            }
            let runs = lines.iter().flat_map(Line::runs);
            let marked = runs.filter(|(_, style)| style.emphasis == Emphasis::Redex).map(|(text, _)| text);
            assert!(redex.size() > 3 || !marked.collect::<String>().starts_with('…'), "the redex is folded in {shown}");
            let truth = bare(&whole(&scene, &scene.now.config[0]));
            let mut rest = &truth[..];
            for piece in bare(&shown).split('…') {
                rest = rest.split_once(piece).unwrap_or_else(|| panic!("{shown}\nis no part of\n{truth}")).1;
            }
        }
    }
}

#[test]
fn code_that_is_folded_is_true_but_for_its_dots_and_has_the_redex_in_sight() {
    let mut counts = Counts::default();
    for (setup, seed) in programs_and_samples(12) {
        check_code(&setup, seed, &mut counts);
    }
    let doubled = "let d = λx. λf. f x x in ".to_owned() + &"d (".repeat(17) + "a" + &")".repeat(17);
    let large = [
        ("while", format!("x := {}1 + 2{}", "7 - (".repeat(400), ")".repeat(400))),
        ("while", format!("x := 1{}", " * 3 - 2".repeat(400))),
        ("js", format!("var s = \"{}\"; s", "long ".repeat(200))),
        ("lambda", format!("({doubled}) ((λy. y) b)")),
    ];
    for ((language, text), seed) in large.iter().zip(3..) {
        check_code(&load(language, text), seed, &mut counts);
    }
    counts.assert_at_least(&[("folded", 300)]);
}
