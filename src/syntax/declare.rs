//! Adds declared sorts and their constructors to a signature.

use std::sync::Arc;

use super::builtin::{Builtin, TABLE};
use super::constructor::{Binder, Constructor, Parameter, Purpose};
use super::declared::{Alternative, Quality, SortDeclaration, Word};
use super::notation::{Association, Piece, Template, stem};
use super::signature::Signature;
use super::sort::{MapNotation, Sequence, SequenceKind, Shape, Sort, SortId};
use crate::limits::{ARGUMENTS, CONSTRUCTORS, SORTS, over_limit};
use crate::source::{Diagnostic, Source, Span};
use crate::term::{Head, HeadSet};

const PRIMITIVES: &[(&str, Head)] = &[
    ("integer", Head::INTEGER),
    ("location", Head::LOCATION),
    ("float", Head::FLOAT),
    ("double", Head::DOUBLE),
    ("name", Head::NAME),
    ("text", Head::STRING),
    ("array", Head::ARRAY),
];

impl Signature {
    /// Adds one file's sorts, which may refer to each other in any order. The patterns of those that are within
    /// others are left to [`Signature::refine`], and meanwhile each stands for all of its parent.
    pub fn declare(
        &mut self,
        source: &Arc<Source>,
        declarations: &[&SortDeclaration],
    ) -> Result<Vec<SortId>, Diagnostic> {
        for declaration in declarations.iter().filter(|declaration| !declaration.extends) {
            self.introduce(source, declaration)?;
        }
        let ids: Vec<SortId> =
            declarations.iter().map(|sort| self.resolve(source, &sort.stems[0])).collect::<Result<_, _>>()?;
        let is_named = |alternative: &&Alternative| alternative.name.is_some();
        // What is named comes first, since that may restyle `true` and `false`.
        for wants_named in [true, false] {
            for (declaration, id) in declarations.iter().zip(&ids) {
                if let Some(parent) = &declaration.within {
                    self.sorts[id.0].within = Some(self.resolve(source, parent)?);
                }
                let is_plain = self.sort(*id).within.is_none();
                for alternative in declaration
                    .alternatives
                    .iter()
                    .filter(|alternative| is_plain && is_named(alternative) == wants_named)
                {
                    self.add_alternative(source, *id, alternative)?;
                }
            }
        }
        for (declaration, id) in declarations.iter().zip(&ids) {
            let except: Vec<SortId> =
                declaration.except.iter().map(|word| self.resolve(source, word)).collect::<Result<_, _>>()?;
            self.sorts[id.0].except.extend(except);
        }
        self.settle();
        Ok(ids)
    }

    pub fn resolve(&self, source: &Arc<Source>, word: &Word) -> Result<SortId, Diagnostic> {
        self.sort_of(&word.text).ok_or_else(|| {
            Diagnostic::error(source, word.span, format!("no sort has the stem `{}`", stem(&word.text)))
                .suggest(&word.text, self.stems())
        })
    }

    fn introduce(&mut self, source: &Arc<Source>, declaration: &SortDeclaration) -> Result<(), Diagnostic> {
        let first = &declaration.stems[0];
        let is_replaced = |id: &SortId| {
            let old = self.sort(*id);
            declaration.within.is_some()
                && old.within.is_some()
                && old.generation < self.generation
                && old.is_context == declaration.is_context
        };
        let replaced = self.stems.get(&first.text).copied().filter(is_replaced);
        if replaced.is_none() && self.sorts.len() == SORTS {
            return Err(Diagnostic::error(source, first.span, over_limit("sorts", SORTS)));
        }
        let id = replaced.unwrap_or(SortId(self.sorts.len()));
        for word in &declaration.stems {
            if stem(&word.text) != word.text {
                return Err(Diagnostic::error(source, word.span, "a stem has no prime, underscore or final digit"));
            }
            // A view may give one of the syntax's stems another meaning.
            if self
                .stems
                .insert(word.text.clone(), id)
                .is_some_and(|earlier| earlier.0 >= self.syntax_sorts && Some(earlier) != replaced)
            {
                let message = format!("the stem `{}` is already declared", word.text);
                return Err(Diagnostic::error(source, word.span, message).hint("`+=` in place of `::=` adds to a sort"));
            }
        }
        let old = replaced.map(|id| self.sort(id));
        let described =
            declaration.description.as_ref().map(|word| word.text.clone()).or(old.map(|old| old.description.clone()));
        let sort = Sort {
            stem: first.text.clone(),
            description: described.unwrap_or_else(|| format!("a term of sort {}", first.text)),
            brackets: declaration.brackets.as_ref().map(|(open, close)| (open.text.clone(), close.text.clone())),
            is_context: declaration.is_context,
            is_unread: declaration.within.is_some(),
            generation: old.map_or(self.generation, |old| old.generation),
            ..Sort::default()
        };
        match replaced {
            Some(id) => self.sorts[id.0] = sort,
            None => self.sorts.push(sort),
        }
        Ok(())
    }

    pub(super) fn add_alternative(
        &mut self,
        source: &Arc<Source>,
        id: SortId,
        alternative: &Alternative,
    ) -> Result<(), Diagnostic> {
        let Some(name) = alternative.name.as_ref().map(|name| name.text.as_str()) else {
            return self.add_notation(source, id, alternative);
        };
        let sorts: Vec<SortId> =
            alternative.parameters.iter().map(|(word, _)| self.resolve(source, word)).collect::<Result<_, _>>()?;
        let text = |index: usize| alternative.texts.get(index).map(|word| word.text.clone());
        let sequence = |kind, item| {
            let inherited = self.sort(id).within.and_then(|parent| self.sort(parent).sequence());
            let separator = text(0).or(inherited.map(|parent| parent.separator.clone())).unwrap_or(", ".into());
            let empty = text(1).or(inherited.map(|parent| parent.empty.clone())).unwrap_or_default();
            (
                vec![Head::CONS, Head::NIL, Head::AWAITED],
                Some(Shape::Sequence(Sequence { kind, item, separator, empty })),
            )
        };
        let primitive = PRIMITIVES.iter().find(|(known, _)| *known == name).map(|(_, head)| *head);
        let bare = sorts.is_empty() && alternative.texts.is_empty();
        let (heads, shape) = match (name, &sorts[..]) {
            ("list", [item]) => sequence(SequenceKind::List, *item),
            ("stack", [item]) => sequence(SequenceKind::Stack, *item),
            ("log", [item]) => sequence(SequenceKind::Log, *item),
            ("map", [key, value]) => {
                let notation = self.map_notation(source, alternative)?.map(Box::new);
                (vec![Head::MAP], Some(Shape::Map { key: *key, value: *value, notation }))
            }
            ("true" | "false", []) if let (Some(head), Some(text)) = (self.head(name), text(0)) => {
                self.constructors[head.index()].write_as(Template::parse(&text, &[]));
                (vec![head], None)
            }
            _ if bare && let Some(included) = self.stems.get(name) => {
                self.sorts[id.0].includes.push(*included);
                return Ok(());
            }
            _ if bare && let Some(head) = primitive.or(self.head(name)) => {
                (vec![head], (name == "location").then_some(Shape::Location))
            }
            _ => (vec![self.add_named(source, id, name, alternative, &sorts)?], None),
        };
        let sort = &mut self.sorts[id.0];
        sort.own = sort.own.union(HeadSet::of(&heads));
        sort.shape = shape.unwrap_or(sort.shape.clone());
        Ok(())
    }

    fn map_notation(&self, source: &Arc<Source>, declared: &Alternative) -> Result<Option<MapNotation>, Diagnostic> {
        let Some(written) = declared.texts.first() else { return Ok(None) };
        let names: Vec<&str> = declared.parameters.iter().map(|(word, _)| word.text.as_str()).collect();
        let entry = Template::parse(&written.text, &names);
        if !entry.pieces().filter(|piece| matches!(piece, Piece::Slot(_))).eq([Piece::Slot(0), Piece::Slot(1)]) {
            let message = format!("an entry is written with `{}` and then `{}`, once each", names[0], names[1]);
            return Err(
                Diagnostic::error(source, written.span, message).hint(r#"such as `map(x, T) "x : T" ", " "∅"`"#)
            );
        }
        let text = |index: usize| declared.texts.get(index).map(|word| word.text.clone());
        Ok(Some(MapNotation { entry, separator: text(1).unwrap_or(", ".into()), empty: text(2) }))
    }

    fn add_named(
        &mut self,
        source: &Arc<Source>,
        id: SortId,
        name: &str,
        declared: &Alternative,
        sorts: &[SortId],
    ) -> Result<Head, Diagnostic> {
        let refuse = |message: String| {
            Diagnostic::error(source, declared.name.as_ref().map_or(declared.span, |name| name.span), message)
        };
        if self.heads.contains_key(name) {
            return Err(refuse(format!("`{name}` is already declared")));
        }
        if self.sort_of(name).is_some() || stem(name).is_empty() {
            return Err(refuse(format!("`{name}` reads as a metavariable, and cannot name a constructor")));
        }
        let names: Vec<&str> = declared.parameters.iter().map(|(word, _)| word.text.as_str()).collect();
        let template = match declared.texts.first() {
            Some(template) => Template::parse(&template.text, &names),
            None => Template::prefix_form(name, names.len()),
        };
        let parameter = |(sort, (word, level)): (&SortId, &(Word, Option<u8>))| Parameter {
            name: word.text.clone(),
            sort: Some(*sort),
            level: *level,
        };
        let mut constructor = Constructor {
            name: name.to_owned(),
            parameters: sorts.iter().zip(&declared.parameters).map(parameter).collect(),
            ..Constructor::default()
        };
        constructor.write_as(template);
        let head = self.add_form(source, id, constructor, declared)?;
        self.heads.insert(name.to_owned(), head);
        Ok(head)
    }

    fn add_notation(&mut self, source: &Arc<Source>, id: SortId, declared: &Alternative) -> Result<(), Diagnostic> {
        let constructor = self.notation(source, &declared.texts[0])?;
        let is_truth = |head: &Head| self.constructor(*head).template.reads_like(&constructor.template);
        let head = match (&constructor.parameters[..], [Head::TRUE, Head::FALSE].into_iter().find(is_truth)) {
            ([Parameter { sort: Some(included), .. }], _) if constructor.template.pieces().count() == 1 => {
                self.sorts[id.0].includes.push(*included);
                return Ok(());
            }
            (_, Some(truth)) => truth,
            _ => self.add_form(source, id, constructor, declared)?,
        };
        self.sorts[id.0].own.insert(head);
        Ok(())
    }

    /// A constructor with no name, whose parameters are the metavariables of its notation.
    pub fn notation(&self, source: &Arc<Source>, written: &Word) -> Result<Constructor, Diagnostic> {
        let (template, names) = Template::of_notation(&written.text, |name| self.sort_of(name).is_some());
        if template.pieces().next().is_none() {
            return Err(Diagnostic::error(source, written.span, "this notation is empty, so it could not be read"));
        }
        let parameters: Vec<_> =
            names.into_iter().map(|name| Parameter { sort: self.sort_of(&name), name, level: None }).collect();
        let mut constructor = Constructor { parameters, generation: self.generation, ..Constructor::default() };
        constructor.write_as(template);
        Ok(constructor)
    }

    fn add_form(
        &mut self,
        source: &Arc<Source>,
        id: SortId,
        mut form: Constructor,
        declared: &Alternative,
    ) -> Result<Head, Diagnostic> {
        let position = |word: &Word| {
            form.parameters.iter().position(|parameter| parameter.name == word.text).ok_or_else(|| {
                let known = form.parameters.iter().map(|parameter| parameter.name.as_str());
                Diagnostic::error(source, word.span, format!("this form has no `{}`", word.text))
                    .suggest(&word.text, known)
            })
        };
        let (mut binders, mut purpose) = (Vec::new(), Purpose::Program);
        for quality in &declared.qualities {
            match quality {
                Quality::Binds(names, scope) => binders.push(Binder {
                    names: position(names)?,
                    scope: scope.iter().map(position).collect::<Result<_, _>>()?,
                }),
                Quality::Runtime => purpose = Purpose::Runtime,
                Quality::Regroups if form.parameters.len() != 2 => {
                    return Err(Diagnostic::error(
                        source,
                        declared.span,
                        "only an operator between two terms regroups",
                    ));
                }
                Quality::Regroups => form.regroups = true,
            }
        }
        form.regroups |=
            form.parameters.len() == 2 && declared.fixity.is_some_and(|fixity| fixity.association == Association::Both);
        form.means = declared.means.as_ref().map(|word| operation(source, word)).transpose()?;
        form.alone =
            declared.texts.get(1).filter(|_| form.parameters.is_empty()).map(|word| Template::parse(&word.text, &[]));
        self.add(
            source,
            declared.span,
            Constructor { binders, purpose, fixity: declared.fixity, sort: Some(id), ..form },
        )
    }

    /// Two constructors are one if they have the same name, or else the same notation, and the same sorts of argument.
    pub fn add(&mut self, source: &Arc<Source>, span: Span, constructor: Constructor) -> Result<Head, Diagnostic> {
        let refuse = |message| Diagnostic::error(source, span, message);
        if constructor.parameters.len() > ARGUMENTS {
            return Err(refuse(over_limit("arguments", ARGUMENTS)));
        }
        if let Some(context) = constructor
            .parameters
            .iter()
            .find(|parameter| parameter.sort.is_some_and(|sort| self.sort(sort).is_context))
        {
            return Err(refuse(format!("`{}` is a context, which a term cannot hold", context.name)));
        }
        let spelt = || format!("{:?} {:?}", constructor.is_form(), constructor.template.pieces().collect::<Vec<_>>());
        let name = if constructor.name.is_empty() { spelt() } else { constructor.name.clone() };
        let stems: Vec<&str> = constructor
            .parameters
            .iter()
            .filter_map(|parameter| Some(self.sort(parameter.sort?).stem.as_str()))
            .collect();
        let head = self.registry.head(&name, &stems).ok_or_else(|| refuse(over_limit("constructors", CONSTRUCTORS)))?;
        self.has_binders |= !constructor.binders.is_empty();
        self.constructors.resize_with(self.registry.head_count(), Constructor::default);
        if self.constructors[head.index()].purpose == Purpose::None {
            self.constructors[head.index()] =
                Constructor { generation: self.generation, written: Some((source.clone(), span)), ..constructor };
        }
        Ok(head)
    }
}

pub fn operation(source: &Arc<Source>, word: &Word) -> Result<Builtin, Diagnostic> {
    let name = if matches!(word.text.as_str(), "subst" | "substitution") { "substitute" } else { &word.text };
    Builtin::named(name).ok_or_else(|| {
        Diagnostic::error(source, word.span, format!("there is no built-in operation `{}`", word.text))
            .suggest(&word.text, TABLE.iter().map(|entry| entry.name))
    })
}
