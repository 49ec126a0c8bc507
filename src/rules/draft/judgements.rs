//! Declares a judgement, from a formula or from a notation of its own.

use std::sync::Arc;

use crate::limits::ARGUMENTS;
use crate::rules::ast::Formula;
use crate::rules::judgement::{Form, Judgement, Outline, Use, usual_template};
use crate::rules::view::View;
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::declared::Word;
use crate::syntax::{Constructor, Piece, Segment, SortId, Template, plain_symbol};

impl View {
    pub(super) fn declare_formula(
        &mut self,
        source: &Arc<Source>,
        formula: &Formula,
        span: Span,
        shown: Option<&Word>,
    ) -> Result<(), Diagnostic> {
        let malformed = || {
            let message = format!(
                "a judgement is declared with a metavariable for each input and output, up to {ARGUMENTS} of each"
            );
            Diagnostic::error(source, span, message)
                .hint(r#"or give its notation in quotes: `judgement "e ⇓ v" gives v`"#)
        };
        let used = Use::of(formula, |_| true)
            .filter(|used| used.inputs.len().max(used.outputs.len()) <= ARGUMENTS)
            .ok_or_else(malformed)?;
        let words: Option<Vec<&Word>> =
            used.inputs.iter().chain(&used.outputs).map(|term| term.name().filter(|_| term.parts.is_empty())).collect();
        let words = words.ok_or_else(malformed)?;
        let positions = words
            .iter()
            .map(|word| Ok((word.text.clone(), self.signature.resolve(source, word)?)))
            .collect::<Result<_, Diagnostic>>()?;
        let names: Vec<&str> = words.iter().map(|word| word.text.as_str()).collect();
        let [typed, usual] = [false, true].map(|is_shown| usual_template(formula, &used.outline, &names, is_shown));
        let shown = shown.map_or(usual, |word| Template::parse(&word.text, &names));
        let other = Some(shown.clone()).filter(|shown| shown.has_each(names.len()) && !shown.reads_like(&typed));
        let form = Form {
            positions,
            text: source.text()[span.range()].to_owned(),
            spellings: [typed].into_iter().chain(other).collect(),
        };
        let known = self.judgements.iter().position(|known| known.outline == used.outline);
        self.add_form(known, Judgement::new(used.outline, shown), form);
        Ok(())
    }

    /// Its inputs are put in this order: the context, the subject, and whatever else a step changes.
    pub(super) fn declare_notated(
        &mut self,
        source: &Arc<Source>,
        notation: &Word,
        gives: &[Word],
    ) -> Result<(), Diagnostic> {
        let Constructor { template, parameters, .. } = self.signature.notation(source, notation)?;
        let refuse = |span, message: String| Diagnostic::error(source, span, message);
        if let Some(word) = gives.iter().find(|word| parameters.iter().all(|parameter| parameter.name != word.text)) {
            return Err(refuse(word.span, format!("`{}` is not a metavariable of this notation", word.text))
                .hint("each word that has a sort's stem is one"));
        }
        let sorts: Vec<SortId> = parameters.iter().filter_map(|parameter| parameter.sort).collect();
        let is_given = |slot: &usize| {
            gives.iter().any(|word| parameters.iter().rposition(|parameter| parameter.name == word.text) == Some(*slot))
        };
        let (mut outputs, mut inputs): (Vec<usize>, Vec<usize>) = (0..sorts.len()).partition(is_given);
        let is_helper =
            matches!(template.0[..], [Segment::Keyword(_), Segment::Symbol(ref open), ..] if open.starts_with('('));
        let subject = self.subject(&template, &inputs, &sorts).filter(|_| sorts.len() <= ARGUMENTS);
        let subject = subject.ok_or_else(|| {
            refuse(
                notation.span,
                format!("a judgement has from 1 to {ARGUMENTS} inputs: the metavariables that it does not give"),
            )
        })?;
        let result = outputs.iter().position(|output| sorts[*output] == sorts[subject]).filter(|_| !is_helper);
        let mut changing = inputs.split_off(inputs.iter().position(|input| *input == subject).unwrap_or(0));
        if let Some(result) = result {
            outputs[..=result].rotate_right(1);
            inputs.append(&mut changing);
            for output in &outputs {
                let same = inputs.iter().position(|input| {
                    if changing.is_empty() { *input == subject } else { sorts[*input] == sorts[*output] }
                });
                changing.extend(same.map(|index| inputs.remove(index)));
            }
        }
        let shape = (inputs.len(), inputs.len() + changing.len());
        let order = [inputs, changing, outputs].concat();
        let template = template.renumbered(|slot| order.iter().position(|own| *own == slot).unwrap_or(slot));
        let is_same = |known: &Judgement| {
            let is_spelt_so =
                known.forms.iter().flat_map(|form| &form.spellings).any(|spelling| spelling.reads_like(&template));
            is_spelt_so && (known.subject, known.inputs) == shape && known.is_step() == result.is_some()
        };
        let known = self.judgements.iter().position(is_same);
        let positions = order.iter().map(|slot| (parameters[*slot].name.clone(), sorts[*slot])).collect();
        let form = Form { positions, text: notation.text.clone(), spellings: vec![template.clone()] };
        self.add_form(
            known,
            Judgement::shaped(Outline::Notated { is_helper }, template, shape, result.is_some()),
            form,
        );
        Ok(())
    }

    /// The input that the rules take apart: one that is a piece of program, and is after the `⊢` if there is one.
    fn subject(&self, template: &Template, inputs: &[usize], sorts: &[SortId]) -> Option<usize> {
        let is_turnstile = |piece: &Piece<'_>| matches!(piece, Piece::Token(token) if plain_symbol(token) == "|-");
        let (reached, _) = self.signature.reach();
        inputs.iter().copied().min_by_key(|input| {
            let is_after =
                template.pieces().skip_while(|piece| !is_turnstile(piece)).any(|piece| piece == Piece::Slot(*input));
            (!is_after, self.signature.sort(sorts[*input]).is_ambient(), !reached.contains(&sorts[*input]))
        })
    }

    fn add_form(&mut self, known: Option<usize>, new: Judgement, form: Form) {
        let index = known.unwrap_or(self.judgements.len());
        self.judgements.extend(known.is_none().then_some(new));
        self.judgements[index].forms.push(form);
    }
}
