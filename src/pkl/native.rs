//! Pkl's own values, taken back out of the newtypes with reserved names that carry them through serde.

use serde::ser::{Impossible, Serialize, Serializer};

use super::model::{self, Value};
use super::types::{DataSize, IntSeq};
use crate::data::Data;
use crate::error::{Error, Result};
use crate::marker;

/// The Pkl value that a newtype called `name` stands for. `None` if its plain form should be written.
pub(super) fn capture<T: Serialize + ?Sized>(name: &str, content: &T) -> Option<Result<Value>> {
    let plain = || Data::from_serialize(content).ok();
    Some(match name {
        marker::PKL_VALUE => content.serialize(CompactForm),
        marker::PKL_DURATION => plain()?.as_str()?.parse().map(Value::Duration),
        marker::PKL_DATA_SIZE => plain()?.as_str()?.parse().map(Value::DataSize),
        marker::PKL_INT_SEQ => plain()?.deserialize_into::<IntSeq>().map(Value::IntSeq),
        marker::DATA_SIZE => Ok(Value::DataSize(DataSize::try_from(plain()?.as_u64()?).ok()?)),
        _ => return None,
    })
}

/// Asks a model value for its compact form, and reads that back.
struct CompactForm;

fn not_compact() -> Error {
    Error::data("a serializer between a `pkl::model::Value` and this one changed its form")
}

macro_rules! refuse {
    ($($ok:ty: $($method:ident$(<$generic:ident>)?($($argument:ty),*)),*;)*) => {$($(
        fn $method$(<$generic: Serialize + ?Sized>)?(self, $(_: $argument),*) -> Result<$ok> {
            Err(not_compact())
        }
    )*)*};
}

type Name = &'static str;
type Never = Impossible<Value, Error>;

impl Serializer for CompactForm {
    type Ok = Value;
    type Error = Error;
    type SerializeSeq = Never;
    type SerializeTuple = Never;
    type SerializeTupleStruct = Never;
    type SerializeTupleVariant = Never;
    type SerializeMap = Never;
    type SerializeStruct = Never;
    type SerializeStructVariant = Never;

    fn is_human_readable(&self) -> bool {
        false
    }

    fn serialize_bytes(self, encoded: &[u8]) -> Result<Value> {
        model::decode_checked(encoded)
    }

    refuse! {
        Value: serialize_bool(bool), serialize_char(char), serialize_str(&str),
            serialize_u8(u8), serialize_u16(u16), serialize_u32(u32), serialize_u64(u64),
            serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64),
            serialize_f32(f32), serialize_f64(f64), serialize_none(), serialize_some<T>(&T),
            serialize_unit(), serialize_unit_struct(Name), serialize_unit_variant(Name, u32, Name),
            serialize_newtype_struct<T>(Name, &T), serialize_newtype_variant<T>(Name, u32, Name, &T);
        Never: serialize_seq(Option<usize>), serialize_tuple(usize), serialize_map(Option<usize>),
            serialize_tuple_struct(Name, usize), serialize_tuple_variant(Name, u32, Name, usize),
            serialize_struct(Name, usize), serialize_struct_variant(Name, u32, Name, usize);
    }
}
