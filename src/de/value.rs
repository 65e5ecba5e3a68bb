//! serde's requests for one value: a decoder's shortcut if it has one, else the general path.

use serde::de::{Deserializer, Visitor};

use super::coerce::Role;
use super::{Decoder, Kind, Lend, Reader, Want};
use crate::error::{Error, Result};
use crate::marker;

/// Where a value stands.
pub trait Place {
    const IS_KEY: bool;

    fn role(&self) -> Role;

    /// The field that a struct expects next.
    fn expected(&self) -> Option<&'static str>;

    /// Notes that the expected field came.
    fn advance(&mut self);

    /// Notes that another one came.
    fn resume_after(&mut self, name: &str);
}

/// Anywhere but a map's key.
pub struct InValue;

impl Place for InValue {
    const IS_KEY: bool = false;

    #[inline]
    fn role(&self) -> Role {
        Role::Value
    }

    #[inline]
    fn expected(&self) -> Option<&'static str> {
        None
    }

    #[inline]
    fn advance(&mut self) {}

    #[inline]
    fn resume_after(&mut self, _: &str) {}
}

/// A key, with the fields still to come if the map is read as a struct.
pub struct InKey<'f>(pub(super) &'f mut Option<&'static [&'static str]>);

impl Place for InKey<'_> {
    const IS_KEY: bool = true;

    #[inline]
    fn role(&self) -> Role {
        if self.0.is_some() { Role::Field } else { Role::Key }
    }

    #[inline]
    fn expected(&self) -> Option<&'static str> {
        self.0.and_then(|fields| fields.first().copied())
    }

    #[inline]
    fn advance(&mut self) {
        if let Some([_, rest @ ..]) = *self.0 {
            *self.0 = Some(rest);
        }
    }

    #[inline]
    fn resume_after(&mut self, name: &str) {
        // Far enough to get past a few absent fields, and little to pay when the order differs.
        const LOOKAHEAD: usize = 4;
        if let Some(fields) = self.0
            && let Some(found) = fields.iter().take(LOOKAHEAD).position(|field| *field == name)
        {
            *fields = &fields[found + 1..];
        }
    }
}

/// The `serde::Deserializer` for the value at a reader's cursor.
pub struct Value<'r, 'a, D, L, P> {
    pub(super) reader: &'r mut Reader<'a, D, L>,
    pub(super) place: P,
}

impl<'a, D: Decoder<'a>, L, P: Place> Value<'_, 'a, D, L, P> {
    /// Makes the call that `want` stands for.
    pub(crate) fn dispatch<'de, V: Visitor<'de>>(self, want: Want, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        match want {
            Want::Ignored => self.deserialize_ignored_any(visitor),
            Want::Option => self.deserialize_option(visitor),
            Want::Newtype(name) => self.deserialize_newtype_struct(name, visitor),
            Want::Data => self.deserialize_newtype_struct(marker::DATA, visitor),
            Want::Enum(variants) => self.deserialize_enum("", variants, visitor),
            _ => self.general(want, visitor),
        }
    }

    #[inline(always)]
    fn is_embedded(&mut self, want: Want) -> bool {
        // JSON has only string keys, so its view of an embedded key is the text.
        let want = if want == Want::Any && self.reader.shows_json() { Want::Str } else { want };
        self.reader.decoder.at_embedded_key(want)
    }

    #[inline]
    fn general<'de, V: Visitor<'de>>(mut self, want: Want, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        let role = self.place.role();
        if P::IS_KEY {
            let embedded_want = if role.keeps_key_type(want) { Want::Any } else { want };
            if self.is_embedded(embedded_want) {
                return self.reader.read_embedded_key(embedded_want, visitor);
            }
        }
        // Taking the result apart gives this call a slot of its own. In a slot shared with it, a
        // shortcut's value would go through memory too.
        let value = self.reader.read(want, role, visitor)?;
        Ok(value)
    }

    /// Serves [`Want::Any`] and [`Want::Data`].
    #[inline(always)]
    fn open<'de, V: Visitor<'de>>(self, want: Want, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        let (lender, reader) = (self.reader.lender, &mut *self.reader);
        let decoder = &mut reader.decoder;
        let kind = decoder.quick_kind().filter(|kind| !P::IS_KEY || *kind == Kind::Str);
        match kind {
            Some(Kind::Str) if let Some(text) = decoder.quick_str() => {
                lender.visit_str(text, visitor)
            }
            Some(Kind::U64) if let Some(number) = decoder.quick_u64() => visitor.visit_u64(number),
            Some(Kind::I64) if let Some(number) = decoder.quick_i64() => {
                visit_signed(number, visitor)
            }
            Some(Kind::F64) if let Some(number) = decoder.quick_f64() => visitor.visit_f64(number),
            Some(Kind::Bool) if let Some(value) = decoder.quick_bool() => visitor.visit_bool(value),
            Some(Kind::Null) => reader.step(D::option).and_then(|_| visitor.visit_unit()),
            Some(Kind::Seq) if let Some(seq) = decoder.quick_seq() => {
                Ok(reader.visit_seq(seq, visitor)?)
            }
            Some(Kind::Map) if let Some(map) = decoder.quick_map() => {
                Ok(reader.visit_map(map, None, visitor)?)
            }
            _ if want == Want::Data => Ok(reader.read_data(visitor)?),
            _ => self.general(want, visitor),
        }
    }

    #[inline(always)]
    fn text<'de, V: Visitor<'de>>(mut self, want: Want, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        let lender = self.reader.lender;
        if let Some(text) = self.reader.decoder.quick_str() {
            self.place.resume_after(&text);
            return lender.visit_str(text, visitor);
        }
        self.general(want, visitor)
    }

    #[inline(always)]
    fn signed<'de, V: Visitor<'de>>(self, want: Want, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        match self.reader.decoder.quick_i64() {
            Some(number) => visit_signed(number, visitor),
            None => self.general(want, visitor),
        }
    }

    #[inline(always)]
    fn seq<'de, V: Visitor<'de>>(self, want: Want, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        match self.reader.decoder.quick_seq() {
            Some(seq) => self.reader.visit_seq(seq, visitor),
            None => self.general(want, visitor),
        }
    }

    fn reserved<'de, V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        match name {
            #[cfg(feature = "json")]
            marker::JSON_RAW_VALUE => {
                crate::json_value::visit_raw_value(serde::Deserialize::deserialize(self)?, visitor)
            }
            _ if self.reader.decoder.claims(name) => D::reserved(self.reader, name, visitor),
            _ => self.newtype(visitor),
        }
    }

    #[inline(always)]
    fn newtype<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        let Value { reader, place } = self;
        reader.wrapped(|reader| visitor.visit_newtype_struct(Value { reader, place }))
    }
}

/// As from JSON, only a negative number is signed.
#[inline(always)]
fn visit_signed<'de, V: Visitor<'de>>(number: i64, visitor: V) -> Result<V::Value> {
    match u64::try_from(number) {
        Ok(unsigned) => visitor.visit_u64(unsigned),
        Err(_) => visitor.visit_i64(number),
    }
}

macro_rules! shortcuts {
    ($($method:ident: $quick:ident => $visit:ident, $want:ident;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            match self.reader.decoder.$quick() {
                Some(value) => visitor.$visit(value),
                None => self.general(Want::$want, visitor),
            }
        }
    )*};
}

macro_rules! forward {
    ($($method:ident($($argument:ident: $type:ty),*) => $path:ident($want:expr);)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value> {
            self.$path($want, visitor)
        }
    )*};
}

impl<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>, P: Place> Deserializer<'de>
    for Value<'_, 'a, D, L, P>
{
    type Error = Error;

    shortcuts! {
        deserialize_bool: quick_bool => visit_bool, Bool;
        deserialize_u8: quick_u64 => visit_u64, Integer;
        deserialize_u16: quick_u64 => visit_u64, Integer;
        deserialize_u32: quick_u64 => visit_u64, Integer;
        deserialize_u64: quick_u64 => visit_u64, Integer;
        deserialize_u128: quick_u64 => visit_u64, Integer;
        deserialize_f32: quick_f32 => visit_f32, F32;
        deserialize_f64: quick_f64 => visit_f64, F64;
    }

    forward! {
        deserialize_any() => open(Want::Any);
        deserialize_unit() => general(Want::Unit);
        deserialize_unit_struct(_name: &'static str) => general(Want::Unit);
        deserialize_bytes() => general(Want::Bytes);
        deserialize_byte_buf() => general(Want::Bytes);
        deserialize_char() => text(Want::Char);
        deserialize_str() => text(Want::Str);
        deserialize_string() => text(Want::Str);
        deserialize_i8() => signed(Want::Integer);
        deserialize_i16() => signed(Want::Integer);
        deserialize_i32() => signed(Want::Integer);
        deserialize_i64() => signed(Want::Integer);
        deserialize_i128() => signed(Want::Integer);
        deserialize_seq() => seq(Want::Seq);
        deserialize_tuple(len: usize) => seq(Want::Tuple(len));
        deserialize_tuple_struct(_name: &'static str, len: usize) => seq(Want::Tuple(len));
    }

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        if let Some(name) = self.place.expected()
            && self.reader.decoder.quick_name(name)
        {
            self.place.advance();
            return visitor.visit_borrowed_str(name);
        }
        self.text(Want::Identifier, visitor)
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.reader.decoder.quick_map() {
            Some(map) => self.reader.visit_map(map, None, visitor),
            None => self.general(Want::Map, visitor),
        }
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        match self.reader.decoder.quick_struct(fields) {
            Some(map) => self.reader.visit_map(map, Some(fields), visitor),
            None => self.general(Want::Struct(name, fields), visitor),
        }
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let Value { reader, place } = self;
        if reader.step(D::option)? {
            reader.wrapped(|reader| visitor.visit_some(Value { reader, place }))
        } else {
            visitor.visit_none()
        }
    }

    #[inline(always)]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        mut self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        if marker::may_be_reserved(name) {
            if P::IS_KEY && self.is_embedded(Want::Newtype(name)) {
                return self.reader.read_embedded_key(Want::Newtype(name), visitor);
            }
            return if name == marker::DATA {
                self.open(Want::Data, visitor)
            } else {
                self.reserved(name, visitor)
            };
        }
        self.newtype(visitor)
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        mut self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        if P::IS_KEY && self.is_embedded(Want::Enum(variants)) {
            return self.reader.read_embedded_key(Want::Enum(variants), visitor);
        }
        self.reader.read_enum(variants, self.place.role(), visitor)
    }

    #[inline]
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.reader.step(D::skip)?;
        visitor.visit_unit()
    }
}
