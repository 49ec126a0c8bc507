//! The variables: of the program, of each call with the innermost first, or of the thread that moves.

use unicode_width::UnicodeWidthStr;

use super::marks::{empty, gutter, key_name};
use crate::engine::Memory;
use crate::present::columns::in_columns;
use crate::present::scene::Scene;
use crate::present::window::{Excerpt, Window};
use crate::rules::Role;
use crate::syntax::print::{Emphasis, Ink, Line};
use crate::term::{Head, Key, Map, Term};

/// How many cells of an array are shown around the one that is touched.
const CELLS: i64 = 32;
/// The columns of the shortest entry, with its gutter.
const NARROWEST: usize = 7;

fn has_threads(scene: &Scene<'_>) -> bool {
    scene.view().position(Role::Threads).is_some()
}

/// The memories to show, top first.
fn memories(scene: &Scene<'_>) -> Vec<Memory> {
    let mut memories = scene.now.memories().into_vec();
    if has_threads(scene) {
        let wanted = scene.thread().or(scene.now.last.as_ref().and_then(|mark| mark.thread)).map(Key::Int);
        let index = memories.iter().position(|memory| memory.label == wanted).unwrap_or(0);
        return memories.into_iter().skip(index).take(1).collect();
    }
    memories.reverse();
    memories
}

/// The thread whose names are shown, if there are several.
pub fn whose(scene: &Scene<'_>) -> Option<String> {
    scene.now.component(Role::Threads)?.as_map().filter(|threads| threads.len() > 1)?;
    Some(format!("thread {}", memories(scene).first()?.label?))
}

pub fn show(scene: &Scene<'_>, window: Window) -> Excerpt {
    let previous = scene.before.as_ref().map(|before| before.memories()).unwrap_or_default();
    let rows = Rows::of(scene, window, &previous);
    let may_share_rows = !rows.has_headings && rows.entries.len() <= window.height * (window.width / NARROWEST);
    if rows.lines.len() > window.height && may_share_rows {
        let columns = in_columns(&rows.entries, window.width, window.height);
        if columns.len() <= window.height && columns.iter().all(|line| line.width() <= window.width) {
            return window.showing(columns, 0);
        }
    }
    let marks = [rows.changed_at, rows.touched_at].into_iter().flatten();
    let both = marks.clone().min().zip(marks.clone().max()).filter(|(first, last)| last - first < window.height);
    let marked = both.or(marks.map(|line| (line, line)).next());
    window.showing_all_of(rows.lines, marked.map(|(first, last)| first..last + 1))
}

/// Orders names with the numbers in them by value, so that `x2` comes before `x10`.
fn reading_order(name: Key) -> (Option<Key>, String, usize, String) {
    let Key::Name(symbol) = name else { return (Some(name), String::new(), 0, String::new()) };
    let letters = symbol.text().trim_end_matches(|mark: char| mark.is_ascii_digit());
    (None, letters.to_owned(), symbol.text().len(), symbol.text().to_owned())
}

/// What the next step reads or writes.
#[derive(Default)]
struct Touched {
    name: Option<Key>,
    cell: Option<Key>,
}

impl Touched {
    fn by_next_step(scene: &Scene<'_>) -> Touched {
        let Some(axiom) = scene.axiom().filter(|axiom| !scene.view().rule(axiom.rule).tags.structural) else {
            return Touched::default();
        };
        let name = axiom.bindings.iter().skip(1).find_map(Term::as_name).map(Key::Name);
        Touched { name, cell: scene.view().rule(axiom.rule).cell_touched(&axiom.bindings) }
    }
}

struct Rows<'a> {
    scene: &'a Scene<'a>,
    window: Window,
    touched: Touched,
    lines: Vec<Line>,
    /// Each variable again, for setting in columns: its name, and its value without the old one.
    entries: Vec<(Line, Line)>,
    has_headings: bool,
    changed_at: Option<usize>,
    touched_at: Option<usize>,
}

impl<'a> Rows<'a> {
    fn of(scene: &'a Scene<'a>, window: Window, previous: &[Memory]) -> Self {
        let (touched, lines) = (Touched::by_next_step(scene), Vec::new());
        let mut rows = Rows {
            scene,
            window,
            entries: Vec::new(),
            touched,
            lines,
            has_headings: false,
            changed_at: None,
            touched_at: None,
        };
        for memory in memories(scene).iter().take(window.reach()) {
            if let Some(function) =
                memory.label.or(scene.program.entry().map(Key::Name)).filter(|_| !has_threads(scene))
            {
                rows.has_headings = true;
                rows.lines.push(Line::of("in ", Ink::Faint).and(function.to_string(), Ink::Name));
            }
            let same = previous.iter().find(|old| old.label == memory.label);
            rows.add(memory, same.or(previous.first().filter(|_| has_threads(scene))));
            rows.touched = Touched::default();
        }
        if rows.lines.is_empty() {
            rows.lines.push(empty("  empty"));
        }
        rows
    }

    fn add(&mut self, memory: &Memory, previous: Option<&Memory>) {
        let scopes: Vec<&Map> = memory.scopes().take(self.window.reach()).collect();
        let shown: Vec<_> = scopes.iter().map(|scope| self.in_reach(scope, memory, previous)).collect();
        let widest = shown
            .iter()
            .flatten()
            .map(|(name, _)| name.to_string().width())
            .max()
            .unwrap_or(0)
            .min(self.window.width / 2);
        for (depth, mut entries) in shown.into_iter().enumerate() {
            entries.sort_by_cached_key(|(name, _)| reading_order(*name));
            for (name, held) in entries {
                let Some(value) = memory.resolve(held) else { continue };
                let mut arrow = Line::of(" ↦ ", Ink::Symbol);
                if let Some(number) = held.as_int().filter(|_| memory.through.is_some()) {
                    arrow = arrow
                        .and(self.scene.printer().text(&Term::location(number)), Ink::Faint)
                        .and(" ↦ ", Ink::Faint);
                }
                let arrow = self.scene.charset.apply(arrow);
                if scopes[..depth].iter().any(|inner| inner.get(name).is_some()) {
                    let rest = arrow.then(&self.scene.printer().fitted(value, None, self.window.width));
                    let [name, rest] = [gutter(false, false).then(&key_name(name)), rest.and(" hidden", Ink::Faint)]
                        .map(|line| self.scene.charset.apply(line).restyled(|_| Ink::Comment.into()));
                    self.lines.push(name.clone().padded(widest + 2).then(&rest));
                    self.entries.push((name, rest));
                    continue;
                }
                self.add_variable(name, widest, arrow, value, memory.earlier(name, previous));
            }
        }
    }

    /// All of a small scope; of a large one, the entries around the one that changed or is touched.
    fn in_reach<'m>(&self, scope: &'m Map, memory: &Memory, previous: Option<&Memory>) -> Vec<(Key, &'m Term)> {
        let reach = self.window.reach().max(100);
        let changed = scope.last_changed().filter(|key| memory.earlier(*key, previous) != memory.get(*key));
        let Some(centre) = changed.or(self.touched.name).or(scope.last_changed()).filter(|_| scope.len() > reach)
        else {
            return scope.iter().take(reach).collect();
        };
        let mut entries: Vec<_> = scope.range(..centre).rev().take(reach).collect();
        entries.reverse();
        entries.extend(scope.range(centre..).take(reach));
        entries
    }

    /// The name is padded to `widest` columns, and `arrow` comes between it and the value.
    fn add_variable(&mut self, name: Key, widest: usize, arrow: Line, value: &Term, old: Option<&Term>) {
        let (is_touched, is_changed) =
            (self.touched.name == Some(name), self.scene.before.is_some() && old != Some(value));
        self.changed_at = self.changed_at.or(is_changed.then_some(self.lines.len()));
        self.touched_at = self.touched_at.or(is_touched.then_some(self.lines.len()));
        let name = self.scene.charset.apply(gutter(is_touched && !is_changed, is_changed).then(&key_name(name)));
        let lead = name.clone().padded(widest + 2).then(&arrow);
        let (printer, room) = (self.scene.printer(), self.window.width.saturating_sub(lead.width()).max(1));
        let (old, cells) = (old.filter(|_| is_changed), value.as_map().filter(|_| value.head() == Head::ARRAY));
        let shown = match cells {
            Some(cells) => {
                self.array(cells, self.touched.cell.filter(|_| is_touched), is_changed, old.and_then(Term::as_map))
            }
            None => printer
                .fitted(value, None, if self.window.unfolded { 100_000 } else { room })
                .emphasised(if is_changed { Emphasis::Changed } else { Emphasis::None }),
        };
        let was = old.filter(|_| cells.is_none()).map(|old| format!("  was {}", printer.brief(old)));
        let was = was.filter(|was| shown.width() + was.width() <= room).unwrap_or_default();
        self.lines.extend(lead.then(&shown).and(was, Ink::Faint).wrapped(self.window.width, 2));
        self.entries.push((name, arrow.then(&shown)));
    }

    fn array(&self, cells: &Map, touched: Option<Key>, is_changed: bool, old: Option<&Map>) -> Line {
        let centre = touched.or(cells.last_changed().filter(|_| old.is_some())).and_then(|key| key.term().as_int());
        let count = if self.window.unfolded { 64 * CELLS } else { CELLS };
        let from = (centre.unwrap_or(0) - count / 2).min(cells.len() as i64 - count).max(0);
        let cell = |(index, value): (Key, &Term)| {
            let is_new = is_changed && old.is_none_or(|old| old.get(index) != Some(value));
            let emphasis = if touched == Some(index) {
                Emphasis::Redex
            } else if is_new {
                Emphasis::Changed
            } else {
                Emphasis::None
            };
            self.scene.printer().line(value, None).emphasised(emphasis)
        };
        let dots = |is_cut: bool| is_cut.then(|| self.scene.charset.apply(empty("…")));
        let shown = cells.range(Key::Int(from)..Key::Int(from + count)).map(cell);
        let shown: Vec<Line> =
            dots(from > 0).into_iter().chain(shown).chain(dots(from + count < cells.len() as i64)).collect();
        Line::of("[", Ink::Symbol).then(&Line::join(&shown, &Line::of(", ", Ink::Symbol))).and("]", Ink::Symbol)
    }
}
