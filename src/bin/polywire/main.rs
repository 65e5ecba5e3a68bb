//! The `polywire` command: convert, check and inspect documents.

mod args;
mod check;
mod conversion;
mod convert;
mod failure;
mod generate;
mod input;
mod inspect;
mod k;
mod keys;
mod kind;
mod losses;
mod model;
mod output;
mod pkl_source;
mod pointer;
mod search;
mod settings;
mod sizes;
mod stream;
mod terminal;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Command};
use failure::{Failure, Outcome};

/// Enough for the deepest recursion of one level in a debug build. Only the pages used take memory.
const STACK_PER_LEVEL: usize = 32 * 1024;
const BASE_STACK: usize = 8 * 1024 * 1024;

fn main() -> ExitCode {
    let cli = Cli::parse();
    let stack = BASE_STACK + cli.reading.limits().depth() * STACK_PER_LEVEL;
    let outcome = match std::thread::Builder::new().stack_size(stack).spawn(move || run(&cli)) {
        Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => {
            Err(Failure::Usage(format!("no stack can be had for this --max-depth: {error}")))
        }
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn run(cli: &Cli) -> Outcome<()> {
    let settings = settings::Settings::new(&cli.reading)?.for_command(&cli.command);
    match &cli.command {
        Command::Convert(args) => convert::run(args, &settings),
        Command::Check(args) => check::run(args, &settings),
        Command::Inspect(args) => inspect::run(args, &settings),
        Command::Generate(args) => generate::run(args, &settings),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "polywire", &mut script);
            std::io::stdout().write_all(&script).map_err(Failure::stdout)
        }
    }
}
