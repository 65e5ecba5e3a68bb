//! Scalars that are not of the declared type already.

use std::fmt::{self, Display};

use super::state::{Encoder, Place};
use crate::data::{Integer, SignedDuration, Timestamp, Uuid};
use crate::error::{Error, Result, clip};
use crate::primitives::{float, leb128};
use crate::ser::Encoder as _;
use crate::structom::declarations::{EnumIndex, RecordIndex, Type};
use crate::structom::declared::layout;
use crate::structom::{conventions, wire};

/// What the value gave.
#[derive(Clone, Copy)]
pub(super) enum Offer<'v> {
    Bool(bool),
    Integer(&'v Integer),
    /// An integer that is a bint within `any`.
    Bint(&'v Integer),
    F32(f32),
    F64(f64),
    Str(&'v str),
    Bytes(&'v [u8]),
    Time(Timestamp),
    Duration(SignedDuration),
    Uuid(Uuid),
}

impl Display for Offer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Offer::Bool(value) => write!(f, "boolean `{value}`"),
            Offer::Integer(value) | Offer::Bint(value) => match value.bits() {
                ..=128 => write!(f, "integer `{value}`"),
                bits => write!(f, "integer of {bits} bits"),
            },
            Offer::F32(value) => write!(f, "floating point `{value:?}`"),
            Offer::F64(value) => write!(f, "floating point `{value:?}`"),
            Offer::Str(text) => write!(f, "string {:?}", clip(text)),
            Offer::Bytes(bytes) => write!(f, "{} bytes", bytes.len()),
            Offer::Time(time) => write!(f, "time `{time}`"),
            Offer::Duration(duration) => write!(f, "duration `{duration}`"),
            Offer::Uuid(uuid) => write!(f, "UUID `{uuid}`"),
        }
    }
}

impl Encoder<'_> {
    #[inline(never)]
    pub(super) fn convert(&mut self, offer: Offer<'_>) -> Result<()> {
        match (offer, self.ty) {
            _ if self.place == Place::NoPayload => Err(self.mismatch(offer)),
            (_, Type::Any) => self.any(offer),
            (Offer::Str(text), _) => self.parsed(text),
            (_, Type::Str) => self.spelled(offer),
            (Offer::Integer(value) | Offer::Bint(value), _) => self.integer(value),
            (Offer::Bytes(bytes), _) => self.byte_items(bytes),
            (Offer::Bool(value), Type::Bool) => self.put(&[value.into()]),
            (Offer::F32(value), Type::F32) => self.put(&value.to_le_bytes()),
            (Offer::F32(value), Type::F64) => self.put(&float::widen(value).to_le_bytes()),
            (Offer::F64(value), Type::F64) => self.put(&value.to_le_bytes()),
            (Offer::F64(value), Type::F32) => {
                let narrowed = float::narrow(value).ok_or_else(|| self.out_of_range(offer))?;
                self.put(&narrowed.to_le_bytes())
            }
            (Offer::Time(time), Type::Inst | Type::InstN) => self.instant(time),
            (Offer::Duration(duration), Type::Dur) => {
                let nanos =
                    conventions::dur_nanos(duration).ok_or_else(|| self.out_of_range(offer))?;
                self.put(&nanos.to_le_bytes())
            }
            (Offer::Uuid(uuid), Type::Uuid) => self.put(&uuid.to_bytes()),
            _ => Err(self.mismatch(offer)),
        }
    }

    #[cold]
    fn out_of_range(&self, offer: Offer<'_>) -> Error {
        let declared = self.schema.spell(self.ty);
        Error::data(format_args!("invalid value: {offer} does not fit the declared `{declared}`"))
    }

    fn any(&mut self, offer: Offer<'_>) -> Result<()> {
        let encoder = &mut self.schemaless;
        match offer {
            Offer::Bool(value) => encoder.bool(value),
            Offer::Integer(value) => match (value.to_u64(), value.to_i64()) {
                (Some(unsigned), _) => encoder.u64(unsigned),
                (_, Some(signed)) => encoder.i64(signed),
                _ => encoder.big_integer(value),
            },
            Offer::Bint(value) => encoder.big_integer(value),
            Offer::F32(value) => encoder.f32(value),
            Offer::F64(value) => encoder.f64(value),
            Offer::Str(text) => encoder.str(text),
            Offer::Bytes(bytes) => encoder.bytes(bytes),
            Offer::Time(time) => encoder.time(time),
            Offer::Duration(duration) => encoder.duration(duration),
            Offer::Uuid(uuid) => encoder.uuid(uuid),
        }
    }

    /// A string fills the types that JSON holds as strings. As a key, that is every type.
    fn parsed(&mut self, text: &str) -> Result<()> {
        let is_key = self.place == Place::Key;
        let mismatch = || self.mismatch(Offer::Str(text));
        match self.ty {
            Type::Str => self.str(text),
            Type::Enum(owner) => self.bare_variant(owner, text),
            Type::Inst | Type::InstN => self.time(text.parse()?),
            Type::Dur => self.duration(text.parse()?),
            Type::Uuid => self.uuid(text.parse()?),
            Type::Bool if is_key => self.bool(text.parse().map_err(|_| mismatch())?),
            Type::F32 if is_key => self
                .f32(text.parse().ok().filter(|key: &f32| key.is_finite()).ok_or_else(mismatch)?),
            Type::F64 if is_key => self
                .f64(text.parse().ok().filter(|key: &f64| key.is_finite()).ok_or_else(mismatch)?),
            // `01` and `+1` would merge keys that differ.
            ty if ty == Type::Bint || is_key && ty.integer_range().is_some() => {
                let value = text.parse().ok().filter(|value: &Integer| value.to_string() == text);
                self.integer(&value.ok_or_else(mismatch)?)
            }
            _ => Err(mismatch()),
        }
    }

    /// The other way round, for a declared `str`.
    fn spelled(&mut self, offer: Offer<'_>) -> Result<()> {
        let text = match (offer, self.place) {
            (Offer::Time(time), _) => time.to_string(),
            (Offer::Duration(duration), _) => duration.to_string(),
            (Offer::Uuid(uuid), _) => uuid.to_string(),
            (Offer::Bool(value), Place::Key) => value.to_string(),
            (Offer::Integer(value) | Offer::Bint(value), Place::Key) => value.to_string(),
            (Offer::F32(value), Place::Key) if value.is_finite() => {
                zmij::Buffer::new().format(value).to_owned()
            }
            (Offer::F64(value), Place::Key) if value.is_finite() => {
                zmij::Buffer::new().format(value).to_owned()
            }
            _ => return Err(self.mismatch(offer)),
        };
        self.str(&text)
    }

    fn integer(&mut self, value: &Integer) -> Result<()> {
        let offer = Offer::Integer(value);
        if let Some((least, greatest)) = self.ty.integer_range() {
            let fitting =
                value.to_i128().filter(|value| (least.into()..=greatest.into()).contains(value));
            let value = fitting.ok_or_else(|| self.out_of_range(offer))?;
            match layout::fixed_width(self.ty) {
                Some(width) => self.put(&value.to_le_bytes()[..width])?,
                None if least < 0 => leb128::write_signed(&mut self.schemaless.out, value as i64),
                None => leb128::write_unsigned(&mut self.schemaless.out, value as u64),
            }
            return Ok(());
        }
        match self.ty {
            Type::Bint => {
                wire::write_counted(&mut self.schemaless.out, &value.to_signed_bytes_le());
                Ok(())
            }
            Type::F32 | Type::F64 => {
                let float = Some(value.to_f64()).filter(|float| float.is_finite());
                self.f64(float.ok_or_else(|| self.out_of_range(offer))?)
            }
            Type::Inst | Type::InstN => {
                let millis = value.to_i64().ok_or_else(|| self.out_of_range(offer))?;
                self.instant(Timestamp::from_unix_millis(millis))
            }
            _ => Err(self.mismatch(offer)),
        }
    }

    fn instant(&mut self, time: Timestamp) -> Result<()> {
        match (conventions::inst_parts(time), self.ty) {
            (Some((millis, 0)), Type::Inst) => self.put(&millis.to_le_bytes()),
            (Some((millis, nanos)), Type::InstN) => {
                self.put(&millis.to_le_bytes())?;
                self.put(&nanos.to_le_bytes())
            }
            (Some(_), _) => Err(Error::data(format_args!(
                "the time `{time}` has a part of a millisecond, which needs `instN` in place of `inst`"
            ))),
            (None, _) => Err(self.out_of_range(Offer::Time(time))),
        }
    }

    fn byte_items(&mut self, bytes: &[u8]) -> Result<()> {
        match self.ty {
            Type::Uuid if bytes.len() == size_of::<Uuid>() => self.put(bytes),
            Type::Arr(item) => {
                self.begin_items(Some(bytes.len()));
                let item = self.schema[item];
                if item == Type::U8 {
                    return self.put(bytes);
                }
                bytes.iter().enumerate().try_for_each(|(index, &byte)| {
                    (self.ty, self.place) = (item, Place::Item);
                    self.u8(byte).map_err(|error| error.at_index(index))
                })
            }
            _ => Err(self.mismatch(Offer::Bytes(bytes))),
        }
    }

    /// Writes a variant that declares no fields.
    pub(super) fn bare_variant(&mut self, owner: EnumIndex, name: &str) -> Result<()> {
        let Some(fields) = self.variant_tag(owner, name)? else { return Ok(()) };
        let variant = &self.schema[fields].name;
        Err(Error::data(format_args!(
            "`{variant}` declares fields, and the value gives only its name"
        )))
    }

    /// Writes the tag of the variant called `name`, and returns its fields.
    pub fn variant_tag(&mut self, owner: EnumIndex, name: &str) -> Result<Option<RecordIndex>> {
        let owner = &self.schema[owner];
        let Some((_, variant)) = owner.variants.by_name(name, 0) else {
            return Err(Error::data(owner.variants.explain_unknown(&owner.name, name)));
        };
        leb128::write_unsigned(&mut self.schemaless.out, variant.tag.into());
        Ok(variant.fields)
    }
}
