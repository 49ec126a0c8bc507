//! Each thread with its code. The one that moves gets most of the room.

use super::lists::Items;
use super::marks::empty;
use super::term;
use crate::present::fold::way_to;
use crate::present::scene::{Next, Scene};
use crate::present::window::{Excerpt, Window};
use crate::rules::Role;
use crate::syntax::print::{Ink, Line};
use crate::term::{Head, Key, Map, Term};
use crate::trace::{Ending, Halt};

pub fn show(scene: &Scene<'_>, window: Window) -> Excerpt {
    let Some(threads) = scene.now.component(Role::Threads).and_then(Term::as_map) else { return Excerpt::default() };
    if threads.is_empty() {
        return window.showing(vec![empty("  no thread is left")], 0);
    }
    let last_moved = || scene.now.last.as_ref()?.thread.filter(|thread| threads.get(Key::Int(*thread)).is_some());
    let main = Key::Int(scene.thread().or_else(last_moved).unwrap_or(0));
    let near = if window.unfolded { window.reach() } else { window.height / 4 };
    let mut shown: Vec<(Key, &Term)> = threads.range(..main).rev().take(near).collect();
    shown.reverse();
    shown.extend(threads.range(main..).take(2 * near + 1 - shown.len()));
    let unshown = threads.len() - shown.len();
    // Where there is room, each thread has a heading and some code; where not, the others have one line.
    let room = window.height.saturating_sub(usize::from(unshown > 0));
    let others = shown.len().saturating_sub(1);
    let each = if room >= 3 * shown.len() { room / shown.len().max(1) } else { 1 };
    let (mut lines, mut focus) = (Vec::new(), 0);
    for (key, thread) in shown {
        let height = if key == main { room.saturating_sub(others * each).max(2) } else { each };
        if key == main {
            focus = lines.len();
        }
        lines.extend(thread_lines(scene, key, thread, Window { height, ..window }));
    }
    lines.extend((unshown > 0).then(|| Line::of(format!("and {unshown} more"), Ink::Faint)));
    let top = if lines.len() <= window.height { 0 } else { focus };
    window.excerpt(lines.len(), top, |range| lines.drain(range).collect())
}

fn thread_lines(scene: &Scene<'_>, key: Key, thread: &Term, window: Window) -> Vec<Line> {
    let Some(code) = thread.arguments().first() else { return Vec::new() };
    let sort =
        scene.view().signature.constructor(thread.head()).parameters.first().and_then(|parameter| parameter.sort);
    let moves = scene.thread().is_some_and(|moving| key == Key::Int(moving));
    let is_stuck = matches!(scene.next, Next::Halt(Halt::Ended(Ending::Stuck(_))));
    let heading = match (moves, is_stuck) {
        (true, false) => Line::of(format!("thread {key} moves"), Ink::Rule),
        (true, true) => Line::of(format!("thread {key} is stuck"), Ink::Bad),
        _ => Line::of(format!("thread {key}"), Ink::Faint),
    };
    if window.height < 2 && !window.unfolded {
        let room = window.width.saturating_sub(heading.width() + 2).max(1);
        return vec![heading.and("  ", Ink::Prose).then(&scene.printer().fitted(code, sort, room))];
    }
    let window = Window { height: window.height.saturating_sub(1), ..window };
    let mut lines = vec![heading];
    match code.head() {
        Head::NIL => lines.push(empty("  nothing left")),
        Head::CONS => {
            let previous = scene
                .previous(Role::Threads)
                .and_then(Term::as_map)
                .and_then(|threads: &Map| threads.get(key)?.arguments().first());
            let items = Items { list: code, previous, sort, has_redex: moves };
            let own = items.lines(scene, window, if window.unfolded { 200 } else { window.height + 1 });
            lines.extend(if window.unfolded { own } else { cut(own, window.height, 0) });
        }
        _ if !moves && window.height <= 2 && !window.unfolded => {
            let line = scene.printer().fitted(code, sort, (window.width.saturating_sub(6) * window.height).max(1));
            lines.extend(Line::spaces(2).then(&line).wrapped(window.width, 2).into_iter().take(window.height));
        }
        _ => {
            let way = scene.redex().filter(|_| moves).and_then(|redex| way_to(code, redex));
            let (block, focus) = term::block(scene, code, way.as_deref(), window);
            let skipped = window.top_for(focus).min(block.len().saturating_sub(window.height));
            lines.extend(if window.unfolded {
                block
            } else {
                cut(block[skipped..].to_vec(), window.height, focus - skipped)
            });
        }
    }
    lines
}

/// The first `height` lines. The last of them says that there are more, unless it is the one at `focus`.
fn cut(mut lines: Vec<Line>, height: usize, focus: usize) -> Vec<Line> {
    let is_marked = lines.len() > height && focus + 1 < height;
    lines.truncate(height - usize::from(is_marked));
    lines.extend(is_marked.then(|| empty("  ⋮")));
    lines
}
