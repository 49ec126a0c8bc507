//! What a rule file has besides terms: judgements, side conditions, clauses and equations.

use crate::syntax::reader::Element;

use crate::rules::id::JudgementId;
use crate::rules::judgement::Form;
use crate::rules::view::View;
use crate::syntax::reader::{Class, Grammar, Leaning};
use crate::syntax::{Purpose, Signature, Template};

/// The kinds of phrase, as the reader numbers them.
#[derive(Clone, Copy)]
pub enum Kind {
    Judgement,
    Formula,
    Premise,
    Conclusion,
    Conditions,
    Configuration,
    /// The program, the starting values and the input.
    Given,
    Results,
    Start,
    Final,
    Observe,
    Goal,
    /// An equation of the function with the judgement that has this number, counted from here.
    Equation,
}

impl Kind {
    pub fn class(self) -> Class {
        Class::Phrase(self as usize)
    }

    fn slot(self, argument: usize) -> Element<'static> {
        Element::inner(self.class(), argument)
    }
}

/// The numbers of the formulas that are no judgement. A judgement has its own.
pub const EQUATION: usize = 0;
pub const TEST: usize = 1;
/// The number of a phrase that only holds its parts together.
const PLAIN: usize = 2;

/// The arguments of a clause.
pub const INPUTS: usize = 0;
pub const OUTPUTS: usize = 1;
pub const CONDITIONS: usize = 2;
pub const LABEL: usize = 3;
pub const THROUGH: usize = 4;

/// The cost of a reading that leaves its sorts open, so that a more exact reading wins.
const VAGUE: u32 = 10;

pub fn equations_of(function: JudgementId) -> Class {
    Class::Phrase(Kind::Equation as usize + function.0)
}

/// The judgements of a view, as they stand in a rule or in an answer.
pub fn add_judgements(grammar: &mut Grammar<'_>, view: &View) {
    for (number, judgement) in
        view.judgements.iter().enumerate().filter(|(_, judgement)| judgement.function().is_none())
    {
        for Form { positions, spellings, .. } in &judgement.forms {
            for (index, template) in spellings.iter().enumerate() {
                let pieces = Element::of(template, |slot| Element::inner(Class::Sort(positions[slot].1), slot));
                let production = grammar.phrase(Kind::Judgement.class(), number, positions.len(), &pieces);
                (production.cost, production.leaning) = (u32::from(index > 0), Leaning::Sets(false));
            }
        }
    }
}

/// A configuration may hold whatever the view's step is declared for: an expression, say, as well as a command.
pub fn add_configurations(grammar: &mut Grammar<'_>, view: &View) {
    let (count, bare) = (view.components.len(), view.bare.map(|bare| Template::listed([bare], "", "")));
    let usual = Template::listed(view.written_order(), "⟨", "⟩");
    let own = Some(&view.template).filter(|own| own.has_each(count) && !own.reads_like(&usual));
    for (cost, template) in (0..).zip(own.into_iter().chain([&usual]).chain(&bare)).filter(|_| count > 0) {
        for (index, form) in view.judgement(JudgementId::STEP).forms.iter().enumerate() {
            let pieces = Element::of(template, |slot| Element::inner(Class::Sort(form.positions[slot].1), slot));
            grammar.phrase(Kind::Configuration.class(), PLAIN, count, &pieces).cost = cost + u32::from(index > 0);
        }
    }
}

pub fn add_formulas(grammar: &mut Grammar<'_>, signature: &Signature) {
    let mut equation = |left, right, cost| {
        let production = grammar.phrase(
            Kind::Formula.class(),
            EQUATION,
            2,
            &[Element::inner(left, 0), Element::Tokens("="), Element::inner(right, 1)],
        );
        (production.cost, production.leaning) = (cost, Leaning::Sets(true));
    };
    for (sort, _) in signature.sorts() {
        equation(Class::Exactly(sort), Class::Sort(sort), 0);
        equation(Class::Sort(sort), Class::Exactly(sort), 0);
    }
    equation(Class::Operation, Class::Any, VAGUE);
    equation(Class::Any, Class::Any, 2 * VAGUE);
    grammar.phrase(Kind::Formula.class(), TEST, 1, &[Element::inner(Class::Truth, 0)]).leaning = Leaning::Sets(true);
    let otherwise = [Element::Tokens("else"), Element::inner(Class::Text, 1)];
    for (whole, part) in
        [(Kind::Premise, Kind::Formula), (Kind::Premise, Kind::Judgement), (Kind::Conclusion, Kind::Judgement)]
    {
        add_with_options(grammar, whole.class(), 2, &[part.slot(0)], &[&otherwise]);
    }
    let conditions = Kind::Conditions.class();
    grammar.phrase(conditions, PLAIN, 2, &[Element::Tokens("where"), Kind::Premise.slot(1)]);
    for (joiner, cost) in [("where", 0), (",", 2)] {
        grammar
            .phrase(conditions, PLAIN, 2, &[Kind::Conditions.slot(0), Element::Tokens(joiner), Kind::Premise.slot(1)])
            .cost = cost;
    }
}

pub fn add_clauses(grammar: &mut Grammar<'_>, signature: &Signature) {
    const MOST_RESULTS: usize = 8;
    let program = signature.program.map_or(Class::Any, Class::Sort);
    for (kind, first, most) in
        [(Kind::Given, program, 3), (Kind::Given, Class::Any, 5), (Kind::Results, Class::Any, MOST_RESULTS)]
    {
        let class = |index| if index == 0 { first } else { Class::Any };
        for count in 1..=most {
            let template = Template::listed(0..count, "⟨", "⟩");
            grammar
                .phrase(
                    kind.class(),
                    PLAIN,
                    count,
                    &Element::of(&template, |index| Element::inner(class(index), index)),
                )
                .cost = (most - count) as u32;
        }
        grammar.phrase(kind.class(), PLAIN, 1, &[Element::inner(first, 0)]).cost = VAGUE;
    }
    let (gives, conditions) =
        (|kind: Kind| [Element::Tokens("gives"), kind.slot(OUTPUTS)], [Kind::Conditions.slot(CONDITIONS)]);
    let (given, configuration, arity) = ([Kind::Given.slot(INPUTS)], [Kind::Configuration.slot(INPUTS)], THROUGH + 1);
    add_with_options(
        grammar,
        Kind::Start.class(),
        arity,
        &[&given[..], &gives(Kind::Configuration)].concat(),
        &[&conditions],
    );
    add_with_options(grammar, Kind::Goal.class(), arity, &given, &[&gives(Kind::Results), &conditions]);
    add_with_options(grammar, Kind::Final.class(), arity, &configuration, &[&gives(Kind::Results), &conditions]);
    for label in [&[Element::inner(Class::Any, LABEL), Element::Tokens(":")][..], &[]] {
        let start = [&configuration[..], &[Element::Tokens("gives")], label, &[Kind::Results.slot(OUTPUTS)]].concat();
        add_with_options(
            grammar,
            Kind::Observe.class(),
            arity,
            &start,
            &[&[Element::Tokens("through"), Element::inner(Class::Any, THROUGH)], &conditions],
        );
    }
}

pub fn add_equations(grammar: &mut Grammar<'_>, view: &View) {
    for (number, judgement) in view.judgements.iter().enumerate() {
        let Some(function) = judgement.function().map(|head| view.signature.constructor(head)) else { continue };
        let Some(sort) = function.sort.filter(|_| function.purpose == Purpose::Function) else { continue };
        let (class, count) = (equations_of(JudgementId(number)), function.parameters.len());
        let call = Element::of(&function.template, |slot| {
            Element::inner(function.parameters[slot].sort.map_or(Class::Any, Class::Sort), slot)
        });
        let start = [&call[..], &[Element::Tokens("="), Element::inner(Class::Sort(sort), count)]].concat();
        add_with_options(grammar, class, count + 2, &start, &[&[Kind::Conditions.slot(count + 1)]]);
    }
}

/// Some pieces, and then any of some others in their order.
fn add_with_options(
    grammar: &mut Grammar<'_>,
    class: Class,
    arity: usize,
    start: &[Element<'_>],
    options: &[&[Element<'_>]],
) {
    let Some((option, rest)) = options.split_first() else {
        grammar.phrase(class, PLAIN, arity, start);
        return;
    };
    add_with_options(grammar, class, arity, start, rest);
    add_with_options(grammar, class, arity, &[start, option].concat(), rest);
}
