//! Lines with named parts are true: with the legend put back, each is the whole judgement.

use super::driver::programs_and_samples;
use super::{Counts, load, start};
use crate::languages::Setup;
use crate::present::{Chain, Judged, Legend, Link, Printer, Proof};
use crate::rules::ViewKind;
use crate::syntax::print::{Charset, Emphasis, Ink, Line};
use crate::term::Term;
use crate::trace::Chooser;

/// A text without what naming may change in it: the spaces, the brackets that group, and how a map or nothing is written.
fn bare(text: &str) -> String {
    text.replace([' ', '(', ')', '{', '}', '∅', 'ε'], "").replace('↦', ":")
}

/// The text of a line with each name replaced by what the legend says, and each context filled.
fn put_back(line: &Line, legend: &Legend, printer: Printer<'_>) -> String {
    let (mut text, mut after_holes, mut depth) = (String::new(), Vec::<(usize, String)>::new(), 0);
    let mut is_at_hole = false;
    for (piece, style) in line.runs() {
        let Some(entry) = legend.entries.iter().find(|entry| style.ink == Ink::Meta && entry.name == piece) else {
            for character in piece.chars() {
                depth += usize::from(character == '[');
                match after_holes.pop_if(|(opened, _)| character == ']' && *opened == depth) {
                    Some((_, rest)) => text += &rest,
                    None if std::mem::take(&mut is_at_hole) => {}
                    None => text.push(character),
                }
                depth -= usize::from(character == ']');
            }
            continue;
        };
        let meaning = put_back(&printer.whole(&entry.shown, entry.sort), legend, printer);
        match meaning.split_once('□').filter(|_| has_hole(&entry.value)) {
            Some((before, after)) => {
                text += before;
                after_holes.push((depth + 1, after.to_owned()));
                is_at_hole = true;
            }
            None => text += &meaning,
        }
    }
    bare(&text)
}

fn has_hole(term: &Term) -> bool {
    term.head() == crate::syntax::marker::HOLE || term.arguments().iter().any(has_hole)
}

/// Each row with its legend put back, and as it is shown.
fn rows(proof: &Proof, width: usize) -> (Vec<String>, Vec<Line>, Legend) {
    let lines: Vec<Line> = proof.afresh(|| (0..proof.len().min(60)).map(|row| proof.line(row, width)).collect());
    let legend = proof.legend(usize::MAX);
    (lines.iter().map(|line| put_back(line, &legend, proof.printer())).collect(), lines, legend)
}

fn check_tree(proof: &Proof, width: usize, counts: &mut Counts) {
    let ((whole, ..), (restored, lines, legend)) = (rows(proof, 100_000), rows(proof, width));
    assert_eq!(restored, whole);
    for (row, line) in lines.iter().enumerate().filter(|(row, _)| proof.rule(*row).is_some()) {
        let judgement = proof.view.judgement(proof.rule(row).unwrap().conclusion.judgement);
        let subject = proof
            .printer()
            .sorted(&proof.instance(row).inputs[judgement.subject], judgement.sort_at(judgement.subject));
        if proof.view.kind != ViewKind::Machine
            && judgement.function().is_none()
            && !subject.contains("[]")
            && !proof.view.signature.has_binders()
        {
            assert!(restored[row].contains(&bare(&subject)), "{line} is not about {subject}");
        }
        assert!(!line.text().contains('…'), "{line}");
        if proof.axiom().is_some() && judgement.is_step() {
            let redex: String =
                line.runs().filter(|(_, style)| style.emphasis == Emphasis::Redex).map(|(text, _)| text).collect();
            let is_hidden = legend.entries.iter().any(|entry| entry.name == redex && !entry.is_letter);
            assert!(!redex.is_empty() && !is_hidden, "the redex is not in {line}");
        }
    }
    counts.add("named parts", legend.entries.iter().any(|entry| !entry.is_letter));
    counts.add("contexts", legend.entries.iter().any(|entry| has_hole(&entry.value)));
}

fn check(setup: &Setup, seed: u64, counts: &mut Counts) {
    let width = 30 + seed as usize * 7 % 40;
    for view in setup.rules.views() {
        if matches!(view.kind, ViewKind::Typing | ViewKind::BigStep) {
            Judged::new(setup, view).proof(Charset::Unicode).iter().for_each(|proof| check_tree(proof, width, counts));
            continue;
        }
        let (mut run, printer) = (start(setup, view, Chooser::seeded(seed)), Printer::new(view));
        for _ in 0..25 {
            let before = run.clone();
            let Some(step) = run.advance().ok().and_then(|()| before.derivation_to(&run)) else { break };
            check_tree(&Proof::of_step(view, &step, Charset::Unicode), width, counts);
            let link = Link { run: &before, neighbour: Some(&run), step: None };
            let [narrow, wide] = [width, 100_000].map(|width| {
                let mut chain = Chain::new(printer, 100_000);
                chain.fit(link, width);
                put_back(&chain.line(link), &chain.legend(usize::MAX), printer)
            });
            assert_eq!(narrow, wide);
        }
    }
}

#[test]
fn putting_the_legend_back_gives_the_judgement_and_the_redex_is_never_named() {
    let mut counts = Counts::default();
    for (setup, seed) in programs_and_samples(8) {
        check(&setup, seed, &mut counts);
    }
    let numbers: Vec<String> = (0..90).map(|number| number.to_string()).collect();
    check(&load("while", &format!("x := {}", numbers.join(" - "))), 0, &mut counts);
    counts.assert_at_least(&[("named parts", 300), ("contexts", 30)]);
}
