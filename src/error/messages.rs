//! The errors that serde's derives and visitors raise.

use std::borrow::Cow;
use std::fmt::{Display, Write};

use serde::de::{Expected, Unexpected};

use super::{Cause, Error};

/// Shortens text from the input, so that a huge string does not make a huge message.
pub(crate) fn clip(text: &str) -> Cow<'_, str> {
    const SHOWN_CHARS: usize = 80;
    match text.char_indices().nth(SHOWN_CHARS) {
        Some((end, _)) => Cow::Owned(format!("{}…", &text[..end])),
        None => Cow::Borrowed(text),
    }
}

/// The known name that `name` is most likely a misspelling of.
pub(crate) fn nearest<'n>(name: &str, known: impl IntoIterator<Item = &'n str>) -> Option<&'n str> {
    let name = clip(name).to_lowercase();
    let allowed = (name.chars().count() / 3).max(1);
    known
        .into_iter()
        .map(|candidate| (strsim::osa_distance(&name, &clip(candidate).to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed && distance < name.len())
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// A value, as an error says that it found it.
pub(crate) fn describe(found: Unexpected<'_>) -> String {
    match found {
        Unexpected::Unit => "null".to_owned(),
        Unexpected::Str(text) => format!("string {:?}", clip(text)),
        Unexpected::Float(number) => {
            format!("floating point `{}`", zmij::Buffer::new().format(number))
        }
        other => other.to_string(),
    }
}

fn unknown_name(kind: &str, name: &str, known: &[&str]) -> Error {
    let mut message = format!("unknown {kind} `{}`, ", clip(name).escape_debug());
    let _ = match known {
        [] => write!(message, "there are no {kind}s"),
        [only] => write!(message, "expected `{only}`"),
        [first, second] => write!(message, "expected `{first}` or `{second}`"),
        _ => write!(message, "expected one of `{}`", known.join("`, `")),
    };
    if let Some(guess) = nearest(name, known.iter().copied()) {
        let _ = write!(message, " (did you mean `{guess}`?)");
    }
    Error::data(message)
}

impl serde::de::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        Error::data(message)
    }

    #[cold]
    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Error::data(format_args!("invalid type: {}, expected {expected}", describe(found)))
    }

    #[cold]
    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Error::data(format_args!("invalid value: {}, expected {expected}", describe(found)))
    }

    #[cold]
    fn unknown_variant(variant: &str, expected: &'static [&'static str]) -> Self {
        unknown_name("variant", variant, expected)
    }

    #[cold]
    fn unknown_field(field: &str, expected: &'static [&'static str]) -> Self {
        unknown_name("field", field, expected)
    }

    #[cold]
    fn missing_field(field: &'static str) -> Self {
        Error::new(Cause::MissingField(field))
    }
}

impl serde::ser::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        Error::data(message)
    }
}
