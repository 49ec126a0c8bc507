//! One whole test: which views and properties it is about, and the loop that tries programs.

use std::rc::Rc;

use super::breeder::Breeder;
use super::case::{Case, Cases};
use super::census::Census;
use super::fate::Coverage;
use super::judge::{Breach, Judge, Property};
use super::shrink::shrunk;
use crate::engine::{Rules, Semantics};
use crate::languages::Language;
use crate::rules::{Expr, JudgementId, ViewKind};

/// Having told two sets of rules apart by an ill-typed program, it tries this many more in search of a well-typed one.
const FOR_A_TYPED_ONE: u64 = 30_000;
/// After this many attempts in a row that come to no program, there are taken to be none.
const BARREN: u64 = 200_000;

pub struct Plan<'a> {
    pub language: &'a Rc<Language>,
    pub rules: &'a Rules,
    pub against: Option<&'a Rules>,
    /// Empty for the usual ones.
    pub properties: &'a [Property],
    pub seed: u64,
}

pub struct Harvest {
    pub tried: u64,
    /// Every program up to this size is among those.
    pub covered: usize,
    pub checked: Vec<Property>,
    pub left_out: Option<ViewKind>,
    pub counterexample: Option<(Case, Breach)>,
    /// A program that has a choice, where that fails nothing.
    pub choice: Option<(Case, Breach)>,
    pub unfired: Vec<(ViewKind, Vec<String>)>,
}

const RUNNING: [ViewKind; 3] = [ViewKind::Sos, ViewKind::Machine, ViewKind::BigStep];

impl<'a> Plan<'a> {
    fn judge(&self) -> Result<(Judge<'a>, Option<ViewKind>), String> {
        let (name, typing) = (&self.language.name, self.rules.view(ViewKind::Typing));
        let mut views: Vec<_> = RUNNING.iter().filter_map(|kind| self.rules.view(*kind)).collect();
        let changed = views.iter().filter(|view| view.is_changed()).count();
        let left_out = views.extract_if(.., |view| changed == 2 && !view.is_changed()).last().map(|view| view.kind);
        let mut rival = None;
        if let Some(against) = self.against {
            views.retain(|view| against.view(view.kind).is_some());
            views.sort_by_key(|view| {
                !view.is_changed() && !against.view(view.kind).is_some_and(|view| view.is_changed())
            });
            views.truncate(1);
            rival = views.first().and_then(|view| against.view(view.kind));
        }
        let takes_steps =
            views.first().ok_or(format!("{name} has no view that runs a program, so there is nothing to test"))?.kind
                != ViewKind::BigStep;
        let applies = |property: &Property| match property {
            Property::Same => rival.is_some(),
            _ if rival.is_some() => false,
            Property::Agreement => views.len() > 1,
            Property::Progress => typing.is_some(),
            Property::Preservation => typing.is_some_and(gives_a_type) && takes_steps,
            Property::Deterministic => takes_steps,
        };
        if let Some(other) = self.properties.iter().find(|property| !applies(property)) {
            let needs = [
                "two views that run programs",
                "a typing view",
                "a typing view that gives a type",
                "a view that takes steps",
                "`--against`",
            ];
            let why = if rival.is_some() {
                "is not checked under `--against`".to_owned()
            } else {
                format!("needs {}", needs[*other as usize])
            };
            return Err(format!("the property `{}` {why}", other.name()));
        }
        let properties = if self.properties.is_empty() {
            Property::ALL.into_iter().filter(applies).collect()
        } else {
            self.properties.to_vec()
        };
        Ok((
            Judge { views, typing, rival, properties, coverage: Coverage::default() },
            left_out.filter(|_| rival.is_none()),
        ))
    }

    /// It goes on for as long as `goes_on` says, given how many programs it has tried.
    pub fn run(&self, mut goes_on: impl FnMut(u64) -> bool) -> Result<Harvest, String> {
        let (mut judge, left_out) = self.judge()?;
        let cases = Cases::new(self.language, self.rules).ok_or("this language has no programs")?;
        let census = Census::new(cases.signature, |sort| cases.keys == Some(sort));
        let mut breeder = Breeder::new(&census, cases.sort, self.seed);
        let mut harvest = Harvest {
            tried: 0,
            covered: 0,
            checked: judge.properties.clone(),
            left_out,
            counterexample: None,
            choice: None,
            unfired: Vec::new(),
        };
        let (mut attempt, mut last_tried, mut until) = (0u64, 0, u64::MAX);
        while goes_on(harvest.tried) && attempt < last_tried + BARREN && harvest.tried < until {
            attempt += 1;
            let salt = attempt.wrapping_add(self.seed);
            let Some(case) = breeder.program().and_then(|term| cases.of(term, salt, false)) else { continue };
            // Few programs are well typed, and those are the ones that matter, so most of the others are passed over.
            let (kind, breach) =
                judge.judge(&case, until < u64::MAX || !breeder.is_in_order && !attempt.is_multiple_of(7));
            (harvest.tried, last_tried) = (harvest.tried + 1, attempt);
            judge.coverage.note_forms(&case.written);
            breeder.learn(
                &case.written,
                judge.coverage.is_new && (kind.is_some() || judge.typing.is_none()),
                kind.as_ref(),
            );
            let Some(found) = breach.and_then(|_| shrunk(&mut judge, &cases, &census, &case.written, salt)) else {
                continue;
            };
            if found.1.property == Property::Deterministic && self.properties.is_empty() {
                judge.properties.retain(|property| *property != Property::Deterministic);
                harvest.choice = Some(found);
                continue;
            }
            let may_be_bettered = found.1.property == Property::Same && judge.typing.is_some() && kind.is_none();
            until = harvest.tried + if may_be_bettered { FOR_A_TYPED_ONE } else { 0 };
            harvest.counterexample = Some(found);
        }
        let unfired = |view: &&Rc<Semantics>| {
            (view.kind, judge.coverage.unfired(view).into_iter().map(str::to_owned).collect::<Vec<_>>())
        };
        let are_run = if harvest.checked.contains(&Property::Agreement) { judge.views.len() } else { 1 };
        harvest.unfired = judge.views[..are_run]
            .iter()
            .chain(&judge.typing)
            .map(unfired)
            .filter(|(_, names)| !names.is_empty())
            .collect();
        harvest.checked.retain(|property| *property != Property::Deterministic || harvest.choice.is_none());
        Ok(Harvest { covered: breeder.covered(), ..harvest })
    }
}

fn gives_a_type(typing: &Rc<Semantics>) -> bool {
    typing.rules_for(JudgementId::GOAL).any(|(_, goal)| {
        let is_map = |expr: &Expr| {
            expr.slot()
                .and_then(|slot| goal.metavariables[slot].sort)
                .is_some_and(|sort| typing.signature.sort(sort).is_ambient())
        };
        goal.conclusion.outputs.first().is_some_and(|given| !is_map(given))
    })
}
