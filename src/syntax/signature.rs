//! The sorts and constructors that one view knows.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::builtin::{Builtin, TABLE};
use super::declared::{Alternative, SortDeclaration, Word};
use super::marker;
use super::notation::{Fixity, Template, stem};
use crate::rules::ARITY;
use crate::source::{Diagnostic, Source};
use crate::term::{Head, HeadSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SortId(usize);

#[derive(Clone, Debug)]
pub struct Sort {
    /// With its article: "an integer".
    pub description: String,
    /// A term is of this sort if its outermost constructor is one of these.
    pub heads: HeadSet,
    pub brackets: (String, String),
    pub shape: Shape,
    own: HeadSet,
    includes: Vec<SortId>,
    except: Vec<SortId>,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Plain,
    /// Integers that stand for places in a store.
    Location,
    Sequence(Sequence),
    Map {
        key: SortId,
        value: SortId,
    },
}

#[derive(Clone, Debug)]
pub struct Sequence {
    pub kind: SequenceKind,
    pub item: SortId,
    pub separator: String,
    pub empty: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SequenceKind {
    /// Part of a program, such as the arguments of a call.
    List,
    Stack,
    /// It grows at its end, and so is held newest first.
    Log,
}

impl Sort {
    pub fn sequence(&self) -> Option<&Sequence> {
        match &self.shape {
            Shape::Sequence(sequence) => Some(sequence),
            _ => None,
        }
    }

    pub fn is_log(&self) -> bool {
        self.sequence().is_some_and(|sequence| sequence.kind == SequenceKind::Log)
    }

    /// Whether it is part of the state around a term, which a rule that is filled in leaves as a letter.
    pub fn is_ambient(&self) -> bool {
        matches!(self.shape, Shape::Map { .. })
            || self.sequence().is_some_and(|sequence| sequence.kind != SequenceKind::List)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Constructor {
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub template: Template,
    pub fixity: Option<Fixity>,
    pub sort: Option<SortId>,
    /// The operation that an operator stands for.
    pub means: Option<Builtin>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Parameter {
    pub sort: Option<SortId>,
    /// The precedence below which the argument needs brackets, if the fixity does not decide it.
    pub level: Option<u8>,
}

#[derive(Clone, Debug)]
pub struct Signature {
    sorts: Vec<Sort>,
    stems: FxHashMap<String, SortId>,
    /// By head.
    constructors: Vec<Constructor>,
    heads: FxHashMap<String, Head>,
    /// How many of the sorts make up the language's own syntax.
    syntax_sorts: usize,
}

const PRIMITIVES: &[(&str, Head)] = &[
    ("integer", Head::INTEGER),
    ("location", Head::INTEGER),
    ("float", Head::FLOAT),
    ("double", Head::DOUBLE),
    ("name", Head::NAME),
    ("text", Head::STRING),
    ("array", Head::ARRAY),
];

impl Default for Signature {
    fn default() -> Self {
        let mut constructors = vec![Constructor::default(); marker::END];
        let mut heads = FxHashMap::default();
        for (name, head) in [("true", Head::TRUE), ("false", Head::FALSE)] {
            constructors[head.index()] =
                Constructor { name: name.into(), template: Template::parse(name, &[]), ..Constructor::default() };
            heads.insert(name.to_owned(), head);
        }
        constructors.extend(TABLE.iter().map(|entry| Constructor {
            name: entry.name.into(),
            parameters: vec![Parameter::default(); entry.arity],
            template: Template::parse(entry.template, &["p", "q", "r"]),
            fixity: entry.fixity,
            ..Constructor::default()
        }));
        Signature { sorts: Vec::new(), stems: FxHashMap::default(), constructors, heads, syntax_sorts: 0 }
    }
}

impl Signature {
    pub fn sort(&self, id: SortId) -> &Sort {
        &self.sorts[id.0]
    }

    /// The sort that a metavariable's stem gives it.
    pub fn sort_of(&self, metavariable: &str) -> Option<SortId> {
        self.stems.get(stem(metavariable)).copied()
    }

    #[inline]
    pub fn constructor(&self, head: Head) -> &Constructor {
        &self.constructors[head.index()]
    }

    pub fn head(&self, name: &str) -> Option<Head> {
        self.heads.get(name).copied()
    }

    /// By head, the operation of this arity that each operator stands for.
    pub fn meanings(&self, arity: usize) -> Box<[Option<Builtin>]> {
        self.constructors.iter().map(|constructor| constructor.means.filter(|means| means.arity() == arity)).collect()
    }

    pub fn head_count(&self) -> usize {
        self.constructors.len()
    }

    pub fn stems(&self) -> Vec<&str> {
        let mut stems: Vec<&str> = self.stems.keys().map(String::as_str).collect();
        stems.sort_unstable();
        stems
    }

    pub fn constructor_names(&self) -> impl Iterator<Item = &str> {
        self.constructors.iter().map(|constructor| constructor.name.as_str()).filter(|name| !name.is_empty())
    }

    pub fn close_syntax(&mut self) {
        self.syntax_sorts = self.sorts.len();
    }

    pub fn is_syntax(&self, stem: &str) -> bool {
        self.stems.get(stem).is_some_and(|sort| sort.0 < self.syntax_sorts)
    }

    pub fn restyle(&mut self, builtin: Builtin, template: Template) {
        self.constructors[builtin.head().index()].template = template;
    }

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
        if self.sorts.len() == Head::COUNT {
            return Err(Diagnostic::error(source, first.span, format!("a view has room for {} sorts", Head::COUNT)));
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
                vec![Head::CONS, Head::NIL],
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
        if sorts.len() > ARITY {
            return Err(refuse(format!("a constructor has at most {ARITY} arguments")));
        }
        let head = Head::numbered(self.constructors.len())
            .ok_or_else(|| refuse("this view has no room for more constructors".into()))?;
        let names: Vec<&str> = declared.parameters.iter().map(|(word, _)| word.text.as_str()).collect();
        let template = match declared.texts.first() {
            Some(template) => template.text.clone(),
            None if names.is_empty() => name.clone(),
            None => format!("{name}({})", names.join(", ")),
        };
        let means = declared.means.as_ref().map(|word| operation(source, word)).transpose()?;
        self.constructors.push(Constructor {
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
        });
        self.heads.insert(name.clone(), head);
        Ok(head)
    }

    fn work_out_heads(&mut self) {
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
