//! A program that is tried, with what it starts from.

use std::rc::Rc;

use super::locus::Locus;
use crate::engine::Rules;
use crate::languages::{Language, Program};
use crate::rules::Role;
use crate::source::Source;
use crate::syntax::{Shape, Signature, SortId};
use crate::term::{Head, Key, Map, Symbol, Term, mix};

/// What a program that reads is given.
pub const INPUT: [i64; 3] = [1, 2, 3];

pub struct Case {
    /// As it is written, which for some languages is not yet what a run starts from.
    pub written: Term,
    pub term: Term,
    pub settings: Map,
    pub reads: bool,
    /// Only if it has been printed and parsed.
    pub program: Option<Program>,
}

/// Makes the cases of one language.
pub struct Cases<'l> {
    pub language: &'l Rc<Language>,
    pub signature: &'l Signature,
    pub sort: SortId,
    /// The sort of the names that get starting values, which are integers.
    pub keys: Option<SortId>,
    has_input: bool,
}

impl<'l> Cases<'l> {
    pub fn new(language: &'l Rc<Language>, rules: &'l Rules) -> Option<Self> {
        let keys = rules.views().find_map(|view| match view.signature.sort(view.sort_of_settings()?).shape {
            Shape::Map { key, value, .. } if view.signature.sort(value).heads.contains(Head::INTEGER) => Some(key),
            _ => None,
        });
        let signature = &rules.syntax.signature;
        let keys = keys.filter(|keys| signature.sorts().any(|(sort, own)| sort == *keys && own.is_of_names));
        let has_input = rules.views().any(|view| view.position(Role::Input).is_some());
        Some(Cases { language, signature, sort: signature.program?, keys, has_input })
    }

    /// None if it is no program. `salt` decides the starting values. A front end always has its say, and the reader
    /// has one if `is_checked`.
    pub fn of(&self, written: Term, salt: u64, is_checked: bool) -> Option<Case> {
        let parse = || {
            self.language
                .parse(&Source::new("the program", &self.signature.line(&written, Some(self.sort)).to_string()))
                .ok()
        };
        let program = if is_checked || self.language.has_front_end() { Some(parse()?) } else { None };
        let names: Vec<Symbol> = program.as_ref().and_then(Program::parameters).unwrap_or_else(|| {
            let is_key = |site: &Locus<'_>| {
                self.keys.is_some_and(|keys| self.signature.sort(site.sort).included.contains(&keys))
            };
            Locus::all(self.signature, &written, self.sort)
                .into_iter()
                .filter(is_key)
                .filter_map(|site| site.term.as_name())
                .collect()
        });
        // Now and then a name has no value, so that the rules for that are tried too.
        let is_set = |name: &Symbol| {
            salt % 16 != 15 || name.text() != "y" || program.as_ref().is_some_and(|program| program.entry().is_some())
        };
        let value = |name: Symbol| {
            Term::int(if salt == 0 {
                0
            } else {
                (name.text().bytes().fold(salt, |key, byte| mix(key, byte.into())) >> 32) as i64 % 4
            })
        };
        let settings = names.into_iter().filter(is_set).map(|name| (Key::Name(name), value(name))).collect();
        let reads =
            self.has_input && program.as_ref().is_none_or(|program| program.reads || !self.language.has_front_end());
        Some(Case {
            term: program.as_ref().map_or(written.clone(), |program| program.term.clone()),
            written,
            settings,
            reads,
            program,
        })
    }
}

impl Case {
    pub fn given(&self, term: &Term) -> [Term; 3] {
        [term.clone(), Term::map(self.settings.clone()), Term::list(INPUT.map(Term::int).into())]
    }
}
