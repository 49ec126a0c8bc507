//! Puts styled lines and boxes into the screen's buffer.
//!
//! It keeps the terminal's own background, and gives each colour that means something a weight or a mark as well.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::{Color, Modifier, Style as Look};
use ratatui::symbols::merge::MergeStrategy;
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use crate::present::{Excerpt, Window};
use crate::syntax::print::{Charset, Emphasis, Ink, Line, Style};

// A terminal's own cyan, green and dim text can all but vanish on a light background. These read on both.
const BLUE: Color = Color::Indexed(32);
const GREEN: Color = Color::Indexed(29);
const GREY: Color = Color::Indexed(243);

pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub charset: Charset,
    pub has_colour: bool,
}

/// The room inside a box.
pub fn inside(area: Rect) -> Rect {
    area.inner(Margin::new(1, 1))
}

/// The same with a column to spare on each side, for text that has no gutter.
pub fn padded(area: Rect) -> Rect {
    area.inner(Margin::new(2, 1))
}

pub fn window(room: Rect) -> Window {
    Window::new(room.width.into(), room.height.into())
}

impl Canvas<'_> {
    fn look(&self, Style { ink, emphasis }: Style) -> Look {
        let (colour, weight) = match ink {
            Ink::Prose | Ink::Symbol | Ink::Arrow | Ink::Name | Ink::Verbatim => (None, Modifier::empty()),
            Ink::Keyword => (None, Modifier::BOLD),
            Ink::Meta => (None, Modifier::ITALIC),
            Ink::Number | Ink::Text => (Some(BLUE), Modifier::empty()),
            Ink::Rule => (Some(Color::Magenta), Modifier::BOLD),
            Ink::Faint | Ink::Comment => (Some(GREY), Modifier::empty()),
            Ink::Good => (Some(GREEN), Modifier::BOLD),
            Ink::Bad => (Some(Color::Red), Modifier::BOLD),
        };
        let look = |colour: Option<Color>, weight| Look {
            fg: colour.filter(|_| self.has_colour),
            ..Look::new().add_modifier(weight)
        };
        match emphasis {
            Emphasis::None => look(colour, weight),
            Emphasis::Changed => look(Some(GREEN), Modifier::BOLD | Modifier::UNDERLINED),
            Emphasis::Coming => look(Some(Color::Magenta), Modifier::BOLD),
            // Fixed colours from the 256, since a theme's own yellow and black need not go together.
            Emphasis::Redex if self.has_colour => {
                look(Some(Color::Indexed(16)), Modifier::BOLD).bg(Color::Indexed(221))
            }
            Emphasis::Redex => look(None, Modifier::BOLD | Modifier::REVERSED),
            Emphasis::Bound => look(Some(Color::Magenta), Modifier::BOLD | Modifier::REVERSED | Modifier::ITALIC),
        }
    }

    /// A line at the start of the first row of `area`.
    pub fn line(&mut self, area: Rect, line: Line) {
        let area = area.intersection(self.buffer.area);
        let mut x = area.x;
        for (text, style) in self.charset.clip(line, area.width.into()).runs().filter(|_| !area.is_empty()) {
            let look = Look::reset().patch(self.look(style));
            x = self.buffer.set_stringn(x, area.y, text, (area.right() - x).into(), look).0;
        }
    }

    /// A line at the end of that row, if it fits.
    pub fn line_at_right(&mut self, area: Rect, line: Line) {
        let line = self.charset.apply(line);
        if let Some(spare) = usize::from(area.width).checked_sub(line.width()) {
            self.line(Rect { x: area.x + spare as u16, width: area.width - spare as u16, ..area }, line);
        }
    }

    pub fn lines(&mut self, area: Rect, lines: Vec<Line>) {
        area.rows().zip(lines).for_each(|(row, line)| self.line(row, line));
    }

    /// Empty boxes. Where two overlap by a row or a column, they share that edge.
    pub fn boxes(&mut self, areas: impl IntoIterator<Item = Rect> + Clone) {
        let areas = || areas.clone().into_iter().filter(|area| area.width > 1 && area.height > 1);
        areas().for_each(|area| Clear.render(area, self.buffer));
        let block = Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(Modifier::DIM)
            .merge_borders(MergeStrategy::Fuzzy);
        areas().for_each(|area| (&block).render(area, self.buffer));
        for position in areas().filter(|_| self.charset == Charset::Ascii).flat_map(Rect::positions) {
            if let Some(cell) = self.buffer.cell_mut(position).filter(|cell| !cell.symbol().is_ascii()) {
                cell.set_symbol(&Charset::Ascii.spell(cell.symbol()));
            }
        }
    }

    fn spaced(line: &Line) -> Line {
        Line::spaces(1).then(line).then(&Line::spaces(1))
    }

    /// Words in a box's top edge.
    pub fn title(&mut self, area: Rect, title: &Line) {
        self.line(area.inner(Margin::new(1, 0)), Canvas::spaced(title));
    }

    pub fn title_at_right(&mut self, area: Rect, title: &Line) {
        self.line_at_right(area.inner(Margin::new(1, 0)), Canvas::spaced(title));
    }

    /// A box's lines, with an arrow in its right edge wherever there are more.
    pub fn excerpt(&mut self, area: Rect, room: Rect, excerpt: Excerpt) {
        for (is_more, y, arrow) in
            [(excerpt.more_above, room.top(), "↑"), (excerpt.more_below, room.bottom().saturating_sub(1), "↓")]
        {
            if is_more && !room.is_empty() {
                self.line(Rect::new(area.right() - 1, y, 1, 1), Line::of(arrow, Ink::Prose));
            }
        }
        self.lines(room, excerpt.lines);
    }
}
