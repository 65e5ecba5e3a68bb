//! The Pkl values that hold no others, as the core's scalars.

use crate::data::{Regex, SignedDuration};
use crate::de::{Piece, Scalar, Want};
use crate::error::{Error, Result};
use crate::pkl::wire::Head;

pub(super) fn convert(head: Head<'_>, want: Want) -> Result<Scalar<'_, 'static>> {
    let owned = |text: String| Scalar::Str(Piece::Owned(text));
    Ok(match head {
        Head::Null => Scalar::Null,
        Head::Bool(value) => Scalar::Bool(value),
        Head::Int(value) => Scalar::I64(value),
        Head::Unsigned(value) => Scalar::U64(value),
        Head::BigInteger(digits) => Scalar::Integer(digits.parse()?),
        Head::Float(value) => Scalar::F64(value),
        Head::Bytes(bytes) => Scalar::Bytes(Piece::Input(bytes)),
        Head::Regex(pattern) if want == Want::Data => Scalar::Regex(Box::new(Regex::new(pattern))),
        Head::Str(text)
        | Head::Regex(text)
        | Head::Class(Some((text, _)))
        | Head::TypeAlias(Some((text, _))) => Scalar::Str(Piece::Input(text)),
        Head::Duration(duration) => match SignedDuration::try_from(duration) {
            Ok(duration) => Scalar::Duration(duration),
            Err(_) if want.is_open() || want.is_text() => owned(duration.to_string()),
            Err(error) => return Err(error),
        },
        Head::DataSize(size) if want.is_text() => owned(size.to_string()),
        Head::DataSize(size) => match size.whole_bytes() {
            Some(bytes) => Scalar::Integer(bytes.into()),
            None if want == Want::Integer => return Err(size.not_a_byte_count()),
            None => Scalar::F64(size.as_bytes_f64()),
        },
        // One of these must not keep a dynamic value from reading the rest of a module.
        opaque if want.is_open() => owned(format!("<{}>", opaque.type_name())),
        opaque => {
            return Err(Error::data(format_args!(
                "invalid type: a Pkl {}, which holds no data",
                opaque.type_name()
            )));
        }
    })
}
