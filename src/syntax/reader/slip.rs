//! Says in words where a text stops being readable, and what could have come there.

use std::sync::Arc;

use super::chart::Chart;
use super::production::{Class, Part, Yields};
use super::scan::Kind;
use super::vocabulary::Terminal;
use crate::source::syntax_error::one_of;
use crate::source::{Diagnostic, Source, Span, closest};
use crate::syntax::notation::{plain_name, plain_symbol, stem};
use crate::syntax::sort::SortId;
use crate::term::{Head, HeadSet};

const PAIRS: [(&str, &str); 5] = [("(", ")"), ("[", "]"), ("{", "}"), ("⟨", "⟩"), ("⟦", "⟧")];

struct Slip<'a> {
    chart: &'a Chart<'a>,
    source: &'a Arc<Source>,
    /// The tokens that could have come next, each with whether it would only have gone on from a whole term.
    tokens: Vec<(&'a str, bool)>,
    classes: Vec<Class>,
}

pub fn diagnostic(chart: &Chart<'_>, source: &Arc<Source>, end: usize) -> Diagnostic {
    let slip = Slip::of(chart, source);
    let (atoms, in_rule) = (&chart.scanned.atoms, chart.grammar.reading.has_metavariables());
    let after = atoms.last().map_or(end, |last| last.span.end);
    let span = slip.found_span().unwrap_or(Span::new(after, after));
    let found: String = source.text()[span.range()].chars().take(30).collect();
    let is_word = atoms.get(chart.position).is_some_and(|atom| atom.kind == Kind::Word);
    if in_rule && is_word && chart.scanned.candidates(chart.position).is_empty() {
        return slip.unknown_word(span, &found);
    }
    let ending = if in_rule { "the end of the line" } else { "the end of the file" };
    let found = if found.is_empty() { ending.to_owned() } else { format!("`{found}`") };
    Diagnostic::error(source, span, format!("expected {}, but found {found}", slip.wanted(ending))).hints(slip.hint())
}

impl<'a> Slip<'a> {
    fn of(chart: &'a Chart<'a>, source: &'a Arc<Source>) -> Self {
        let (grammar, mut slip) = (chart.grammar, Slip { chart, source, tokens: Vec::new(), classes: Vec::new() });
        let begun = chart.last_items().map(|item| chart.items[item as usize]).map(|item| (item.production, item.dot));
        for (production, dot) in begun.chain(chart.unmet.iter().copied()) {
            let production = &grammar.productions[production as usize];
            let is_operator =
                dot == 1 && production.grip.opens_with_slot && matches!(production.parts[0], Part::Slot(..));
            match production
                .parts
                .get(usize::from(dot))
                .filter(|_| dot > 0 || matches!(production.yields, Yields::Nothing))
            {
                Some(Part::Token(token)) => match &grammar.vocabulary.terminals[*token] {
                    Terminal::Token(token) => slip.tokens.push((token, is_operator && token != ";" && token != ",")),
                    Terminal::Text => slip.classes.push(Class::Text),
                    _ => slip.classes.push(Class::Number),
                },
                Some(Part::Slot(..)) if is_operator => slip.tokens.push(("", true)),
                Some(Part::Slot(slot, _)) => slip.classes.push(grammar.classes[grammar.slots[*slot].class]),
                None => {}
            }
        }
        slip
    }

    fn text(&self, position: usize) -> Option<&'a str> {
        self.chart.scanned.atoms.get(position).map(|atom| &self.source.text()[atom.span.range()])
    }

    /// The longest token that starts where the reading stopped.
    fn found_span(&self) -> Option<Span> {
        let (scanned, position) = (self.chart.scanned, self.chart.position);
        let length =
            scanned.candidates(position).iter().map(|candidate| usize::from(candidate.length)).max().unwrap_or(1);
        Some(Span::new(scanned.atoms.get(position)?.span.start, scanned.atoms[position + length - 1].span.end))
    }

    fn expects(&self, wanted: &str) -> bool {
        self.tokens.iter().any(|(token, _)| plain_symbol(token) == plain_symbol(wanted))
    }

    fn wanted(&self, ending: &str) -> String {
        let signature = self.chart.grammar.signature;
        let is_covered = |sort: SortId| {
            self.classes
                .iter()
                .filter_map(|class| class.sort())
                .any(|other| other != sort && signature.sort(other).included.contains(&sort))
        };
        let class = |class: &Class| match class {
            Class::Sort(sort) | Class::Item(sort) | Class::Exactly(sort) => {
                (!is_covered(*sort)).then(|| signature.sort(*sort).description.clone())
            }
            Class::Piece(list) | Class::Items(Some(list)) => {
                signature.sort(*list).sequence().map(|list| signature.sort(list.item).description.clone())
            }
            Class::Number => Some("a number".to_owned()),
            Class::Truth => Some("a truth value".to_owned()),
            Class::Text => Some("a string".to_owned()),
            Class::Map => Some("a map".to_owned()),
            Class::Entries(_) => Some("an entry of a map".to_owned()),
            Class::Phrase(_) => Some("a judgement or a side condition".to_owned()),
            _ => Some("a term".to_owned()),
        };
        let tokens = self.tokens.iter().filter(|(_, is_operator)| !is_operator).map(|(token, _)| format!("`{token}`"));
        let operator = self.tokens.iter().any(|(_, is_operator)| *is_operator).then(|| "an operator".to_owned());
        let mut choices: Vec<String> = Vec::new();
        for choice in tokens.chain(self.classes.iter().filter_map(class)).chain(operator) {
            if !choices.contains(&choice) {
                choices.push(choice);
            }
        }
        if choices.iter().any(|choice| choice == "a term") {
            choices.retain(|choice| choice.starts_with('`') || choice == "a term" || choice == "an operator");
        }
        choices.extend(choices.is_empty().then(|| ending.to_owned()));
        one_of(&choices)
    }

    fn unknown_word(&self, span: Span, word: &str) -> Diagnostic {
        let (signature, name) = (self.chart.grammar.signature, plain_name(word));
        let (own, marks) = name.split_at(stem(&name).len());
        let token = closest(word, self.words()).filter(|_| own.len() > 2).map(str::to_owned);
        let meant = token.or_else(|| Some(format!("{}{marks}", closest(own, signature.stems())?)));
        Diagnostic::error(self.source, span, format!("`{word}` is an unknown word, and no sort has the stem `{own}`"))
            .hints(meant.map(|meant| format!("did you mean `{meant}`?")))
            .hint(format!("the stems are {}", signature.stems().join(", ")))
    }

    /// In order, so that a tie between two is always broken alike.
    fn words(&self) -> impl Iterator<Item = &'a str> {
        let spellings =
            self.chart.grammar.vocabulary.spellings.values().flatten().map(|spelling| spelling.text.as_str());
        let words = spellings.filter(|word| word.starts_with(char::is_alphabetic) && word.chars().count() > 1);
        words.collect::<std::collections::BTreeSet<_>>().into_iter()
    }

    fn is_name(&self, position: usize) -> bool {
        let name = self.chart.grammar.vocabulary.find(&Terminal::Name);
        self.chart.scanned.candidates(position).iter().any(|candidate| Some(candidate.terminal as usize) == name)
    }

    fn hint(&self) -> Option<String> {
        let (position, signature) = (self.chart.position, self.chart.grammar.signature);
        let name = |at: usize| self.text(at).filter(|word| self.is_name(at) && word.chars().count() > 2);
        let here = name(position)
            .and_then(|word| Some((word, closest(word, self.words().filter(|token| self.expects(token)))?)));
        // Where terms can stand side by side, a misspelt word is read as a name, and the slip shows only later.
        let is_lone =
            |word: &&str| (0..self.chart.scanned.atoms.len()).filter(|at| self.text(*at) == Some(word)).count() == 1;
        let earlier = || {
            let mut names = (position.saturating_sub(8)..position).rev().filter_map(name);
            names
                .find_map(|word| {
                    Some((
                        word,
                        closest(word, self.words().filter(|token| token.chars().next() == word.chars().next()))?,
                    ))
                })
                .filter(|(word, _)| is_lone(word))
        };
        let wants_name = self
            .classes
            .iter()
            .filter_map(|class| class.sort())
            .any(|sort| signature.sort(sort).heads == HeadSet::of(&[Head::NAME]));
        let (found, kind) = (self.text(position), self.chart.scanned.atoms.get(position).map(|atom| atom.kind));
        if let Some(hint) = self.foreign_symbol().filter(|_| !self.chart.grammar.reading.has_metavariables()) {
            Some(hint)
        } else if let Some((word, meant)) = here.or_else(earlier) {
            Some(format!("did you mean `{meant}` for `{word}`?"))
        } else if kind == Some(Kind::Word) && wants_name && !self.chart.grammar.reading.has_metavariables() {
            Some("a keyword cannot be a name".to_owned())
        } else if kind == Some(Kind::Symbol)
            && self.chart.scanned.candidates(position).is_empty()
            && !self.expects(":=")
        {
            found.map(|found| format!("this language has no `{found}`"))
        } else if self.expects(":=") && found == Some("=") {
            Some("an assignment is written with `:=`".to_owned())
        } else if let Some(open) =
            self.unclosed().filter(|_| found.is_none_or(|found| PAIRS.iter().any(|(_, close)| *close == found)))
        {
            Some(format!("{} is not closed", self.cite(open)))
        } else {
            let line = |at: usize| self.chart.scanned.atoms.get(at).map(|atom| self.source.line_of(atom.span.start));
            let is_new_line = position > 0 && line(position) > line(position - 1);
            // A name that is alone on its line is more likely a closing word that the language does not know.
            let is_lone_name = self.is_name(position)
                && (line(position + 1) != line(position) || self.text(position + 1) == Some(";"));
            (self.expects(";") && is_new_line && kind == Some(Kind::Word) && !is_lone_name)
                .then(|| format!("a `;` may be missing after {}", self.cite(position - 1)))
        }
    }

    /// The short assignments of C, and the comments of Haskell.
    fn foreign_symbol(&self) -> Option<String> {
        let (before, onward) = self.source.text().split_at(self.found_span()?.start);
        let short = ["+=", "-=", "*=", "/=", "++", "--"].into_iter().find(|symbol| onward.starts_with(symbol));
        match short.filter(|_| self.expects(":=")) {
            Some(symbol) => Some(format!("this language has no `{symbol}`; write the assignment in full, with `:=`")),
            None => (onward.starts_with("--") || before.trim_end_matches(' ').ends_with("--"))
                .then(|| "`--` does not start a comment here; `//` does".to_owned()),
        }
    }

    fn unclosed(&self) -> Option<usize> {
        let mut open: Vec<(usize, &str)> = Vec::new();
        for (at, text) in (0..self.chart.position).filter_map(|at| Some((at, self.text(at)?))) {
            open.pop_if(|(_, close)| *close == text);
            open.extend(PAIRS.iter().find(|(opener, _)| *opener == text).map(|(_, close)| (at, *close)));
        }
        open.pop().filter(|(_, close)| self.expects(close)).map(|(at, _)| at)
    }

    fn cite(&self, position: usize) -> String {
        let span = self.chart.scanned.atoms[position].span;
        format!("the `{}` on line {}", &self.source.text()[span.range()], self.source.line_of(span.start))
    }
}
