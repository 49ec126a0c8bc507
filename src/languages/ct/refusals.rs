//! The `ct` programs that parse but are refused, each with its reason.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::languages::builder::{Builder, Tree};
use crate::languages::front::{Entry, Parsed};
use crate::source::Diagnostic;
use crate::term::{Key, Map, Symbol, Term};

pub struct Function {
    pub exposed: bool,
    pub name: Tree,
    pub parameters: Vec<Tree>,
    pub body: Tree,
}

/// Checks every function, and makes the exposed one the program.
pub fn program(builder: &Builder<'_>, functions: Vec<Function>) -> Result<Parsed, Diagnostic> {
    let mut arities = FxHashMap::default();
    let mut definitions = Map::default();
    let mut program = None;
    for function in &functions {
        let name = symbol(&function.name.term);
        Checker { builder, functions: &functions, arities: &arities, name }.function(function)?;
        if arities.insert(name, function.parameters.len()).is_some() {
            return Err(builder.error(function.name.span, format!("the function `{}` is already defined", name.text())));
        }
        if function.exposed && program.replace(exposed(builder, function, &definitions)).is_some() {
            return Err(
                builder.error(function.name.span, "a second function is exposed: a program has exactly one `expose`")
            );
        }
        let parameters = Term::list(function.parameters.iter().map(|parameter| parameter.term.clone()).collect());
        let definition = Term::made(builder.head("function"), [parameters, function.body.term.clone()]);
        definitions = definitions.with(Key::Name(name), definition);
    }
    program.ok_or_else(|| {
        let last = functions.last().map(|function| function.name.span).unwrap_or_default();
        builder.error(last, "no function is exposed").hint("put `expose` before the `fdef` that the run starts in")
    })
}

fn exposed(builder: &Builder<'_>, function: &Function, earlier: &Map) -> Parsed {
    let named = |tree: &Tree| (symbol(&tree.term), tree.span);
    let (name, span) = named(&function.name);
    Parsed {
        term: Term::made(builder.head("program"), [Term::map(earlier.clone()), function.body.term.clone()]),
        entry: Some(Entry { name, span, parameters: function.parameters.iter().map(named).collect() }),
        reads: false,
        is_borrowed: false,
    }
}

fn symbol(name: &Term) -> Symbol {
    name.as_name().expect("the grammar has a name here")
}

struct Checker<'a> {
    builder: &'a Builder<'a>,
    functions: &'a [Function],
    /// Of the functions before this one.
    arities: &'a FxHashMap<Symbol, usize>,
    name: Symbol,
}

enum Visit<'t> {
    Term(&'t Term),
    EndOfLoop(Symbol),
}

impl Checker<'_> {
    fn refuse(&self, term: &Term, message: String) -> Diagnostic {
        self.builder.error(self.builder.span_of(term), message)
    }

    fn function(&self, function: &Function) -> Result<(), Diagnostic> {
        let mut scope = FxHashSet::default();
        if let Some(twice) = function.parameters.iter().find(|parameter| !scope.insert(symbol(&parameter.term))) {
            return Err(
                self.refuse(&twice.term, format!("the parameter `{}` is named twice", symbol(&twice.term).text()))
            );
        }
        let mut last = &function.body.term;
        while let ("seq", [_, rest]) = (self.builder.constructor_of(last), last.arguments()) {
            last = rest;
        }
        let mut pending = vec![Visit::Term(&function.body.term)];
        while let Some(visit) = pending.pop() {
            let term = match visit {
                Visit::Term(term) => term,
                Visit::EndOfLoop(variable) => {
                    scope.remove(&variable);
                    continue;
                }
            };
            match (self.builder.constructor_of(term), term.arguments()) {
                ("def" | "assign", [variable, _]) => _ = scope.insert(symbol(variable)),
                ("for", [variable, ..]) if scope.insert(symbol(variable)) => {
                    pending.push(Visit::EndOfLoop(symbol(variable)))
                }
                ("for", [variable, ..]) => {
                    return Err(self.refuse(
                        variable,
                        format!("the loop variable `{}` is already in scope", symbol(variable).text()),
                    ));
                }
                ("call", [callee, arguments]) => self.call(term, symbol(callee), arguments.items().count())?,
                ("return", _) if !std::ptr::eq(term, last) => {
                    return Err(self.refuse(term, "a function has one `return`, which comes last".into()));
                }
                _ => {}
            }
            pending.extend(term.arguments().iter().rev().map(Visit::Term));
        }
        if self.builder.constructor_of(last) != "return" {
            return Err(self.refuse(last, format!("the function `{}` does not end with a `return`", self.name.text())));
        }
        Ok(())
    }

    fn call(&self, call: &Term, callee: Symbol, given: usize) -> Result<(), Diagnostic> {
        let (name, why) = (callee.text(), "a function may call only those above it, so that there is no recursion");
        match self.arities.get(&callee) {
            Some(wanted) if *wanted == given => Ok(()),
            Some(wanted) => {
                Err(self
                    .refuse(call, format!("the number of arguments is wrong: `{name}` takes {wanted}, not {given}")))
            }
            None if callee == self.name => Err(self.refuse(call, format!("`{name}` is recursive")).hint(why)),
            None if self.functions.iter().any(|later| symbol(&later.name.term) == callee) => {
                Err(self.refuse(call, format!("the function `{name}` is not defined earlier")).hint(why))
            }
            None => {
                let known = self.functions.iter().map(|function| symbol(&function.name.term).text());
                Err(self.refuse(call, format!("the function `{name}` is not defined")).suggest(name, known))
            }
        }
    }
}
