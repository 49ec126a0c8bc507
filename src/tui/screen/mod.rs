//! The state of the screen while a program is open, and how time and saved files change it.

mod actions;
mod pane_state;
mod write;

use std::time::{Duration, Instant};

pub use pane_state::PaneState;

use super::files::Files;
use super::keys::Direction;
use super::overlay::{Overlay, Tree};
use super::prompt::{Prompt, Purpose};
use super::quiz::Quiz;
use super::session::{Session, Target};
use super::writing::Writing;
use crate::languages::Viewpoint;
use crate::present::{Judged, Outline, verdict};
use crate::rules::ViewKind;
use crate::trace::Halt;

/// In steps a second.
const SPEEDS: [f64; 9] = [0.5, 1.0, 2.0, 4.0, 8.0, 15.0, 30.0, 100.0, 1000.0];

pub struct Screen {
    pub session: Session,
    pub overlay: Option<Overlay>,
    pub prompt: Option<Prompt>,
    pub quiz: Option<Quiz>,
    pub writing: Option<Writing>,
    /// The index of the pane that fills the screen.
    pub zoom: Option<usize>,
    pub panes: Vec<PaneState>,
    /// The indices of the panes that have a key of their own, where the view has them.
    pub rule_pane: Option<usize>,
    pub history_pane: Option<usize>,
    pub overlay_scroll: isize,
    /// When the next step is due, while playing.
    pub playing: Option<Instant>,
    /// An index into [`SPEEDS`].
    speed: usize,
    /// Why the last save could not be loaded, and whether that still covers the screen.
    pub load_error: Option<(String, bool)>,
    sought: Option<Target>,
    files: Files,
    /// The position that the scrolling and the question belong to.
    shown: Option<(Viewpoint, u64)>,
}

impl Screen {
    pub fn new(session: Session) -> Screen {
        let files = Files::watch(session.files());
        let (overlay, prompt, quiz, zoom, playing, load_error) = (None, None, None, None, None, None);
        let mut screen = Screen {
            session,
            overlay,
            prompt,
            quiz,
            writing: None,
            zoom,
            panes: Vec::new(),
            rule_pane: None,
            history_pane: None,
            overlay_scroll: 0,
            playing,
            speed: 2,
            load_error,
            sought: None,
            files,
            shown: None,
        };
        screen.follow_session();
        screen
    }

    pub fn tell(&mut self, notice: impl Into<String>) {
        self.session.notice = Some(notice.into());
    }

    pub fn speed_in_words(&self) -> String {
        format!("{} step{} a second", SPEEDS[self.speed], if SPEEDS[self.speed] == 1.0 { "" } else { "s" })
    }

    /// Whether Esc has nothing to close or stop.
    pub fn is_at_rest(&self) -> bool {
        let is_covered = self.overlay.is_some()
            || self.prompt.is_some()
            || self.writing.is_some()
            || self.zoom.is_some()
            || matches!(self.load_error, Some((_, true)));
        !is_covered && self.quiz.is_none() && self.playing.is_none() && self.session.progress().is_none()
    }

    pub fn derive(&mut self, kind: ViewKind) {
        let setup = &self.session.setup;
        let Some(judged) = setup.rules.view(kind).map(|view| Judged::new(setup, view)) else { return };
        let remarks = verdict::of_goal(setup, &judged);
        self.session.notice = remarks.first().cloned();
        if let Some(proof) = judged.proof(self.session.charset).filter(|proof| !proof.is_empty()) {
            (self.overlay, self.session.notice) =
                (Some(Overlay::Tree(Box::new(Tree::new(Outline::new(proof), remarks)))), None);
        }
        if kind == ViewKind::Typing {
            self.session.typing = Some(judged);
        }
    }

    fn reload(&mut self) {
        let (watched, loaded) = (self.session.files(), self.session.request.load().map_err(|error| error.to_string()));
        match loaded.and_then(|setup| self.session.replace(setup)) {
            Ok(()) => {
                if self.session.files() != watched {
                    self.files = Files::watch(self.session.files());
                }
                (self.load_error, self.shown) = (None, None);
                self.overlay.take_if(|overlay| matches!(overlay, Overlay::Choices(_) | Overlay::Tree(_)));
                self.prompt.take_if(|prompt| matches!(prompt.purpose, Purpose::Input));
                self.tell("Reloaded");
            }
            Err(error) => self.load_error = Some((error, true)),
        }
    }

    /// Does what is due without a key. True if the screen has changed.
    pub fn tick(&mut self, deadline: Instant) -> bool {
        let (is_saved, is_working, is_due) = (
            self.files.are_saved(),
            self.session.progress().is_some(),
            self.playing.filter(|due| *due <= Instant::now()),
        );
        let has_idle_work = self.session.has_idle_work();
        if is_saved {
            self.reload();
        } else if is_working {
            self.session.work(deadline);
        } else if let Some(due) = is_due {
            self.play(due);
        } else if has_idle_work {
            self.session.look_ahead(deadline);
        }
        self.follow_session();
        is_saved || is_working || is_due.is_some() || has_idle_work
    }

    /// At high speeds several steps go in one frame. Playing stops at every ending, a repeat among them.
    fn play(&mut self, due: Instant) {
        let steps = (SPEEDS[self.speed] / 30.0).max(1.0);
        self.playing = Some(Instant::now().max(due + Duration::from_secs_f64(steps / SPEEDS[self.speed])));
        for _ in 0..steps as usize {
            if !self.session.is_at_end() {
                self.session.step(Direction::Forward);
            }
        }
        if self.session.is_at_end() {
            self.playing = None;
        }
    }

    /// Brings all that depends on the position up to date.
    fn follow_session(&mut self) {
        if self.session.wanted.is_some()
            && self.prompt.is_none()
            && self.overlay.is_none()
            && matches!(self.session.halt(), Some(Halt::Input))
        {
            self.prompt = Some(Prompt::new(Purpose::Input));
        }
        let here = (self.session.viewpoint, self.session.position());
        match self.shown.replace(here) {
            Some(before) if before == here => return,
            Some((viewpoint, _)) if viewpoint != here.0 => {
                self.panes.fill(PaneState::default());
                self.zoom = None;
            }
            _ => self.panes.iter_mut().for_each(PaneState::hold),
        }
        self.overlay_scroll = 0;
        self.writing = None;
        self.overlay.take_if(|overlay| matches!(overlay, Overlay::Choices(_)));
        if let Some(quiz) = &mut self.quiz {
            let has_halted = self.session.halt().is_some();
            quiz.question = None;
            self.session.sight(0).iter().filter(|_| !has_halted).for_each(|sight| quiz.ask(sight.mover()));
        }
    }
}
