//! The JSON of each command. Values are strings in the language's own notation, so that big integers survive.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use crate::engine::{Goal, Memory};
use crate::languages::Program;
use crate::present::{Judged, Printer, rule_names, verdict};
use crate::rules::Role;
use crate::source::is_hidden;
use crate::syntax::print::Charset;
use crate::term::{Head, Term};
use crate::trace::{Ending, Outcome, Run, Schedule};

/// A value on a line of its own. JSON allows some control characters in a string, and a terminal obeys them.
pub fn write(out: &mut dyn Write, value: &Value) -> io::Result<()> {
    let text = value.to_string();
    let mut rest = text.as_str();
    while let Some((at, hidden)) = rest.char_indices().find(|(_, character)| is_hidden(*character)) {
        write!(out, "{}\\u{:04x}", &rest[..at], u32::from(hidden))?;
        rest = &rest[at + hidden.len_utf8()..];
    }
    writeln!(out, "{rest}")
}

#[derive(Clone, Copy)]
pub struct Json<'a> {
    pub program: &'a Program,
    pub charset: Charset,
}

impl Json<'_> {
    fn printer(self, run: &Run) -> Printer<'_> {
        Printer { view: &run.view, charset: self.charset }
    }

    fn memory(self, run: &Run, memory: Option<&Memory>) -> Map<String, Value> {
        let entries = memory.into_iter().flat_map(Memory::entries);
        entries.map(|(name, value)| (name.to_string(), self.printer(run).text(value).into())).collect()
    }

    fn store(self, run: &Run) -> Map<String, Value> {
        self.memory(run, run.memories().first())
    }

    fn output(self, run: &Run) -> Option<String> {
        run.component(Role::Output).map(|log| self.printer(run).output(log, usize::MAX))
    }

    fn reason(self, run: &Run, ending: &Ending) -> Option<String> {
        verdict::reason(self.program, &run.view, ending).map(|reason| self.charset.spell(&reason))
    }

    pub fn run(self, run: &Run, ending: &Ending) -> Value {
        json!({
            "language": self.program.language.name,
            "view": run.view.kind.name(),
            "status": ending.status(),
            "steps": run.steps,
            "store": self.store(run),
            "output": self.output(run).unwrap_or_default(),
            "result": ending.result().map(|result| self.printer(run).text(result)),
            "counter": run.component(Role::Counter).and_then(Term::as_int),
            "reason": self.reason(run, ending),
        })
    }

    /// A big-step derivation, with the keys of a run.
    pub fn evaluation(self, judged: &Judged) -> Value {
        let (printer, ending) = (Printer { view: &judged.view, charset: self.charset }, judged.ending());
        let entries = judged
            .gives(Some(Role::Store))
            .and_then(|(store, _)| store.as_map())
            .into_iter()
            .flat_map(|store| store.iter());
        json!({
            "language": self.program.language.name,
            "view": judged.view.kind.name(),
            "status": ending.status(),
            "steps": judged.size(),
            "store": entries.map(|(name, value)| (name.to_string(), printer.text(value).into())).collect::<Map<_, _>>(),
            "output": judged.gives(Some(Role::Output)).map(|(log, _)| printer.output(log, usize::MAX)).unwrap_or_default(),
            "result": judged.gives(None).map(|(result, sort)| printer.sorted(result, sort)),
            "counter": null,
            "reason": verdict::reason(self.program, &judged.view, &ending).map(|reason| self.charset.spell(&reason)),
        })
    }

    /// One line of a trace.
    pub fn step(self, run: &Run) -> Value {
        let position = run.last.as_ref().and_then(|mark| self.program.position(mark.place));
        json!({
            "step": run.steps,
            "rules": rule_names(run),
            "line": position.map(|position| position.line),
            "column": position.map(|position| position.column),
            "thread": run.last.as_ref().and_then(|mark| mark.thread),
            "config": self.configuration(run),
        })
    }

    fn configuration(self, run: &Run) -> Value {
        let printer = self.printer(run);
        let whole = |position: usize| printer.sorted(&run.config[position], Some(run.view.components[position].sort));
        let items = |role| {
            let (list, sort) = (run.component(role)?, run.view.signature.item_sorts(run.view.sort_of(role)?).pop());
            let is_list = matches!(list.head(), Head::CONS | Head::NIL | Head::AWAITED);
            Some(if is_list {
                list.items().map(|item| printer.sorted(item, sort)).collect()
            } else {
                vec![whole(run.view.position(role)?)]
            })
        };
        let code = |thread: &Term| {
            let sort = run.view.signature.constructor(thread.head()).parameters.first()?.sort;
            Some(printer.line(thread.arguments().first()?, sort).to_string())
        };
        let threads = run.component(Role::Threads).and_then(Term::as_map);
        let main_code = || code(threads?.iter().next()?.1);
        let memories = run.memories();
        let threads = threads.map(|threads| {
            let described = threads.iter().enumerate().map(|(index, (number, thread))| {
                json!({ "thread": number.term().as_int(), "program": code(thread), "store": self.memory(run, memories.get(index)) })
            });
            described.collect::<Vec<_>>()
        });
        let mut configuration = json!({
            "program": run.view.position(Role::Program).filter(|position| run.config[*position].head() != Head::ABSENT).map(whole).or_else(main_code),
            "control": items(Role::Control),
            "stack": items(Role::Stack),
            "threads": threads,
            "store": self.memory(run, memories.first()),
            "input": items(Role::Input),
            "output": self.output(run),
            "counter": run.component(Role::Counter).and_then(Term::as_int),
        });
        for (position, other) in
            run.view.components.iter().enumerate().filter(|(_, component)| component.role == Role::Other)
        {
            configuration.as_object_mut().map(|known| known.entry(&other.name).or_insert(whole(position).into()));
        }
        configuration
    }

    pub fn comparison(self, pairs: u64, [sos, machine]: [(&Run, &Ending); 2], difference: Option<String>) -> Value {
        json!({
            "agree": difference.is_none(),
            "pairs": pairs,
            "sos": self.run(sos.0, sos.1),
            "machine": self.run(machine.0, machine.1),
            "difference": difference.map(|difference| self.charset.spell(&difference)),
        })
    }

    pub fn search(self, states: usize, complete: bool, can_diverge: bool, outcomes: &[(&Outcome, Schedule)]) -> Value {
        let outcome = |(Outcome { run, ending, .. }, schedule): &(&Outcome, Schedule)| {
            json!({
                "status": ending.status(),
                "store": self.store(run),
                "output": self.output(run).unwrap_or_default(),
                "result": ending.result().map(|result| self.printer(run).text(result)),
                "reason": self.reason(run, ending),
                "schedule": schedule.to_string(),
            })
        };
        json!({ "states": states, "complete": complete, "can_diverge": can_diverge, "outcomes": outcomes.iter().map(outcome).collect::<Vec<_>>() })
    }

    /// `typing` is none for a language without types.
    pub fn check(self, typing: Option<&Judged>) -> Value {
        let reason = typing.and_then(|judged| match &judged.goal {
            Ok(Goal::Derived(_)) => None,
            Ok(Goal::Failed(stuck)) => Some(self.charset.spell(&verdict::failure(self.program, &judged.view, stuck))),
            Err(limit) => Some(limit.to_string()),
        });
        let types = typing.and_then(|judged| {
            let entries = judged
                .types()?
                .iter()
                .map(|(name, kind)| (name.to_string(), Printer::new(&judged.view).text(kind).into()));
            Some(entries.collect::<Map<_, _>>())
        });
        let given = typing.and_then(|judged| {
            judged
                .given()
                .first()
                .map(|(term, sort)| Printer { view: &judged.view, charset: self.charset }.sorted(term, *sort))
        });
        json!({ "ok": reason.is_none(), "types": types, "type": given, "reason": reason })
    }
}
