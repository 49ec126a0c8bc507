//! Sets short entries side by side.

use crate::syntax::print::Line;

/// The least and the most space between two columns.
const GAP: (usize, usize) = (1, 4);

/// Each entry is a name and what follows it. They go in as few columns as bring them within `height`, and no more
/// than fit in `width`. Each column is read downward, and is only as wide as its own entries.
pub fn in_columns(entries: &[(Line, Line)], width: usize, height: usize) -> Vec<Line> {
    let widths = |column: &[(Line, Line)]| {
        column.iter().fold((0, 0), |(names, rests), (name, rest)| (name.width().max(names), rest.width().max(rests)))
    };
    let gap_for = |rows: usize| {
        let used: usize = entries.chunks(rows).map(widths).map(|(names, rests)| names + rests).sum();
        let gap = width.checked_sub(used)?.checked_div(entries.len().div_ceil(rows) - 1)?;
        (gap >= GAP.0).then_some((rows, gap.min(GAP.1)))
    };
    let fewest = entries.len().div_ceil(entries.len().div_ceil(height.max(1)).max(1)).max(1);
    let (rows, gap) = (fewest..entries.len()).find_map(gap_for).unwrap_or((entries.len(), 0));
    let (mut lines, mut left) = (vec![Line::default(); rows], 0);
    for column in entries.chunks(rows.max(1)) {
        let (names, rests) = widths(column);
        for (line, (name, rest)) in lines.iter_mut().zip(column) {
            *line = std::mem::take(line).padded(left).then(name).padded(left + names).then(rest);
        }
        left += names + rests + gap;
    }
    lines
}
