//! The pictures of the visualiser in the docs are its real screen buffer.
//! `OPSEM_REDRAW=1 cargo test pictures` draws them again.

use std::fmt::Write;

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

use super::driver::Driver;
use crate::languages::Viewpoint;

const CELL: (usize, usize) = (10, 20);
const MARGIN: usize = 10;

#[test]
fn the_pictures_are_of_the_real_screen() {
    for (name, view, step) in
        [("sos", Viewpoint::Sos, 10), ("compare", Viewpoint::Compare, 22), ("big-step", Viewpoint::BigStep, 17)]
    {
        let (path, drawn) = (
            format!("{}/docs/pictures/{name}.svg", env!("CARGO_MANIFEST_DIR")),
            svg(&Driver::at("sum.simp", view, step).buffer()),
        );
        if std::env::var_os("OPSEM_REDRAW").is_some() {
            std::fs::write(&path, &drawn).unwrap();
        }
        assert!(
            std::fs::read_to_string(&path).unwrap().lines().eq(drawn.lines()),
            "{path} is out of date: run with OPSEM_REDRAW=1"
        );
    }
}

fn colour(cell: &Cell) -> &'static str {
    match cell.fg {
        Color::Indexed(32) => "#0087d7",
        Color::Magenta => "#dc9bf0",
        Color::Indexed(29) => "#00875f",
        Color::Red => "#ff9088",
        Color::Indexed(243) => "#858c96",
        Color::Indexed(_) => "#000",
        _ if cell.modifier.contains(Modifier::DIM) => "#858c96",
        _ => "#e4e6e9",
    }
}

/// The arms of a box-drawing character: left, right, up and down. As lines they meet in any font.
fn arms(symbol: &str) -> Option<&'static str> {
    let shapes = [
        ("─━", "lr"),
        ("│", "ud"),
        ("╭", "rd"),
        ("╮", "ld"),
        ("╰", "ru"),
        ("╯", "lu"),
        ("├", "rud"),
        ("┤", "lud"),
        ("┬", "lrd"),
        ("┴", "lru"),
        ("┼", "lrud"),
    ];
    shapes.iter().find(|(symbols, _)| symbols.contains(symbol)).map(|(_, arms)| *arms)
}

fn svg(buffer: &Buffer) -> String {
    let columns = usize::from(buffer.area.width);
    let (width, height) = (columns * CELL.0 + 2 * MARGIN, usize::from(buffer.area.height) * CELL.1 + 2 * MARGIN);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" font-size=\"16\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\">\n<rect width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"#16181c\"/>\n"
    );
    for (row, cells) in buffer.content.chunks(columns).enumerate() {
        let (mut x, y) = (MARGIN, MARGIN + row * CELL.1);
        for same in cells.chunk_by(|left, right| left.style() == right.style()) {
            let (look, mut path) = (&same[0], String::new());
            if look.bg != Color::Reset {
                _ = write!(
                    svg,
                    r##"<rect x="{x}" y="{y}" width="{}" height="{}" fill="#ffd75f"/>"##,
                    same.len() * CELL.0,
                    CELL.1
                );
            }
            let flag = |modifier, attribute| if look.modifier.contains(modifier) { attribute } else { "" };
            let font = [
                (Modifier::BOLD, r#" font-weight="bold""#),
                (Modifier::ITALIC, r#" font-style="italic""#),
                (Modifier::UNDERLINED, r#" text-decoration="underline""#),
            ];
            let mut glyphs = String::new();
            for cell in same {
                for arm in arms(cell.symbol()).unwrap_or_default().chars() {
                    let stroke = ["h-5", "h5", "v-10", "v10"]["lrud".find(arm).unwrap()];
                    _ = write!(path, "M{} {}{stroke}", x + CELL.0 / 2, y + CELL.1 / 2);
                }
                if arms(cell.symbol()).is_none() && cell.symbol() != " " {
                    _ = write!(
                        glyphs,
                        r#"<tspan x="{x}">{}</tspan>"#,
                        cell.symbol().replace('&', "&amp;").replace('<', "&lt;")
                    );
                }
                x += CELL.0;
            }
            if !glyphs.is_empty() {
                _ = write!(
                    svg,
                    r#"<text y="{}" fill="{}"{}>{glyphs}</text>"#,
                    y + 15,
                    colour(look),
                    font.map(|(modifier, attribute)| flag(modifier, attribute)).concat()
                );
            }
            if !path.is_empty() {
                _ = write!(
                    svg,
                    r#"<path d="{path}" stroke="{}"{}/>"#,
                    colour(look),
                    flag(Modifier::BOLD, r#" stroke-width="2""#)
                );
            }
        }
        svg.push('\n');
    }
    svg + "</svg>\n"
}
