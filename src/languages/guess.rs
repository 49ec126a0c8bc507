//! Finds the language of a program that does not say which it is in.

use std::sync::Arc;

use super::choose::Choice;
use super::error::LoadError;
use super::imp;
use super::language::Language;
use super::program::Program;
use super::shipped::Shipped;
use crate::source::Source;
use crate::syntax::Piece;

impl Choice<'_> {
    /// The program in the first shipped language that parses it, or the error of the one that got furthest.
    pub(super) fn guess(self, source: &Arc<Source>, given: &[&str]) -> Result<Program, LoadError> {
        let (mut errors, mut refusal, mut borrowed) = (Vec::new(), None, None);
        let assigns = imp::is_namesake(source);
        for shipped in Shipped::likely(source) {
            if borrowed.is_some() && shipped.front.is_none() {
                break;
            }
            let language = self.language(Some(shipped), None).unwrap_or_else(|error| {
                refusal.get_or_insert(error);
                None
            });
            let Some(language) = language else { continue };
            match language.parse_given(source, given) {
                // Only a file that says it is JavaScript is taken to be the empty program.
                Ok(program) if program.words.is_empty() => {}
                Ok(program) if program.is_borrowed => _ = borrowed.get_or_insert(program),
                Ok(program) => return Ok(program),
                Err(error) => errors.push((assigns && !language.has_token(":="), shipped.name, error)),
            }
        }
        borrowed.ok_or_else(|| {
            let furthest =
                errors.into_iter().min_by_key(|(is_unlike, _, error)| (*is_unlike, std::cmp::Reverse(error.span.end)));
            let hinted = furthest.map(|(_, name, error)| {
                error.hint(format!("no language parses this file; {name} came closest, and `--lang` names another"))
            });
            hinted
                .map(LoadError::from)
                .or(refusal)
                .unwrap_or_else(|| LoadError::Usage("no language parses this file".to_owned()))
        })
    }
}

impl Language {
    /// Whether a form that its programs can have is written with this token.
    fn has_token(&self, token: &str) -> bool {
        let signature = &self.syntax.signature;
        let (_, forms) = signature.reach();
        let mut forms = signature.constructors().filter(|(head, _)| forms.contains(*head));
        forms.any(|(_, form)| form.template.pieces().any(|piece| piece == Piece::Token(token)))
    }
}
