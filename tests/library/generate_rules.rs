//! Random rule files that change a language, as text. They are well sorted, and make no other sense.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::rules::View;

/// A view that rules can be written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    WhileSos,
    WhileMachine,
    ImpSos,
}

/// `upto(70)` has to backtrack more than the engine does before it takes notes, and `pick` has one answer twice.
const HELPERS: &str = "
judgement pick(n) -> n'
judgement upto(n) -> n'
judgement even(n)
rule PICK_SAME\n pick(n) -> n
rule PICK_NEXT quiet\n pick(n) -> n + 1
rule PICK_HALF\n even(n)\n ---\n pick(n) -> n / 2
rule PICK_AGAIN\n pick(n) -> n
rule UPTO_HERE\n upto(n) -> n
rule UPTO_LOWER quiet\n n > 0\n upto(n - 1) -> n'\n ---\n upto(n) -> n'
rule EVEN\n n % 2 == 0\n ---\n even(n)
sort q ::= n
sort ns ::= stack(n) \" \" \"nil\"
";

struct Writer<'r> {
    random: &'r mut Rng,
    target: Target,
    /// Each metavariable so far, with its stem.
    bound: Vec<(&'static str, String)>,
    /// By the stem of each component of the state, its latest value.
    state: BTreeMap<&'static str, String>,
    premises: Vec<String>,
}

impl Target {
    pub fn language(self) -> &'static str {
        if self == Target::ImpSos { "imp" } else { "while" }
    }

    /// The stems of expressions, conditions and commands.
    fn phrases(self) -> [&'static str; 3] {
        if self == Target::ImpSos { ["A", "B", "S"] } else { ["a", "b", "c"] }
    }

    /// Each with the stems of its arguments.
    fn constructors(self, stem: &str) -> Vec<Vec<&'static str>> {
        let table = match stem {
            "a" => "add a a, add a a, mult a a, arith a op a",
            "b" => "lt a a, compare a cmp a, not b, and b b, or b b",
            "c" => "assign x a, assign x a, seq c c, seq c c, if b c c, write a x",
            "A" => "arith A op A, arith A op A, increment x, read",
            "B" => "compare A cmp A, not B, and B B",
            "S" => "assign x A, assign x A, seq S S, if B S S",
            _ => return Vec::new(),
        };
        table.split(", ").map(|entry| entry.split(' ').collect()).collect()
    }
}

/// The stems of the sorts that a sort includes, itself first, and then some of its constants.
fn leaves(stem: &'static str) -> (Vec<&'static str>, &'static [&'static str]) {
    match stem {
        "a" => (vec!["a", "a", "n", "n", "x", "e", "q"], &["0", "1", "2"]),
        "A" => (vec!["A", "A", "n", "n", "x", "q"], &["0", "1", "2"]),
        "b" => (vec!["b", "b", "t"], &["true", "false"]),
        "B" => (vec!["B"], &["true", "false"]),
        "c" => (vec!["c"], &["skip", "stop"]),
        "S" => (vec!["S", "S", "F"], &["empty"]),
        "n" => (vec!["n"], &["0", "1", "3"]),
        "op" => (vec!["op"], &["minus"]),
        "cmp" => (vec!["cmp"], &["le"]),
        _ => (vec![stem], &[]),
    }
}

/// `own` is the view as the language has it.
pub fn rule_file(target: Target, own: &View, seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut text = format!("extends {}\nview {}{HELPERS}", target.language(), own.kind.name());
    let wider = if target == Target::ImpSos {
        ["q += x", "q += arith", "F += assign"]
    } else {
        ["q += x", "q += add", "q += mult"]
    };
    text.extend(wider.iter().filter(|_| random.u32(..4) == 0).map(|change| format!("sort {change}\n")));
    let released = super::released(target.language());
    let mut known: Vec<_> = own.rules().map(|(_, rule)| rule).filter(|rule| !rule.tags.quiet).collect();
    for number in 0..random.u32(1..6) {
        let tag = if random.u32(..8) == 0 { " quiet" } else { "" };
        let body =
            Writer { random: &mut random, target, bound: vec![], state: BTreeMap::new(), premises: vec![] }.rule();
        // A new rule goes last, so to come before another it takes that one's name and sends it to the end.
        if random.u32(..3) > 0 {
            let index = random.usize(..known.len()).min(random.usize(..known.len()));
            let old = known.remove(index);
            text += &format!("rule {}{tag}\n{body}\n", old.name);
            let (_, of_view) = released.split_once(&format!("\nview {}\n", own.kind.name())).unwrap();
            let (_, rest) = of_view.split_once(&format!("\nrule {} ", old.name)).unwrap();
            text += &format!("rule MOVED_{number} {}\n", rest.split("\n\n").next().unwrap());
        } else {
            text += &format!("rule NEW_{number}{tag}\n{body}\n");
        }
    }
    text
}

impl Writer<'_> {
    fn one<T: Clone>(&mut self, of: &[T]) -> Option<T> {
        self.random.choice(of).cloned()
    }

    fn fresh(&mut self, stem: &'static str) -> String {
        let name = format!("{stem}{}", self.bound.len() + 1);
        self.bound.push((stem, name.clone()));
        name
    }

    fn known(&mut self, stem: &'static str) -> Option<String> {
        let fitting = self.bound.iter().filter(|(own, _)| leaves(stem).0.contains(own));
        self.one(&fitting.map(|(_, name)| name.clone()).collect::<Vec<_>>())
    }

    fn node(&mut self, stem: &str, mut part: impl FnMut(&mut Self, &'static str) -> Option<String>) -> Option<String> {
        let constructor = self.one(&self.target.constructors(stem))?;
        let parts = constructor[1..].iter().map(|stem| part(self, stem)).collect::<Option<Vec<_>>>()?;
        Some(if parts.is_empty() { constructor[0].into() } else { format!("{}({})", constructor[0], parts.join(", ")) })
    }

    fn pattern(&mut self, stem: &'static str, depth: u32) -> String {
        let (stems, constants) = leaves(stem);
        let special = match self.random.u32(..12) {
            0 => self.one(constants).map(String::from),
            1 => self.known(stem),
            2..=4 if depth > 0 => self.node(stem, |this, stem| Some(this.pattern(stem, depth - 1))),
            _ => None,
        };
        special.unwrap_or_else(|| {
            let stem = self.one(&stems).unwrap();
            self.fresh(stem)
        })
    }

    fn term(&mut self, stem: &'static str, depth: u32) -> Option<String> {
        let made = match self.random.u32(..6) {
            0 if depth > 0 => self.node(stem, |this, stem| this.term(stem, depth - 1)),
            1 if leaves(stem).0.contains(&"n") => {
                Some(format!("{} {} {}", self.number(), self.one(&["+", "-", "/"])?, self.number()))
            }
            _ => None,
        };
        made.or_else(|| self.known(stem)).or_else(|| self.one(leaves(stem).1).map(String::from))
    }

    fn number(&mut self) -> String {
        self.known("n").unwrap_or_else(|| self.random.u32(..4).to_string())
    }

    /// One side of a step of a phrase, and what comes before the left side.
    fn side(&self, stem: &str, phrase: &str) -> (String, String) {
        let (context, components) = match (self.target, stem) {
            (Target::WhileSos, _) => (None, "m o"),
            (Target::WhileMachine, _) => (None, "s m o"),
            (Target::ImpSos, "S") => (Some("t"), "rho sigma i o P"),
            (Target::ImpSos, _) => (Some("rho"), "sigma i"),
        };
        let value = |stem| self.state.get(stem).map_or(stem, String::as_str);
        let components: Vec<_> = components.split(' ').map(value).collect();
        (
            context.map_or(String::new(), |stem| format!("{} |- ", value(stem))),
            format!("<{phrase}, {}>", components.join(", ")),
        )
    }

    /// A premise that steps `part`. It lets each component change, or forbids that, or ignores the change.
    fn step(&mut self, stem: &'static str, part: &str) -> String {
        let ((context, before), mut kept) = (self.side(stem, part), self.state.clone());
        let changing: &[_] = match stem {
            "S" => &["rho", "sigma", "i", "o", "P"],
            "A" | "B" => &["sigma", "i"],
            _ => &["m", "o"],
        };
        let manner = self.random.u32(..3);
        for component in changing {
            let manner = if manner == 2 { self.random.u32(..3) } else { manner };
            if manner > 0 {
                let name = self.fresh(component);
                self.state.insert(component, name.clone());
                kept.extend((manner == 1).then_some((*component, name)));
            }
        }
        let result = if self.random.u32(..4) == 0 { self.pattern(stem, 1) } else { self.fresh(stem) };
        self.premises.push(format!("{context}{before} -> {}", self.side(stem, &result).1));
        self.state = kept;
        result
    }

    fn condition(&mut self) -> Option<String> {
        let (number, is_imp) = (self.number(), self.target == Target::ImpSos);
        let input = self.state.get("i").map_or("i", String::as_str).to_owned();
        Some(match self.random.u32(..11) {
            0 | 1 => format!("pick({number}) -> {}", self.pattern("n", 0)),
            2 => format!("even({number})"),
            3 => format!("{number} {} {}", self.one(&["<", ">=", "!="])?, self.number()),
            4 | 5 => {
                let found = self.fresh("n");
                format!("upto(70) -> {found}\n {found} < {}", self.random.u32(..3))
            }
            6 if is_imp => format!("size({input}) {}", self.one(&["> 1", "== 0", "< 3"])?),
            7 if is_imp => format!("{input} {}", self.one(&["== []", "!= []", "!= [3, -1]", "= [_]"])?),
            8 if is_imp => {
                let (first, rest) = (self.pattern("n", 0), self.fresh("i"));
                if self.random.bool() {
                    self.state.insert("i", rest.clone());
                }
                format!("{input} = {first} :: {rest}")
            }
            6 => format!("m({}) = {}", self.fresh("x"), self.pattern("n", 0)),
            7 => format!("m({}) = {}", self.known("x")?, self.pattern("n", 0)),
            8 => format!("{} {} m", self.known("x")?, self.one(&["in", "notin"])?),
            _ => {
                let stem = self.target.phrases()[0];
                format!("{} = {}", self.known(stem).filter(|name| name.starts_with(stem))?, self.pattern(stem, 1))
            }
        })
    }

    fn rule(mut self) -> String {
        let phrases = self.target.phrases();
        let stem = phrases[self.one(&[0, 0, 1, 2, 2]).unwrap()];
        let depth = self.random.u32(..3);
        let subject = self.node(stem, |this, stem| Some(this.pattern(stem, depth))).unwrap();
        let parts = self.bound.clone();
        let list = if self.target == Target::ImpSos { "i" } else { "s" };
        let mut rest = None;
        if self.target != Target::WhileSos && self.random.u32(..3) == 0 {
            let (items, end) = self.one(&[(0, "[]"), (0, "ns"), (1, "ns"), (1, list), (2, list)]).unwrap();
            let front: String = (0..items).map(|_| self.pattern("n", 0) + " :: ").collect();
            self.state.insert(list, front + end);
            rest = Some(end).filter(|_| self.random.bool());
        }
        let rest_of_control = if self.target == Target::WhileMachine { " :: k" } else { "" };
        let (context, before) = self.side(stem, &format!("{subject}{rest_of_control}"));
        self.state.extend(rest.map(|rest| (list, rest.into())));
        let mut result = None;
        for _ in 0..self.random.u32(..4) {
            let steppable = |(own, _): &&(&str, String)| phrases.contains(own) && self.target != Target::WhileMachine;
            let steppable: Vec<_> = parts.iter().filter(steppable).cloned().collect();
            match self.one(&steppable).filter(|_| self.random.u32(..5) < 3) {
                Some((own, part)) => {
                    let stepped = self.step(own, &part);
                    let rebuilt = result.unwrap_or(subject.clone());
                    let words = rebuilt.split_inclusive(['(', ')', ',', ' ']);
                    let swap = |word: &str| match word.strip_prefix(&part) {
                        Some(mark @ (")" | ",")) => format!("{stepped}{mark}"),
                        _ => word.into(),
                    };
                    result = Some(words.map(swap).collect::<String>());
                }
                None => {
                    let condition = self.condition();
                    self.premises.extend(condition);
                }
            }
        }
        let result = result.filter(|_| self.random.u32(..5) > 0).or_else(|| self.term(stem, 2)).unwrap();
        if let Some(name) = self.known("x").filter(|_| self.target != Target::ImpSos && self.random.u32(..3) == 0) {
            let (number, component) = (self.number(), self.one(&["m", "m", "o"]).unwrap());
            let change = if component == "m" {
                format!("[{name} |-> {number}]")
            } else {
                format!(" ++ [sent({name}, {number}), sent({name}, 9)]")
            };
            self.state.entry(component).or_insert(component.into()).push_str(&change);
        }
        let after = self.side(stem, &format!("{result}{rest_of_control}")).1;
        let premises: String = self.premises.iter().map(|premise| format!(" {premise}\n")).collect();
        format!("{premises} ---\n {context}{before} -> {after}")
    }
}
