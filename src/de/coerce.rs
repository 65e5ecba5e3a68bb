//! The rules that turn a scalar on the wire into what a type asks for, the same in every format.

use serde::de::{Error as _, Expected, Unexpected};

use super::parts::Named;
use super::plain::Plain;
use super::{Piece, Scalar, Want};
use crate::data::{Integer, SignedDuration, Timestamp};
use crate::error::{Error, Result};
use crate::marker;
use crate::primitives::digits::json_keeps_digits;
use crate::primitives::float;

/// What a value is to its container.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Value,
    /// A map's key, which converts to and from a string as in JSON.
    Key,
    /// A struct's key.
    Field,
}

impl Role {
    /// Whether the key goes to serde's buffer, which is told no type. `flatten` asks for identifiers.
    #[inline]
    pub(super) fn keeps_key_type(self, want: Want) -> bool {
        self == Role::Key && matches!(want, Want::Any | Want::Identifier)
    }
}

/// A scalar as the type will see it.
pub(super) enum Form<'a, 's> {
    Plain(Plain),
    Str(Piece<'a, 's, str>),
    Bytes(Piece<'a, 's, [u8]>),
    /// Bytes as a sequence of numbers.
    ByteSeq(Piece<'a, 's, [u8]>),
    /// A duration or a time as a struct of seconds and nanoseconds.
    Named(Named),
    /// An integer past 128 bits, for a `Number` of any precision.
    Digits(String),
}

impl Form<'_, '_> {
    pub(super) fn unexpected(&self) -> Unexpected<'_> {
        match self {
            Form::Plain(plain) => plain.unexpected(),
            Form::Str(text) => Unexpected::Str(text),
            Form::Bytes(bytes) | Form::ByteSeq(bytes) => Unexpected::Bytes(bytes),
            Form::Named(_) => Unexpected::Other("duration"),
            Form::Digits(_) => Unexpected::Other("integer"),
        }
    }
}

pub(super) fn to_form<'a, 's>(
    scalar: Scalar<'a, 's>,
    want: Want,
    role: Role,
    expected: &dyn Expected,
) -> Result<Form<'a, 's>> {
    let is_key = role != Role::Value;
    let wants_text = want.is_text() || matches!(want, Want::Enum(_));
    if is_key
        && (wants_text || want == Want::Bytes)
        && let Some(text) = spell_key(&scalar)
    {
        return from_text(Piece::Owned(text), want, false, expected);
    }
    let form = match scalar {
        Scalar::Null => Form::Plain(Plain::Unit),
        Scalar::Bool(value) => Form::Plain(Plain::Bool(value)),
        Scalar::U64(value) => Form::Plain(Plain::U64(value)),
        Scalar::I64(value) => {
            Form::Plain(u64::try_from(value).map_or(Plain::I64(value), Plain::U64))
        }
        Scalar::Integer(value) if want == Want::Any && is_huge(&value) && json_keeps_digits() => {
            Form::Digits(value.to_string())
        }
        Scalar::Integer(value) => from_integer(&value, want, expected)?,
        Scalar::F32(value) => Form::Plain(Plain::F32(value)),
        Scalar::F64(value) if want == Want::F32 => Form::Plain(Plain::F32(
            float::narrow(value)
                .ok_or_else(|| Error::invalid_value(Unexpected::Float(value), expected))?,
        )),
        Scalar::F64(value) => Form::Plain(Plain::F64(value)),
        Scalar::Str(text) => return from_text(text, want, is_key, expected),
        Scalar::Bytes(bytes) if want == Want::Bytes => Form::Bytes(bytes),
        Scalar::Bytes(bytes) => Form::ByteSeq(bytes),
        Scalar::Time(time) => from_time(time, want)?,
        Scalar::Duration(duration) => from_duration(duration, want, expected)?,
        Scalar::Uuid(uuid) if want == Want::Bytes => {
            Form::Bytes(Piece::Owned(uuid.to_bytes().to_vec()))
        }
        Scalar::Uuid(uuid) => spelled(uuid),
        Scalar::Regex(regex) => spelled(regex),
    };
    // Derived code would take a number for the position of a field or variant.
    if want == Want::Identifier && !matches!(form, Form::Str(_)) {
        return Err(Error::invalid_type(form.unexpected(), expected));
    }
    Ok(form)
}

/// Whether serde has no call for it.
fn is_huge(value: &Integer) -> bool {
    value.to_i128().is_none() && value.to_u128().is_none()
}

fn spelled<'a, 's>(value: impl ToString) -> Form<'a, 's> {
    Form::Str(Piece::Owned(value.to_string()))
}

/// The reserved name and plain form of a scalar that serde has no call for.
pub(super) fn to_marked(scalar: &Scalar<'_, '_>) -> Option<(&'static str, String)> {
    Some(match scalar {
        Scalar::Integer(value) if is_huge(value) => (marker::HEX_INTEGER, value.to_hex()),
        Scalar::Time(time) => (marker::TIME, time.to_string()),
        Scalar::Duration(duration) => (marker::DURATION, duration.to_string()),
        Scalar::Uuid(uuid) => (marker::UUID, uuid.to_string()),
        Scalar::Regex(regex) => (regex.marker(), regex.to_string()),
        _ => return None,
    })
}

/// A key that is small enough to be taken for a position.
pub(super) fn small_key(key: &Scalar<'_, '_>) -> Option<u16> {
    match key {
        Scalar::U64(value) => (*value).try_into().ok(),
        Scalar::I64(value) => (*value).try_into().ok(),
        Scalar::Integer(value) => value.to_u64()?.try_into().ok(),
        _ => None,
    }
}

/// A key as the string that JSON would hold.
fn spell_key(key: &Scalar<'_, '_>) -> Option<String> {
    Some(match key {
        Scalar::Null => "null".to_owned(),
        Scalar::Bool(value) => value.to_string(),
        Scalar::U64(value) => value.to_string(),
        Scalar::I64(value) => value.to_string(),
        Scalar::Integer(value) => value.to_string(),
        Scalar::F32(value) => zmij::Buffer::new().format(*value).to_owned(),
        Scalar::F64(value) => zmij::Buffer::new().format(*value).to_owned(),
        _ => return None,
    })
}

fn from_text<'a, 's>(
    text: Piece<'a, 's, str>,
    want: Want,
    is_key: bool,
    expected: &dyn Expected,
) -> Result<Form<'a, 's>> {
    match want {
        Want::Bytes => Ok(Form::Bytes(match text {
            Piece::Input(text) => Piece::Input(text.as_bytes()),
            Piece::Scratch(text) => Piece::Scratch(text.as_bytes()),
            Piece::Owned(text) => Piece::Owned(text.into_bytes()),
        })),
        Want::Struct("Duration", ["secs", "nanos"]) => from_duration(text.parse()?, want, expected),
        Want::Struct("SystemTime", _) => from_time(text.parse()?, want),
        Want::Bool if is_key => {
            Ok(text.parse().map_or(Form::Str(text), |value| Form::Plain(Plain::Bool(value))))
        }
        Want::Integer | Want::F32 | Want::F64 if is_key && is_json_number(&text) => {
            let not_finite = || Error::invalid_value(Unexpected::Str(&text), expected);
            match want {
                Want::F32 => text
                    .parse()
                    .ok()
                    .filter(|value: &f32| value.is_finite())
                    .map(|value| Form::Plain(Plain::F32(value)))
                    .ok_or_else(not_finite),
                Want::F64 => text
                    .parse()
                    .ok()
                    .filter(|value: &f64| value.is_finite())
                    .map(|value| Form::Plain(Plain::F64(value)))
                    .ok_or_else(not_finite),
                _ => text
                    .parse()
                    .map_or(Ok(Form::Str(text)), |value| from_integer(&value, want, expected)),
            }
        }
        _ => Ok(Form::Str(text)),
    }
}

/// Refuses `+1`, `01` and `.5`, which would merge keys that differ.
fn is_json_number(text: &str) -> bool {
    match text.strip_prefix('-').unwrap_or(text).as_bytes() {
        [b'0', b'0'..=b'9', ..] => false,
        [b'0'..=b'9', rest @ ..] => {
            rest.last().is_none_or(u8::is_ascii_digit) && !rest.contains(&b'_')
        }
        _ => false,
    }
}

/// Narrowest first, since serde's buffer holds no 128-bit integer.
fn from_integer<'a, 's>(
    value: &Integer,
    want: Want,
    expected: &dyn Expected,
) -> Result<Form<'a, 's>> {
    let out_of_range = || {
        let found = format!("integer of {} bits, which is out of range", value.bits());
        Error::invalid_value(Unexpected::Other(&found), expected)
    };
    if want == Want::Str {
        return Ok(spelled(value));
    }
    if let Some(plain) = value.to_u64().map(Plain::U64).or(value.to_i64().map(Plain::I64)) {
        return Ok(Form::Plain(plain));
    }
    match want {
        Want::F64 => Some(value.to_f64()).filter(|float| float.is_finite()).map(Plain::F64),
        Want::F32 => Some(value.to_f64() as f32).filter(|float| float.is_finite()).map(Plain::F32),
        _ => value.to_u128().map(Plain::U128).or(value.to_i128().map(Plain::I128)),
    }
    .map(Form::Plain)
    .ok_or_else(out_of_range)
}

fn from_time<'a, 's>(time: Timestamp, want: Want) -> Result<Form<'a, 's>> {
    match want {
        Want::Integer => match time.to_unix_millis() {
            Some(millis) => {
                Ok(Form::Plain(u64::try_from(millis).map_or(Plain::I64(millis), Plain::U64)))
            }
            None => Err(Error::data(format_args!(
                "the time {time} is not a whole number of milliseconds that fits 64 bits"
            ))),
        },
        Want::Struct("SystemTime", _) if time.unix_seconds() < 0 => Err(Error::data(format_args!(
            "serde's `SystemTime` cannot be before 1970, as {time} is; use `polywire::with::time`"
        ))),
        Want::Struct("SystemTime", _) => Ok(Form::Named([
            ("secs_since_epoch", time.unix_seconds().into()),
            ("nanos_since_epoch", time.subsec_nanos().into()),
        ])),
        _ => Ok(spelled(time)),
    }
}

fn from_duration<'a, 's>(
    duration: SignedDuration,
    want: Want,
    expected: &dyn Expected,
) -> Result<Form<'a, 's>> {
    const NANOS_PER_SECOND: i128 = 1_000_000_000;
    let (seconds, nanos) =
        (duration.as_nanos() / NANOS_PER_SECOND, duration.as_nanos() % NANOS_PER_SECOND);
    let found = || format!("duration `{duration}`");
    match want {
        Want::Str | Want::Identifier => Ok(spelled(duration)),
        Want::Struct("Duration", _) if duration.is_negative() => Err(Error::invalid_value(
            Unexpected::Other(&found()),
            &"a duration that is not negative",
        )),
        Want::Any | Want::Map | Want::Struct(..) if seconds >= i64::MIN.into() => {
            Ok(Form::Named([("secs", seconds), ("nanos", nanos)]))
        }
        _ => Err(Error::invalid_type(Unexpected::Other(&found()), expected)),
    }
}
