//! A language and its starting values with no program, as an answer to an exercise asks for them.

use std::sync::Arc;

use super::error::LoadError;
use super::header::Header;
use super::setup::Request;
use crate::engine::Rules;
use crate::rules::ViewKind;
use crate::source::{Diagnostic, Source};
use crate::term::{Map, Term};

pub struct Course {
    pub rules: Rules,
    /// The view that the answer's first line names.
    pub view: Option<ViewKind>,
    pub usual_view: ViewKind,
    pub settings: Map,
    pub input: Option<Vec<Term>>,
    /// About the rule files.
    pub doubts: Vec<Diagnostic>,
}

impl Request {
    /// `answer` is the text of the request's file.
    pub fn course(&self, answer: &Arc<Source>) -> Result<Course, LoadError> {
        let header = Header::of_answer(answer)?;
        let (name, changes) = self.language_named(&header);
        let language = self.choice(name, &changes).language_of(answer)?.ok_or_else(|| {
            let advice = "give `--lang` or `--program`, or start it with a line such as `// opsem: --lang while`";
            LoadError::Usage(format!("nothing says which language {} is in: {advice}", answer.name()))
        })?;
        let (rules, doubts) = language.rules()?;
        let (settings, input) = self.values(&header, answer, &language, &rules)?;
        let named = header.view.map(|view| view.kinds()).filter(|kinds| kinds.len() == 1).map(|kinds| kinds[0]);
        let usual_view = language.front.map_or(ViewKind::Sos, |front| front.view.kinds()[0]);
        Ok(Course { rules, view: header.goal.or(named), usual_view, settings, input, doubts })
    }
}
