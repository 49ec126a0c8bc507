//! A language with the changes that are made to it, and how its programs are parsed.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::error::LoadError;
use super::front::FrontEnd;
use super::shipped::{Shipped, Variant};
use crate::engine::{Rules, Semantics};
use crate::rules::{Findings, RuleFile, View, ambiguities};
use crate::source::Diagnostic;
use crate::syntax::Signature;

pub struct Language {
    /// A changed language keeps the name of its base.
    pub name: String,
    pub own: Vec<RuleFile>,
    pub changes: Vec<RuleFile>,
    /// The rule files that it was read from, apart from those that are built in.
    pub paths: Vec<PathBuf>,
    pub(super) front: Option<&'static FrontEnd>,
    pub(super) syntax: Rc<Semantics>,
    built: OnceCell<(Rules, Findings)>,
}

impl Language {
    pub(super) fn new(
        own: Vec<RuleFile>,
        changes: Vec<RuleFile>,
        paths: Vec<PathBuf>,
        front: Option<&'static FrontEnd>,
        kin: Option<&Signature>,
    ) -> Result<Rc<Language>, LoadError> {
        let syntax = Rc::new(View::of_syntax(&own, &changes, front.is_some(), kin).map_err(LoadError::Text)?.into());
        let name = own[0].starts().map(|name| name.text.clone()).unwrap_or_default();
        Ok(Rc::new(Language { name, own, changes, paths, front, syntax, built: OnceCell::new() }))
    }

    pub fn has_front_end(&self) -> bool {
        self.front.is_some()
    }

    pub fn variants(&self) -> Vec<Variant> {
        Shipped::named(&self.name).map(Shipped::variants).unwrap_or_default()
    }

    /// Its views, which must not be run if the findings have errors.
    pub(super) fn build(&self) -> (Rules, Findings) {
        let (rules, mut findings) = Rules::build(&self.syntax, &self.own, &self.changes);
        let is_theirs = |doubt: &Diagnostic| {
            self.front.is_none() || self.changes.iter().any(|file| Arc::ptr_eq(&file.source, &doubt.source))
        };
        findings.doubts.extend(ambiguities(&self.syntax.signature).into_iter().filter(is_theirs));
        (rules, findings)
    }

    /// Its views, and the doubts about them.
    pub fn rules(&self) -> Result<(Rules, Vec<Diagnostic>), LoadError> {
        match self.built.get_or_init(|| self.build()) {
            (rules, Findings { errors, doubts }) if errors.is_empty() => Ok((rules.clone(), doubts.clone())),
            (_, findings) => Err(LoadError::Text(findings.errors.clone())),
        }
    }
}
