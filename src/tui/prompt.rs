//! A line that the user types at the foot of the screen.

use crossterm::event::{KeyCode, KeyEvent};

use super::keys::has_control;

const LONGEST: usize = 4096;

pub struct Prompt {
    pub purpose: Purpose,
    pub text: String,
    /// What was typed before Tab was pressed, and how many times it has been.
    completing: Option<(String, usize)>,
}

pub enum Purpose {
    GoTo,
    /// With the names that can be completed.
    Find(Vec<String>),
    Input,
}

pub enum Reply {
    Typing,
    Entered,
    /// Ctrl-D.
    NoMore,
    Cancelled,
    /// The key has no meaning in a number, so it closes the prompt and does what it always does.
    Passed,
}

impl Prompt {
    pub fn new(purpose: Purpose) -> Prompt {
        Prompt { purpose, text: String::new(), completing: None }
    }

    pub fn completions(&self) -> Vec<&str> {
        let Purpose::Find(names) = &self.purpose else { return Vec::new() };
        let typed = self.completing.as_ref().map_or(&self.text, |(typed, _)| typed).to_lowercase();
        names.iter().map(String::as_str).filter(|name| name.to_lowercase().starts_with(&typed)).collect()
    }

    pub fn press(&mut self, key: KeyEvent) -> Reply {
        let is_numeric = !matches!(self.purpose, Purpose::Find(_));
        match key.code {
            KeyCode::Tab if !is_numeric => {
                self.complete();
                return Reply::Typing;
            }
            KeyCode::Enter => return Reply::Entered,
            KeyCode::Char('j' | 'm') if has_control(key) => return Reply::Entered,
            KeyCode::Char('d') if has_control(key) => return Reply::NoMore,
            KeyCode::Char('u') if has_control(key) => self.text.clear(),
            KeyCode::Char('h') if has_control(key) => _ = self.text.pop(),
            KeyCode::Char(_) if has_control(key) => return Reply::Passed,
            KeyCode::Esc => return Reply::Cancelled,
            KeyCode::Backspace => _ = self.text.pop(),
            KeyCode::Char(character) if !is_numeric || character.is_ascii_digit() || "-−, ".contains(character) => {
                self.text.extend((self.text.len() < LONGEST).then_some(character));
            }
            _ if is_numeric && (self.text.trim().is_empty() || key.code == KeyCode::Char('q')) => return Reply::Passed,
            _ => {}
        }
        self.completing = None;
        Reply::Typing
    }

    /// Each press gives the next name that starts with what was typed.
    fn complete(&mut self) {
        let (typed, presses) = self.completing.clone().unwrap_or((self.text.clone(), 0));
        let names = self.completions();
        if let Some(name) = presses.checked_rem(names.len()).map(|index| names[index].to_owned()) {
            (self.text, self.completing) = (name, Some((typed, presses + 1)));
        }
    }
}
