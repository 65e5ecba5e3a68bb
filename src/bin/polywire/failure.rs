//! How a command fails, and what it then says.

use std::fmt::Display;
use std::io::{self, ErrorKind};
use std::process::ExitCode;

use crate::terminal;

pub type Outcome<T> = Result<T, Failure>;

pub enum Failure {
    /// Bad data or failed I/O.
    Data(String),
    /// The same, and it has been said.
    Reported,
    Usage(String),
    /// The reader of our output has had enough.
    ClosedPipe,
}

/// The library's messages name its own settings, which are flags here.
const FLAGS: [(&str, &str); 9] = [
    ("Options::max_depth", "--max-depth"),
    ("Options::max_document_size", "--max-document-size"),
    ("Options::max_expansion", "--max-expansion"),
    (
        "set `Options::resolver`, or `--declarations DIR` on the command line",
        "give `--declarations DIR`",
    ),
    ("Options::resolver", "--declarations DIR"),
    ("Evaluator::allow_network", "--allow-network"),
    ("Evaluator::timeout", "--timeout SECONDS"),
    (
        "leave the back reference out of the type, make it a `preszr::Weak`, or use `preszr::model`",
        "convert a part without it, with `--at POINTER`",
    ),
    (" or with `Evaluator::executable`", ""),
];

impl Failure {
    pub fn in_file(name: &str, cause: impl Display) -> Failure {
        let cause = FLAGS
            .iter()
            .fold(cause.to_string(), |cause, (setting, flag)| cause.replace(setting, flag));
        let is_named = cause.strip_prefix(name).is_some_and(|rest| rest.starts_with(':'));
        Failure::Data(if is_named {
            cause
        } else {
            format!("{}: {cause}", terminal::one_line(name))
        })
    }

    pub fn writing(name: &str, error: io::Error) -> Failure {
        match error.kind() {
            ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::in_file(name, format_args!("cannot write: {error}")),
        }
    }

    pub fn stdout(error: io::Error) -> Failure {
        Failure::writing("standard output", error)
    }

    pub fn report(self) -> ExitCode {
        if let Failure::Data(message) | Failure::Usage(message) = &self {
            terminal::error(message);
        }
        match self {
            Failure::ClosedPipe => ExitCode::SUCCESS,
            Failure::Data(_) | Failure::Reported => ExitCode::from(1),
            Failure::Usage(_) => ExitCode::from(2),
        }
    }
}
