//! Works the visualiser by its keys, with no terminal.

use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyEvent};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::generate::program;
use super::{FIVE, load, request, seeds, with_rule_file};
use crate::languages::{Origin, Request, Setup, Viewpoint, samples};
use crate::syntax::print::Charset;
use crate::trace::Chooser;
use crate::tui::effect::Effect;
use crate::tui::{App, Options};

pub struct Driver {
    pub app: App,
    pub size: (u16, u16),
}

pub fn options() -> Options {
    Options {
        view: None,
        step: None,
        chooser: Chooser::default(),
        limit: 100_000,
        charset: Charset::Unicode,
        has_colour: true,
    }
}

pub fn sample(name: &str) -> Request {
    Request { origin: Origin::Text(samples::matching(name)[0].source()), language: None, ..request("", "") }
}

impl Driver {
    pub fn open(request: Request, options: Options) -> Driver {
        let setup = request.load().unwrap_or_else(|error| panic!("{error}"));
        Driver::of(App::with_program(request, setup, options).unwrap())
    }

    pub fn of(app: App) -> Driver {
        let mut driver = Driver { app, size: (80, 24) };
        driver.settle();
        driver
    }

    pub fn at(name: &str, view: Viewpoint, step: u64) -> Driver {
        Driver::open(sample(name), Options { view: Some(view), step: Some(step), ..options() })
    }

    fn settle(&mut self) {
        while self.app.has_work() {
            self.app.tick(Instant::now() + Duration::from_millis(50));
        }
        self.buffer();
    }

    pub fn send(&mut self, event: Event) {
        if let Some(Effect::Derive(kind)) = self.app.handle(&event) {
            self.app.derive(kind);
        }
        self.settle();
    }

    /// A character is its own key, and the others have signs: `→ ← ↓ ↑`, `⇥ ⇤` for Tab and Shift-Tab,
    /// `⏎`, `⎋`, and `⇱ ⇲` for Home and End.
    pub fn keys(&mut self, keys: &str) -> &mut Driver {
        use KeyCode::*;
        for key in keys.chars() {
            let special = "→←↓↑⇥⇤⏎⎋⇱⇲"
                .chars()
                .zip([Right, Left, Down, Up, Tab, BackTab, Enter, Esc, Home, End])
                .find(|(sign, _)| *sign == key);
            self.send(Event::Key(KeyEvent::from(special.map_or(Char(key), |(_, code)| code))));
        }
        self
    }

    pub fn buffer(&mut self) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, self.size.0, self.size.1));
        self.app.draw(&mut buffer);
        buffer
    }

    pub fn text(&mut self) -> String {
        let buffer = self.buffer();
        let row = |cells: &[ratatui::buffer::Cell]| {
            cells.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned() + "\n"
        };
        buffer.content.chunks(self.size.0.into()).map(row).collect()
    }

    /// Each stretch of the screen that is highlighted as the redex.
    pub fn highlighted(&mut self) -> Vec<String> {
        let buffer = self.buffer();
        let stretches =
            buffer.content.split(|cell| cell.bg == ratatui::style::Color::Reset).filter(|cells| !cells.is_empty());
        stretches.map(|cells| cells.iter().map(|cell| cell.symbol()).collect()).collect()
    }

    #[track_caller]
    pub fn shows(&mut self, words: &str) -> &mut Driver {
        let text = self.text();
        assert!(text.contains(words), "{words:?} is not on\n{text}");
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, words: &str) -> &mut Driver {
        let text = self.text();
        assert!(!text.contains(words), "{words:?} is on\n{text}");
        self
    }
}

pub fn typed(language: &str, text: &str) -> Driver {
    Driver::open(request(language, text), options())
}

pub fn under(language: &str, text: &str, rules: &str) -> Driver {
    with_rule_file(request(language, text), rules, |request| Driver::open(request, options()))
}

/// Some random programs in each of the five languages, and then every sample, each with a seed.
pub fn programs_and_samples(count: u64) -> impl Iterator<Item = (Setup, u64)> {
    let random = FIVE
        .into_iter()
        .flat_map(move |language| seeds(count).map(move |seed| (load(language, &program(language, seed)), seed)));
    let shipped = samples::all()
        .into_iter()
        .map(|file| Request { input: Some("2 0".into()), ..sample(file.name) }.load().unwrap());
    random.chain(shipped.zip(0..))
}
