//! What each key does to the screen.

use std::time::Instant;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Position;

use super::{SPEEDS, Screen};
use crate::languages::{Origin, parse_input};
use crate::present::verdict;
use crate::rules::ViewKind;
use crate::tui::effect::Effect;
use crate::tui::keys::{self, Action, Direction};
use crate::tui::overlay::{Choices, Overlay, moved};
use crate::tui::prompt::{Prompt, Purpose, Reply};
use crate::tui::quiz::Quiz;
use crate::tui::session::Target;

const MOST_CHOICES: usize = 200;
const PAGE: isize = 10;

impl Screen {
    pub fn press(&mut self, key: KeyEvent) -> Option<Effect> {
        self.session.notice = None;
        let effect = match (self.prompt.take(), &mut self.overlay) {
            _ if self.writing.is_some() => self.write(key),
            (Some(prompt), _) => self.type_into(prompt, key),
            (None, Some(Overlay::Tree(_) | Overlay::Help | Overlay::Sheet))
                if matches!(key.code, KeyCode::PageUp | KeyCode::PageDown) =>
            {
                self.scroll(None, if key.code == KeyCode::PageUp { -PAGE } else { PAGE });
                None
            }
            _ => self.act(keys::action(key)?),
        };
        self.follow_session();
        effect
    }

    /// Scrolls whatever is on top, or else the pane under the pointer.
    pub fn scroll(&mut self, pointer: Option<Position>, lines: isize) {
        match &mut self.overlay {
            Some(Overlay::Tree(tree)) => tree.travel(lines),
            Some(Overlay::Choices(choices)) => {
                choices.selected =
                    choices.selected.saturating_add_signed(lines.signum()).min(choices.derivations.len() - 1)
            }
            Some(_) => self.overlay_scroll += lines,
            None => {
                let index = self.zoom.or_else(|| {
                    self.panes.iter().position(|pane| pointer.is_some_and(|pointer| pane.area.contains(pointer)))
                });
                if let Some(pane) = index.and_then(|index| self.panes.get_mut(index)) {
                    pane.scroll += lines;
                }
            }
        }
    }

    fn act(&mut self, action: Action) -> Option<Effect> {
        if self.act_on_overlay(action) {
            return None;
        }
        let is_asking = self.quiz.as_ref().is_some_and(|quiz| quiz.question.is_some());
        match action {
            Action::Change(direction) if self.zoom.is_some() => {
                self.scroll(None, if direction == Direction::Forward { 1 } else { -1 })
            }
            Action::Step(Direction::Forward) | Action::Play | Action::Choose if is_asking => {
                self.tell("Pick the rule by its number first; x ends the quiz")
            }
            Action::Step(direction) => self.session.step(direction),
            Action::Change(direction) => self.session.scan(Target::AnyChange, direction),
            Action::Stride(direction) => self.session.scan(Target::Event, direction),
            Action::Over(direction) => self.session.step_over(direction),
            Action::First => self.session.go_to(0),
            Action::Last => self.session.go_to_end(),
            Action::GoTo => self.prompt = Some(Prompt::new(Purpose::GoTo)),
            Action::Find => self.prompt = Some(Prompt::new(Purpose::Find(self.session.findable()))),
            Action::FindAgain(direction) => match self.sought.clone() {
                Some(target) => self.session.scan(target, direction),
                None => self.tell("Nothing is being looked for yet: / starts a search"),
            },
            Action::View(direction) => {
                let (all, here) = (self.session.viewpoints(), self.session.viewpoint);
                let turn = if direction == Direction::Forward { 1 } else { all.len() - 1 };
                match all.iter().position(|viewpoint| *viewpoint == here).filter(|_| all.len() > 1) {
                    Some(index) => self.session.switch(all[(index + turn) % all.len()]),
                    None => self.tell("This language has no other view"),
                }
            }
            Action::Play => self.playing = self.playing.xor(Some(Instant::now())),
            Action::Speed(direction) => {
                self.speed = self
                    .speed
                    .saturating_add_signed(if direction == Direction::Forward { 1 } else { -1 })
                    .min(SPEEDS.len() - 1);
                self.session.notice = self.playing.is_none().then(|| format!("p plays at {}", self.speed_in_words()));
            }
            Action::Choose => self.offer_choices(),
            Action::Zoom => {
                self.zoom = Some(self.zoom.map_or(0, |index| index + 1)).filter(|index| *index < self.panes.len())
            }
            Action::ZoomToRule => self.zoom = self.rule_pane.filter(|_| self.zoom != self.rule_pane),
            Action::History if self.history_pane.is_none() => {
                self.tell("A big-step derivation has no sequence of steps")
            }
            Action::History => self.zoom = self.history_pane.filter(|_| self.zoom != self.history_pane),
            Action::Sheet => (self.overlay, self.overlay_scroll) = (Some(Overlay::Sheet), 0),
            Action::Help => (self.overlay, self.overlay_scroll) = (Some(Overlay::Help), 0),
            Action::Typing => return self.request_tree(ViewKind::Typing),
            Action::BigStep => return self.request_tree(ViewKind::BigStep),
            Action::Quiz if self.quiz.is_none() && self.session.is_growing() => {
                self.tell("The quiz is for the views that take steps")
            }
            Action::Quiz => {
                (self.quiz, self.shown, self.playing, self.zoom) =
                    (self.quiz.take().xor(Some(Quiz::default())), None, None, None)
            }
            Action::Pick(index) if self.quiz.as_mut().is_some_and(|quiz| quiz.pick(index)) => {
                self.tell("Right. → goes on to the next question")
            }
            Action::Pick(_) | Action::Confirm => {}
            Action::Write => self.start_writing(),
            Action::Edit => return self.edit(),
            Action::Close => self.close(),
            Action::Quit => return Some(Effect::Quit),
            Action::Suspend => return Some(Effect::Suspend),
            Action::Redraw => return Some(Effect::Redraw),
        }
        None
    }

    /// False if the action is still to be done. One that an overlay has no use for closes it first.
    fn act_on_overlay(&mut self, action: Action) -> bool {
        const FAR: isize = 1 << 20;
        let Some(mut overlay) = self.overlay.take() else { return false };
        let is_taken = match (&mut overlay, action) {
            (_, Action::Close) | (Overlay::Help, Action::Help) | (Overlay::Sheet, Action::Sheet) => return true,
            (Overlay::Choices(_), Action::Choose) | (Overlay::Tree(_), Action::Typing | Action::BigStep) => {
                return true;
            }
            (_, Action::Suspend | Action::Redraw) | (Overlay::Sheet, Action::Step(_) | Action::View(_)) => false,
            (Overlay::Tree(tree), _) => {
                if !tree.act(action) {
                    return false;
                }
                true
            }
            (Overlay::Choices(choices), Action::Confirm | Action::Step(Direction::Forward)) => {
                self.session.pick(choices.selected);
                return true;
            }
            (Overlay::Choices(choices), Action::Pick(index)) if index < choices.derivations.len() => {
                self.session.pick(index);
                return true;
            }
            (Overlay::Choices(choices), _)
                if let Some(index) = moved(choices.selected, choices.derivations.len(), action) =>
            {
                choices.selected = index;
                true
            }
            (Overlay::Help | Overlay::Sheet, Action::Change(_) | Action::First | Action::Last) => {
                let lines = if let Action::Change(_) = action { 1 } else { FAR };
                self.overlay_scroll +=
                    if matches!(action, Action::Change(Direction::Back) | Action::First) { -lines } else { lines };
                true
            }
            _ => return false,
        };
        self.overlay = Some(overlay);
        is_taken
    }

    pub fn stop(&mut self) {
        self.playing = None;
        self.session.stop();
    }

    fn close(&mut self) {
        if self.session.progress().is_some() || self.playing.is_some() {
            self.stop();
        } else if let Some((_, is_shown @ true)) = &mut self.load_error {
            *is_shown = false;
        } else if self.zoom.take().is_none() {
            self.quiz = None;
        }
    }

    fn type_into(&mut self, mut prompt: Prompt, key: KeyEvent) -> Option<Effect> {
        let (reply, text) = (prompt.press(key), prompt.text.trim());
        let onward = self.session.wanted.unwrap_or(0).max(self.session.position() + 1);
        match (reply, &prompt.purpose) {
            (Reply::Typing, _) => self.prompt = Some(prompt),
            (Reply::Passed, _) => return self.act(keys::action(key)?),
            (Reply::NoMore, Purpose::Input) => {
                self.session.tape.close();
                self.session.go_to(onward);
            }
            (Reply::Entered, Purpose::Input) => match parse_input(text) {
                Ok(values) => {
                    self.session.tape.supply(values);
                    self.session.go_to(onward);
                }
                Err(message) => self.tell(verdict::sentence(&message)),
            },
            (Reply::Entered, Purpose::GoTo) if !text.is_empty() => match text.replace([',', ' '], "").parse::<u128>() {
                Ok(step) => self.session.go_to(step.try_into().unwrap_or(u64::MAX)),
                Err(_) => self.tell(format!("{text} is not the number of a step")),
            },
            (Reply::Entered, Purpose::Find(_)) if !text.is_empty() => match self.session.target(text) {
                Ok(target) => self.session.scan(self.sought.insert(target).clone(), Direction::Forward),
                Err(message) => self.tell(message),
            },
            (Reply::Entered | Reply::NoMore | Reply::Cancelled, _) => self.session.wanted = None,
        }
        None
    }

    fn offer_choices(&mut self) {
        let derivations =
            self.session.sight(0).map(|sight| sight.leader().now.choices(MOST_CHOICES).derivations).unwrap_or_default();
        if derivations.len() < 2 {
            return self.tell("There is no choice to make here");
        }
        (self.overlay, self.playing) = (Some(Overlay::Choices(Choices { derivations, selected: 0 })), None);
    }

    fn request_tree(&mut self, kind: ViewKind) -> Option<Effect> {
        let setup = &self.session.setup;
        if setup.rules.view(kind).is_none() {
            self.tell(format!("{} has no {} rules", setup.program.language.name, kind.name()));
            return None;
        }
        self.tell("Working out the derivation; Esc stops");
        Some(Effect::Derive(kind))
    }

    fn edit(&mut self) -> Option<Effect> {
        if let Origin::File(path) = &self.session.request.origin {
            return Some(Effect::Edit(path.clone()));
        }
        let name = self.session.setup.program.file_name();
        let copy = if name.contains('.') {
            format!("opsem samples {name} > {name}")
        } else {
            "save it, and open that".to_owned()
        };
        self.tell(format!("This is not a file: {copy}"));
        None
    }
}
