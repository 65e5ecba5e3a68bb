//! serde's requests for one value: a decoder's shortcut if it has one, else the general path.

use serde::de::value::{BytesDeserializer, SeqAccessDeserializer, StringDeserializer};
use serde::de::{Deserializer, Visitor};

use super::access::Items;
use super::coerce::Role;
use super::containers::{Elements, Entries};
use super::names::{Name, resume_after};
use super::place::{InValue, Place};
use super::reader::Opened;
use super::{Claim, Decoder, Kind, Lend, Reader, Variant, Want};
use crate::error::{Error, Result};
use crate::marker;

/// The `serde::Deserializer` for the value at a reader's cursor.
pub struct Value<'r, 'a, D, L, P> {
    pub(super) reader: &'r mut Reader<'a, D, L>,
    pub(super) place: P,
}

impl<'a, D: Decoder<'a>, L> Reader<'a, D, L> {
    /// The `serde::Deserializer` for the value at the cursor.
    #[inline]
    pub(crate) fn value(&mut self) -> Value<'_, 'a, D, L, InValue> {
        Value { reader: self, place: InValue }
    }

    /// Serves any `want` but an option, a newtype, an enum or `Data`. It is cold so as to be small.
    #[cold]
    #[inline(never)]
    fn read<'de, const IN_STRUCT: bool, V: Visitor<'de>>(
        &mut self,
        want: Want,
        role: Role,
        visitor: V,
    ) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        loop {
            return match self.open(want, role, &visitor) {
                Ok(Opened::Leaf(leaf)) => leaf.visit(visitor),
                Ok(Opened::Seq(seq)) => self.visit_seq::<IN_STRUCT, V>(seq, visitor),
                Ok(Opened::Map(map)) => self.visit_map::<IN_STRUCT, V>(map, want.fields(), visitor),
                Ok(Opened::Some) => {
                    self.enter_wrapper()?;
                    let result = visitor.visit_some(self.value());
                    self.nesting.leave_wrapper();
                    result
                }
                Ok(Opened::Again | Opened::Set(_) | Opened::Marked(..)) => continue,
                Err(error) => Err(error),
            };
        }
    }

    /// Reads the value at the cursor with rich values marked; see [`marker`].
    #[inline(never)]
    fn read_data<'de, V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        loop {
            return match self.open(Want::Data, Role::Value, &visitor)? {
                Opened::Leaf(leaf) => leaf.visit(visitor),
                Opened::Marked(name, text) => visitor
                    .visit_enum(Variant::new(name, StringDeserializer::new(std::mem::take(text)))),
                Opened::Seq(seq) => self.visit_seq::<false, V>(seq, visitor),
                Opened::Set(seq) => {
                    let mut elements = Elements::new(self, Some(seq));
                    elements.enter()?;
                    let items = SeqAccessDeserializer::new(Items::<_, false>(&mut elements));
                    let result = visitor.visit_enum(Variant::new(marker::SET, items));
                    elements.end_apart(result.is_ok()).and(result)
                }
                Opened::Map(map) => self.visit_map::<false, V>(map, &[], visitor),
                Opened::Some | Opened::Again => continue,
            };
        }
    }
}

impl<'a, D: Decoder<'a>, L, P: Place> Value<'_, 'a, D, L, P> {
    #[inline]
    pub(super) fn general<'de, const IN_STRUCT: bool, V: Visitor<'de>>(
        self,
        want: Want,
        visitor: V,
    ) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        if P::IS_KEY
            && let Some(want) = self.reader.embedded_want(want, P::ROLE)
        {
            return self.reader.read_embedded_key(want, visitor);
        }
        // Taking the result apart gives this call a slot of its own. In a slot shared with it, a
        // shortcut's value would go through memory too.
        let value = self.reader.read::<IN_STRUCT, V>(want, P::ROLE, visitor)?;
        Ok(value)
    }

    /// Serves [`Want::Any`], or [`Want::Data`] if `AS_DATA`.
    #[inline(always)]
    fn any<'de, const AS_DATA: bool, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        let reader = &mut *self.reader;
        let kind = reader.quick().and_then(|decoder| decoder.quick_kind());
        match kind.filter(|kind| !P::IS_KEY || *kind == Kind::Str) {
            Some(Kind::Str) if let Some(text) = reader.quick_text() => text.visit(visitor),
            Some(Kind::U64) if let Some(number) = reader.decoder.quick_u64() => {
                visitor.visit_u64(number)
            }
            Some(Kind::I64) if let Some(number) = reader.decoder.quick_i64() => {
                visit_signed(number, visitor)
            }
            Some(Kind::F64) if let Some(number) = reader.decoder.quick_f64() => {
                visitor.visit_f64(number)
            }
            Some(Kind::Bool) if let Some(value) = reader.decoder.quick_bool() => {
                visitor.visit_bool(value)
            }
            Some(Kind::Null) => reader.step(D::option).and_then(|_| visitor.visit_unit()),
            Some(Kind::Seq) if let Some(seq) = reader.decoder.quick_seq() => {
                Ok(reader.visit_seq::<false, V>(Some(seq), visitor)?)
            }
            Some(Kind::Map) if let Some(map) = reader.decoder.quick_map() => {
                Ok(reader.visit_map::<false, V>(Some(map), &[], visitor)?)
            }
            _ if AS_DATA => Ok(reader.read_data(visitor)?),
            _ => self.general::<false, V>(Want::Any, visitor),
        }
    }

    #[inline]
    fn text<'de, V: Visitor<'de>>(mut self, want: Want, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        if let Some(text) = self.reader.quick_text() {
            if let Some(fields) = self.place.fields() {
                resume_after(fields, text.as_str());
            }
            return text.visit(visitor);
        }
        self.general::<false, V>(want, visitor)
    }

    #[inline]
    fn unsigned<'de, V: Visitor<'de>>(self, want: Want, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        let number = match self.reader.quick() {
            Some(decoder) => decoder.quick_u64(),
            None => self.reader.parts.take_unsigned(),
        };
        match number {
            Some(number) => visitor.visit_u64(number),
            None => self.general::<false, V>(want, visitor),
        }
    }

    #[inline]
    fn signed<'de, V: Visitor<'de>>(self, want: Want, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        match self.reader.quick().and_then(D::quick_i64) {
            Some(number) => visit_signed(number, visitor),
            None => self.general::<false, V>(want, visitor),
        }
    }

    #[inline]
    fn seq<'de, V: Visitor<'de>>(self, want: Want, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        match self.reader.quick().and_then(D::quick_seq) {
            Some(seq) => self.reader.visit_seq::<false, V>(Some(seq), visitor),
            None => self.general::<false, V>(want, visitor),
        }
    }

    #[inline]
    fn plainly<'de, V: Visitor<'de>>(self, want: Want, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        self.general::<false, V>(want, visitor)
    }

    /// Serves a newtype whose name may be reserved, apart from `Data`.
    #[cold]
    #[inline(never)]
    fn reserved<'de, V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        let Value { reader, place } = self;
        if name == marker::JSON_RAW_VALUE {
            let interrupted = reader.open_raw_value()?;
            let result = reader.visit_map::<false, V>(None, &[], visitor);
            reader.parts.open(interrupted);
            return result;
        }
        let nesting = reader.nesting;
        let claim = match reader.parts.current {
            None => reader.step(|decoder| decoder.claim(name, nesting))?,
            Some(_) => None,
        };
        match claim {
            None => Value { reader, place }.newtype(visitor),
            Some(Claim::Encoded(bytes)) => {
                visitor.visit_enum(Variant::new(name, BytesDeserializer::new(&bytes)))
            }
            Some(Claim::Content(note)) => {
                let result = reader.value().newtype(visitor);
                match reader.decoder.release(note) {
                    Err(error) if result.is_ok() => Err(reader.fatal(error)),
                    _ => result,
                }
            }
        }
    }

    #[inline]
    fn newtype<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        let Value { reader, place } = self;
        reader.enter_wrapper()?;
        let result = visitor.visit_newtype_struct(Value { reader, place });
        reader.nesting.leave_wrapper();
        result
    }
}

/// As from JSON, only a negative number is signed.
#[inline]
fn visit_signed<'de, V: Visitor<'de>>(number: i64, visitor: V) -> Result<V::Value> {
    if number >= 0 { visitor.visit_u64(number as u64) } else { visitor.visit_i64(number) }
}

macro_rules! shortcuts {
    ($($method:ident: $quick:ident => $visit:ident, $want:ident;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            match self.reader.quick().and_then(D::$quick) {
                Some(value) => visitor.$visit(value),
                None => self.general::<false, V>(Want::$want, visitor),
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
        deserialize_f32: quick_f32 => visit_f32, F32;
        deserialize_f64: quick_f64 => visit_f64, F64;
    }

    forward! {
        deserialize_unit() => plainly(Want::Unit);
        deserialize_unit_struct(_name: &'static str) => plainly(Want::Unit);
        deserialize_bytes() => plainly(Want::Bytes);
        deserialize_byte_buf() => plainly(Want::Bytes);
        deserialize_char() => text(Want::Char);
        deserialize_str() => text(Want::Str);
        deserialize_string() => text(Want::Str);
        deserialize_u8() => unsigned(Want::Integer);
        deserialize_u16() => unsigned(Want::Integer);
        deserialize_u32() => unsigned(Want::Integer);
        deserialize_u64() => unsigned(Want::Integer);
        deserialize_u128() => unsigned(Want::Integer);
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
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.any::<false, V>(visitor)
    }

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        if !P::IS_FIELD {
            return self.text(Want::Identifier, visitor);
        }
        if let Some(name) = self.reader.parts.take_name() {
            return visitor.visit_borrowed_str(name);
        }
        match self.reader.other_name(self.place.fields().unwrap_or(&mut &[][..]), &visitor) {
            Ok(Name::Lent(name)) => visitor.visit_borrowed_str(name),
            Ok(Name::Brief(name)) => visitor.visit_str(name),
            Err(error) => Err(error),
        }
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.reader.quick().and_then(D::quick_map) {
            Some(map) => self.reader.visit_map::<false, V>(Some(map), &[], visitor),
            None => self.general::<false, V>(Want::Map, visitor),
        }
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let mut entries = Entries::new(self.reader, None, fields);
        if entries.quick_struct() {
            return entries.visit::<true, V>(visitor);
        }
        drop(entries);
        self.general::<true, V>(Want::Struct(name, fields), visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let Value { reader, place } = self;
        match reader.enter_some() {
            Ok(true) => {
                let result = visitor.visit_some(Value { reader, place });
                reader.nesting.leave_wrapper();
                result
            }
            Ok(false) => visitor.visit_none(),
            Err(error) => Err(error),
        }
    }

    #[inline(always)]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        if !marker::may_be_reserved(name) {
            return self.newtype(visitor);
        }
        if P::IS_KEY
            && let Some(want) = self.reader.embedded_want(Want::Newtype(name), P::ROLE)
        {
            return self.reader.read_embedded_key(want, visitor);
        }
        if name == marker::DATA {
            self.any::<true, V>(visitor)
        } else {
            self.reserved(name, visitor)
        }
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.reader.decoder.note_enum_name(name);
        if P::IS_KEY
            && let Some(want) = self.reader.embedded_want(Want::Enum(variants), P::ROLE)
        {
            return self.reader.read_embedded_key(want, visitor);
        }
        self.reader.read_enum(variants, P::ROLE, visitor)
    }

    #[inline]
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.reader.skip() {
            Ok(()) => visitor.visit_unit(),
            Err(error) => Err(error),
        }
    }
}
