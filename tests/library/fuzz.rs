//! Mangled programs, mangled rule files and random keys. Any answer will do, as long as there is one.

use crossterm::event::{Event, KeyModifiers, MouseEvent, MouseEventKind};
use fastrand::Rng;

use super::driver::{Driver, options};
use super::generate::program;
use super::{Counts, FIVE, Views, finish, five, request, seeds, start};
use crate::engine::Stepper;
use crate::export::{latex, text};
use crate::languages::{Change, Request, Viewpoint, lint};
use crate::present::{Judged, Scene};
use crate::rules::ViewKind;
use crate::source::{Source, is_hidden};
use crate::syntax::print::Charset;
use crate::trace::{Chooser, Lockstep, Walk, Watch};
use crate::tui::Options;

#[rustfmt::skip]
const ODD: &[&str] = &[
    "(", ")", "{", "}", "[", "]", "<", ">", ",", ";", "\n", "\"", "'", "\\", "/*", "//", "#", "`", "_", "-", "---", "::", "=",
    "0x", "1e999", "99999999999999999999", ".", "é", "中", "🙂", "\u{301}", "\u{202e}", "\x1b", "\t", "≔", "′", "end", "else",
    "quiet", "drop", "final", "view sos\n", "view typing\n", "view big-step\n", "\ngoal ", "\nsort q ::= ", "\njudgement ", "\nnotation ",
];

/// Deletes, repeats, swaps or inserts a few pieces.
pub fn mangled(text: &str, random: &mut Rng) -> String {
    let mut pieces: Vec<&str> = text
        .split_inclusive(|character: char| !character.is_alphanumeric())
        .flat_map(|piece| {
            let (word, mark) =
                piece.split_at(piece.trim_end_matches(|character: char| !character.is_alphanumeric()).len());
            [word, mark]
        })
        .filter(|piece| !piece.is_empty())
        .collect();
    for _ in 0..random.u32(1..4) {
        let (here, there) = (random.usize(..pieces.len()), random.usize(..pieces.len()));
        let is_word = |piece: &str| piece.starts_with(char::is_alphanumeric);
        match random.u32(..8) {
            0 => pieces[here] = "",
            1 => pieces.insert(here, pieces[there]),
            2 => pieces.insert(here, ODD[random.usize(..ODD.len())]),
            3 => pieces.truncate(here + 1),
            // One word for another keeps the text well formed, and so gets past the parser.
            _ => {
                let word_from = |from: usize| (from..pieces.len()).find(|index| is_word(pieces[*index]));
                if let Some((here, there)) = word_from(here).zip(word_from(there)) {
                    pieces[here] = pieces[there];
                }
            }
        }
    }
    pieces.concat()
}

pub fn assert_printable(message: &str) {
    assert!(
        !message.is_empty() && !message.contains(|character| is_hidden(character) && character != '\n'),
        "{message:?}"
    );
}

#[test]
fn a_mangled_program_runs_or_is_refused_in_words() {
    let mut counts = Counts::default();
    for (language, seed) in FIVE.into_iter().flat_map(|language| seeds(300).map(move |seed| (language, seed))) {
        let text = mangled(&program(language, seed / 8), &mut Rng::with_seed(seed));
        let guessed = Request { language: None, ..request("txt", &text) };
        let loaded = if seed % 10 == 0 { guessed } else { request(language, &text) }.load();
        counts.add(if loaded.is_ok() { "run" } else { "refused" }, true);
        match loaded {
            Ok(mut setup) => {
                setup.input.get_or_insert_default();
                [setup.sos(), setup.machine()]
                    .iter()
                    .for_each(|view| _ = finish(start(&setup, view, Chooser::default()), 100));
            }
            Err(error) => assert_printable(&error.to_string()),
        }
    }
    counts.assert_at_least(&[("run", 100), ("refused", 500)]);
}

#[test]
fn a_mangled_rule_file_runs_or_is_refused_in_words() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut counts = Counts::default();
    for (language, seed) in five().flat_map(|language| seeds(120).map(move |seed| (language, seed))) {
        let (mut random, rules) =
            (Rng::with_seed(seed), super::load(language.name, &program(language.name, seed)).rules);
        let view = random.choice(rules.views().collect::<Vec<_>>()).unwrap();
        let own: Vec<&str> = view
            .rules()
            .map(|(_, rule)| rule.source.text()[rule.span.range()].split_once('\n').map_or("", |(_, body)| body))
            .collect();
        let (index, declared) = (random.usize(..own.len()), random.choice(&view.declared).filter(|_| seed % 5 == 0));
        let name = &view.rules().nth(index).unwrap().1.name;
        let body =
            mangled(&format!("{}\nrule {name}\n{}", declared.map_or("", String::as_str), own[index]), &mut random);
        let text = format!("language mine extends {}\nview {}\n{body}", language.name, view.kind.name());
        println!("{text}");
        match lint(Source::new("r.rules", &text), &[]) {
            Ok(mistakes) => mistakes.iter().for_each(|mistake| assert_printable(&mistake.to_string())),
            Err(error) => assert_printable(&error.to_string()),
        }
        std::fs::write(&file, &text).unwrap();
        let request = Request {
            changes: vec![Change(file.path().into())],
            input: Some("1".into()),
            ..request(language.name, &program(language.name, seed))
        };
        let Ok(setup) = request.load() else { continue };
        counts.add("files that ran", true);
        let views: Vec<_> = setup.rules.views().map(|view| &***view).collect();
        text::rule_sheet(&mut std::io::sink(), &setup.program.language, &views, Charset::Ascii).unwrap();
        let [sos, machine] = [setup.sos(), setup.machine()].map(|view| start(&setup, view, Chooser::default()));
        let shown = if view.kind == sos.view.kind { &sos } else { &machine };
        let scenes = Walk::new(shown.clone(), 40, 0..=40).map(|stop| Scene::at(stop, &setup.program, Charset::Unicode));
        latex::trace(&mut std::io::sink(), &shown.view, scenes).unwrap();
        for stop in [&sos, &machine].into_iter().flat_map(|run| Walk::new(run.clone(), 40, 0..=40)) {
            let Ok(after) = stop.after else { continue };
            let searched = Stepper::new(&after.view, &stop.now.config).first(None).unwrap().unwrap();
            assert!(searched.next == after.config && searched.mark.rules == after.last.unwrap().rules);
            counts.add("steps", true);
        }
        let mut lockstep = Lockstep::new(sos, machine);
        Watch::new(&lockstep, 200).finish(&mut lockstep);
        for view in [ViewKind::Typing, ViewKind::BigStep].into_iter().filter_map(|kind| setup.rules.view(kind)) {
            let proof = Judged::new(&setup, view).proof(Charset::Unicode);
            proof.into_iter().for_each(|proof| text::trees(&mut std::io::sink(), proof).unwrap());
        }
        Driver::open(request, Options { limit: 60, ..options() }).keys("→→x12x⇲⇥⇲⇥⇲←r");
    }
    counts.assert_at_least(&[("files that ran", 30), ("steps", 500)]);
}

#[test]
fn random_keys_at_random_sizes_always_give_a_screen() {
    const KEYS: &str = "→→→→→→←←↓↓↑⇥⇥⇥⇤⏎⏎⎋⎋⎋⇱⇲⇲sSooHZbg/nNp+-cczzzrtx?e1122340xy ";
    for (language, seed) in FIVE.into_iter().flat_map(|language| seeds(12).map(move |seed| (language, seed))) {
        let mut random = Rng::with_seed(seed);
        let text = program(language, seed)
            .replace("--input '3 -1'", "")
            .replace("\"a\"", "\"中\u{301}🙂\x1b\"")
            .replace('z', "größe中");
        let (view, charset) =
            (random.choice(Viewpoint::ALL), random.choice([Charset::Unicode, Charset::Ascii]).unwrap());
        let chooser = if seed % 3 == 0 { Chooser::seeded(seed) } else { Chooser::default() };
        let mut driver =
            Driver::open(request(language, &text), Options { view, charset, chooser, limit: 300, ..options() });
        for _ in 0..80 {
            if random.u32(..4) == 0 {
                let (width, height) = random.choice([(4, 4), (30, 12), (60, 18), (100, 30), (220, 70)]).unwrap();
                driver.size = (random.u16(1..=width), random.u16(1..=height));
                let kind = random.choice([MouseEventKind::ScrollDown, MouseEventKind::ScrollUp]).unwrap();
                driver.send(Event::Mouse(MouseEvent {
                    kind,
                    column: random.u16(..width),
                    row: random.u16(..height),
                    modifiers: KeyModifiers::NONE,
                }));
            }
            let key = random.choice(KEYS.chars().collect::<Vec<_>>()).unwrap();
            assert_printable(&driver.keys(&key.to_string()).text());
        }
    }
}
