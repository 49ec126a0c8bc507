//! What the keys do while the student writes the next configuration.

use crossterm::event::{KeyCode, KeyEvent};

use super::Screen;
use crate::languages::Viewpoint;
use crate::trace::Halt;
use crate::tui::effect::Effect;
use crate::tui::keys::{self, Action, Direction, has_control};
use crate::tui::writing::Writing;

impl Screen {
    pub(super) fn start_writing(&mut self) {
        self.stop();
        let refusal = match self.session.halt() {
            _ if self.session.viewpoint == Viewpoint::Compare => "A step is written in one view: Tab goes to one",
            _ if self.session.is_growing() => "A big-step derivation has no next configuration to write",
            Some(Halt::Input) => "The next step reads a number: → asks for it",
            Some(_) => "There is no next step to write",
            None => {
                let charset = self.session.charset;
                self.writing = self.session.sight(0).and_then(|sight| Writing::new(&sight.leader().now, charset));
                "This configuration is too long to write"
            }
        };
        self.session.notice = self.writing.is_none().then(|| refusal.to_owned());
    }

    pub(super) fn write(&mut self, key: KeyEvent) -> Option<Effect> {
        let writing = self.writing.as_mut()?;
        let is_command = has_control(key) || matches!(key.code, KeyCode::Enter | KeyCode::Esc);
        match keys::action(key).filter(|_| is_command) {
            Some(Action::Quit) => return Some(Effect::Quit),
            Some(Action::Suspend) => return Some(Effect::Suspend),
            Some(Action::Redraw) => return Some(Effect::Redraw),
            Some(Action::Close) => self.writing = None,
            Some(Action::Confirm) => {
                let index = writing.mark(&self.session.setup)?;
                let is_forced = self.session.sight(0)?.leader().now.choices(0).count < 2;
                if is_forced {
                    self.session.step(Direction::Forward)
                } else {
                    self.session.pick(index)
                }
                self.writing = None;
                self.tell("Right. w writes the next one");
            }
            _ => writing.edit(key),
        }
        None
    }
}
