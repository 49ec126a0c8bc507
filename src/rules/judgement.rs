//! The forms of judgement in a view.

use super::ast::{self, Arrow, Formula};
use crate::syntax::{SortId, Template};
use crate::term::Head;

/// What tells one judgement from another in a rule file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outline {
    Clause,
    /// Only the reader can tell it from the others.
    Notated {
        is_helper: bool,
    },
    /// A function, or some sugar. Its rules are its equations.
    Function(Head),
    Helper {
        name: String,
        inputs: usize,
        outputs: usize,
    },
    Relation {
        context: usize,
        inputs: usize,
        arrow: Option<Arrow>,
        outputs: usize,
    },
}

#[derive(Clone, Debug)]
pub struct Judgement {
    pub outline: Outline,
    /// Its slots are the inputs and then the outputs.
    pub template: Template,
    /// Each way that it is declared; `⟨a, m⟩ → …` and `⟨c, m⟩ → …` are one judgement.
    pub forms: Vec<Form>,
    pub inputs: usize,
    /// Which input the rules take apart.
    pub subject: usize,
    /// Whether it rewrites its subject into a term of the same kind.
    is_step: bool,
    /// How it is written where a step ends in a bare component.
    pub ending: Option<Template>,
}

/// The metavariables of a declaration, inputs first, and its text.
#[derive(Clone, Debug)]
pub struct Form {
    pub positions: Vec<(String, SortId)>,
    pub text: String,
    /// The ways in which a rule may write it. The first is the usual one.
    pub spellings: Vec<Template>,
}

impl Judgement {
    pub(super) fn new(outline: Outline, template: Template) -> Judgement {
        let (subject, inputs, is_step) = match outline {
            Outline::Helper { inputs, .. } => (0, inputs, false),
            Outline::Relation { context, inputs, outputs, arrow } => {
                (context, context + inputs, inputs == outputs && arrow == Some(Arrow::Step))
            }
            Outline::Clause | Outline::Notated { .. } | Outline::Function(_) => (0, 0, false),
        };
        Judgement::shaped(outline, template, (subject, inputs), is_step)
    }

    pub(super) fn shaped(
        outline: Outline,
        template: Template,
        (subject, inputs): (usize, usize),
        is_step: bool,
    ) -> Judgement {
        Judgement {
            outline,
            template: template.with_arrow(),
            inputs,
            forms: Vec::new(),
            subject,
            is_step,
            ending: None,
        }
    }

    /// The function or the sugar that it is the equations of.
    pub fn function(&self) -> Option<Head> {
        if let Outline::Function(head) = self.outline { Some(head) } else { None }
    }

    /// Whether it is a step with one output for its subject and for each input after that.
    pub fn is_symmetric(&self) -> bool {
        self.is_step && self.forms.iter().all(|form| form.positions.len() + self.subject == 2 * self.inputs)
    }

    pub fn sort_at(&self, position: usize) -> Option<SortId> {
        self.forms.first()?.positions.get(position).map(|(_, sort)| *sort)
    }

    /// The sorts that a position has, one for each declared form of the judgement.
    pub fn sorts_at(&self, position: usize) -> Vec<SortId> {
        self.forms.iter().filter_map(|form| form.positions.get(position)).map(|(_, sort)| *sort).collect()
    }

    pub fn is_helper(&self) -> bool {
        matches!(self.outline, Outline::Helper { .. } | Outline::Notated { is_helper: true })
    }

    pub fn is_step(&self) -> bool {
        self.is_step
    }
}

/// A formula read as a use of a judgement.
pub(super) struct Use<'a> {
    pub outline: Outline,
    pub inputs: Vec<&'a ast::Expr>,
    pub outputs: Vec<&'a ast::Expr>,
}

impl<'a> Use<'a> {
    /// `is_helper` says which names are those of helper judgements, and not of terms.
    pub fn of(formula: &'a Formula, is_helper: impl Fn(&str) -> bool) -> Option<Use<'a>> {
        let helper = |call: &'a ast::Expr, outputs: Vec<&'a ast::Expr>| {
            let name = call.name().filter(|name| !call.parts.is_empty() && is_helper(&name.text))?.text.clone();
            let outline = Outline::Helper { name, inputs: call.parts.len(), outputs: outputs.len() };
            Some(Use { outline, inputs: call.parts.iter().collect(), outputs })
        };
        let ast::Judgement { context, inputs, outputs } = match formula {
            Formula::Equation(..) | Formula::Unread | Formula::Known(..) => return None,
            Formula::Test(call) => return helper(call, Vec::new()),
            Formula::Judgement(judgement) => judgement,
        };
        let arrow = outputs.as_ref().map(|(arrow, _)| *arrow);
        let outputs: Vec<_> = outputs.iter().flat_map(|(_, side)| &side.terms).collect();
        let called =
            (context.is_empty() && !inputs.bracketed).then(|| helper(&inputs.terms[0], outputs.clone())).flatten();
        called.or_else(|| {
            let outline =
                Outline::Relation { context: context.len(), inputs: inputs.terms.len(), arrow, outputs: outputs.len() };
            Some(Use { outline, inputs: context.iter().chain(&inputs.terms).collect(), outputs })
        })
    }
}

/// The usual notation for a formula over these metavariables, as it is shown or as it is typed.
pub(super) fn usual_template(formula: &Formula, outline: &Outline, names: &[&str], is_shown: bool) -> Template {
    let mut unused = names.iter().copied();
    let mut list = |count: usize| unused.by_ref().take(count).collect::<Vec<_>>().join(", ");
    let bracket = |text: String, bracketed: bool| if bracketed { format!("⟨{text}⟩") } else { text };
    let mut text = match (outline, formula) {
        (Outline::Helper { name, inputs, .. }, _) => format!("{name}({})", list(*inputs)),
        (Outline::Relation { context: 0, inputs, arrow: Some(_), .. }, Formula::Judgement(written)) => {
            bracket(list(*inputs), written.inputs.bracketed)
        }
        (Outline::Relation { context, inputs, .. }, Formula::Judgement(written)) => {
            format!("{} ⊢ {}", list(*context), bracket(list(*inputs), written.inputs.bracketed)).trim_start().to_owned()
        }
        _ => String::new(),
    };
    if let Formula::Judgement(ast::Judgement { outputs: Some((arrow, side)), .. }) = formula {
        text += match (outline, arrow) {
            (Outline::Helper { .. }, _) if is_shown => " = ",
            (_, Arrow::Step) => " → ",
            (_, Arrow::Evaluates) => " ⇓ ",
            (_, Arrow::HasType) => " : ",
        };
        text += &bracket(list(side.terms.len()), side.bracketed);
    }
    Template::parse(&text, names)
}
