//! From a text to its term, or to what is wrong with it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::chart::{Chart, Parsed};
use super::forest::Forest;
use super::grammar::Grammar;
use super::maker::Maker;
use super::meaning::Meaning;
use super::production::Class;
use super::scan::Kind;
use super::slip;
use super::vocabulary::Terminal;
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::print::Ink;
use crate::syntax::sort::SortId;
use crate::term::Term;

/// Where there are too many readings, this many of the parts that have several are looked at for a real ambiguity.
const SUSPECTS: usize = 200;

impl Grammar<'_> {
    /// Reads some parts of a source as one text.
    pub fn read(
        &self,
        source: &Arc<Source>,
        parts: &[Span],
        class: Class,
        maker: &mut dyn Maker,
    ) -> Result<Term, Diagnostic> {
        let defines = |name: &str, sort: Option<SortId>| {
            sort.map_or_else(|| maker.defines(name), |sort| maker.definition(name, sort).is_some())
        };
        let (scanned, whole) = (self.scan(source, parts, &defines)?, parts.last().copied().unwrap_or_default());
        let root = *self
            .roots
            .get(&class)
            .ok_or_else(|| Diagnostic::error(source, whole, "there is nothing that this could be"))?;
        let mut chart = Chart::new(self, &scanned, true);
        let parsed = chart.parse(root);
        if let Parsed::Stopped = parsed {
            let mut thorough = Chart::new(self, &scanned, false);
            let is_exact = matches!(thorough.parse(root), Parsed::Stopped);
            return Err(slip::diagnostic(if is_exact { &thorough } else { &chart }, source, whole.start));
        }
        let reached = scanned.atoms.get(chart.position).map_or(whole, |atom| atom.span);
        let mut meaning = Meaning { forest: Forest::new(chart), source, maker, known: FxHashMap::default() };
        let Parsed::Whole(item) = parsed else {
            let suspects = meaning.forest.chart.doubtful().into_iter().take(SUSPECTS);
            let ambiguity = suspects.into_iter().find_map(|item| meaning.of(item, false).err());
            return Err(ambiguity.unwrap_or_else(|| {
                Diagnostic::error(source, reached, "the text up to here can be read in too many ways")
                    .hint("add brackets, or give the forms levels")
            }));
        };
        let term = meaning.of(item, false)?.term;
        let name = self.vocabulary.find(&Terminal::Name);
        for (position, atom) in scanned.atoms.iter().enumerate() {
            let is_name =
                scanned.candidates(position).iter().any(|candidate| Some(candidate.terminal as usize) == name);
            let ink = match atom.kind {
                Kind::Word | Kind::Marked if is_name => Ink::Name,
                Kind::Word | Kind::Marked => Ink::Keyword,
                Kind::Integer | Kind::Decimal => Ink::Number,
                Kind::Text => Ink::Text,
                Kind::Symbol => Ink::Verbatim,
            };
            maker.note(atom.span, ink);
        }
        Ok(term)
    }
}
