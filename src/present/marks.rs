//! Where in the code a step acts: its redex, and the names that it replaces or the copies that it has made.

use rustc_hash::FxHashMap;

use super::filling::Filling;
use super::fold::at;
use crate::engine::{Derivation, substitute};
use crate::limits::deep;
use crate::rules::{Claim, Expr, Requirement, View};
use crate::syntax::{Builtin, levels, marker};
use crate::term::{Head, Place, Symbol, Term};

/// The arguments to take, from the top of a term down.
type Path = Vec<usize>;

/// How many occurrences of a name are marked.
const MARKED: usize = 100;
/// A term with more nodes than this is not gone through for its occurrences.
const LARGEST: usize = 200_000;

/// The first substitution in the conclusion of a rule instance.
pub struct Replacement {
    pub name: Term,
    pub renamed: Vec<(Symbol, Symbol)>,
    /// Inside the term that it is done to, or inside its result.
    pub occurrences: Vec<Path>,
    body: Option<Path>,
    binder: Option<Path>,
    result: Option<Path>,
}

/// The way to the first part of an instance's pattern or term that is wanted.
fn path_in(expr: &Expr, instance: &Derivation, is_wanted: &dyn Fn(&Expr) -> bool) -> Option<Path> {
    let first = |parts: &[Expr]| instance.bindings.get(parts[0].slot()?);
    let (lead, inner): (Path, _) = match expr {
        _ if is_wanted(expr) => return Some(Path::new()),
        Expr::Node { parts, .. } => {
            return parts
                .iter()
                .enumerate()
                .find_map(|(index, part)| Some([vec![index], path_in(part, instance, is_wanted)?].concat()));
        }
        Expr::Split(Builtin::Plug, parts) | Expr::Operation(Builtin::Plug, parts) => {
            (Vec::from_iter(levels(first(parts)?)).iter().rev().map(|level| level.1).collect(), &parts[1])
        }
        Expr::Split(Builtin::Run, parts) | Expr::Operation(Builtin::Run, parts) => {
            (first(parts)?.items().map(|_| 1).collect(), &parts[1])
        }
        _ => return None,
    };
    Some([lead, path_in(inner, instance, is_wanted)?].concat())
}

fn subject<'v>(view: &View, claim: &'v Claim) -> &'v Expr {
    &claim.inputs[view.judgement(claim.judgement).subject]
}

/// The way from the subject of a rule instance to that of one of its premises: before the step, or after it.
fn path_to_premise(view: &View, parent: &Derivation, child: &Derivation, is_after: bool) -> Option<Path> {
    let rule = view.rule(parent.rule);
    let claims = rule
        .premises
        .iter()
        .filter_map(|premise| if let Requirement::Claim(claim) = &premise.requirement { Some(claim) } else { None });
    let (claim, _) = claims.zip(&parent.premises).find(|(_, premise)| std::ptr::eq(&***premise, child))?;
    let [outer, inner] = [&rule.conclusion, claim]
        .map(|claim| if is_after { claim.outputs.first() } else { Some(subject(view, claim)) });
    let slot = inner?.slot()?;
    path_in(outer?, parent, &|expr| expr.slot() == Some(slot))
}

/// The way to the subject of a step's axiom: in the term before the step, or in the term after it.
fn path_to_axiom(view: &View, step: &Derivation, is_after: bool) -> Option<Path> {
    let levels = step.spine().zip(step.spine().skip(1));
    Some(
        levels
            .map(|(parent, child)| path_to_premise(view, parent, child, is_after))
            .collect::<Option<Vec<_>>>()?
            .concat(),
    )
}

/// The way to the redex of a step from the subject of each rule instance that passes it down plainly.
#[derive(Default)]
pub struct Ways {
    longest: Path,
    /// For each instance, where its own way starts in that one.
    starts: FxHashMap<*const Derivation, usize>,
}

impl Ways {
    pub fn of(view: &View, step: &Derivation) -> Ways {
        let (mut ways, axiom) = (Ways::default(), step.axiom());
        for (parent, child) in step.spine().zip(step.spine().skip(1)) {
            ways.starts.insert(parent, ways.longest.len());
            match path_to_premise(view, parent, child, false) {
                Some(path) => ways.longest.extend(path),
                None => ways = Ways::default(),
            }
        }
        let rule = view.rule(axiom.rule);
        let to_hole =
            |(_, hole): (_, &Expr)| path_in(subject(view, &rule.conclusion), axiom, &|expr| std::ptr::eq(expr, hole));
        ways.starts.insert(axiom, ways.longest.len());
        ways.longest.extend(rule.hole().and_then(to_hole).unwrap_or_default());
        ways
    }

    pub fn from(&self, instance: &Derivation) -> Option<&[usize]> {
        Some(&self.longest[*self.starts.get(&std::ptr::from_ref(instance))?..])
    }
}

impl Replacement {
    pub fn of(view: &View, axiom: &Derivation) -> Option<Replacement> {
        let conclusion = &view.rule(axiom.rule).conclusion;
        let is_it = |expr: &Expr| matches!(expr, Expr::Substitution(parts, ..) if parts[0].slot().is_some());
        let Expr::Substitution(parts, sorting, _) =
            conclusion.outputs.iter().flat_map(Expr::within).find(|expr| is_it(expr))?
        else {
            return None;
        };
        let filling = Filling::of(view, view.rule(axiom.rule), &axiom.bindings, true);
        let [body, name, value] = [0, 1, 2].map(|index| filling.term(&parts[index]));
        let hole = |_: &Term| Term::atom(marker::HOLE, Place::NOWHERE);
        let holed = substitute(
            &view.signature,
            [Some(&body).filter(|body| body.size() <= LARGEST)?, &name, &value],
            *sorting,
            hole,
        )?;
        let (mut occurrences, mut pending) = (Vec::new(), vec![(&body, &holed.term, Path::new())]);
        while let Some((old, new, path)) = pending.pop().filter(|_| occurrences.len() < MARKED) {
            let pairs = old
                .arguments()
                .iter()
                .zip(new.arguments())
                .enumerate()
                .rev()
                .filter(|(_, (old, new))| old.fingerprint() != new.fingerprint());
            pending.extend(pairs.map(|(index, (old, new))| (old, new, [&path[..], &[index]].concat())));
            occurrences.extend((new.head() == marker::HOLE).then_some(path));
        }
        let matched = |part: &Expr| {
            path_in(subject(view, conclusion), axiom, &|expr| expr.slot().is_some() && expr.slot() == part.slot())
        };
        let result = conclusion.outputs.first().and_then(|output| path_in(output, axiom, &is_it));
        Some(Replacement {
            name,
            renamed: holed.renamed,
            occurrences,
            body: matched(&parts[0]),
            binder: matched(&parts[1]),
            result,
        })
    }
}

/// The first component of a configuration with its marks, and the way to the redex in that if it is known.
pub fn marked(view: &View, code: &Term, last: Option<&Derivation>, next: Option<&Derivation>) -> (Term, Option<Path>) {
    let mut marks: Vec<(Path, Option<Head>)> = Vec::new();
    let mut mark = |paths: &[&Path], head| marks.push((paths.iter().copied().flatten().copied().collect(), head));
    if let Some((root, Replacement { occurrences, result: Some(result), .. })) =
        last.and_then(|last| path_to_axiom(view, last, true).zip(Replacement::of(view, last.axiom())))
    {
        occurrences.iter().for_each(|occurrence| mark(&[&root, &result, occurrence], Some(marker::CHANGED)));
    }
    let mut redex = None;
    if let Some((root, axiom)) = next.and_then(|next| Some((path_to_axiom(view, next, false)?, next.axiom()))) {
        let pattern = subject(view, &view.rule(axiom.rule).conclusion);
        let path_to = |wanted: &Expr| path_in(pattern, axiom, &|expr| std::ptr::eq(expr, wanted));
        // What the rule looks inside is shown in full, and not by the name that abbreviates it.
        pattern
            .within()
            .filter(|expr| matches!(expr, Expr::Node { .. }))
            .filter_map(path_to)
            .for_each(|opened| mark(&[&root, &opened], None));
        if let Some(Replacement { occurrences, body: Some(body), binder, .. }) = Replacement::of(view, axiom) {
            occurrences.iter().for_each(|occurrence| mark(&[&root, &body, occurrence], Some(marker::BOUND)));
            binder.iter().for_each(|binder| mark(&[&root, binder], Some(marker::BOUND)));
        }
        let path = next.and_then(|next| Ways::of(view, next).from(next).map(Vec::from)).unwrap_or(root);
        redex = Some(path).filter(|path| at(code, path) == Some(axiom.redex()));
    }
    let marks: Vec<_> = marks.iter().map(|(path, head)| (&path[..], *head)).collect();
    let term = with_marks(code, &marks);
    let way = redex.map(|path| through_marks(&term, &path));
    (term, way)
}

/// The same way, in a term that has marks along it.
fn through_marks(mut term: &Term, path: &[usize]) -> Path {
    let mut way = Path::new();
    for index in path {
        while matches!(term.head(), marker::CHANGED | marker::BOUND) {
            way.push(0);
            term = term.argument(0);
        }
        way.push(*index);
        term = term.argument(*index);
    }
    way
}

fn with_marks(term: &Term, marks: &[(&[usize], Option<Head>)]) -> Term {
    if marks.is_empty() {
        return term.clone();
    }
    let argument = |(index, argument): (usize, &Term)| {
        let inner: Vec<_> =
            marks.iter().filter_map(|(path, head)| Some((path.strip_prefix(&[index])?, *head))).collect();
        deep(|| with_marks(argument, &inner))
    };
    let is_opened = !term.arguments().is_empty() && marks.iter().any(|(path, head)| !path.is_empty() || head.is_none());
    let bare = if is_opened {
        Term::node(term.head(), term.place(), term.arguments().iter().enumerate().map(argument).collect::<Vec<_>>())
    } else {
        term.clone()
    };
    marks
        .iter()
        .filter(|(path, _)| path.is_empty())
        .filter_map(|(_, head)| *head)
        .fold(bare, |inner, head| Term::made(head, [inner]))
}
