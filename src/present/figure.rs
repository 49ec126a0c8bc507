//! Lays out inferences as a textbook does: premises above a named bar, and the conclusion below.

use std::ops::Range;

use super::proof::{Proof, RowId};
use super::rows::{Progress, Room};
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

    pub fn block(lines: Vec<Line>) -> Figure {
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
    pub fn over(self, below: Figure) -> Figure {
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

/// Lines moved to the middle of `width`, all by the same margin.
pub fn centred(lines: &[Line], width: usize) -> Vec<Line> {
    let margin = width.saturating_sub(lines.iter().map(Line::width).max().unwrap_or(0)) / 2;
    lines.iter().map(|line| Line::spaces(margin).then(line)).collect()
}

impl Proof {
    /// The tree above `row`, `levels` rules high. `room` gives the space that each row may have.
    fn draw(&self, row: RowId, levels: usize, room: &dyn Fn(RowId) -> Room) -> Figure {
        let line = Figure::block(self.lines(row, room(row), Progress::default()));
        if levels == 0 || self.rule(row).is_none() {
            return line;
        }
        let premises = self.premises(row).map(|premise| self.draw(premise, levels - 1, room)).collect();
        Figure::inference(premises, "─", &self.label(row), line, room(row).width, self.charset)
    }

    /// What `room` leaves beside the longest of some rows' labels.
    fn beside_labels(&self, rows: Range<RowId>, room: Room) -> Room {
        let longest = rows.map(|row| self.label(row).width() + 1).max().unwrap_or(0);
        Room { width: room.width.saturating_sub(longest), ..room }
    }

    /// The whole tree above `root`, if it fits in `room` with no judgement given fewer than `least` columns.
    pub fn figure(&self, root: RowId, room: Room, least: usize) -> Option<Vec<Line>> {
        if self.end(root) - root > DRAWABLE {
            return None;
        }
        let each = self.beside_labels(root..self.end(root), room);
        // The root is usually the widest, and need only make room for its own label.
        let generous = |row| if row == root { self.beside_labels(root..root + 1, room) } else { each };
        let widths = std::iter::successors(Some(each.width), |width| Some(width * 3 / 4).filter(|less| *less >= least));
        let narrower = widths.map(|width| self.afresh(|| self.draw(root, usize::MAX, &|_| Room { width, ..room })));
        let mut figures = std::iter::once(self.afresh(|| self.draw(root, usize::MAX, &generous))).chain(narrower);
        figures.find(|figure| figure.width() <= room.width).map(|figure| figure.lines)
    }

    /// As many levels above `row` as fit, and one at least. It adds to the names that are chosen already.
    pub fn lower_levels(&self, row: RowId, width: usize, height: usize) -> Vec<Line> {
        let room = self.beside_labels(row..row + 1, Room { width, may_break: false });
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

    /// A step's tree. If it is too tall with its legend, more is named and then the rules nearest the root share
    /// one double bar.
    pub fn step_figure(&self, width: usize, height: usize) -> Vec<Line> {
        let next = |row: &RowId| self.premises(*row).filter(|premise| self.rule(*premise).is_some()).last();
        let spine: Vec<RowId> = std::iter::successors(self.roots().next(), next).collect();
        let Some(top) = spine.len().checked_sub(1) else { return Default::default() };
        let fewest = spine.len().saturating_sub(height.min(DRAWABLE) / 2).min(top.saturating_sub(1));
        let mut drawn = Default::default();
        // The last resort is the axiom alone.
        for (merged, may_break) in (fewest..=top).flat_map(|merged| [(merged, true), (merged, false)]) {
            let room = Room { width, may_break };
            let whole = |root| {
                self.figure(root, room, 16).unwrap_or_else(|| self.afresh(|| self.lower_levels(root, width, height)))
            };
            let lines = match merged {
                _ if merged == top => whole(self.axiom.filter(|axiom| spine.contains(axiom)).unwrap_or(spine[top])),
                0 => whole(spine[0]),
                _ => self.merged(&spine[..=merged], spine[merged + 1], room),
            };
            let fits = lines.len() + self.legend_without(height.max(12), &|_| true).least_height(width) <= height;
            drawn = lines;
            if fits {
                break;
            }
        }
        drawn
    }

    fn merged(&self, lower: &[RowId], upper: RowId, room: Room) -> Vec<Line> {
        let names: Vec<&str> = lower.iter().rev().filter_map(|row| Some(self.rule(*row)?.name.as_str())).collect();
        let counted =
            |same: &[&str]| if same.len() == 1 { same[0].to_owned() } else { format!("{} ×{}", same[0], same.len()) };
        let listed = names.chunk_by(|left, right| left == right).map(counted).collect::<Vec<_>>().join(", ");
        let label = if listed.len() <= LONGEST_MERGED_LABEL { listed } else { format!("{} rules", names.len()) };
        let label = self.charset.apply(Line::of(label, Ink::Rule));
        let (size, root_width) = (self.end(upper) - upper, room.width.saturating_sub(label.width() + 1));
        let each = self.beside_labels(upper..upper + size.min(DRAWABLE), room).width.min(root_width);
        let figure = |width: usize| {
            self.afresh(|| {
                let root = Figure::block(self.lines(lower[0], Room { width, ..room }, Progress::default()));
                let above =
                    self.draw(upper, if size > DRAWABLE { 1 } else { usize::MAX }, &|_| Room { width: each, ..room });
                Figure::inference(vec![above], "═", &label, root, each, self.charset)
            })
        };
        Some(figure(root_width)).filter(|generous| generous.width() <= room.width).unwrap_or_else(|| figure(each)).lines
    }
}
