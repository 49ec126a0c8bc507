//! The sorts and constructors that one view knows.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builtin::{Builtin, TABLE};
use super::constructor::{Constructor, Parameter, Purpose};
use super::marker;
use super::notation::{Template, stem};
use super::registry::Registry;
use super::sort::{Generation, Sort, SortId};
use crate::term::{Head, HeadSet};

#[derive(Clone, Debug)]
pub struct Signature {
    pub(super) sorts: Vec<Sort>,
    pub(super) stems: FxHashMap<String, SortId>,
    /// By head.
    pub(super) constructors: Vec<Constructor>,
    pub(super) heads: FxHashMap<String, Head>,
    /// How many of the sorts make up the language's own syntax.
    pub(super) syntax_sorts: usize,
    /// Each token, with another spelling of it.
    pub spellings: Vec<(String, String)>,
    /// What starts each kind of comment that the language adds, and what ends it if the line does not.
    pub comments: Vec<(String, Option<String>)>,
    pub program: Option<SortId>,
    /// The generation of the file whose declarations are being added.
    pub generation: Generation,
    /// The tokens that can go on from a whole term, as an infix operator does.
    pub(super) continuing: FxHashSet<String>,
    /// Each word of the notation, with whether it is free in programs and only ever a whole term.
    pub(super) run_words: FxHashMap<String, bool>,
    pub(super) has_binders: bool,
    pub(super) registry: Rc<Registry>,
    /// Whether a location is just an integer, as it is to a file that starts with `extends`.
    pub(super) converts_locations: bool,
}

impl Default for Signature {
    fn default() -> Self {
        let mut constructors = vec![Constructor::default(); marker::END];
        let mut heads = FxHashMap::default();
        for (name, head) in [("true", Head::TRUE), ("false", Head::FALSE)] {
            let template = Template::parse(name, &[]);
            constructors[head.index()] =
                Constructor { name: name.into(), template, purpose: Purpose::Program, ..Constructor::default() };
            heads.insert(name.to_owned(), head);
        }
        for entry in TABLE {
            let parameters = vec![Parameter::default(); entry.arity];
            let mut operation = Constructor {
                name: entry.name.into(),
                parameters,
                fixity: entry.fixity,
                purpose: Purpose::Operation,
                ..Constructor::default()
            };
            operation.write_as(Template::parse(entry.template, &["p", "q", "r"]));
            constructors.push(operation);
        }
        Signature {
            registry: Rc::new(Registry::new(constructors.len())),
            constructors,
            heads,
            sorts: Vec::new(),
            stems: FxHashMap::default(),
            syntax_sorts: 0,
            spellings: Vec::new(),
            comments: Vec::new(),
            program: None,
            generation: 0,
            continuing: FxHashSet::default(),
            run_words: FxHashMap::default(),
            converts_locations: false,
            has_binders: false,
        }
    }
}

impl Signature {
    /// One with nothing declared, in which a form will get the head that it has in the other.
    pub fn akin_to(other: &Signature) -> Signature {
        Signature { registry: other.registry.clone(), ..Signature::default() }
    }

    pub fn sort(&self, id: SortId) -> &Sort {
        &self.sorts[id.0]
    }

    /// The sort that a metavariable's stem gives it.
    pub fn sort_of(&self, metavariable: &str) -> Option<SortId> {
        self.stems.get(stem(metavariable)).copied()
    }

    #[inline]
    pub fn constructor(&self, head: Head) -> &Constructor {
        self.constructors.get(head.index()).unwrap_or(&self.constructors[0])
    }

    pub fn sorts(&self) -> impl Iterator<Item = (SortId, &Sort)> {
        self.sorts.iter().enumerate().map(|(index, sort)| (SortId(index), sort))
    }

    pub fn constructors(&self) -> impl Iterator<Item = (Head, &Constructor)> {
        self.constructors.iter().enumerate().map(|(index, constructor)| (Head::numbered(index), constructor))
    }

    pub fn has_binders(&self) -> bool {
        self.has_binders
    }

    /// The sorts that a program can have a term of, and the forms that it can have.
    pub fn reach(&self) -> (Vec<SortId>, HeadSet) {
        let (mut sorts, mut forms, mut next) = (Vec::from_iter(self.program), HeadSet::default(), 0);
        while let Some(sort) = sorts.get(next).map(|sort| self.sort(*sort)) {
            let mut inner = sort.included.clone();
            inner.extend(sort.sequence().map(|sequence| sequence.item));
            for (head, constructor) in self.constructors() {
                let is_here = match constructor.purpose {
                    Purpose::Program => sort.heads.contains(head),
                    Purpose::Sugar(Some(meant)) => sort.heads.contains(meant),
                    Purpose::Sugar(None) => constructor.sort.is_some_and(|own| sort.included.contains(&own)),
                    _ => false,
                };
                if is_here && !forms.contains(head) {
                    forms.insert(head);
                    inner.extend(constructor.parameters.iter().filter_map(|parameter| parameter.sort));
                }
            }
            for sort in inner {
                if !sorts.contains(&sort) {
                    sorts.push(sort);
                }
            }
            next += 1;
        }
        (sorts, forms)
    }

    pub fn head(&self, name: &str) -> Option<Head> {
        self.heads.get(name).copied()
    }

    /// By head, the operation of this arity that each operator stands for.
    pub fn meanings(&self, arity: usize) -> Box<[Option<Builtin>]> {
        self.constructors.iter().map(|constructor| constructor.means.filter(|means| means.arity() == arity)).collect()
    }

    /// Whether a form of the language is written just as an operation is.
    pub fn looks_like(&self, head: Head, builtin: Builtin) -> bool {
        let (form, operation) = (self.constructor(head), self.constructor(builtin.head()));
        let operators = form.operator.and_then(|index| form.parameters[index].sort).map(|sort| self.sort(sort).heads);
        let is_its_operator = |(own, operator): (Head, &Constructor)| {
            operators.is_some_and(|all| all.contains(own))
                && operator.template.pieces().any(|token| operation.template.pieces().any(|its| its == token))
        };
        let is_supplied = matches!(builtin, Builtin::Infix | Builtin::Prefix)
            && operators.is_some()
            && form.parameters.len() == builtin.arity();
        let is_spelt_alike = form.template.reads_like(&operation.template)
            || form.parameters.len() == builtin.arity() + 1 && self.constructors().any(is_its_operator);
        form.is_form() && operation.fixity.is_some() && (is_supplied || is_spelt_alike)
    }

    /// Whether a form could be taken for some operation.
    pub fn looks_computed(&self, head: Head) -> bool {
        TABLE.iter().any(|entry| self.looks_like(head, entry.builtin))
    }

    /// Over all the views of the language.
    pub fn head_count(&self) -> usize {
        self.registry.head_count()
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

    pub fn restyle(&mut self, builtin: Builtin, template: Template) {
        self.constructors[builtin.head().index()].write_as(template);
    }
}
