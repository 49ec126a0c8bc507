//! Which panes a scene has, and the title and the text of each.

use super::{history, lists, output, plain, program, rule, small, store, term, threads};
use crate::present::needs::Needs;
use crate::present::scene::Scene;
use crate::present::window::{Excerpt, Window};
use crate::present::words::capitalised;
use crate::rules::{Component, Role, View};
use crate::syntax::print::{Ink, Line};
use crate::term::Head;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Program,
    Term,
    Control,
    Stack,
    Threads,
    Store,
    Types,
    Counter,
    Input,
    Output,
    Rule,
    History,
    /// The component at this position.
    Plain(usize),
}

impl Pane {
    /// Those that show the work that is left.
    pub fn of_code(view: &View) -> Vec<Pane> {
        let code = match view.components[0].role {
            Role::Program => Pane::Term,
            Role::Control => Pane::Control,
            Role::Threads => Pane::Threads,
            _ => Pane::Plain(0),
        };
        [code]
            .into_iter()
            .chain(view.position(Role::Stack).filter(|position| *position > 0).map(|_| Pane::Stack))
            .collect()
    }

    /// Those that show what an observer sees, and what the program's types are.
    pub fn of_state(scene: &Scene<'_>, needs: Needs) -> Vec<Pane> {
        let mut panes = Pane::by_role(
            scene.view(),
            &[
                (Role::Store, Pane::Store),
                (Role::Counter, Pane::Counter),
                (Role::Input, Pane::Input),
                (Role::Output, Pane::Output),
            ],
        );
        panes.retain(|pane| *pane != Pane::Input || scene.program.reads);
        let has_written = scene.now.component(Role::Output).is_some_and(|log| log.head() != Head::NIL);
        panes.retain(|pane| *pane != Pane::Output || needs.writes || has_written);
        let is_plain = |(position, component): &(usize, &Component)| {
            *position > 0 && matches!(component.role, Role::Other | Role::Program | Role::Control | Role::Threads)
        };
        panes.extend(
            scene.view().components.iter().enumerate().filter(is_plain).map(|(position, _)| Pane::Plain(position)),
        );
        panes.extend(needs.has_types.then_some(Pane::Types));
        panes
    }

    fn by_role(view: &View, panes: &[(Role, Pane)]) -> Vec<Pane> {
        panes.iter().filter(|(role, _)| view.position(*role).is_some()).map(|(_, pane)| *pane).collect()
    }

    pub fn title(self, scene: &Scene<'_>) -> Line {
        let (name, detail) = match self {
            Pane::Program => ("Program", None),
            Pane::Term => ("Term", None),
            Pane::Control => ("Control", None),
            Pane::Stack => ("Stack", None),
            Pane::Threads => ("Threads", None),
            Pane::Store => ("Store", store::whose(scene)),
            Pane::Plain(position) => {
                return Line::of(capitalised(&scene.view().components[position].name), Ink::Keyword);
            }
            Pane::Types
                if scene.view().signature.has_binders()
                    || scene.typing.is_some_and(|judged| judged.gives(None).is_some()) =>
            {
                ("Type", None)
            }
            Pane::Types => return scene.charset.apply(Line::of("Types Γ", Ink::Keyword)),
            Pane::Counter => ("Counter", None),
            Pane::History => ("History", None),
            Pane::Input => ("Input", None),
            Pane::Output => ("Output", None),
            Pane::Rule => return scene.charset.apply(rule::title(scene)),
        };
        scene.charset.apply(
            Line::of(name, Ink::Keyword)
                .and(detail.map(|detail| format!(" · {detail}")).unwrap_or_default(), Ink::Prose),
        )
    }

    pub fn excerpt(self, scene: &Scene<'_>, window: Window) -> Excerpt {
        let mut excerpt = match self {
            Pane::Program => program::show(scene, window),
            Pane::Term => term::show(scene, window),
            Pane::Control if matches!(scene.now.config[0].head(), Head::CONS | Head::NIL) => {
                lists::show(scene, 0, window)
            }
            Pane::Control => term::show(scene, window),
            Pane::Stack => plain::show(scene, scene.view().position(Role::Stack).unwrap_or(0), window),
            Pane::Plain(position) => plain::show(scene, position, window),
            Pane::Threads => threads::show(scene, window),
            Pane::Store => store::show(scene, window),
            Pane::Types => small::types(scene, window),
            Pane::Counter => small::counter(scene, window),
            Pane::Input => small::input(scene, window),
            Pane::Output => output::show(scene, window),
            Pane::History => history::show(scene, window),
            Pane::Rule => rule::show(scene, window),
        };
        excerpt.lines = excerpt.lines.into_iter().map(|line| scene.charset.clip(line, window.width)).collect();
        excerpt
    }
}
