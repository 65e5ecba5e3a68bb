//! The arguments, and the help that describes them.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use polywire::{Limits, sksl};

use crate::kind::Kind;
use crate::pkl_source::{Evaluating, Selection};
use crate::pointer::Pointer;

/// Convert, check and inspect pkl-binary, preszr, KPV2, structom, SkSL and JSON.
#[derive(Parser)]
#[command(
    name = "polywire",
    version,
    after_help = "\
Examples:
  polywire convert data.kpv2
  polywire convert app.pkl --to pkl-binary -o app.pklb
  polywire check *.preszr
  polywire inspect order.stomb

Exit status: 0 on success, 1 for bad data or failed I/O, 2 for bad usage."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Subcommand)]
pub enum Command {
    /// Convert a document to another format
    #[command(after_help = "\
Examples:
  polywire convert data.json -o data.kpv2 --profile compact
  polywire convert data.json --pattern input.k --to kpv2-text
  polywire convert graph.preszr --at /users/0 --to structom-text
  polywire convert events.jsonl --stream --to structom > events.stomb
  polywire convert shader.sksl --to sksl-binary -o shader.bin
  polywire convert shader.bin --to sksl")]
    Convert(Convert),
    /// Validate each file in full, and report on every one
    #[command(after_help = "\
Examples:
  polywire check a.kpv2 b.preszr
  polywire check --declarations schemas orders/*.stomb")]
    Check(Check),
    /// Show a document's structure with offsets, wire types and sizes
    #[command(after_help = "\
Examples:
  polywire inspect damaged.pklb
  polywire inspect graph.preszr --dot | dot -Tsvg > graph.svg")]
    Inspect(Inspect),
    /// Write Rust types for a schema, or a schema for Rust types
    #[command(after_help = "\
Examples:
  polywire generate app.pkl --to rust --root Config -o src/config.rs
  polywire generate order.stomd -o src/order.rs --check
  polywire generate config.schema.json --to pkl -o Config.pkl")]
    Generate(Generate),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(polywire completions bash)")]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Convert {
    /// The input [default: standard input]
    pub file: Option<PathBuf>,
    /// The output's format [default: by OUT's extension, else json]
    #[arg(short, long, value_name = "FORMAT", ignore_case = true)]
    pub to: Option<Kind>,
    /// The file to replace, once the conversion has succeeded [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Convert only the part that a JSON Pointer names, such as /routes/0
    #[arg(long, value_name = "POINTER")]
    pub at: Option<Pointer>,
    /// Convert documents that stand back to back; JSON is one per line [default for .jsonl input]
    #[arg(long)]
    pub stream: bool,
    /// Warn, instead of failing, where data has to be left out
    #[arg(long)]
    pub lossy: bool,
    /// Write JSON and structom notation on one line
    #[arg(short, long)]
    pub compact: bool,
    /// Indent preszr, and the documents of a stream
    #[arg(long, conflicts_with = "compact")]
    pub pretty: bool,
    /// How KPV2 spells scalars [default: k, or as the input has them]
    #[arg(long, ignore_case = true)]
    pub profile: Option<Profile>,
    /// Write KPV2 under this pattern: k's notation, which begins with ?, or a file of it
    #[arg(long)]
    pub pattern: Option<PathBuf>,
    /// The version of an SkSL binary [default: 11 for source, or as the input has it]
    #[arg(long, value_name = "N", value_parser = sksl_version)]
    pub sksl_version: Option<sksl::Version>,
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub evaluating: Evaluating,
}

fn sksl_version(text: &str) -> Result<sksl::Version, String> {
    let number: u16 = text.parse().map_err(|_| "expected a version number, such as 11")?;
    sksl::Version::try_from(number).map_err(|error| error.to_string())
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Profile {
    /// k's own conventions, which k programs can read
    K,
    /// Smaller for floats, large integers and unrepeated text
    Compact,
}

#[derive(Args)]
pub struct Check {
    /// The files; - is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Check documents that stand back to back [default for .jsonl]
    #[arg(long)]
    pub stream: bool,
    #[command(flatten)]
    pub evaluating: Evaluating,
}

#[derive(Args)]
pub struct Inspect {
    /// The input [default: standard input]
    pub file: Option<PathBuf>,
    /// Draw a preszr graph, or a KPV2 pattern and DAG, for Graphviz
    #[arg(long)]
    pub dot: bool,
    #[command(flatten)]
    pub evaluating: Evaluating,
}

#[derive(Args)]
pub struct Generate {
    /// A Pkl module (.pkl), structom declarations (.stomd), or a JSON Schema from schemars (.json)
    pub schema: PathBuf,
    /// What to write [default: by OUT's extension]
    #[arg(short, long, value_name = "LANGUAGE", ignore_case = true)]
    pub to: Option<Language>,
    /// The name of the type for the whole module or document
    #[arg(long, value_name = "NAME")]
    pub root: Option<String>,
    /// The file to replace; new declarations keep its tags [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Write nothing, and fail if OUT is out of date
    #[arg(long, requires = "output")]
    pub check: bool,
    #[command(flatten)]
    pub evaluating: Evaluating,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Language {
    /// Derived types
    Rust,
    /// A template to amend
    Pkl,
    /// Declarations
    Structom,
}

/// What every command takes.
#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// The input's format [default: by extension, else by content]
    #[arg(short, long, global = true, value_name = "FORMAT", ignore_case = true)]
    pub from: Option<Kind>,
    /// The directory of structom's .stomd files
    #[arg(long, global = true, value_name = "DIR")]
    pub declarations: Option<PathBuf>,
    /// Let Pkl source import and read over the network
    #[arg(long, global = true)]
    pub allow_network: bool,
    /// How long Pkl source may take to evaluate [default: 30]
    #[arg(long, global = true, value_name = "SECONDS")]
    pub timeout: Option<u32>,
    /// The deepest nesting [default: 128]
    #[arg(long, global = true, value_name = "LEVELS", value_parser = clap::value_parser!(u32).range(..=1_000_000))]
    max_depth: Option<u32>,
    /// The largest document, in bytes or with K, M or G [default: 1G]
    #[arg(long, global = true, value_name = "SIZE", value_parser = parse_size)]
    max_document_size: Option<u64>,
    /// The most data that a document's shared parts may stand for [default: 1G]
    #[arg(long, global = true, value_name = "SIZE", value_parser = parse_size)]
    max_expansion: Option<u64>,
    /// The same, as a multiple of the document's size, past the first 1M [default: any]
    #[arg(long, global = true, value_name = "TIMES")]
    max_expansion_ratio: Option<u64>,
    /// Start from limits for files from strangers: documents of 4M, expansion of 64M and 64 times
    #[arg(long, global = true)]
    untrusted: bool,
}

impl Reading {
    pub fn limits(&self) -> Limits {
        let default = if self.untrusted { Limits::untrusted() } else { Limits::new() };
        self.max_expansion_ratio
            .map_or(default, |times| default.max_expansion_ratio(times))
            .max_depth(self.max_depth.map_or(default.depth(), |levels| levels as usize))
            .max_document_size(self.max_document_size.unwrap_or(default.document_size()))
            .max_expansion(self.max_expansion.unwrap_or(default.expansion()))
    }
}

fn parse_size(text: &str) -> Result<u64, &'static str> {
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let power = ["", "k", "m", "g"]
        .iter()
        .position(|known| unit.to_ascii_lowercase().trim_end_matches("ib") == *known);
    let size = power.and_then(|power| digits.parse::<u64>().ok()?.checked_mul(1 << (10 * power)));
    size.ok_or("expected a number of bytes, or one with K, M or G, such as 64M")
}
