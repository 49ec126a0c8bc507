//! Sets short lines side by side.

use crate::syntax::print::Line;

const GAP: usize = 1;

/// In as few columns as bring them within `height`, and no more than fit in `width`. Each is read downward.
pub fn in_columns(lines: Vec<Line>, width: usize, height: usize) -> Vec<Line> {
    let each = lines.iter().map(Line::width).max().unwrap_or(0) + GAP;
    let across = lines.len().div_ceil(height.max(1)).min((width + GAP) / each).max(1);
    let (rows, each) = (lines.len().div_ceil(across), ((width + GAP) / across).min(each + 3));
    let row = |row: usize| {
        let cells = lines.iter().skip(row).step_by(rows).enumerate();
        cells.fold(Line::default(), |line, (column, cell)| line.padded(column * each).then(cell))
    };
    (0..rows).map(row).collect()
}
