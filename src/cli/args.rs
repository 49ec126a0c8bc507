//! The command line, as clap reads it.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, StringValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::languages::{Shipped, Viewpoint};
use crate::limits;
use crate::present::exercise::Blank;
use crate::rules::ViewKind;
use crate::trace::Schedule;
use crate::trial::Property;

const AFTER_HELP: &str = "Exit status:
  0  all is well
  1  the program is stuck or ill-typed, the views disagree, or lint, mark or test found a mistake
  2  the command is wrong, or a file cannot be read, parsed or written
  3  the program never ends, or a limit was reached";

/// Step through a program under its structural operational semantics (SOS), and on a stack machine.
#[derive(Parser)]
#[command(name = "opsem", version, args_conflicts_with_subcommands = true, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub visualiser: Visualiser,
    /// Print no character beyond ASCII but the program's own
    #[arg(long, global = true, display_order = 100)]
    pub ascii: bool,
    /// Let one derivation use this much stack, which typing a very long program needs
    #[arg(long, global = true, value_name = "MIB", default_value_t = limits::STACK, display_order = 101)]
    pub max_stack: u64,
}

#[derive(Args)]
pub struct Visualiser {
    /// The program to open in the visualiser. Without one, you choose from the samples
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// Open at this step
    #[arg(long, value_name = "N")]
    pub step: Option<u64>,
    /// The view to open in [default: sos, or the language's own choice]
    #[arg(long, ignore_case = true, value_parser = one_of(&Viewpoint::ALL, Viewpoint::name))]
    pub view: Option<Viewpoint>,
    #[command(flatten)]
    pub loading: Loading,
    #[command(flatten)]
    pub stepping: Stepping,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a program to its end, and print its output, its store and how it ended
    Run(Run),
    /// Print every configuration of a run, with the rules that each step uses
    Trace(Trace),
    /// Run the SOS and the machine side by side, and say whether they agree
    Compare(Compare),
    /// Try every order of steps, and list the ways in which a program can end
    Search(Search),
    /// Print one derivation tree
    Derive(Derive),
    /// Mark a student's reduction sequence or derivation tree, and say what is wrong with it
    Mark(Mark),
    /// Parse a program, and type-check it if its language has types
    Check(Check),
    /// Print a language's rules
    Rules(Rules),
    /// Find the mistakes in a rule file
    Lint {
        /// The rule file, or - for standard input
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
        #[command(flatten)]
        earlier: Changes,
    },
    /// Test a language's rules, by looking for a program that breaks them
    Test(Test),
    /// Start a language of your own, from a small rule file and a program
    New {
        /// The language's name, which is also the extension of its programs
        name: String,
    },
    /// List the built-in samples, or print one
    Samples {
        /// The sample to print, such as sum.simp
        name: Option<String>,
    },
    /// Print a script that makes a shell complete opsem's commands when you press Tab
    Completions {
        /// The shell that you use
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Program {
    /// The program, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    #[command(flatten)]
    pub loading: Loading,
}

#[derive(Args)]
pub struct Loading {
    /// The program's language [default: the one that its extension names]
    #[arg(long, value_name = "NAME", value_parser = AnyLanguage)]
    pub lang: Option<String>,
    /// Give a variable a starting value. Repeat it for each variable
    #[arg(long, value_name = "NAME=VALUE")]
    pub set: Vec<String>,
    /// The integers for read(), such as "2 3" [default: standard input]
    #[arg(long, value_name = "INTEGERS", allow_hyphen_values = true)]
    pub input: Option<String>,
    #[command(flatten)]
    pub changes: Changes,
}

#[derive(Args)]
pub struct Changes {
    /// Use a rule file, or a variant that `opsem rules LANGUAGE` lists. It can be repeated
    #[arg(long, value_name = "NAME|FILE", value_hint = ValueHint::FilePath)]
    pub rules: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Stepping {
    /// Make the choices of a schedule that `opsem search` printed
    #[arg(long, value_name = "S")]
    pub schedule: Option<Schedule>,
    /// Choose at random where several steps are possible. The same N gives the same run
    #[arg(long, value_name = "N", conflicts_with = "schedule")]
    pub seed: Option<u64>,
    /// Stop after this many steps
    #[arg(long, value_name = "N", default_value_t = limits::STEPS)]
    pub max_steps: u64,
}

#[derive(Args)]
pub struct OneView {
    /// The semantics to use. Only `run` takes big-step [default: sos, or the language's own choice]
    #[arg(long, ignore_case = true, value_parser = one_of(&[ViewKind::Sos, ViewKind::Machine, ViewKind::BigStep], ViewKind::name))]
    pub view: Option<ViewKind>,
}

#[derive(Args)]
pub struct Destination {
    /// Write to this file. It is left as it was if the command is cut short
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Typesetting {
    /// With `--format latex`, write only the part to paste into your own document
    #[arg(long)]
    pub fragment: bool,
    #[command(flatten)]
    pub destination: Destination,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub program: Program,
    #[command(flatten)]
    pub view: OneView,
    #[command(flatten)]
    pub stepping: Stepping,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Trace {
    #[command(flatten)]
    pub program: Program,
    #[command(flatten)]
    pub view: OneView,
    #[command(flatten)]
    pub stepping: Stepping,
    /// The form of the output. With json, each configuration is one line
    #[arg(long, default_value = "text")]
    pub format: TraceFormat,
    /// The first step to print
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub from: u64,
    /// The last step to print
    #[arg(long, value_name = "N")]
    pub to: Option<u64>,
    #[command(flatten)]
    pub exercise: Blanks,
    #[command(flatten)]
    pub typesetting: Typesetting,
}

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    pub program: Program,
    #[command(flatten)]
    pub stepping: Stepping,
    /// Print JSON
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
    /// The form of the output
    #[arg(long, default_value = "text")]
    pub format: TraceFormat,
    /// Print this many rows at most; the comparison still goes on to its end
    #[arg(long, value_name = "N", default_value_t = limits::ROWS)]
    pub max_rows: u64,
    #[command(flatten)]
    pub typesetting: Typesetting,
}

#[derive(Args)]
pub struct Search {
    #[command(flatten)]
    pub program: Program,
    #[command(flatten)]
    pub view: OneView,
    /// Print JSON
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
    /// The form of the output. With dot, it is the graph of states, for Graphviz to draw
    #[arg(long, default_value = "text")]
    pub format: SearchFormat,
    /// Stop after this many states, and print what has been found so far
    #[arg(long, value_name = "N", default_value_t = limits::STATES)]
    pub max_states: usize,
    #[command(flatten)]
    pub destination: Destination,
}

#[derive(Args)]
pub struct Derive {
    #[command(flatten)]
    pub program: Program,
    #[command(flatten)]
    pub which: WhichTree,
    #[command(flatten)]
    pub view: OneView,
    #[command(flatten)]
    pub stepping: Stepping,
    /// The form of the output. An outline is what `opsem mark` reads
    #[arg(long, default_value = "text")]
    pub format: TreeFormat,
    #[command(flatten)]
    pub exercise: Blanks,
    #[command(flatten)]
    pub typesetting: Typesetting,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct WhichTree {
    /// Derive the step from configuration N to N + 1
    #[arg(long, value_name = "N")]
    pub step: Option<u64>,
    /// Derive the program's type
    #[arg(long)]
    pub typing: bool,
    /// Derive the whole run by the big-step rules
    #[arg(long)]
    pub big_step: bool,
}

#[derive(Args)]
pub struct Blanks {
    /// Make an exercise, in text or LaTeX, by leaving the rules or the steps blank
    #[arg(long, value_name = "WHAT", ignore_case = true, value_parser = one_of(&[Blank::Rules, Blank::Steps], Blank::name))]
    pub blank: Option<Blank>,
}

#[derive(Args)]
pub struct Mark {
    /// The files to mark, or - for standard input
    #[arg(required = true, value_name = "ANSWER", value_hint = ValueHint::FilePath)]
    pub answers: Vec<PathBuf>,
    /// The program that each answer has to start from. An answer's own `// opsem:` line is then ignored
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub program: Option<PathBuf>,
    /// Expect the answers to start from configuration N of the program's run
    #[arg(long, value_name = "N", requires = "program")]
    pub step: Option<u64>,
    #[command(flatten)]
    pub loading: Loading,
    /// The view that the answers are in [default: the one that each answer shows]
    #[arg(long, ignore_case = true, value_parser = one_of(&ViewKind::ALL, ViewKind::name))]
    pub view: Option<ViewKind>,
    /// Count it as a mistake to stop early, or to leave a `?`
    #[arg(long)]
    pub complete: bool,
    /// Show the correct line beside each mistake
    #[arg(long)]
    pub reveal: bool,
    /// Print JSON, one line for each answer
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
    /// The form of the output. With csv, each answer is one row
    #[arg(long, default_value = "text")]
    pub format: MarkFormat,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub program: Program,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Rules {
    /// The language whose rules to print, as a name or a rule file
    #[arg(value_parser = AnyLanguage, required_unless_present = "rules")]
    pub language: Option<String>,
    /// Print only this view's rules [default: all of them]
    #[arg(long, ignore_case = true, value_parser = one_of(&ViewKind::ALL, ViewKind::name))]
    pub view: Option<ViewKind>,
    #[command(flatten)]
    pub changes: Changes,
    /// The form of the output. With source, it is a rule file that you can edit
    #[arg(long, default_value = "text")]
    pub format: SheetFormat,
    #[command(flatten)]
    pub typesetting: Typesetting,
}

#[derive(Args)]
pub struct Test {
    /// The language whose rules to test, as a name or a rule file
    #[arg(value_parser = AnyLanguage, required_unless_present = "rules")]
    pub language: Option<String>,
    #[command(flatten)]
    pub changes: Changes,
    /// Look for a program that ends differently under these variants or rule files. `base` means the unchanged language
    #[arg(long, value_name = "RULES", num_args = 1.., value_hint = ValueHint::FilePath)]
    pub against: Vec<PathBuf>,
    /// Check only this property. It can be repeated
    #[arg(long, ignore_case = true, value_parser = one_of(&Property::ALL, Property::name))]
    pub property: Vec<Property>,
    /// Stop after this many seconds [default: 5, unless `--programs` is given]
    #[arg(long, value_name = "N")]
    pub seconds: Option<f64>,
    /// Stop after this many programs
    #[arg(long, value_name = "N")]
    pub programs: Option<u64>,
    /// Choose which random programs are tried. The same N gives the same programs
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TraceFormat {
    Text,
    Json,
    Latex,
    Html,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum SearchFormat {
    Text,
    Json,
    Dot,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MarkFormat {
    Text,
    Json,
    Csv,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TreeFormat {
    Text,
    Outline,
    Latex,
    Html,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum SheetFormat {
    Text,
    Latex,
    Source,
}

/// Takes any name, and offers those of the shipped languages.
#[derive(Clone)]
struct AnyLanguage;

impl TypedValueParser for AnyLanguage {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Shipped::names().into_iter().map(PossibleValue::new)))
    }
}

fn one_of<T: Copy + Send + Sync>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T> {
    let named = move |wanted: String| {
        all.iter().copied().find(|one| name(*one).eq_ignore_ascii_case(&wanted)).ok_or("there is no such choice")
    };
    PossibleValuesParser::new(all.iter().map(|one| name(*one))).try_map(named)
}
