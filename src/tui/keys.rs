//! The one table of keys. It gives each key its action, and the help its text.

use crossterm::event::KeyCode::{
    self, BackTab, Char, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right, Tab, Up,
};
use crossterm::event::{KeyEvent, KeyEventKind, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Back,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Step(Direction),
    Change(Direction),
    Stride(Direction),
    Over(Direction),
    First,
    Last,
    GoTo,
    View(Direction),
    Find,
    FindAgain(Direction),
    Play,
    Speed(Direction),
    Choose,
    Zoom,
    ZoomToRule,
    History,
    Sheet,
    Typing,
    BigStep,
    Quiz,
    Write,
    Edit,
    Help,
    Close,
    Quit,
    Confirm,
    /// From 0.
    Pick(usize),
    Suspend,
    Redraw,
}

pub struct Binding {
    keys: &'static [KeyCode],
    action: Action,
    pub help: &'static str,
}

const fn bind(keys: &'static [KeyCode], action: Action, help: &'static str) -> Binding {
    Binding { keys, action, help }
}

use Direction::{Back, Forward};

pub const BINDINGS: &[Binding] = &[
    bind(&[Right, Char('l'), Char(' '), PageDown], Action::Step(Forward), "one step forward"),
    bind(&[Left, Char('h'), PageUp], Action::Step(Back), "one step back"),
    bind(&[Down, Char('j')], Action::Change(Forward), "next store/output change"),
    bind(&[Up, Char('k')], Action::Change(Back), "previous such change"),
    bind(&[Char('s')], Action::Stride(Forward), "skip structural steps"),
    bind(&[Char('S')], Action::Stride(Back), "the same, backward"),
    bind(&[Char('o')], Action::Over(Forward), "over a statement or call"),
    bind(&[Char('O')], Action::Over(Back), "the same, backward"),
    bind(&[Home], Action::First, "first step"),
    bind(&[End], Action::Last, "last step"),
    bind(&[Char('g')], Action::GoTo, "go to a step by number"),
    bind(&[Char('/')], Action::Find, "find rule, variable, line"),
    bind(&[Char('n')], Action::FindAgain(Forward), "next match"),
    bind(&[Char('N')], Action::FindAgain(Back), "previous match"),
    bind(&[Char('p')], Action::Play, "play or pause"),
    bind(&[Char('+'), Char('=')], Action::Speed(Forward), "play faster"),
    bind(&[Char('-')], Action::Speed(Back), "play slower"),
    bind(&[Tab], Action::View(Forward), "the next view"),
    bind(&[BackTab], Action::View(Back), "the view before"),
    bind(&[Char('c')], Action::Choose, "choose the next step"),
    bind(&[Char('z')], Action::Zoom, "zoom through panes"),
    bind(&[Char('Z')], Action::ZoomToRule, "zoom to the rule"),
    bind(&[Char('H')], Action::History, "the sequence so far"),
    bind(&[Char('r')], Action::Sheet, "rule sheet"),
    bind(&[Char('t')], Action::Typing, "typing derivation"),
    bind(&[Char('b')], Action::BigStep, "big-step outline"),
    bind(&[Char('x')], Action::Quiz, "quiz on or off"),
    bind(&[Char('w')], Action::Write, "write the next step"),
    bind(&[Char('e')], Action::Edit, "edit the program"),
    bind(&[Char('?')], Action::Help, "this help"),
    bind(&[Esc], Action::Close, "close, or stop"),
    bind(&[Char('q')], Action::Quit, "quit (Ctrl-C too)"),
];

impl Binding {
    pub fn label(&self) -> String {
        let name = |key: &KeyCode| match key {
            Right => "→".to_owned(),
            Left => "←".to_owned(),
            Down => "↓".to_owned(),
            Up => "↑".to_owned(),
            PageDown => "PgDn".to_owned(),
            PageUp => "PgUp".to_owned(),
            BackTab => "Shift-Tab".to_owned(),
            other => other.to_string(),
        };
        self.keys.iter().map(name).collect::<Vec<_>>().join(" ")
    }
}

/// Whether Ctrl is held. Windows reports AltGr, with which many keyboards type symbols, as Ctrl and Alt.
pub fn has_control(key: KeyEvent) -> bool {
    key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT)
}

pub fn action(key: KeyEvent) -> Option<Action> {
    match key.code {
        _ if key.kind == KeyEventKind::Release => None,
        Char('c') if has_control(key) => Some(Action::Quit),
        Char('z') if has_control(key) => Some(Action::Suspend),
        Char('l') if has_control(key) => Some(Action::Redraw),
        Char('j' | 'm') if has_control(key) => Some(Action::Confirm),
        Char(_) if has_control(key) => None,
        Char(digit @ '1'..='9') => Some(Action::Pick(digit as usize - '1' as usize)),
        Enter => Some(Action::Confirm),
        code => BINDINGS.iter().find(|binding| binding.keys.contains(&code)).map(|binding| binding.action),
    }
}
