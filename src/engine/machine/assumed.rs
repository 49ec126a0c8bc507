//! Takes a rule's premises as given, where they would otherwise be derived. This is how a written tree is checked.

use super::scope::{Call, Origin};
use super::state::{Assumed, Machine, Onward};
use crate::engine::row::Row;
use crate::rules::JudgementId;
use crate::term::Term;

impl Machine<'_> {
    /// A tree leaves out quiet rules, and may leave out a helper judgement, so those are still derived.
    #[cold]
    pub(super) fn assume(
        &mut self,
        assumed: &Assumed<'_>,
        judgement: JudgementId,
        inputs: &Row<'_>,
        call: Call<'_>,
    ) -> Onward {
        let (declared, index) = (self.semantics.judgement(judgement), assumed.used.get());
        let asked: Vec<Term> = inputs.terms(declared.subject).cloned().collect();
        if let Some(outputs) = (assumed.give)(index, judgement, &asked) {
            let height = call.caller.map_or(0, |caller| caller.height);
            assumed.used.set(index + 1);
            Row::lend(&outputs, 0, |outputs| self.deliver(call, outputs, Origin::Rule, height))?;
            assumed.used.set(index);
        }
        let about = self.semantics.topical(judgement, inputs).iter();
        let unwritten: Vec<_> = about.filter(|code| code.is_quiet || declared.is_helper()).cloned().collect();
        self.try_rules(&unwritten, inputs, call)?;
        self.setback = None;
        Onward::Continue(())
    }
}
