//! `serde::Deserializer` for a type that opens a reader for each call.

/// Implements every method of `Deserializer<$de>` by calling `$run` with the arguments and a
/// closure, which makes the same request of the value at a reader's cursor.
macro_rules! forward_to_reader {
    (<$de:lifetime> |$self:ident| $run:path, $($argument:expr),*) => {
        $crate::de::forward_to_reader! {
            @methods <$de> |$self| $run, [$($argument),*];
            deserialize_any() deserialize_ignored_any() deserialize_unit() deserialize_bool()
            deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
            deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
            deserialize_f32() deserialize_f64() deserialize_char() deserialize_str() deserialize_string()
            deserialize_identifier() deserialize_bytes() deserialize_byte_buf() deserialize_option()
            deserialize_seq() deserialize_map() deserialize_tuple(len: usize)
            deserialize_unit_struct(name: &'static str)
            deserialize_newtype_struct(name: &'static str)
            deserialize_tuple_struct(name: &'static str, len: usize)
            deserialize_struct(name: &'static str, fields: &'static [&'static str])
            deserialize_enum(name: &'static str, variants: &'static [&'static str])
        }
    };
    (@methods <$de:lifetime> |$self:ident| $run:path, $arguments:tt; $($method:ident($($name:ident: $type:ty),*))*) => {$(
        fn $method<V: serde::de::Visitor<$de>>($self, $($name: $type,)* visitor: V) -> $crate::Result<V::Value> {
            $crate::de::forward_to_reader!(@call $run, $arguments, |reader| reader.value().$method($($name,)* visitor))
        }
    )*};
    (@call $run:path, [$($argument:expr),*], $read:expr) => {
        $run($($argument,)* $read)
    };
}

pub(crate) use forward_to_reader;
