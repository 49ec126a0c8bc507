//! The four course languages, on random programs and on their samples.

use std::collections::BTreeSet;

use super::generate_terms::program_in;
use super::{Counts, Views, courses, finish, load_course, seeds, start};
use crate::engine::{Derivation, Goal, all_steps, hurry};
use crate::languages::{Setup, samples};
use crate::present::Judged;
use crate::rules::{Role, Rule, View, ViewKind};
use crate::source::Source;
use crate::term::Term;
use crate::trace::{Chooser, Ending, Halt, Lockstep, Walk, Watch};

/// Programs that take the rules which random ones seldom reach.
#[rustfmt::skip]
const RARE: &[(&str, &[&str])] = &[
    ("lambda", &["(λa. a) (λb. b) ((λb. b) a)", "λa. a ((λb. b) a)"]),
    ("stlc", &[
        "case inl (pred 0) as Nat + Bool of inl a => (unit as Unit; a) as Nat | inr b => 0", "(fix ((λa:Nat->Nat. a) (λa:Nat. 0)))", "inr (pred (pred 0)) as Bool + Nat",
        "(λa:Unit. a) unit; let a = pred 1 in {{}, {a=pred a}.a}", "(λa:Ref Nat. a) (ref (pred 1)) := 0",
    ]),
    ("l2", &["let val rec b:int -> int = (fn b:int => b) in b 1 end", "let val b:int = 1 + 1 in (fn a:int => fn a:int => a) b 0 end", "if false then skip else skip"]),
    ("nielson", &["if true ∧ ¬false then skip else skip; if 1 = 2 then skip else skip", "repeat a := a + 1 until 3 ≤ a", "(skip; skip) par (skip; skip)", "skip or skip", "abort or skip"]),
];

/// Random programs, and then the samples and the rare ones, as far as they parse under these variants.
fn setups<'a>(
    language: &'a str,
    variants: &'a [&str],
    blank: &'a Setup,
    count: u64,
) -> impl Iterator<Item = Setup> + 'a {
    let samples =
        samples::all().into_iter().filter(move |sample| sample.language == language).map(|sample| sample.text);
    let rare = RARE.iter().filter(move |(own, _)| *own == language).flat_map(|(_, texts)| texts.iter().copied());
    let is_plain = |text: &&str| !text.contains("--rules ") || !text.starts_with("// opsem:") || !variants.is_empty();
    let written = samples
        .chain(rare)
        .filter(is_plain)
        .filter(|text| blank.program.language.parse(&Source::new("p", text)).is_ok())
        .map(str::to_owned);
    seeds(count)
        .map(|seed| program_in(blank, seed).1)
        .chain(written)
        .map(move |text| load_course(language, &text, variants))
}

#[test]
fn the_views_agree_and_a_well_typed_program_is_never_stuck() {
    let mut counts = Counts::default();
    for (language, variants, blank) in courses() {
        for setup in setups(language, &variants, &blank, 40) {
            let (text, signature) = (setup.program.source.text(), &setup.sos().signature);
            let (run, ending) = finish(start(&setup, setup.sos(), Chooser::default()), 300);
            if let Some(machine) = setup.rules.view(ViewKind::Machine).filter(|_| !ending.is_open()) {
                let mut both = Lockstep::new(
                    start(&setup, setup.sos(), Chooser::default()),
                    start(&setup, machine, Chooser::default()),
                );
                let halt = Watch::new(&both, 100_000).finish(&mut both);
                assert!(
                    matches!(&halt, Halt::Ended(own) if own.status() == ending.status()),
                    "{variants:?} {text}: {halt:?}"
                );
                counts.add("comparisons", true);
            }
            if let (Some(view), Ending::Done(result)) = (setup.rules.view(ViewKind::BigStep), &ending) {
                let judged = Judged::without_trees(&setup, view);
                let [value, store] = [None, Some(Role::Store)].map(|role| judged.gives(role).map(|(term, _)| term));
                assert!(store == run.component(Role::Store), "{variants:?} {text}");
                assert!(
                    value.map(|value| signature.nameless(value))
                        == result.as_ref().map(|result| signature.nameless(result)),
                    "{variants:?} {text}"
                );
                counts.add("big steps", true);
            }
            if Judged::typing(&setup).is_some_and(|judged| judged.is_derived()) {
                assert!(!matches!(ending, Ending::Stuck(_)), "{variants:?} {text}");
                counts.add("well typed", true);
            }
        }
    }
    counts.assert_at_least(&[("comparisons", 300), ("big steps", 100), ("well typed", 40)]);
}

#[test]
fn hurrying_ends_where_single_steps_do() {
    let mut counts = Counts::default();
    for (language, variants, blank) in courses() {
        for setup in setups(language, &variants, &blank, 15) {
            let (view, mut run) = (setup.sos(), start(&setup, setup.sos(), Chooser::default()));
            let (mut config, mut steps, never) = (run.config.clone(), 0, vec![Term::ABSENT; run.config.len()]);
            hurry(view, &mut config, &mut steps, 100, &never, u64::MAX).unwrap();
            while run.steps < steps && run.advance().is_ok() {}
            assert!((run.steps, &run.config) == (steps, &config), "{variants:?} {}", setup.program.source.text());
            counts.add("runs of several steps", steps > 2);
        }
    }
    counts.assert_at_least(&[("runs of several steps", 60)]);
}

#[test]
fn every_rule_fires_and_only_a_variant_for_choice_gives_one() {
    for (language, variants, blank) in courses() {
        assert!(blank.warnings.is_empty(), "{}", blank.warnings[0]);
        let all = || blank.rules.views().flat_map(|view| view.rules().map(|(_, rule)| (view.kind.name(), rule)));
        assert!(all().all(|(_, rule)| rule.sentence.ends_with('.')));
        let is_wanted = |rule: &Rule| variants.is_empty() || rule.changed;
        let mut unfired: BTreeSet<_> =
            all().filter(|(_, rule)| is_wanted(rule)).map(|(view, rule)| (view, rule.name.clone())).collect();
        let has_choice = ["full-beta", "or", "par"].iter().any(|name| variants.contains(name));
        for (seed, setup) in (0..).zip(setups(language, &variants, &blank, 60)) {
            let mut note = |view: &View, root: &Derivation| {
                root.nodes().for_each(|node| _ = unfired.remove(&(view.kind.name(), view.rule(node.rule).name.clone())))
            };
            let mut ends = true;
            for view in setup.rules.views() {
                if view.components.is_empty() {
                    let goal = (ends || view.kind == ViewKind::Typing).then(|| Judged::new(&setup, view).goal);
                    goal.into_iter().for_each(|goal| {
                        if let Ok(Goal::Derived(root)) = goal {
                            note(view, &root)
                        }
                    });
                    continue;
                }
                let mut walk = Walk::new(start(&setup, view, Chooser::seeded(seed)), 200, 0..=200);
                for stop in walk.by_ref().filter(|stop| stop.after.is_ok()) {
                    assert!(
                        has_choice || all_steps(view, &stop.now.config, None).unwrap().len() == 1,
                        "{}",
                        setup.program.source.text()
                    );
                    note(view, &stop.now.derivation_to(stop.after.as_ref().unwrap()).unwrap());
                }
                ends &= walk.run.steps < 200 && !matches!(walk.halt, Some(Halt::Ended(ending)) if ending.is_open());
            }
        }
        assert!(unfired.is_empty(), "{language} {variants:?} never fires {unfired:?}");
    }
}
