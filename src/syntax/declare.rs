//! Adds declared sorts and their constructors to a signature.

use std::cell::OnceCell;
use std::sync::Arc;

use super::builtin::{Builtin, TABLE};
use super::declared::{Alternative, SortDeclaration, Word};
use super::notation::{Template, stem};
use super::signature::{Constructor, Parameter, Signature};
use super::sort::{Sequence, SequenceKind, Shape, Sort, SortId};
use crate::limits::{ARGUMENTS, CONSTRUCTORS, SORTS, over_limit};
use crate::source::{Diagnostic, Source};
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
    /// Adds one file's sorts, which may refer to each other in any order.
    pub fn declare(&mut self, source: &Arc<Source>, declarations: &[&SortDeclaration]) -> Result<(), Diagnostic> {
        let ids: Vec<SortId> =
            declarations.iter().map(|sort| self.introduce(source, sort)).collect::<Result<_, _>>()?;
        for (declaration, id) in declarations.iter().zip(ids) {
            for alternative in &declaration.alternatives {
                self.add_alternative(source, id, alternative)?;
            }
            let except: Vec<SortId> =
                declaration.except.iter().map(|word| self.resolve(source, word)).collect::<Result<_, _>>()?;
            self.sorts[id.0].except.extend(except);
        }
        self.work_out_heads();
        Ok(())
    }

    pub fn resolve(&self, source: &Arc<Source>, word: &Word) -> Result<SortId, Diagnostic> {
        self.sort_of(&word.text).ok_or_else(|| {
            Diagnostic::error(source, word.span, format!("no sort has the stem `{}`", stem(&word.text)))
                .suggest(&word.text, self.stems())
        })
    }

    fn introduce(&mut self, source: &Arc<Source>, declaration: &SortDeclaration) -> Result<SortId, Diagnostic> {
        let first = &declaration.stems[0];
        if declaration.extends {
            return self.resolve(source, first);
        }
        if self.sorts.len() == SORTS {
            return Err(Diagnostic::error(source, first.span, over_limit("sorts", SORTS)));
        }
        let id = SortId(self.sorts.len());
        for word in &declaration.stems {
            if stem(&word.text) != word.text {
                return Err(Diagnostic::error(source, word.span, "a stem has no prime, underscore or final digit"));
            }
            // A view may give one of the syntax's stems another meaning.
            if self.stems.insert(word.text.clone(), id).is_some_and(|earlier| earlier.0 >= self.syntax_sorts) {
                let message = format!("the stem `{}` is already declared", word.text);
                return Err(Diagnostic::error(source, word.span, message).hint("`+=` in place of `::=` adds to a sort"));
            }
        }
        let brackets = declaration.brackets.as_ref().map_or(("(", ")"), |(open, close)| (&open.text, &close.text));
        self.sorts.push(Sort {
            stem: first.text.clone(),
            description: declaration
                .description
                .as_ref()
                .map_or(format!("of sort {}", first.text), |word| word.text.clone()),
            brackets: (brackets.0.to_owned(), brackets.1.to_owned()),
            heads: HeadSet::default(),
            shape: Shape::Plain,
            own: HeadSet::default(),
            includes: Vec::new(),
            except: Vec::new(),
            question: OnceCell::new(),
        });
        Ok(id)
    }

    fn add_alternative(
        &mut self,
        source: &Arc<Source>,
        id: SortId,
        alternative: &Alternative,
    ) -> Result<(), Diagnostic> {
        let name = alternative.name.text.as_str();
        let sorts: Vec<SortId> =
            alternative.parameters.iter().map(|(word, _)| self.resolve(source, word)).collect::<Result<_, _>>()?;
        let text =
            |index: usize, default: &str| alternative.texts.get(index).map_or(default, |word| &word.text).to_owned();
        let sequence = |kind, item| {
            (
                vec![Head::CONS, Head::NIL, Head::AWAITED],
                Some(Shape::Sequence(Sequence { kind, item, separator: text(0, ", "), empty: text(1, "") })),
            )
        };
        let primitive = PRIMITIVES.iter().find(|(known, _)| *known == name).map(|(_, head)| *head);
        let bare = sorts.is_empty() && alternative.texts.is_empty();
        let (heads, shape) = match (name, &sorts[..]) {
            ("list", [item]) => sequence(SequenceKind::List, *item),
            ("stack", [item]) => sequence(SequenceKind::Stack, *item),
            ("log", [item]) => sequence(SequenceKind::Log, *item),
            ("map", [key, value]) => (vec![Head::MAP], Some(Shape::Map { key: *key, value: *value })),
            _ if bare && let Some(included) = self.stems.get(name) => {
                self.sorts[id.0].includes.push(*included);
                return Ok(());
            }
            _ if bare && let Some(head) = primitive.or(self.head(name)) => {
                (vec![head], (name == "location").then_some(Shape::Location))
            }
            _ => (vec![self.add_constructor(source, id, alternative, &sorts)?], None),
        };
        let sort = &mut self.sorts[id.0];
        sort.own = sort.own.union(HeadSet::of(&heads));
        sort.shape = shape.unwrap_or(sort.shape.clone());
        Ok(())
    }

    fn add_constructor(
        &mut self,
        source: &Arc<Source>,
        id: SortId,
        declared: &Alternative,
        sorts: &[SortId],
    ) -> Result<Head, Diagnostic> {
        let Word { text: name, span } = &declared.name;
        let refuse = |message: String| Diagnostic::error(source, *span, message);
        if self.heads.contains_key(name) {
            return Err(refuse(format!("`{name}` is already declared")));
        }
        if self.sort_of(name).is_some() || stem(name).is_empty() {
            return Err(refuse(format!("`{name}` reads as a metavariable, and cannot name a constructor")));
        }
        if sorts.len() > ARGUMENTS {
            return Err(refuse(over_limit("arguments", ARGUMENTS)));
        }
        let names: Vec<&str> = declared.parameters.iter().map(|(word, _)| word.text.as_str()).collect();
        let stems: Vec<&str> = sorts.iter().map(|sort| self.sort(*sort).stem.as_str()).collect();
        let head = self.registry.head(name, &stems).ok_or_else(|| refuse(over_limit("constructors", CONSTRUCTORS)))?;
        let template = match declared.texts.first() {
            Some(template) => template.text.clone(),
            None if names.is_empty() => name.clone(),
            None => format!("{name}({})", names.join(", ")),
        };
        let means = declared.means.as_ref().map(|word| operation(source, word)).transpose()?;
        self.constructors.resize_with(self.registry.head_count(), Constructor::default);
        self.constructors[head.index()] = Constructor {
            name: name.clone(),
            parameters: sorts
                .iter()
                .zip(&declared.parameters)
                .map(|(sort, (_, level))| Parameter { sort: Some(*sort), level: *level })
                .collect(),
            template: Template::parse(&template, &names),
            fixity: declared.fixity,
            sort: Some(id),
            means,
        };
        self.heads.insert(name.clone(), head);
        Ok(head)
    }

    /// Makes integers of the locations, unless some sort has both and so needs to tell them apart.
    pub fn convert_locations(&mut self) {
        let both = HeadSet::of(&[Head::INTEGER, Head::LOCATION]);
        self.converts_locations = !self.sorts.iter().any(|sort| both.is_within(sort.heads));
        self.work_out_heads();
    }

    fn work_out_heads(&mut self) {
        for sort in self.sorts.iter_mut().filter(|sort| self.converts_locations && sort.own.contains(Head::LOCATION)) {
            sort.own = sort.own.without(HeadSet::of(&[Head::LOCATION])).union(HeadSet::of(&[Head::INTEGER]));
        }
        // Each round settles one more level of inclusion.
        for _ in 0..=self.sorts.len() {
            let of =
                |ids: &[SortId], start| ids.iter().fold(start, |all: HeadSet, id| all.union(self.sorts[id.0].heads));
            let heads: Vec<HeadSet> = self
                .sorts
                .iter()
                .map(|sort| of(&sort.includes, sort.own).without(of(&sort.except, HeadSet::default())))
                .collect();
            if self.sorts.iter().map(|sort| &sort.heads).eq(&heads) {
                return;
            }
            self.sorts.iter_mut().zip(heads).for_each(|(sort, heads)| sort.heads = heads);
        }
    }
}

pub fn operation(source: &Arc<Source>, word: &Word) -> Result<Builtin, Diagnostic> {
    Builtin::named(&word.text).ok_or_else(|| {
        Diagnostic::error(source, word.span, format!("there is no built-in operation `{}`", word.text))
            .suggest(&word.text, TABLE.iter().map(|entry| entry.name))
    })
}
