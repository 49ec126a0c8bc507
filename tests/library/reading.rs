//! The reader and the printer agree with each other, and with the front ends.

use fastrand::Rng;

use super::generate::program;
use super::generate_terms::{program_in, term};
use super::{Counts, FIVE, courses, load, load_course, load_under, seeds, start};
use crate::languages::{Nowhere, Setup, samples};
use crate::present::Printer;
use crate::source::{Source, Span};
use crate::syntax::reader::{Class, Element, Grammar, Reading};
use crate::syntax::{Piece, Signature, Template};
use crate::term::{Head, Term};
use crate::trace::{Chooser, Walk};

/// With each chain of a sequence operator nested to the right.
fn regrouped(signature: &Signature, term: &Term) -> Term {
    match (term.as_map(), term.arguments()) {
        (Some(map), _) if term.head() == Head::MAP => {
            Term::map(map.iter().map(|(key, value)| (key, regrouped(signature, value))).collect())
        }
        (_, [first, last]) if signature.constructor(term.head()).regroups && first.head() == term.head() => regrouped(
            signature,
            &term.rebuilt([first.argument(0).clone(), term.rebuilt([first.argument(1).clone(), last.clone()])]),
        ),
        (_, []) => term.clone(),
        (_, arguments) => term.rebuilt(arguments.iter().map(|argument| regrouped(signature, argument))),
    }
}

fn assert_read_back(setup: &Setup, seed: u64, counts: &mut Counts) {
    for view in setup.rules.views().filter(|view| !view.components.is_empty()) {
        let mut grammar = Grammar::new(&view.signature, Reading::State);
        let class = Class::Phrase(0);
        for template in
            [view.template.clone()].into_iter().chain(view.bare.map(|bare| Template::listed([bare], "", "")))
        {
            let pieces = Element::of(&template, |slot| Element::inner(Class::Sort(view.components[slot].sort), slot));
            grammar.phrase(class, 0, view.components.len(), &pieces);
        }
        for stop in Walk::new(start(setup, view, Chooser::seeded(seed)), 60, 0..=60).step_by(2) {
            let text = Printer::new(view).configuration(&stop.now.config).to_string();
            let (source, whole) = (Source::new("printed", &text), [Span::new(0, text.len())]);
            let read = grammar
                .read(&source, &whole, class, &mut Nowhere(&setup.rules.syntax))
                .unwrap_or_else(|error| panic!("{error}\n{text}"));
            for (position, (read, term)) in read.arguments()[1..].iter().zip(&stop.now.config).enumerate() {
                let is_same = regrouped(&view.signature, read) == regrouped(&view.signature, term);
                assert!(
                    is_same || !view.template.pieces().any(|piece| piece == Piece::Slot(position)),
                    "{text}\n{}",
                    view.signature.line(read, None)
                );
            }
            counts.add("configurations", true);
        }
    }
}

#[test]
fn every_configuration_of_the_five_is_read_back() {
    for language in FIVE {
        let mut counts = Counts::default();
        seeds(25).for_each(|seed| assert_read_back(&load(language, &program(language, seed)), seed, &mut counts));
        counts.assert_at_least(&[("configurations", 150)]);
    }
}

#[test]
fn every_program_and_configuration_of_a_course_language_is_read_back() {
    for (language, variants, blank) in courses() {
        let mut counts = Counts::default();
        for seed in seeds(25) {
            let (term, text) = program_in(&blank, seed);
            let setup = load_course(language, &text, &variants);
            assert!(setup.program.term == term, "{text}");
            assert_read_back(&setup, seed, &mut counts);
        }
        counts.assert_at_least(&[("configurations", 25)]);
    }
}

#[test]
fn the_reader_gives_what_a_front_end_does_or_refuses() {
    for language in FIVE {
        let mut counts = Counts::default();
        let samples = samples::all()
            .into_iter()
            .filter(|sample| sample.language == language)
            .map(|sample| sample.text.to_owned());
        for text in seeds(60).map(|seed| program(language, seed)).chain(samples) {
            let parsed = super::request(language, &text).load_to_check().unwrap().program;
            let Ok(read) = parsed.language.read(&parsed.source) else { continue };
            assert!(read.term == parsed.term && read.reads == parsed.reads, "{text}");
            counts.add("programs read", true);
        }
        counts.assert_at_least(&[("programs read", 5)]);
    }
}

/// With `levels`, every form has a token of its own and a level, so that no text is ambiguous.
fn grammar(random: &mut Rng, levels: bool) -> String {
    let mut text = "language g\nprogram e\nsort n ::= integer\nsort x ::= name\nsort es ::= list(e) \", \" \"\"\nsort e ::= n | x\n".to_owned();
    let mut tokens = vec!["+", "*", "?", "@", "&", "^", "of", "at", "by", "on", "%", "$", "to", "up"];
    random.shuffle(&mut tokens);
    let mut free: Vec<u32> = (1..9).collect();
    random.shuffle(&mut free);
    for _ in 0..random.usize(1..7) {
        let [one, other] = [(); 2].map(|()| if levels { tokens.pop().unwrap() } else { tokens[random.usize(..3)] });
        let shapes = [
            format!("e1 {one} e2"),
            format!("{one} e"),
            format!("e {one}"),
            format!("{one} e1 {other} e2"),
            format!("e1 {one} e2 {other} e3"),
            format!("{one} es {other}"),
            "e1 e2".to_owned(),
        ];
        let shape = random
            .choice(shapes)
            .filter(|shape| !levels || !text.contains(&format!("\"{shape}\"")))
            .unwrap_or(format!("{one} x"));
        let level = if levels && random.u32(..3) > 0 { free.pop().unwrap() } else { random.u32(1..9) };
        let fixity = format!("{} {level}", random.choice(["left", "right", "nonassoc"]).unwrap());
        text += &format!("  | \"{shape}\" {}\n", if levels || random.bool() { &fixity } else { "" });
    }
    text
}

#[test]
fn under_a_random_grammar_a_printed_term_is_read_back() {
    let mut counts = Counts::default();
    for seed in seeds(150) {
        let mut random = Rng::with_seed(seed);
        let rules = grammar(&mut random, true);
        let setup = load_under("g", "0", &rules).unwrap_or_else(|error| panic!("{error}"));
        for _ in 0..20 {
            let (term, text) = program_in(&setup, random.u64(..));
            let read = setup
                .program
                .language
                .parse(&Source::new("p", &text))
                .unwrap_or_else(|error| panic!("{error}\n{rules}"));
            assert!(read.term == term, "{text}\n{rules}");
            counts.add("with brackets", text.contains('('));
        }
    }
    counts.assert_at_least(&[("with brackets", 500)]);
}

#[test]
fn under_a_careless_grammar_a_text_is_read_or_refused_in_words() {
    let mut counts = Counts::default();
    for seed in seeds(150) {
        let mut random = Rng::with_seed(seed);
        let setup = load_under("g", "0", &grammar(&mut random, false)).unwrap_or_else(|error| panic!("{error}"));
        let signature = &setup.rules.syntax.signature;
        for _ in 0..10 {
            let printed =
                signature.line(&term(signature, signature.program.unwrap(), 3, &mut random), None).to_string();
            let text: String = printed
                .chars()
                .filter(|letter| random.u32(..if "()".contains(*letter) { 2 } else { 40 }) > 0)
                .collect();
            let refusal = setup
                .program
                .language
                .parse(&Source::new("p", &text))
                .err()
                .map(|error| error.message)
                .unwrap_or_default();
            counts.add("read", refusal.is_empty());
            counts.add("ambiguous", refusal.contains("ambiguous: it reads as"));
            counts.add("slips", refusal.starts_with("expected"));
        }
    }
    counts.assert_at_least(&[("read", 200), ("ambiguous", 50), ("slips", 200)]);
}
