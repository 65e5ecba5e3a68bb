//! How a command fails, and what it then says.

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use polywire::error::Hint;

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

/// The library's hints name its own settings, which are flags here.
pub fn with_flags(error: polywire::Error) -> polywire::Error {
    let words = match error.hint() {
        Some(Hint::MaxDepth) => "raise it with `--max-depth`",
        Some(Hint::MaxDocumentSize) => "raise it with `--max-document-size`",
        Some(Hint::MaxExpansion) => "raise it with `--max-expansion`",
        Some(Hint::MaxExpansionRatio) => "raise it with `--max-expansion-ratio`",
        Some(Hint::Resolver) => "give `--declarations DIR`",
        Some(Hint::AllowNetwork) => "the network is off limits without `--allow-network`",
        Some(Hint::Timeout) => "allow more time with `--timeout SECONDS`",
        Some(Hint::Executable) => "name another in PKL_EXEC",
        Some(Hint::AvoidCycle) => "convert a part without it, with `--at POINTER`",
        _ => return error,
    };
    error.reword_hint(words)
}

/// Adds a note on how to understand the position of `error`, if it has one.
pub fn with_note(error: polywire::Error, note: &str) -> polywire::Error {
    match error.offset() {
        Some(_) => serde::de::Error::custom(format_args!("{}\nnote: {note}", with_flags(error))),
        None => error,
    }
}

/// What can be wrong with a file.
pub trait Fault {
    /// The message, which begins with the file's `name`.
    fn in_file(self, name: &str) -> String;
}

impl Fault for &str {
    fn in_file(self, name: &str) -> String {
        format!("{}: {self}", terminal::one_line(name))
    }
}

impl Fault for polywire::Error {
    fn in_file(self, name: &str) -> String {
        let is_named = self.origin() == Some(name);
        let message = with_flags(self).to_string();
        if is_named { message } else { message.as_str().in_file(name) }
    }
}

macro_rules! faults_in_words {
    ($($fault:ty),*) => {$(
        impl Fault for $fault {
            fn in_file(self, name: &str) -> String {
                self.to_string().as_str().in_file(name)
            }
        }
    )*};
}

faults_in_words!(String, std::fmt::Arguments<'_>, io::Error);

impl Failure {
    pub fn in_file(name: &str, fault: impl Fault) -> Failure {
        Failure::Data(fault.in_file(name))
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
