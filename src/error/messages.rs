//! The errors that serde's derives and visitors raise.

use std::fmt::Display;

use serde::de::{Expected, Unexpected};

use super::{Cause, Error, clip};

impl serde::de::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        Error::data(message)
    }

    #[cold]
    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Error::new(Cause::WrongType { found: found.into(), expected: expected.to_string() })
    }

    #[cold]
    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Error::new(Cause::WrongValue { found: found.into(), expected: expected.to_string() })
    }

    #[cold]
    fn invalid_length(found: usize, expected: &dyn Expected) -> Self {
        Error::new(Cause::WrongLength { found, expected: expected.to_string() })
    }

    #[cold]
    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        Error::new(Cause::UnknownVariant { name: clip(name).into_owned(), known })
    }

    #[cold]
    fn unknown_field(name: &str, known: &'static [&'static str]) -> Self {
        Error::new(Cause::UnknownField { name: clip(name).into_owned(), known })
    }

    #[cold]
    fn missing_field(field: &'static str) -> Self {
        Error::new(Cause::MissingField(field))
    }

    #[cold]
    fn duplicate_field(field: &'static str) -> Self {
        Error::new(Cause::DuplicateField(field))
    }
}

impl serde::ser::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        Error::data(message)
    }
}
