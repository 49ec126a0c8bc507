//! The visualiser as a state that events change: the list of samples, or one open program.

use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyEventKind, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::draw;
use super::effect::Effect;
use super::keys::{self, Action, Direction};
use super::options::Options;
use super::overlay::moved;
use super::sample_list::SampleList;
use super::screen::Screen;
use super::session::Session;
use crate::languages::{Origin, Request, Setup, samples};
use crate::rules::ViewKind;

pub struct App {
    options: Options,
    /// Under the screen, if the visualiser was started without a file.
    list: Option<SampleList>,
    screen: Option<Screen>,
}

impl App {
    pub fn with_program(request: Request, setup: Setup, options: Options) -> Result<App, String> {
        Ok(App { screen: Some(Screen::new(Session::new(request, setup, &options)?)), list: None, options })
    }

    pub fn with_samples(request: Request, options: Options) -> App {
        App {
            screen: None,
            list: Some(SampleList { samples: samples::all(), selected: 0, error: None, request }),
            options,
        }
    }

    pub fn handle(&mut self, event: &Event) -> Option<Effect> {
        match (event, &mut self.screen) {
            (Event::Key(key), _) if key.kind == KeyEventKind::Release => None,
            (Event::Key(key), Some(screen))
                if keys::action(*key) == Some(Action::Close) && self.list.is_some() && screen.is_at_rest() =>
            {
                self.screen = None;
                None
            }
            (Event::Key(key), Some(screen)) => screen.press(*key),
            (Event::Key(key), None) => self.act_on_list(keys::action(*key)?),
            (Event::Mouse(mouse), screen) => {
                let direction = match mouse.kind {
                    MouseEventKind::ScrollDown => Direction::Forward,
                    MouseEventKind::ScrollUp => Direction::Back,
                    _ => return None,
                };
                let Some(screen) = screen else { return self.act_on_list(Action::Change(direction)) };
                screen.scroll(
                    Some(Position::new(mouse.column, mouse.row)),
                    if direction == Direction::Forward { 2 } else { -2 },
                );
                None
            }
            _ => None,
        }
    }

    fn act_on_list(&mut self, action: Action) -> Option<Effect> {
        let list = self.list.as_mut()?;
        list.error = None;
        match action {
            Action::Quit => return Some(Effect::Quit),
            Action::Suspend => return Some(Effect::Suspend),
            Action::Redraw => return Some(Effect::Redraw),
            Action::Confirm | Action::Step(Direction::Forward) => {
                let request =
                    Request { origin: Origin::Text(list.samples[list.selected].source()), ..list.request.clone() };
                match request
                    .load()
                    .map_err(|error| error.to_string())
                    .and_then(|setup| Session::new(request, setup, &self.options))
                {
                    Ok(session) => self.screen = Some(Screen::new(session)),
                    Err(error) => list.error = Some(error),
                }
            }
            _ => list.selected = moved(list.selected, list.samples.len(), action).unwrap_or(list.selected),
        }
        None
    }

    pub fn derive(&mut self, kind: ViewKind) {
        self.screen.iter_mut().for_each(|screen| screen.derive(kind));
    }

    /// Gives up the long work that Esc has just interrupted.
    pub fn interrupt(&mut self) {
        self.screen.iter_mut().for_each(Screen::stop);
    }

    /// The save itself, if there was one, is noticed as any other is.
    pub fn edited(&mut self, outcome: Result<(), String>) {
        if let (Some(screen), Err(message)) = (&mut self.screen, outcome) {
            screen.tell(message);
        }
    }

    /// Does what is due without a key, until about the deadline. True if the screen has changed.
    pub fn tick(&mut self, deadline: Instant) -> bool {
        self.screen.as_mut().is_some_and(|screen| screen.tick(deadline))
    }

    /// Whether a move is still being worked out.
    pub fn is_busy(&self) -> bool {
        self.screen.as_ref().is_some_and(|screen| screen.session.progress().is_some())
    }

    /// Whether that, or recording ahead, is left to do.
    pub fn has_work(&self) -> bool {
        self.is_busy() || self.screen.as_ref().is_some_and(|screen| screen.session.has_idle_work())
    }

    /// How long it can wait for a key.
    pub fn patience(&self) -> Duration {
        match &self.screen {
            _ if self.has_work() => Duration::ZERO,
            Some(Screen { playing: Some(due), .. }) => due.saturating_duration_since(Instant::now()),
            _ => Duration::MAX,
        }
    }

    pub fn draw(&mut self, buffer: &mut Buffer) {
        let mut canvas = draw::Canvas { buffer, charset: self.options.charset, has_colour: self.options.has_colour };
        match (&mut self.screen, &self.list) {
            (Some(screen), list) => draw::screen(&mut canvas, screen, list.is_some()),
            (None, Some(list)) => draw::samples(&mut canvas, list),
            (None, None) => {}
        }
    }
}
