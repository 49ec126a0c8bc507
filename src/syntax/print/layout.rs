//! Where to break the lines of a form whose notation does not say.

use crate::syntax::constructor::Constructor;
use crate::syntax::notation::{Segment, Template};
use crate::syntax::signature::Signature;

impl Signature {
    /// A sequence breaks after its operator, and a form that opens with a token breaks before each part that is of
    /// its own sort. None if the notation has breaks of its own, or needs none.
    pub(super) fn layout(&self, constructor: &Constructor) -> Option<Template> {
        let segments = &constructor.template.0;
        let own = constructor.sort.filter(|_| constructor.name.is_empty() && constructor.is_form())?;
        if segments.iter().any(|segment| matches!(segment, Segment::Break(_))) {
            return None;
        }
        let is_part = |segment: Option<&Segment>| matches!(segment, Some(Segment::Slot(index)) if constructor.parameters[*index].sort == Some(own));
        let is_chain = is_part(segments.first());
        let mut laid_out = Vec::new();
        for (at, segment) in segments.iter().enumerate() {
            let (before, after) = (at.checked_sub(1).map(|before| &segments[before]), segments.get(at + 1));
            let broken = match segment {
                Segment::Symbol(text) if is_part(after) && (at > 1 || is_chain) => {
                    text.strip_suffix(' ').map(|kept| (kept, if constructor.regroups { 0 } else { 2 }))
                }
                Segment::Symbol(text) if text == " " && !is_chain && at > 3 && is_part(before) => Some(("", 0)),
                _ => None,
            };
            match broken {
                Some((kept, indent)) => laid_out.extend([Segment::Symbol(kept.to_owned()), Segment::Break(indent)]),
                None => laid_out.push(segment.clone()),
            }
        }
        laid_out.retain(|segment| *segment != Segment::Symbol(String::new()));
        Some(Template(laid_out))
    }
}
