//! k's notation and patterns, for KPV2.

use std::path::Path;

use polywire::Result;
use polywire::kpv2::Options;
use polywire::kpv2::model::{Document, Pattern, Value};

use crate::failure::{Failure, Fault, Outcome};
use crate::kind::Kind;

/// The argument of `--pattern`: notation, which begins with `?`, or a file that holds some.
pub fn pattern(argument: &Path) -> Outcome<Pattern> {
    if let Some(text) = argument.to_str().filter(|text| text.trim_start().starts_with('?')) {
        return text
            .parse()
            .map_err(|error: polywire::Error| Failure::Usage(error.in_file("--pattern")));
    }
    let name = argument.display().to_string();
    let text = std::fs::read(argument).map_err(|error| {
        let help = "help: --pattern takes a file, or notation that begins with `?`";
        Failure::in_file(&name, format_args!("{error}\n{help}"))
    })?;
    Pattern::from_notation(&text).map_err(|error| Failure::in_file(&name, error))
}

/// The package of a value in k's notation, under the pattern that fits only it.
pub fn package(notation: &[u8], options: &Options) -> Result<Vec<u8>> {
    let value = Value::from_notation(notation)?;
    Document::new(value.pattern(), value).to_vec_with(options)
}

/// `to` is one of the kinds that [`Kind::is_kpv2`] names.
pub fn write(document: &Document, to: Kind, options: &Options) -> Result<Vec<u8>> {
    match to {
        Kind::KValue => document.value.to_notation_with(options).map(String::into_bytes),
        Kind::KPattern => document.pattern.to_notation_with(options).map(String::into_bytes),
        _ => document.to_vec_with(options),
    }
}
