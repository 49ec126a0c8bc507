//! Cuts a tree into its nodes. The premises of one are indented under it, or else are in braces after its rule.

use super::citation::{OPEN, ends_name};
use super::page::{Page, nested};
use crate::source::lexer::is_space;
use crate::source::{Diagnostic, Span};

const TAB: usize = 4;

/// A judgement with its rule, or a side condition.
pub struct Item {
    pub span: Span,
    pub name: Option<Span>,
    /// Whether more names follow the first, as they may in a sequence.
    pub has_more_names: bool,
    pub parent: Option<usize>,
}

pub struct Outline {
    /// Root first.
    pub items: Vec<Item>,
    pub unclosed: Option<Diagnostic>,
}

struct Cursor<'p> {
    page: &'p Page,
    is_rule: &'p dyn Fn(&str) -> bool,
    at: usize,
}

impl Outline {
    /// It reads no more than `most` items.
    pub fn of(page: &Page, is_rule: &dyn Fn(&str) -> bool, most: usize) -> Outline {
        let (mut cursor, mut items) = (Cursor { page, is_rule, at: 0 }, Vec::<Item>::new());
        // The items whose braces are open, each with where; and those whose indented premises may still come.
        let (mut braces, mut indented) = (Vec::<(usize, usize)>::new(), Vec::<(usize, usize)>::new());
        while let Some(first) =
            cursor.skip(|mark| is_space(mark) || mark == ';' || mark == ',').filter(|_| items.len() < most)
        {
            if first == '}' && braces.pop().is_some() {
                cursor.at += 1;
                continue;
            }
            let parent = braces.last().map(|(item, _)| *item);
            let indentation = parent.is_none().then(|| cursor.indentation());
            while indented.pop_if(|(_, own)| indentation.is_some_and(|indentation| *own >= indentation)).is_some() {}
            let item = cursor.item(parent.or(indented.last().map(|(item, _)| *item)), parent.is_some());
            if item.name.is_some() && cursor.opens_brace() {
                braces.push((items.len(), cursor.at - 1));
            } else if item.name.is_some() || page.looks_like_judgement(item.span) {
                indented.extend(indentation.map(|indentation| (items.len(), indentation)));
            }
            items.push(item);
        }
        let unclosed = braces.pop().map(|(_, at)| page.error(Span::new(at, at + 1), "this `{` is never closed"));
        Outline { items, unclosed }
    }
}

impl Cursor<'_> {
    /// Gives the character that it stops at.
    fn skip(&mut self, is_skipped: impl Fn(char) -> bool) -> Option<char> {
        let rest = self.page.rest(self.at);
        let after = rest.trim_start_matches(is_skipped);
        self.at += rest.len() - after.len();
        after.chars().next()
    }

    fn indentation(&self) -> usize {
        let start = self.page.source.line_span(self.page.line_of(self.at)).start;
        let line = self.page.rest(start).chars().take_while(|mark| is_space(*mark) && *mark != '\n');
        line.fold(0, |width, mark| if mark == '\t' { (width / TAB + 1) * TAB } else { width + 1 })
    }

    /// A brace on the line of the rule's name, or alone on the next.
    fn opens_brace(&mut self) -> bool {
        let rest = self.page.rest(self.at);
        let brace = rest.trim_start_matches(is_space);
        let Some(after) = brace.strip_prefix('{') else { return false };
        let is_alone = after.trim_start_matches([' ', '\t']).starts_with('\n');
        let opens = is_alone || !rest[..rest.len() - brace.len()].contains('\n');
        self.at += if opens { rest.len() - after.len() } else { 0 };
        opens
    }

    fn item(&mut self, parent: Option<usize>, is_in_braces: bool) -> Item {
        let (page, start, mut depth) = (self.page, self.at, 0);
        let span = |end| page.trimmed(Span::new(start, end)).unwrap_or(Span::new(start, start));
        while let Some(character) = page.rest(self.at).chars().next() {
            if let Some((name, end)) = self.name(depth) {
                let has_more_names = page.rest(end).starts_with(',');
                return Item {
                    span: span(std::mem::replace(&mut self.at, end)),
                    name: Some(name),
                    has_more_names,
                    parent,
                };
            }
            if character == '}' && depth == 0 && is_in_braces
                || character == '\n' && !self.runs_on(span(self.at), depth)
            {
                break;
            }
            depth = nested(depth, character);
            self.at += character.len_utf8();
        }
        Item { span: span(self.at), name: None, has_more_names: false, parent }
    }

    /// Whether a judgement that has had no `by` goes on after the end of this line.
    fn runs_on(&mut self, so_far: Span, depth: usize) -> bool {
        let (text, rest) = (self.page.text(so_far), self.page.rest(self.at));
        let next = self.at + rest.len() - rest.trim_start_matches(is_space).len();
        let runs_on = depth > 0
            || text.ends_with([',', ';', ':', '⊢', '→', '⇒', '⇓', '⟶'])
            || ["->", "=>", "|-"].iter().any(|ending| text.ends_with(ending))
            || self.page.arrow_at(next).is_some()
            || self.page.rest(next).starts_with('⇓')
            || self.page.has_word_at(next, "by");
        // It stops just short, so that a run of empty lines is gone through once.
        if runs_on && self.page.source.text().is_char_boundary(next - 1) {
            self.at = next - 1;
        }
        runs_on
    }

    /// The name after a `by` that stands here, and where it ends with its brackets.
    fn name(&self, depth: usize) -> Option<(Span, usize)> {
        let page = Some(self.page).filter(|page| page.has_word_at(self.at, "by"))?;
        let offset = |rest: &str| page.whole().end - rest.len();
        let named = page.rest(self.at + "by".len()).trim_start_matches([' ', '\t']);
        let named = named.strip_prefix("rule ").filter(|_| !(self.is_rule)("rule")).unwrap_or(named);
        let bare = named.strip_prefix(['(', '[']).unwrap_or(named);
        let name = &bare[..bare.find(ends_name).unwrap_or(bare.len())];
        let after = &bare[name.len()..];
        let after = if bare.len() < named.len() { after.strip_prefix([')', ']'])? } else { after };
        let is_last = after.trim_start_matches([' ', '\t']).chars().next().is_none_or(|next| "\n{};".contains(next));
        let is_name = !name.is_empty()
            && (name == OPEN || (self.is_rule)(name) || is_last && (depth == 0 || !after.starts_with('}')));
        is_name.then(|| (Span::new(offset(bare), offset(bare) + name.len()), offset(after)))
    }
}
