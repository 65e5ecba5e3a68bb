//! What a type asks of a deserializer, as a value.

/// The `deserialize_*` method that was called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    Any,
    /// Like `Any`, but the caller keeps bytes, sets and rich values as they are.
    Data,
    Ignored,
    Unit,
    Bool,
    /// An integer of any width.
    Integer,
    F32,
    F64,
    Char,
    Str,
    /// A field or variant name.
    Identifier,
    Bytes,
    Option,
    Newtype(&'static str),
    Seq,
    Tuple(usize),
    Map,
    /// The type's name, empty for a struct variant, and its fields.
    Struct(&'static str, &'static [&'static str]),
    /// The variants, aliases included.
    Enum(&'static [&'static str]),
}

impl Want {
    /// Whether the type takes whatever is there.
    #[inline]
    pub(crate) fn is_open(self) -> bool {
        matches!(self, Want::Any | Want::Data)
    }

    /// Whether the type takes a byte string whole, and not as a value for each byte.
    #[cfg(any(feature = "kpv2", feature = "preszr", feature = "structom"))]
    #[inline]
    pub(crate) fn keeps_bytes(self) -> bool {
        matches!(self, Want::Bytes | Want::Data)
    }

    #[inline]
    pub(crate) fn is_text(self) -> bool {
        matches!(self, Want::Str | Want::Char | Want::Identifier)
    }
}

/// Implements every method of `Deserializer<$de>` as `$body`, given the `$want` and the `$visitor`.
macro_rules! deserialize_by_want {
    (<$de:lifetime> |$self:ident, $want:ident, $visitor:ident| $body:expr) => {
        $crate::de::deserialize_by_want! {
            @methods <$de> |$self, $want, $visitor| $body;
            deserialize_any() => Any;
            deserialize_ignored_any() => Ignored;
            deserialize_unit() => Unit;
            deserialize_unit_struct(_name: &'static str) => Unit;
            deserialize_bool() => Bool;
            deserialize_u8() => Integer;
            deserialize_u16() => Integer;
            deserialize_u32() => Integer;
            deserialize_u64() => Integer;
            deserialize_u128() => Integer;
            deserialize_i8() => Integer;
            deserialize_i16() => Integer;
            deserialize_i32() => Integer;
            deserialize_i64() => Integer;
            deserialize_i128() => Integer;
            deserialize_f32() => F32;
            deserialize_f64() => F64;
            deserialize_char() => Char;
            deserialize_str() => Str;
            deserialize_string() => Str;
            deserialize_identifier() => Identifier;
            deserialize_bytes() => Bytes;
            deserialize_byte_buf() => Bytes;
            deserialize_option() => Option;
            deserialize_newtype_struct(name: &'static str) => Newtype(name);
            deserialize_seq() => Seq;
            deserialize_tuple(len: usize) => Tuple(len);
            deserialize_tuple_struct(_name: &'static str, len: usize) => Tuple(len);
            deserialize_map() => Map;
            deserialize_struct(name: &'static str, fields: &'static [&'static str]) => Struct(name, fields);
            deserialize_enum(_name: &'static str, variants: &'static [&'static str]) => Enum(variants);
        }
    };
    (
        @methods <$de:lifetime> |$self:ident, $want:ident, $visitor:ident| $body:expr;
        $($method:ident($($argument:ident: $type:ty),*) => $variant:ident $(($($field:ident),*))?;)*
    ) => {$(
        fn $method<V: serde::de::Visitor<$de>>($self, $($argument: $type,)* $visitor: V) -> $crate::Result<V::Value> {
            let $want = $crate::de::Want::$variant $(($($field),*))?;
            $body
        }
    )*};
}

pub(crate) use deserialize_by_want;
