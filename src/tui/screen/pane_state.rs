//! What the screen remembers of a pane from one frame to the next.

use ratatui::layout::Rect;

use crate::present::{Excerpt, Window};

#[derive(Clone, Copy, Default)]
pub struct PaneState {
    /// Where it was last drawn.
    pub area: Rect,
    /// How far it is scrolled from where it would put itself.
    pub scroll: isize,
    top: usize,
    /// The top that it had at the last position.
    held: Option<usize>,
}

impl PaneState {
    /// The window for drawing it in `area`, of which `room` is for its lines.
    pub fn window(&mut self, area: Rect, room: Rect) -> Window {
        if std::mem::replace(&mut self.area, area) != area {
            (self.scroll, self.held) = (0, None);
        }
        Window { scroll: self.scroll, held: self.held, ..Window::new(room.width.into(), room.height.into()) }
    }

    pub fn keep(&mut self, excerpt: &Excerpt) {
        (self.scroll, self.top) = (excerpt.scroll, excerpt.top);
    }

    /// For when the position has changed.
    pub fn hold(&mut self) {
        (self.scroll, self.held) = (0, Some(self.top));
    }
}
