//! Whether one configuration leads to another, in any number of steps.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::difference::are_same;
use crate::engine::{Config, Finality, Semantics, Step, Stepper, Wishes, fingerprint};
use crate::limits::Limit;
use crate::term::Term;

/// A step through this many rules is as much work as another configuration.
const RULES_IN_A_UNIT: usize = 16;

pub enum Reach {
    /// In so many steps.
    Found(u64, Config),
    /// With a configuration that is reached and has the same code, if there is one.
    Never(Option<Config>),
    /// The search met a limit, after this many configurations.
    Unknown(usize),
}

/// The steps from a configuration, `most` of them at most. A final one has none.
pub fn steps(view: &Semantics, config: &[Term], most: usize) -> Result<Vec<Step>, Limit> {
    let (stepper, mut steps, mut left) = (Stepper::new(view, config), Vec::new(), most);
    if let Finality::NotFinal = stepper.finality()? {
        let outcome = stepper.all_while(Wishes::USUAL, &mut steps, |_, _| {
            left = left.saturating_sub(1);
            left > 0
        });
        // The steps that were found before a limit are steps all the same.
        outcome.or_else(|limit| if steps.is_empty() { Err(limit) } else { Ok(()) })?;
    }
    steps.retain(|step| !step.awaits_input());
    Ok(steps)
}

/// It looks at up to `most` configurations breadth first, and then, if there were choices, as far along the default
/// run. `spent` goes up by the work done.
pub fn reach(view: &Semantics, origins: &[Config], wanted: &[Term], most: usize, spent: &mut usize) -> Reach {
    match search(view, origins, wanted, (most, most), spent) {
        (Reach::Unknown(count), true) => match search(view, origins, wanted, (most, 1), spent).0 {
            found @ Reach::Found(..) => found,
            _ => Reach::Unknown(count),
        },
        (outcome, _) => outcome,
    }
}

/// It takes up to `choices` steps from each configuration, and says too whether any had more than one.
fn search(
    view: &Semantics,
    origins: &[Config],
    wanted: &[Term],
    (most, choices): (usize, usize),
    spent: &mut usize,
) -> (Reach, bool) {
    let mut waiting: VecDeque<(u64, Config)> = origins.iter().map(|origin| (0, origin.clone())).collect();
    let mut seen: FxHashSet<u64> = origins.iter().map(|origin| fingerprint(origin)).collect();
    let (until, mut nearest, mut is_cut, mut has_choices) = (*spent + most, None, false, false);
    while let Some((distance, config)) = waiting.pop_front() {
        if are_same(&view.signature, &wanted[..1], &config[..1]) {
            if are_same(&view.signature, wanted, &config) {
                return (Reach::Found(distance, config), has_choices);
            }
            nearest = Some(config.clone());
        }
        let Some(Ok(steps)) = (*spent < until).then(|| steps(view, &config, choices)) else {
            is_cut = true;
            continue;
        };
        has_choices |= steps.len() > 1;
        for step in steps {
            *spent += 1 + step.mark.rules.len() / RULES_IN_A_UNIT;
            waiting.extend(seen.insert(fingerprint(&step.next)).then_some((distance + 1, step.next)));
        }
    }
    (if is_cut { Reach::Unknown(seen.len().min(most)) } else { Reach::Never(nearest) }, has_choices)
}
