//! What a format implements to be written.

use serde::Serialize;

use super::{JsonPrivate, Writer};
use crate::data::{Integer, Regex, SignedDuration, Timestamp, Uuid};
use crate::error::Result;
use crate::primitives::float;

/// Which of serde's empty values is being written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Null {
    None,
    Unit,
}

/// Whether serde called a sequence a tuple.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SeqKind {
    Seq,
    Tuple,
}

/// A native container that an adapter asks for in place of the usual one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Set,
    Pair,
    Map,
}

macro_rules! widening {
    ($($name:ident => $wide:ident,)*) => {$(
        #[inline]
        fn $name(&mut self, value: $name) -> Result<()> {
            self.$wide(value.into())
        }
    )*};
}

/// Turns a well-nested run of calls into a document.
///
/// The [`Writer`] guarantees the nesting and the depth limit, and that after an error the next call
/// is `begin_document`. The length at the start of a container is only a claim, which published
/// crates get wrong; the one at its end is true.
pub trait Encoder: Sized {
    /// What an open sequence needs to remember. It lives on the caller's stack.
    type Seq;
    /// The same for a struct or map.
    type Map;
    /// The same for the wrapper around a variant's payload.
    type Variant;

    /// False if `begin_element`, `end_element` and `end_value` do nothing, so that they may be left out.
    const MARKS_ITEMS: bool = true;

    /// Forgets any earlier document, finished or not.
    fn begin_document(&mut self) -> Result<()>;
    /// The finished bytes, which the caller may take.
    fn end_document(&mut self) -> Result<&mut Vec<u8>>;

    fn null(&mut self, which: Null) -> Result<()>;
    fn bool(&mut self, value: bool) -> Result<()>;
    fn u64(&mut self, value: u64) -> Result<()>;
    fn i64(&mut self, value: i64) -> Result<()>;
    /// An integer that fits neither `u64` nor `i64`.
    fn big_integer(&mut self, value: &Integer) -> Result<()>;
    fn f64(&mut self, value: f64) -> Result<()>;
    fn str(&mut self, value: &str) -> Result<()>;
    fn bytes(&mut self, value: &[u8]) -> Result<()>;

    widening! {
        u8 => u64, u16 => u64, u32 => u64,
        i8 => i64, i16 => i64, i32 => i64,
    }

    #[inline]
    fn f32(&mut self, value: f32) -> Result<()> {
        self.f64(float::widen(value))
    }

    /// Tells that the next integer was given as a `u128` or an `i128`, whatever its size.
    fn note_128_bits(&mut self, _is_signed: bool) {}

    fn time(&mut self, value: Timestamp) -> Result<()> {
        self.str(&value.to_string())
    }

    fn duration(&mut self, value: SignedDuration) -> Result<()> {
        self.str(&value.to_string())
    }

    fn uuid(&mut self, value: Uuid) -> Result<()> {
        self.str(&value.to_string())
    }

    fn regex(&mut self, value: &Regex) -> Result<()> {
        self.str(&value.to_string())
    }

    /// Asks that the very next container be `shape`. It is called again with `None` afterwards.
    fn prefer(&mut self, _shape: Option<Shape>) {}

    /// Offers every newtype with a reserved name to the format first. `None` leaves it to the core,
    /// which writes the plain form for a name that it does not know.
    fn reserved<T: Serialize + ?Sized>(
        _writer: &mut Writer<Self>,
        _name: &'static str,
        _value: &T,
    ) -> Option<Result<()>> {
        None
    }

    /// Offers the checked text of serde_json's `Number` or `RawValue`. With `None` the core parses it.
    fn json_text(&mut self, _kind: JsonPrivate, _text: &str) -> Option<Result<()>> {
        None
    }

    #[inline]
    fn begin_some(&mut self) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn end_some(&mut self) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn unit_variant(&mut self, name: &'static str) -> Result<()> {
        self.str(name)
    }

    /// One value, the payload, follows.
    fn begin_variant(&mut self, name: &'static str) -> Result<Self::Variant>;
    fn end_variant(&mut self, variant: Self::Variant) -> Result<()>;

    /// `len` must not size an allocation.
    fn begin_seq(&mut self, kind: SeqKind, len: Option<usize>) -> Result<Self::Seq>;

    #[inline]
    fn begin_element(&mut self, _seq: &mut Self::Seq, _index: usize) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn end_element(&mut self, _seq: &mut Self::Seq) -> Result<()> {
        Ok(())
    }

    fn end_seq(&mut self, seq: Self::Seq, len: usize) -> Result<()>;

    fn begin_map(&mut self, len: Option<usize>) -> Result<Self::Map>;

    /// A key that is a string, a char, a unit variant or a wrapper of one. The value follows.
    fn str_key(&mut self, map: &mut Self::Map, index: usize, key: &str) -> Result<()>;

    /// Any other key. `writer.value(key)` writes it as an ordinary value. The value follows.
    fn other_key<K: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        map: &mut Self::Map,
        index: usize,
        key: &K,
    ) -> Result<()>;

    /// Ends the value of an entry or a field.
    #[inline]
    fn end_value(&mut self, _map: &mut Self::Map) -> Result<()> {
        Ok(())
    }

    fn end_map(&mut self, map: Self::Map, len: usize) -> Result<()>;

    /// `name` is the type's, or for a struct variant the variant's.
    #[inline]
    fn begin_struct(&mut self, _name: &'static str, len: usize) -> Result<Self::Map> {
        self.begin_map(Some(len))
    }

    #[inline]
    fn field(&mut self, map: &mut Self::Map, index: usize, name: &'static str) -> Result<()> {
        self.str_key(map, index, name)
    }

    #[inline]
    fn end_struct(&mut self, map: Self::Map, len: usize) -> Result<()> {
        self.end_map(map, len)
    }
}
