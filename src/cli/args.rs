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

const AFTER_HELP: &str = "Exit status: 0 done; 1 stuck, ill-typed, the views disagree, or lint found a mistake; \
2 bad usage, or a file that cannot be read or parsed; 3 a limit, or diverges.";

/// Step through a program under its operational semantics, as SOS and on a stack machine.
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
    #[arg(long, global = true, value_name = "MIB", default_value_t = limits::STACK, hide_short_help = true, display_order = 101)]
    pub max_stack: u64,
}

#[derive(Args)]
pub struct Visualiser {
    /// The program to open in the visualiser; without one, it lists the samples
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// Open at this step
    #[arg(long, value_name = "N")]
    pub step: Option<u64>,
    /// The view to open in [default: the one that the language's handout defines]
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
    /// Print every configuration of a run, with the rules between
    Trace(Trace),
    /// Run the SOS and the machine in lockstep, and say whether they agree
    Compare(Compare),
    /// Find every outcome over all choices, each with a schedule that reaches it
    Search(Search),
    /// Print one derivation tree
    Derive(Derive),
    /// Mark a student's reduction sequence or derivation tree, and say what is wrong with it
    Mark(Mark),
    /// Parse a program, and type-check it if its language has types
    Check(Check),
    /// Print a language's rule sheet
    Rules(Rules),
    /// Find the mistakes in a rule file
    Lint {
        /// The rule file, or - for standard input
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
        #[command(flatten)]
        earlier: Changes,
    },
    /// Look for a program on which the views disagree, or the types are unsound
    Test(Test),
    /// Write a small working language file, and a program in it, to start from
    New {
        /// The language's name, which is its programs' extension too
        name: String,
    },
    /// List the built-in samples, or print one
    Samples {
        /// Such as sum.simp
        name: Option<String>,
    },
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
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
    /// The program's language [default: by its extension]
    #[arg(long, value_name = "NAME", value_parser = AnyLanguage)]
    pub lang: Option<String>,
    /// A variable's starting value; repeatable
    #[arg(long, value_name = "NAME=VALUE")]
    pub set: Vec<String>,
    /// The integers for read(), such as '2 3' [default: standard input]
    #[arg(long, value_name = "INTEGERS", allow_hyphen_values = true)]
    pub input: Option<String>,
    #[command(flatten)]
    pub changes: Changes,
}

#[derive(Args)]
pub struct Changes {
    /// A shipped variant, or a file that starts or changes a language; repeatable
    #[arg(long, value_name = "NAME|FILE", value_hint = ValueHint::FilePath)]
    pub rules: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Stepping {
    /// Follow a schedule that `opsem search` printed
    #[arg(long, value_name = "S")]
    pub schedule: Option<Schedule>,
    /// Choose among possible steps at random, repeatably
    #[arg(long, value_name = "N", conflicts_with = "schedule")]
    pub seed: Option<u64>,
    /// Stop after this many steps
    #[arg(long, value_name = "N", default_value_t = limits::STEPS)]
    pub max_steps: u64,
}

#[derive(Args)]
pub struct OneView {
    /// The semantics to use; big-step is for `run` [default: the one that the language's handout defines]
    #[arg(long, ignore_case = true, value_parser = one_of(&[ViewKind::Sos, ViewKind::Machine, ViewKind::BigStep], ViewKind::name))]
    pub view: Option<ViewKind>,
}

#[derive(Args)]
pub struct Destination {
    /// Write to this file, which is replaced only when all is written
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Typesetting {
    /// With `--format latex`, only the part to paste into a document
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
    /// What to write; json is one line for each configuration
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
    /// What to write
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
    /// What to write; dot is the state graph, for Graphviz
    #[arg(long, default_value = "text")]
    pub format: SearchFormat,
    /// Stop after this many states, with what was found so far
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
    /// What to write; outline is the form that `opsem mark` reads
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
    /// The derivation of the step from configuration N to N + 1
    #[arg(long, value_name = "N")]
    pub step: Option<u64>,
    /// The typing derivation
    #[arg(long)]
    pub typing: bool,
    /// The big-step derivation of the whole run
    #[arg(long)]
    pub big_step: bool,
}

#[derive(Args)]
pub struct Blanks {
    /// Make an exercise, as text for `opsem mark` or as LaTeX, with the rules or the steps left to fill in
    #[arg(long, value_name = "WHAT", ignore_case = true, value_parser = one_of(&[Blank::Rules, Blank::Steps], Blank::name))]
    pub blank: Option<Blank>,
}

#[derive(Args)]
pub struct Mark {
    /// The answers, or - for standard input
    #[arg(required = true, value_name = "ANSWER", value_hint = ValueHint::FilePath)]
    pub answers: Vec<PathBuf>,
    /// The program that each answer has to start from; an answer's own `// opsem:` line is then ignored
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub program: Option<PathBuf>,
    /// Answers start from configuration N of the program's run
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
    /// Give the right line with each mistake
    #[arg(long)]
    pub reveal: bool,
    /// Print JSON, one line for each answer
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
    /// What to write; csv is one row for each answer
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
    /// Whose rules to print: a language's name, or its file
    #[arg(value_parser = AnyLanguage, required_unless_present = "rules")]
    pub language: Option<String>,
    /// Only this view [default: all of them]
    #[arg(long, ignore_case = true, value_parser = one_of(&ViewKind::ALL, ViewKind::name))]
    pub view: Option<ViewKind>,
    #[command(flatten)]
    pub changes: Changes,
    /// What to write; source is a rule file to start your own from
    #[arg(long, default_value = "text")]
    pub format: SheetFormat,
    #[command(flatten)]
    pub typesetting: Typesetting,
}

#[derive(Args)]
pub struct Test {
    /// Whose rules to test: a language's name, or its file
    #[arg(value_parser = AnyLanguage, required_unless_present = "rules")]
    pub language: Option<String>,
    #[command(flatten)]
    pub changes: Changes,
    /// Look for a program that ends otherwise under these changes; `base` is the language unchanged
    #[arg(long, value_name = "RULES", num_args = 1.., value_hint = ValueHint::FilePath)]
    pub against: Vec<PathBuf>,
    /// Check only this property; repeatable
    #[arg(long, ignore_case = true, value_parser = one_of(&Property::ALL, Property::name))]
    pub property: Vec<Property>,
    /// Stop after this long [default: 5, unless `--programs` is given]
    #[arg(long, value_name = "N")]
    pub seconds: Option<f64>,
    /// Stop after this many programs
    #[arg(long, value_name = "N")]
    pub programs: Option<u64>,
    /// Make other random programs, repeatably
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
