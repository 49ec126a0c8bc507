//! Every shipped rule is sound as a file, and is used in some derivation.

use std::collections::BTreeSet;

use super::generate::program;
use super::{Views, five, load_with, start};
use crate::engine::{Derivation, Goal};
use crate::languages::Shipped;
use crate::present::Judged;
use crate::rules::{Premise, Requirement, View, ViewKind};
use crate::trace::{Chooser, Halt, Walk};

fn variants_of(language: Shipped) -> Vec<Vec<&'static str>> {
    language.variants().iter().map(|variant| vec![variant.name]).chain([Vec::new()]).collect()
}

/// A program for each variant that adds syntax.
const ADDED: [(&str, &str); 2] =
    [("repeat", "i := 0; repeat i := i + 1 until i = 2"), ("for", "for i := 1 to 2 do skip end")];

#[test]
fn every_rule_fires() {
    for (language, variants) in
        five().flat_map(|language| variants_of(language).into_iter().map(move |variants| (language, variants)))
    {
        let rules = load_with(language.name, &program(language.name, 0), &variants).rules;
        let all = rules.views().flat_map(|view| view.rules().map(|(_, rule)| (view.kind.name(), rule)));
        // The `FRAME_` rules serve only `observe`, and `memories_are_observed_through_calls` tries those.
        // The `NO_` rules are there to fail with a message.
        let wanted = all.filter(|(_, rule)| {
            (variants.is_empty() || rule.changed) && !["FRAME_", "NO_"].iter().any(|start| rule.name.starts_with(start))
        });
        let mut unfired: BTreeSet<_> = wanted.map(|(view, rule)| (view, rule.name.clone())).collect();
        assert!(!unfired.is_empty());
        for seed in 0..400 {
            let added =
                ADDED.iter().find(|(variant, _)| variants.contains(variant)).map(|(_, text)| (*text).to_owned());
            let setup = load_with(language.name, &added.unwrap_or_else(|| program(language.name, seed)), &variants);
            let mut note = |view: &View, root: &Derivation| {
                root.nodes().for_each(|node| _ = unfired.remove(&(view.kind.name(), view.rule(node.rule).name.clone())))
            };
            let mut ends = true;
            for view in setup.rules.views() {
                if let ViewKind::Sos | ViewKind::Machine = view.kind {
                    let mut walk = Walk::new(start(&setup, view, Chooser::seeded(seed)), 300, 0..=300);
                    walk.by_ref()
                        .filter_map(|stop| stop.now.derivation_to(&stop.after.ok()?))
                        .for_each(|derivation| note(view, &derivation));
                    ends &= walk.run.steps < 300 && !matches!(walk.halt, Some(Halt::Ended(ending)) if ending.is_open());
                } else if ends && let Ok(Goal::Derived(root)) = Judged::new(&setup, view).goal {
                    note(view, &root);
                }
            }
            if unfired.is_empty() {
                break;
            }
        }
        assert!(unfired.is_empty(), "{} {variants:?} never fires {unfired:?}", language.name);
    }
}

#[test]
fn memories_are_observed_through_calls() {
    let setup = load_with(
        "ct",
        "fdef g(y): return y + 1; fdef f(x): return 2 * g(x + 1); expose fdef h(): def w := 7; return f(w)",
        &[],
    );
    for view in [setup.sos(), setup.machine()] {
        let stacks = Walk::new(start(&setup, view, Chooser::default()), 100, 0..=100).map(|stop| stop.now.memories());
        let deepest = stacks.max_by_key(|memories| memories.len()).unwrap();
        let frames: Vec<String> = deepest
            .iter()
            .flat_map(|memory| {
                memory.entries().into_iter().map(|(name, value)| {
                    format!("{:?} {name}={}", memory.label.map(|label| label.to_string()), value.as_int().unwrap())
                })
            })
            .collect();
        assert_eq!(frames, ["None w=7", "Some(\"f\") x=7", "Some(\"g\") y=8"]);
    }
}

#[test]
fn every_axiom_is_mirrored_or_structural_and_no_rule_is_in_doubt() {
    for (language, variants) in
        five().flat_map(|language| variants_of(language).into_iter().map(move |variants| (language, variants)))
    {
        let setup = load_with(language.name, &program(language.name, 0), &variants);
        assert!(setup.warnings.is_empty(), "{}", setup.warnings[0]);
        let (sos, machine) = (setup.sos(), setup.machine());
        for (_, rule) in sos.rules().filter(|(_, rule)| !rule.tags.quiet && !rule.tags.structural) {
            let takes_a_step = |premise: &Premise| matches!(&premise.requirement, Requirement::Claim(claim) if sos.judgement(claim.judgement).is_step());
            let is_mirrored = machine.rules().any(|(_, other)| other.tags.mirrors.contains(&rule.name));
            assert!(
                is_mirrored != rule.premises.iter().any(takes_a_step),
                "{} {variants:?}: {}",
                language.name,
                rule.name
            );
        }
        assert!(
            machine.rules().all(|(_, rule)| rule.tags.quiet || rule.tags.structural == rule.tags.mirrors.is_empty())
        );
        assert!(setup.rules.views().flat_map(|view| view.rules()).all(|(_, rule)| rule.sentence.ends_with('.')));
    }
}
