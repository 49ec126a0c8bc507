//! Random programs of each language, as text. Most run for a while, and a good share get stuck.

use fastrand::Rng;

pub struct Generator {
    random: Rng,
    /// How many more `spawn`s there may be.
    threads: u32,
}

pub fn program(language: &str, seed: u64) -> String {
    let mut generator = Generator { random: Rng::with_seed(seed), threads: 2 };
    match language {
        "simp" => format!("// opsem: --set x=2 --set y=-1\n{}", generator.several("; ", |this| this.simp(3))),
        "while" => format!("// opsem: --set x=2 --set y=-1\n{}", generator.several("; ", |this| this.while_(3))),
        "imp" => format!("// opsem: --input '3 -1'\nint x, y; y = 2; {}", generator.several(" ", |this| this.imp(2))),
        "ct" => generator.ct(),
        "js" => format!("var x = 1, y\n{}", generator.several("; ", |this| this.js(2))),
        _ => unreachable!("there are five languages"),
    }
}

impl Generator {
    fn one(&mut self, of: &[&'static str]) -> &'static str {
        of[self.random.usize(..of.len())]
    }

    fn several(&mut self, separator: &str, mut item: impl FnMut(&mut Self) -> String) -> String {
        (0..self.random.u32(1..4)).map(|_| item(self)).collect::<Vec<_>>().join(separator)
    }

    fn name(&mut self) -> &'static str {
        if self.random.u32(..12) == 0 { "z" } else { self.one(&["x", "y"]) }
    }

    /// Brackets come and go at random, so that the parser's precedence is tried too.
    fn arithmetic(&mut self, depth: u32, operators: &[&'static str], leaf: fn(&mut Self, u32) -> String) -> String {
        match self.random.u32(..if depth == 0 { 3 } else { 8 }) {
            0 => self.random.i32(-2..6).to_string(),
            1 | 2 => leaf(self, depth),
            3 => format!("-({})", self.arithmetic(depth - 1, operators, leaf)),
            kind => {
                let (left, right) =
                    (self.arithmetic(depth - 1, operators, leaf), self.arithmetic(depth - 1, operators, leaf));
                let sum = format!("{left} {} {right}", self.one(operators));
                if kind < 6 { sum } else { format!("({sum})") }
            }
        }
    }

    fn condition(&mut self, depth: u32, words: [&str; 3], operand: fn(&mut Self) -> String) -> String {
        match self.random.u32(..if depth == 0 { 5 } else { 9 }) {
            0 => self.one(&["true", "false"]).to_owned(),
            1..=4 => {
                format!("{} {} {}", operand(self), self.one(&["<", "<", "<=", ">", ">=", "==", "!="]), operand(self))
            }
            5 => format!("{}({})", words[0], self.condition(depth - 1, words, operand)),
            kind => {
                let (left, right) =
                    (self.condition(depth - 1, words, operand), self.condition(depth - 1, words, operand));
                if kind == 6 {
                    format!("({left} {} {right})", words[2])
                } else {
                    format!("{left} {} {right}", words[kind as usize - 6])
                }
            }
        }
    }

    fn simp_value(&mut self) -> String {
        self.arithmetic(2, &["+", "-", "*", "/"], |this, _| {
            if this.random.u32(..8) == 0 { "1.5".into() } else { format!("!{}", this.name()) }
        })
    }

    fn simp(&mut self, depth: u32) -> String {
        let body = |this: &mut Self| format!("{{{}}}", this.several("; ", |this| this.simp(depth - 1)));
        match self.random.u32(..if depth == 0 { 4 } else { 8 }) {
            0 => "()".into(),
            1..=3 => format!("{} := {}", self.one(&["x", "y", "z"]), self.simp_value()),
            4 | 5 => format!(
                "if {} then {} else {}",
                self.condition(0, [""; 3], Self::simp_value),
                body(self),
                self.simp(depth - 1)
            ),
            6 => format!("while !x < 4 do {{x := !x + 1; {}}}", body(self)),
            _ => body(self),
        }
    }

    fn while_value(&mut self) -> String {
        self.arithmetic(2, &["+", "+", "-", "*", "/", "%"], |this, _| this.name().into())
    }

    fn while_(&mut self, depth: u32) -> String {
        let body = |this: &mut Self| this.several("; ", |this| this.while_(depth - 1));
        match self.random.u32(..if depth == 0 { 6 } else { 10 }) {
            0 => self.one(&["skip", "stop"]).into(),
            1 => format!("read {} from {}", self.name(), self.name()),
            2 => format!("write {} to {}", self.while_value(), self.name()),
            3..=5 => format!("{} := {}", self.one(&["x", "y", "z"]), self.while_value()),
            6 | 7 => format!(
                "if {} then {} else {} end",
                self.condition(2, ["not ", "and", "or"], Self::while_value),
                body(self),
                body(self)
            ),
            8 => format!("while x < 4 do x := x + 1; {} end", body(self)),
            _ => format!("({})", body(self)),
        }
    }

    fn imp_value(&mut self) -> String {
        self.arithmetic(1, &["+", "+", "-", "*", "/", "%"], |this, _| match this.random.u32(..16) {
            0 => "read()".into(),
            1 | 2 => format!("++{}", this.name()),
            _ => this.name().into(),
        })
    }

    fn imp(&mut self, depth: u32) -> String {
        let block = |this: &mut Self| format!("{{ {} }}", this.several(" ", |this| this.imp(depth - 1)));
        match self.random.u32(..if depth == 0 { 7 } else { 14 }) {
            0 => self.one(&["{}", "int z;", "int z;", "int x;", "halt;", "print(\"a\" + \"\\n\");"]).into(),
            1 | 2 => format!("print({});", self.several(", ", Self::imp_value)),
            3..=6 => format!("{} = {};", self.name(), self.imp_value()),
            7 | 8 => format!(
                "if ({}) {} else {}",
                self.condition(1, ["!", "&&", "||"], Self::imp_value),
                block(self),
                block(self)
            ),
            9 => format!("while (x < 2) {{ {} {} }}", self.one(&["x = x + 1;", "x = x + 1;", "{}"]), self.imp(0)),
            10..=12 if self.threads > 0 => {
                self.threads -= 1;
                format!("spawn {}", self.imp(depth - 1))
            }
            _ => block(self),
        }
    }

    fn ct_value(&mut self, depth: u32, calls: bool) -> String {
        const OPERATORS: &[&str] = &["*", "+", "-", "<<", ">>", "<", "<=", ">", ">=", "==", "!=", "&", "^", "|"];
        if calls && self.random.u32(..3) == 0 {
            return format!("f({}, {}, a) ^ x", self.ct_value(depth, false), self.ct_value(depth / 2, true));
        }
        self.arithmetic(depth, OPERATORS, |this, depth| match this.random.u32(..6) {
            0 if depth > 0 => format!("a[({}) & {}]", this.ct_value(depth - 1, false), this.one(&["1", "1", "1", "3"])),
            1 => format!("~{}", this.one(&["x", "y", "0x7fffffff"])),
            _ => this.one(&["x", "y"]).into(),
        })
    }

    fn ct_statement(&mut self, depth: u32, calls: bool) -> String {
        match self.random.u32(..if depth == 0 { 5 } else { 7 }) {
            0 => "skip".into(),
            1 => format!("def t := {}", self.ct_value(2, calls)),
            2 => format!("a[x & 1] := {}", self.ct_value(2, calls)),
            3 | 4 => format!("{} := {}", self.one(&["x", "y"]), self.ct_value(2, calls)),
            _ => {
                let body = self.several("; ", |this| this.ct_statement(depth - 1, calls));
                format!("for i{depth} from {} to 2: {{ {body} }}", self.one(&["0", "0", "1", "2", "-1", "0", "1", "3"]))
            }
        }
    }

    fn ct(&mut self) -> String {
        let mut body = |calls| {
            format!("{}; return {}", self.several("; ", |this| this.ct_statement(2, calls)), self.ct_value(1, calls))
        };
        format!(
            "// opsem: --set x=5 --set y=-3 --set a=[1,2]\nfdef f(x, y, a): {}\nexpose fdef g(x, y, a): {}",
            body(false),
            body(true)
        )
    }

    fn js_value(&mut self) -> String {
        match self.random.u32(..8) {
            0 => self.one(&["true", "null", "undefined", "'a\\tb'"]).into(),
            1 | 2 => self.one(&["2", "-0.5", "1e21"]).into(),
            3 | 4 => format!("{} = {}", self.name(), self.js_value()),
            _ => self.name().into(),
        }
    }

    fn js(&mut self, depth: u32) -> String {
        let declaration = |this: &mut Self| {
            let name = this.one(&["x", "y", "z", "z"]);
            if this.random.bool() { name.to_owned() } else { format!("{name} = {}", this.js_value()) }
        };
        match self.random.u32(..if depth == 0 { 5 } else { 6 }) {
            0 => "{}".into(),
            1 | 2 => format!("var {}", self.several(", ", declaration)),
            3 | 4 => self.js_value(),
            _ => format!("{{{}}}", self.several("; ", |this| this.js(depth - 1))),
        }
    }
}
