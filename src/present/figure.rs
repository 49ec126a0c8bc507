//! Lays out inferences as a textbook does: premises above a named bar, and the conclusion below.

use std::ops::Range;

use super::proof::{Proof, RowId};
use crate::syntax::print::{Charset, Ink, Line};

const GAP: usize = 3;
/// A tree with more rows than this is never drawn whole.
const DRAWABLE: usize = 400;
const LONGEST_MERGED_LABEL: usize = 18;

#[derive(Default)]
pub struct Figure {
    pub lines: Vec<Line>,
    /// The columns of the bottom line that a bar beneath has to span.
    foot: Range<usize>,
}

impl Figure {
    pub fn plain(line: Line) -> Figure {
        Figure::block(vec![line])
    }

    fn block(lines: Vec<Line>) -> Figure {
        Figure { foot: 0..lines.iter().map(Line::width).max().unwrap_or(0), lines }
    }

    pub fn width(&self) -> usize {
        self.lines.iter().map(Line::width).max().unwrap_or(0)
    }

    fn shifted(self, by: usize) -> Figure {
        let lines = self.lines.iter().map(|line| Line::spaces(by).then(line)).collect();
        Figure { lines, foot: self.foot.start + by..self.foot.end + by }
    }

    /// Both on one baseline.
    fn beside(self, right: Figure) -> Figure {
        let (offset, height) = (self.width() + GAP, self.lines.len().max(right.lines.len()));
        let raised =
            |lines: Vec<Line>| std::iter::repeat_n(None, height - lines.len()).chain(lines.into_iter().map(Some));
        let join = |(left, right): (Option<Line>, Option<Line>)| match right {
            Some(right) => left.unwrap_or_default().padded(offset).then(&right),
            None => left.unwrap_or_default(),
        };
        Figure {
            foot: self.foot.start..offset + right.foot.end,
            lines: raised(self.lines).zip(raised(right.lines)).map(join).collect(),
        }
    }

    /// Both about one centre.
    fn over(self, below: Figure) -> Figure {
        let (upper, lower) = (self.foot.start + self.foot.end, below.foot.start + below.foot.end);
        let (mut above, below) =
            (self.shifted(lower.saturating_sub(upper) / 2), below.shifted(upper.saturating_sub(lower) / 2));
        above.lines.extend(below.lines);
        Figure { lines: above.lines, foot: below.foot }
    }

    /// Premises go side by side as far as `width` allows, and then one row above another.
    pub fn inference(
        premises: Vec<Figure>,
        stroke: &str,
        label: &Line,
        conclusion: Figure,
        width: usize,
        charset: Charset,
    ) -> Figure {
        let mut rows: Vec<Figure> = Vec::new();
        for premise in premises {
            let fits = |row: &mut Figure| {
                row.width() + GAP + premise.width() <= width || row.lines.len() > 1 && premise.lines.len() > 1
            };
            let row = if let Some(row) = rows.pop_if(fits) { row.beside(premise) } else { premise };
            rows.push(row);
        }
        let length = rows.iter().map(|row| row.foot.len()).fold(conclusion.width(), usize::max);
        let bar = charset.apply(Line::of(stroke.repeat(length), Ink::Faint)).and(" ", Ink::Prose).then(label);
        rows.extend([Figure { lines: vec![bar], foot: 0..length }, conclusion]);
        rows.into_iter().reduce(Figure::over).unwrap_or_default()
    }
}

impl Proof {
    /// The tree above `row`, `levels` rules high. `room` gives the width that each row may have.
    fn draw(&self, row: RowId, levels: usize, room: &dyn Fn(RowId) -> usize) -> Figure {
        let line = Figure::block(self.lines(row, room(row).max(1)));
        if levels == 0 || self.rule(row).is_none() {
            return line;
        }
        let premises = self.premises(row).map(|premise| self.draw(premise, levels - 1, room)).collect();
        Figure::inference(premises, "─", &self.label(row), line, room(row), self.charset)
    }

    /// What `width` leaves beside the longest of some rows' labels.
    fn beside_labels(&self, rows: Range<RowId>, width: usize) -> usize {
        width.saturating_sub(rows.map(|row| self.label(row).width() + 1).max().unwrap_or(0))
    }

    /// The whole tree above `root`, if it fits in `width` with no judgement folded below `least` columns.
    pub fn figure(&self, root: RowId, width: usize, least: usize) -> Option<Vec<Line>> {
        if self.end(root) - root > DRAWABLE {
            return None;
        }
        let room = self.beside_labels(root..self.end(root), width);
        // The root is usually the widest, and need only make room for its own label.
        let generous = self
            .draw(root, usize::MAX, &|row| if row == root { self.beside_labels(root..root + 1, width) } else { room });
        let rooms = std::iter::successors(Some(room), |room| Some(room * 3 / 4).filter(|less| *less >= least));
        let mut figures = std::iter::once(generous).chain(rooms.map(|room| self.draw(root, usize::MAX, &|_| room)));
        figures.find(|figure| figure.width() <= width).map(|figure| figure.lines)
    }

    /// As many levels above `row` as fit, and one at least.
    pub fn lower_levels(&self, row: RowId, width: usize, height: usize) -> Vec<Line> {
        let room = self.beside_labels(row..row + 1, width);
        let mut figure = self.draw(row, 1, &|_| room);
        for levels in 2..=height / 2 {
            let taller = self.draw(row, levels, &|_| room);
            if taller.width() > width || taller.lines.len() > height || taller.lines.len() == figure.lines.len() {
                break;
            }
            figure = taller;
        }
        figure.lines
    }

    /// A step's tree. If it is too tall, the rules nearest the root share one double bar.
    pub fn step_figure(&self, width: usize, height: usize) -> Vec<Line> {
        let next = |row: &RowId| self.premises(*row).filter(|premise| self.rule(*premise).is_some()).last();
        let spine: Vec<RowId> = std::iter::successors(self.roots().next(), next).collect();
        let mut lines = Vec::new();
        for merged in spine.len().saturating_sub(height.min(DRAWABLE) / 2).min(spine.len().saturating_sub(2))
            ..spine.len().max(2) - 1
        {
            lines = match (merged, &spine[..]) {
                (_, []) => Vec::new(),
                (0, [root, ..]) => {
                    self.figure(*root, width, 16).unwrap_or_else(|| self.lower_levels(*root, width, height))
                }
                _ => self.merged(&spine[..=merged], spine[merged + 1], width),
            };
            if lines.len() <= height {
                break;
            }
        }
        lines
    }

    fn merged(&self, lower: &[RowId], upper: RowId, width: usize) -> Vec<Line> {
        let names: Vec<&str> = lower.iter().rev().filter_map(|row| Some(self.rule(*row)?.name.as_str())).collect();
        let counted =
            |same: &[&str]| if same.len() == 1 { same[0].to_owned() } else { format!("{} ×{}", same[0], same.len()) };
        let listed = names.chunk_by(|left, right| left == right).map(counted).collect::<Vec<_>>().join(", ");
        let label = if listed.len() <= LONGEST_MERGED_LABEL { listed } else { format!("{} rules", names.len()) };
        let label = self.charset.apply(Line::of(label, Ink::Rule));
        let (size, root_room) = (self.end(upper) - upper, width.saturating_sub(label.width() + 1).max(1));
        let room = self.beside_labels(upper..upper + size.min(DRAWABLE), width).min(root_room);
        let figure = |root_room: usize| {
            let above = self.draw(upper, if size > DRAWABLE { 1 } else { usize::MAX }, &|_| room);
            Figure::inference(
                vec![above],
                "═",
                &label,
                Figure::block(self.lines(lower[0], root_room.max(1))),
                room,
                self.charset,
            )
        };
        Some(figure(root_room)).filter(|generous| generous.width() <= width).unwrap_or_else(|| figure(room)).lines
    }
}
