//! The sorts and constructors that one view knows.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::builtin::{Builtin, TABLE};
use super::marker;
use super::notation::{Fixity, Template, stem};
use super::registry::Registry;
use super::sort::{Sort, SortId};
use crate::term::Head;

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
    pub(super) sorts: Vec<Sort>,
    pub(super) stems: FxHashMap<String, SortId>,
    /// By head.
    pub(super) constructors: Vec<Constructor>,
    pub(super) heads: FxHashMap<String, Head>,
    /// How many of the sorts make up the language's own syntax.
    pub(super) syntax_sorts: usize,
    pub(super) registry: Rc<Registry>,
    /// Whether a location is just an integer, as it is to a file that starts with `extends`.
    pub(super) converts_locations: bool,
}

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
        let registry = Rc::new(Registry::new(constructors.len()));
        Signature {
            sorts: Vec::new(),
            stems: FxHashMap::default(),
            constructors,
            heads,
            syntax_sorts: 0,
            registry,
            converts_locations: false,
        }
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
        self.constructors.get(head.index()).unwrap_or(&self.constructors[0])
    }

    pub fn head(&self, name: &str) -> Option<Head> {
        self.heads.get(name).copied()
    }

    /// By head, the operation of this arity that each operator stands for.
    pub fn meanings(&self, arity: usize) -> Box<[Option<Builtin>]> {
        self.constructors.iter().map(|constructor| constructor.means.filter(|means| means.arity() == arity)).collect()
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

    pub fn is_syntax(&self, stem: &str) -> bool {
        self.stems.get(stem).is_some_and(|sort| sort.0 < self.syntax_sorts)
    }

    pub fn restyle(&mut self, builtin: Builtin, template: Template) {
        self.constructors[builtin.head().index()].template = template;
    }
}
