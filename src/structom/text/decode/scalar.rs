//! Numbers, times, durations and UUIDs.

use super::{Decoder, Head};
use crate::data::Timestamp;
use crate::de::{Scalar, Want};
use crate::error::{Error, Result, clip};
use crate::primitives::float;
use crate::structom::conventions::{dur_from_nanos, inst_parts};
use crate::structom::declarations::Type;
use crate::structom::text::lex::{Cursor, Form, Literal, parse_dur};
use crate::structom::text::wire::{NULL, USUAL_NAN};

/// Reads a boolean, a null or a number in its usual spelling, or leaves the cursor where it is.
#[inline(always)]
pub(super) fn plain<'a>(cursor: &mut Cursor<'a>, want: Want) -> Option<Scalar<'a, 'static>> {
    let fraction = |cursor: &mut Cursor<'_>| cursor.plain_fraction().map(Scalar::F64);
    match cursor.peek() {
        _ if matches!(want, Want::F32) => None,
        b'0'..=b'9' => cursor.plain_u64().map(Scalar::U64).or_else(|| fraction(cursor)),
        b'-' => cursor.plain_i64().map(Scalar::I64).or_else(|| fraction(cursor)),
        b'@' => cursor.eat_all(NULL).then_some(Scalar::Null),
        _ => cursor.bool().map(Scalar::Bool),
    }
}

impl<'a> Decoder<'a> {
    pub(super) fn number(&mut self, expected: Type, want: Want) -> Result<Head<'a>> {
        let offset = self.cursor.offset();
        let literal = self.cursor.number()?;
        // Text has no width of its own, so an untyped number goes straight to the float asked for.
        let ty = match (expected, literal.form, want) {
            (Type::Any, _, Want::F32) if literal.float::<f32>().is_some() => Type::F32,
            (Type::Any, Form::Float, _) | (Type::Any, _, Want::F64) => Type::F64,
            (Type::Any, Form::Unsigned, _) => Type::Vuint,
            (Type::Any, Form::Signed, _) => Type::Vint,
            (Type::Any, Form::Big, _) => Type::Bint,
            _ => expected,
        };
        let scalar = match (ty, ty.integer_range()) {
            (Type::F32, _) => literal.float().map(Scalar::F32),
            (Type::F64, _) => literal.float().map(Scalar::F64),
            (Type::Bint, _) if literal.form != Form::Float => {
                Some(Scalar::Integer(literal.integer()?))
            }
            (_, Some((least, greatest))) if literal.form != Form::Float => {
                literal.small_integer().and_then(|value| match u64::try_from(value) {
                    Ok(value) => (value <= greatest).then_some(Scalar::U64(value)),
                    Err(_) => i64::try_from(value).ok().filter(|&v| v >= least).map(Scalar::I64),
                })
            }
            _ => {
                let found = format!("the number `{}`", clip(literal.text));
                return Err(self.mismatch(expected, found, offset));
            }
        };
        scalar.map(|scalar| Head::Scalar(ty, scalar)).ok_or_else(|| {
            let message = self.explain_range(literal, ty, expected);
            match offset {
                0 => Error::syntax(message, offset),
                _ => self.cursor.bad_or_cut("a number", message, offset),
            }
        })
    }

    #[cold]
    fn explain_range(&self, literal: Literal<'_>, ty: Type, expected: Type) -> String {
        let (text, name) = (clip(literal.text), self.schema().spell(ty));
        let detail = match ty.integer_range() {
            None => String::new(),
            Some(_) if expected == Type::Any => format!("; write `{text}bint`"),
            Some((least, greatest)) => format!(", which holds {least} to {greatest}"),
        };
        format!("`{text}` is out of range for `{name}`{detail}")
    }

    /// The word `nan` has been read. `marked` is the NaN that its metadata gives.
    pub(super) fn nan(
        &self,
        marked: Option<f64>,
        expected: Type,
        offset: usize,
    ) -> Result<Head<'a>> {
        let nan = marked.unwrap_or(USUAL_NAN);
        match (expected, float::narrow(nan)) {
            (Type::Any | Type::F64, _) => Ok(Head::Scalar(Type::F64, Scalar::F64(nan))),
            (Type::F32, Some(nan)) => Ok(Head::Scalar(Type::F32, Scalar::F32(nan))),
            _ => Err(self.mismatch(expected, "`nan`", offset)),
        }
    }

    /// Reads the string after the `keyword` at `offset`.
    pub(super) fn rich(
        &mut self,
        keyword: &str,
        expected: Type,
        offset: usize,
    ) -> Result<Head<'a>> {
        let invalid = |error: Error| Error::syntax(error, offset);
        let text = self.string()?;
        let (ty, scalar) = match keyword {
            "dur" => {
                (Type::Dur, Scalar::Duration(dur_from_nanos(parse_dur(&text).map_err(invalid)?)))
            }
            "uuid" => (Type::Uuid, Scalar::Uuid(text.parse().map_err(invalid)?)),
            _ => {
                let time = text.parse().map_err(invalid)?;
                (time_type(time, keyword, expected).map_err(invalid)?, Scalar::Time(time))
            }
        };
        if expected == Type::Any || expected == ty {
            return Ok(Head::Scalar(ty, scalar));
        }
        Err(self.mismatch(expected, format_args!("`{keyword}`"), offset))
    }
}

fn time_type(time: Timestamp, keyword: &str, expected: Type) -> Result<Type> {
    let Some((_, nanos)) = inst_parts(time) else {
        return Err(Error::data(format_args!("the time {time} is out of range for `{keyword}`")));
    };
    match expected {
        Type::Inst if nanos > 0 => Err(Error::data(
            "`inst` holds whole milliseconds; round the time, or declare it as `instN`",
        )),
        Type::Inst | Type::InstN => Ok(expected),
        _ if nanos > 0 || keyword == "instN" => Ok(Type::InstN),
        _ => Ok(Type::Inst),
    }
}
