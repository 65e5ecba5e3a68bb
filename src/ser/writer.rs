//! serde's calls for one value, passed on to an encoder.

use std::fmt::{Display, Write};

use serde::ser::{Serialize, Serializer};

use super::json_private::JsonPrivate;
use super::{Elements, Encoder, Entries, Fields, InVariant, Null, SeqKind};
use crate::data::Integer;
use crate::error::{Error, Result};
use crate::limits::{Limits, Nesting};
use crate::marker;

/// An encoder and the nesting left to it. `&mut Writer` is the `serde::Serializer`.
pub struct Writer<E> {
    pub(crate) encoder: E,
    pub(crate) nesting: Nesting,
    /// Set where the next string is the text of a number or of a whole value.
    pub(super) json_private: Option<JsonPrivate>,
}

impl<E: Encoder> Writer<E> {
    #[inline]
    pub(crate) fn new(encoder: E, limits: Limits) -> Self {
        Writer::within(encoder, Nesting::new(limits))
    }

    /// For a part of a value, which may take the `nesting` that is left.
    #[inline]
    pub(crate) fn within(encoder: E, nesting: Nesting) -> Self {
        Writer { encoder, nesting, json_private: None }
    }

    /// Forgets where an earlier value failed.
    pub(crate) fn reset(&mut self) {
        (self.nesting, self.json_private) = (Nesting::new(*self.nesting.limits()), None);
    }

    #[inline]
    pub(crate) fn document<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<&mut Vec<u8>> {
        self.encoder.begin_document()?;
        self.value(value)?;
        self.encoder.end_document()
    }

    #[inline]
    pub(crate) fn value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        value.serialize(self)
    }

    /// Writes the content of an option or a newtype.
    #[inline]
    pub(crate) fn wrapped<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.nesting.enter_wrapper()?;
        self.value(value)?;
        self.nesting.leave_wrapper();
        Ok(())
    }

    /// Writes an integer of any size in the narrowest form.
    pub(crate) fn integer(&mut self, value: &Integer) -> Result<()> {
        match (value.to_u64(), value.to_i64()) {
            (Some(unsigned), _) => self.encoder.u64(unsigned),
            (_, Some(signed)) => self.encoder.i64(signed),
            _ => self.encoder.big_integer(value),
        }
    }
}

/// `to_string`, which would panic where a `Display` fails.
pub(crate) fn displayed<T: Display + ?Sized>(value: &T) -> Result<String> {
    let mut text = String::new();
    write!(text, "{value}").map_err(|_| Error::data("a `Display` implementation failed"))?;
    Ok(text)
}

macro_rules! scalars {
    ($($method:ident($type:ty) => $encode:ident,)*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Result<()> {
            self.encoder.$encode(value)
        }
    )*};
}

/// What every `Serializer` does alike, containers above all, for the host that `$host` makes of `$self`.
macro_rules! serialize_containers {
    ($self:ident => $host:expr) => {
        type Ok = ();
        type Error = Error;
        type SerializeSeq = Elements<Self>;
        type SerializeTuple = Elements<Self>;
        type SerializeTupleStruct = Elements<Self>;
        type SerializeTupleVariant = Elements<InVariant<Self>>;
        type SerializeMap = Entries<Self>;
        type SerializeStruct = Fields<Self>;
        type SerializeStructVariant = Fields<InVariant<Self>>;

        #[inline]
        fn serialize_seq($self, len: Option<usize>) -> Result<Self::SerializeSeq> {
            Elements::begin($host, SeqKind::Seq, len)
        }

        #[inline]
        fn serialize_tuple($self, len: usize) -> Result<Self::SerializeTuple> {
            Elements::begin($host, SeqKind::Tuple, Some(len))
        }

        #[inline]
        fn serialize_tuple_struct($self, _: &'static str, len: usize) -> Result<Self::SerializeTupleStruct> {
            $self.serialize_tuple(len)
        }

        #[inline]
        fn serialize_tuple_variant(
            $self,
            _: &'static str,
            _: u32,
            variant: &'static str,
            len: usize,
        ) -> Result<Self::SerializeTupleVariant> {
            Elements::begin(InVariant::begin($host, variant)?, SeqKind::Tuple, Some(len))
        }

        #[inline]
        fn serialize_map($self, len: Option<usize>) -> Result<Self::SerializeMap> {
            Entries::begin($host, len)
        }

        #[inline(always)]
        fn serialize_struct($self, name: &'static str, len: usize) -> Result<Self::SerializeStruct> {
            Fields::begin($host, name, len)
        }

        #[inline(always)]
        fn serialize_struct_variant(
            $self,
            _: &'static str,
            _: u32,
            variant: &'static str,
            len: usize,
        ) -> Result<Self::SerializeStructVariant> {
            Fields::begin(InVariant::begin($host, variant)?, variant, len)
        }

        fn collect_str<T: std::fmt::Display + ?Sized>($self, value: &T) -> Result<()> {
            $self.serialize_str(&$crate::ser::displayed(value)?)
        }
    };
}

pub(crate) use serialize_containers;

impl<E: Encoder> Serializer for &mut Writer<E> {
    serialize_containers!(self => self);

    scalars! {
        serialize_bool(bool) => bool,
        serialize_u8(u8) => u8,
        serialize_u16(u16) => u16,
        serialize_u32(u32) => u32,
        serialize_u64(u64) => u64,
        serialize_i8(i8) => i8,
        serialize_i16(i16) => i16,
        serialize_i32(i32) => i32,
        serialize_i64(i64) => i64,
        serialize_f32(f32) => f32,
        serialize_f64(f64) => f64,
        serialize_bytes(&[u8]) => bytes,
    }

    #[inline]
    fn serialize_str(self, value: &str) -> Result<()> {
        if self.json_private.is_some() {
            self.json_private_text(value)
        } else {
            self.encoder.str(value)
        }
    }

    fn serialize_u128(self, value: u128) -> Result<()> {
        self.encoder.note_128_bits(false);
        self.integer(&value.into())
    }

    fn serialize_i128(self, value: i128) -> Result<()> {
        self.encoder.note_128_bits(true);
        match i64::try_from(value) {
            Ok(signed) => self.encoder.i64(signed),
            Err(_) => self.integer(&value.into()),
        }
    }

    #[inline]
    fn serialize_char(self, value: char) -> Result<()> {
        self.encoder.str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_none(self) -> Result<()> {
        self.encoder.null(Null::None)
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        self.encoder.begin_some()?;
        self.wrapped(value)?;
        self.encoder.end_some()
    }

    #[inline]
    fn serialize_unit(self) -> Result<()> {
        self.encoder.null(Null::Unit)
    }

    #[inline]
    fn serialize_unit_struct(self, _: &'static str) -> Result<()> {
        self.serialize_unit()
    }

    #[inline]
    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result<()> {
        self.encoder.unit_variant(variant)
    }

    #[inline(always)]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        if marker::may_be_reserved(name) { self.reserved(name, value) } else { self.wrapped(value) }
    }

    #[inline]
    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<()> {
        InVariant::begin(self, variant)?.payload(value)
    }
}
