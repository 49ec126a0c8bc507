//! What a pane makes of a scene, in a window of a given size.

use super::{load, start};
use crate::languages::Setup;
use crate::present::panes::Pane;
use crate::present::{Scene, Window};
use crate::syntax::print::Charset;
use crate::trace::{Chooser, Run, Walk};

fn scenes(setup: &Setup, run: Run, steps: u64) -> impl Iterator<Item = Scene<'_>> {
    Walk::new(run, 100_000, 0..=steps).map(|stop| Scene::at(stop, &setup.program, Charset::Unicode))
}

#[test]
fn the_lines_that_a_pane_makes_of_a_large_store_do_not_grow_from_step_to_step() {
    let text: String = (1000..1600).map(|number| format!("x{number} := {number};\n")).collect();
    let (setup, mut held, mut deepest) = (load("while", &text), None, 0);
    for scene in scenes(&setup, start(&setup, setup.sos(), Chooser::default()), 1_200) {
        let top = Pane::Store.excerpt(&scene, Window { held, ..Window::new(20, 8) }).top;
        (held, deepest) = (Some(top), deepest.max(top));
    }
    // The newest variable comes last, so `top` counts the lines that were made and are out of sight.
    assert!((50..=110).contains(&deepest), "{deepest} lines were made above the window");
}
