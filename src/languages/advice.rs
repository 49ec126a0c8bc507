//! Puts a front end's syntax error into words. A hint that proposes a repair is given only if the repair has been
//! tried, and takes the parser further.

use lalrpop_util::ParseError;

use super::builder::Builder;
use super::lacks::{COMPARISONS, Lacks};
use crate::source::Diagnostic;
use crate::source::lexer::{Lexeme, Token};
use crate::source::syntax_error::{Category, Failure, Slip};

pub struct Advice {
    pub keywords: &'static [&'static str],
    pub categories: &'static [Category],
    pub lacks: Lacks,
    /// A hint for the language's own usual slips.
    pub hint: fn(&Slip<'_, '_>) -> Option<String>,
}

impl Advice {
    pub fn parse<'s, T>(
        &self,
        builder: &Builder<'_>,
        lexemes: &[Lexeme<'s>],
        parser: impl Fn(&[Lexeme<'s>]) -> Result<T, Failure<'s>>,
    ) -> Result<T, Diagnostic> {
        parser(lexemes).or_else(|failure| Err(self.explain(&Slip::of(failure, builder.source, lexemes)?, parser)))
    }

    pub fn explain<'s, T>(
        &self,
        slip: &Slip<'_, 's>,
        parser: impl Fn(&[Lexeme<'s>]) -> Result<T, Failure<'s>>,
    ) -> Diagnostic {
        // A repair helps if the parser then takes the offending token and the one after it.
        let helps = |repaired: &[Lexeme<'s>]| match (parser(repaired), slip.onward.get(1)) {
            (Ok(_) | Err(ParseError::User { .. }), _) | (Err(ParseError::UnrecognizedEof { .. }), Some(_)) => true,
            (Err(ParseError::UnrecognizedToken { token: (start, ..), .. }), Some(next)) => start > next.span.start,
            _ => false,
        };
        let starts_statement = slip.expects(";") && (slip.found_name().is_some() || slip.found(self.keywords));
        let unfinished = || {
            let last = slip.before.last().filter(|_| starts_statement)?;
            let repaired = [slip.before, &[last.implying(";")], slip.onward].concat();
            helps(&repaired).then(|| format!("a `;` may be missing after {}", slip.cite(last)))
        };
        let fits = |index: usize, keyword| {
            let mut repaired = slip.all.to_vec();
            repaired[index].token = Token::Fixed(keyword);
            helps(&repaired)
        };
        self.lacks.explain(slip).unwrap_or_else(|| {
            let own = || swallowed(slip).or_else(|| (self.hint)(slip)).or_else(|| self.usual_hint(slip));
            slip.diagnostic(self.categories)
                .hints(slip.misspelt_keyword(self.keywords, fits).or_else(unfinished).or_else(own))
        })
    }

    fn usual_hint(&self, slip: &Slip<'_, '_>) -> Option<String> {
        let is_assigned = slip.onward.get(1).is_some_and(|next| next.is_any(&[":=", "="]));
        let hint = if slip.expects(":=") && slip.found(&["=", "=="]) {
            "an assignment is written with `:=`"
        } else if slip.found(COMPARISONS)
            && slip.before.iter().rev().nth(1).is_some_and(|earlier| earlier.is_any(COMPARISONS))
            && !slip.expects(";")
        {
            "comparisons do not chain"
        } else if slip.found(self.keywords) && is_assigned && slip.expects("Name") {
            "a keyword cannot be the name of a variable"
        } else if slip.found(&["("]) && slip.last_name().is_some() {
            "this language has no functions to call, and a product needs its `*`"
        } else {
            let expects_closer = slip.expects(")") || slip.expects("}") || slip.expects("]");
            let open = slip
                .never_closed()
                .filter(|open| expects_closer && (slip.onward.is_empty() || !open.is_any(&["{"])))?;
            return Some(format!("{} is not closed", slip.cite(open)));
        };
        Some(hint.to_owned())
    }
}

/// A `#` that was meant as "unequal" has made a comment of the rest of a condition.
fn swallowed(slip: &Slip<'_, '_>) -> Option<String> {
    let last = slip.before.last().filter(|_| slip.expects("!=") && !slip.expects(";"))?;
    let line = slip.source.line_of(last.span.start);
    slip.source.text()[last.span.end..]
        .trim_start_matches([' ', '\t'])
        .starts_with('#')
        .then(|| format!("the `#` on line {line} starts a comment; for unequal, write `!=`"))
}
