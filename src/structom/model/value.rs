//! The nodes of a document.

use std::sync::Arc;

use super::Type;
use crate::Data;
use crate::data::{Integer, SignedDuration, Timestamp, Uuid};
use crate::de::{Piece, Scalar};
use crate::error::{Result, Segment};
use crate::structom::conventions::NULL_WORD;
use crate::structom::wire::id;

/// A value with its wire type.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// `bool`
    Bool(bool),
    /// `u8`
    U8(u8),
    /// `u16`
    U16(u16),
    /// `u32`
    U32(u32),
    /// `u64`
    U64(u64),
    /// `i8`
    I8(i8),
    /// `i16`
    I16(i16),
    /// `i32`
    I32(i32),
    /// `i64`
    I64(i64),
    /// `f32`
    F32(f32),
    /// `f64`
    F64(f64),
    /// `vuint`
    Vuint(u64),
    /// `vint`
    Vint(i64),
    /// `bint`
    Bint(Integer),
    /// `str`
    Str(String),
    /// `inst`: whole milliseconds.
    Inst(Timestamp),
    /// `instN`
    InstN(Timestamp),
    /// `dur`
    Dur(SignedDuration),
    /// `uuid`
    Uuid(Uuid),
    /// `arr<u8>`
    Bytes(Vec<u8>),
    /// Any other `arr<T>`.
    Arr(Array),
    /// `map<K, V>`
    Map(Map),
    /// A declared struct. Within `any` it is written as the map or tuple that it reads as.
    Struct(Struct),
    /// A variant of a declared enum. Within `any` it is written as a name or a map of one entry.
    Variant(Box<Variant>),
    /// The null marker, which stands only where the type is `any`.
    Null {
        /// How many `Some`s are around it.
        somes: usize,
    },
    /// A key of type `any` that is marked as notation, such as `[1,2]` for a tuple.
    MarkedKey(String),
    /// A value behind a redundant `any` id that marks nothing.
    Any(Box<Value>),
}

/// An array.
#[derive(Clone, Debug, PartialEq)]
pub struct Array {
    /// The type of every item.
    pub item: Type,
    /// The items.
    pub items: Vec<Value>,
}

/// A map.
#[derive(Clone, Debug, PartialEq)]
pub struct Map {
    /// The type of every key: a scalar, or `any`.
    pub key: Type,
    /// The type of every value.
    pub value: Type,
    /// The entries in wire order, with any repeated keys.
    pub entries: Vec<(Value, Value)>,
}

/// A value of a declared struct.
#[derive(Clone, Debug, PartialEq)]
pub struct Struct {
    /// The struct's name; for an inline one, a path such as `Robot.battery`. Binary does not write it.
    pub name: String,
    /// The fields in wire order.
    pub fields: Vec<Field>,
}

/// A value of a declared enum.
#[derive(Clone, Debug, PartialEq)]
pub struct Variant {
    /// The enum's name, as for a [`Struct`].
    pub enum_name: String,
    /// The variant's name.
    pub name: String,
    /// The fields in wire order, if the variant declares any.
    pub fields: Option<Vec<Field>>,
}

/// A field of a declared struct or variant.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Field {
    /// Its name and value.
    Known(String, Value),
    /// The name of an optional field that is left out, listed only beside fields called `_0`, `_1`,
    /// ...: it holds its position, or shows that they are no tuple.
    Absent(String),
    /// One whose tag the declaration lacks. Only declared binary can hold it.
    Unknown(UnknownField),
}

/// A field as it was on the wire.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownField {
    /// Its tag.
    pub tag: u64,
    /// The low three bits of its header, which tell how the payload's length is known.
    pub length_code: u8,
    /// Its payload.
    pub payload: Vec<u8>,
}

/// `get` and `get_mut`, which differ only in their references.
macro_rules! lookup {
    ($value:expr, $name:ident, $iter:ident, $get:ident $(, $mut:tt)?) => {{
        let fields = match $value {
            Value::Any(inner) => return inner.$get($name),
            Value::Map(map) => {
                let mut entries = map.entries.$iter().rev();
                let entry = entries.find(|(key, _)| matches!(key, Value::Str(key) if key == $name));
                return entry.map(|(_, value)| value);
            }
            Value::Struct(record) => &$($mut)? record.fields,
            Value::Variant(variant) => variant.fields.$iter().next()?,
            _ => return None,
        };
        fields.$iter().find_map(|field| match field {
            Field::Known(name, value) if name == $name => Some(value),
            _ => None,
        })
    }};
}

impl Value {
    /// The field called `name`, or the value of the last entry with that string as its key.
    pub fn get(&self, name: &str) -> Option<&Value> {
        lookup!(self, name, iter, get)
    }

    /// The same, for changing it.
    pub fn get_mut(&mut self, name: &str) -> Option<&mut Value> {
        lookup!(self, name, iter_mut, get_mut, mut)
    }

    /// The type that it is written with where any type may stand.
    pub fn wire_type(&self) -> Type {
        match self {
            Value::Bool(_) => Type::Bool,
            Value::U8(_) => Type::U8,
            Value::U16(_) => Type::U16,
            Value::U32(_) => Type::U32,
            Value::U64(_) => Type::U64,
            Value::I8(_) => Type::I8,
            Value::I16(_) => Type::I16,
            Value::I32(_) => Type::I32,
            Value::I64(_) => Type::I64,
            Value::F32(_) => Type::F32,
            Value::F64(_) => Type::F64,
            Value::Vuint(_) => Type::Vuint,
            Value::Vint(_) => Type::Vint,
            Value::Bint(_) => Type::Bint,
            Value::Str(_) => Type::Str,
            Value::Inst(_) => Type::Inst,
            Value::InstN(_) => Type::InstN,
            Value::Dur(_) => Type::Dur,
            Value::Uuid(_) => Type::Uuid,
            Value::Bytes(_) => Type::Arr(Arc::new(Type::U8)),
            Value::Arr(array) => Type::Arr(Arc::new(array.item.clone())),
            Value::Map(map) => Type::Map(Arc::new(map.key.clone()), Arc::new(map.value.clone())),
            Value::Struct(_) | Value::Variant(_) => Type::Any,
            Value::Null { .. } | Value::MarkedKey(_) | Value::Any(_) => Type::Any,
        }
    }

    /// The value behind any redundant `any` ids.
    pub(in crate::structom) fn unwrapped(&self) -> &Value {
        let mut value = self;
        while let Value::Any(inner) = value {
            value = inner;
        }
        value
    }

    /// A scalar that a decoder has read as the type `id`, and so has found in range for it.
    pub(in crate::structom) fn from_scalar(scalar: Scalar<'_, '_>, id: u8) -> Value {
        let integer = |value: i128| match id {
            id::U8 => Value::U8(value as u8),
            id::U16 => Value::U16(value as u16),
            id::U32 => Value::U32(value as u32),
            id::U64 => Value::U64(value as u64),
            id::I8 => Value::I8(value as i8),
            id::I16 => Value::I16(value as i16),
            id::I32 => Value::I32(value as i32),
            id::I64 => Value::I64(value as i64),
            id::VINT => Value::Vint(value as i64),
            _ => Value::Vuint(value as u64),
        };
        match scalar {
            Scalar::Null => Value::Null { somes: 0 },
            Scalar::Bool(value) => Value::Bool(value),
            Scalar::U64(value) => integer(value.into()),
            Scalar::I64(value) => integer(value.into()),
            Scalar::Integer(value) => Value::Bint(value),
            Scalar::F32(value) => Value::F32(value),
            Scalar::F64(value) => Value::F64(value),
            Scalar::Str(text) => Value::Str(text.into_cow().into_owned()),
            Scalar::Bytes(bytes) => Value::Bytes(bytes.into_cow().into_owned()),
            Scalar::Time(time) if id == id::INST => Value::Inst(time),
            Scalar::Time(time) => Value::InstN(time),
            Scalar::Duration(duration) => Value::Dur(duration),
            Scalar::Uuid(uuid) => Value::Uuid(uuid),
            Scalar::Regex(regex) => Value::Str(regex.to_string()),
        }
    }

    /// This value as a decoder gives it, unless it is a container.
    pub(super) fn to_scalar(&self) -> Option<Scalar<'_, 'static>> {
        Some(match *self.unwrapped() {
            Value::Bool(value) => Scalar::Bool(value),
            Value::U8(value) => Scalar::U64(value.into()),
            Value::U16(value) => Scalar::U64(value.into()),
            Value::U32(value) => Scalar::U64(value.into()),
            Value::U64(value) | Value::Vuint(value) => Scalar::U64(value),
            Value::I8(value) => Scalar::I64(value.into()),
            Value::I16(value) => Scalar::I64(value.into()),
            Value::I32(value) => Scalar::I64(value.into()),
            Value::I64(value) | Value::Vint(value) => Scalar::I64(value),
            Value::F32(value) => Scalar::F32(value),
            Value::F64(value) => Scalar::F64(value),
            Value::Bint(ref value) => Scalar::Integer(value.clone()),
            Value::Str(ref text) | Value::MarkedKey(ref text) => Scalar::Str(Piece::Input(text)),
            Value::Inst(time) | Value::InstN(time) => Scalar::Time(time),
            Value::Dur(duration) => Scalar::Duration(duration),
            Value::Uuid(uuid) => Scalar::Uuid(uuid),
            Value::Bytes(ref bytes) => Scalar::Bytes(Piece::Input(bytes)),
            Value::Null { .. } => Scalar::Null,
            _ => return None,
        })
    }

    /// This key as a step in an error's path.
    pub(super) fn key_segment(&self) -> Segment {
        match self.unwrapped() {
            Value::MarkedKey(text) => Segment::Key(text.clone()),
            Value::Null { .. } => Segment::Key(NULL_WORD.to_owned()),
            key if key.to_scalar().is_none() => Segment::Key("…".to_owned()),
            key => Data::key_segment(key.deserialize_into()),
        }
    }

    /// Adds this key to the path of an error in its entry.
    pub(in crate::structom) fn blame<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.inside(self.key_segment()))
    }
}

/// The fields that have a name and a value.
pub(super) fn known(field: &Field) -> Option<(&str, &Value)> {
    match field {
        Field::Known(name, value) => Some((name, value)),
        Field::Absent(_) | Field::Unknown(_) => None,
    }
}
