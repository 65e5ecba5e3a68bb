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

    /// A struct's fields, and none for anything else.
    #[inline]
    pub(super) fn fields(self) -> &'static [&'static str] {
        if let Want::Struct(_, fields) = self { fields } else { &[] }
    }

    #[inline]
    pub(crate) fn is_text(self) -> bool {
        matches!(self, Want::Str | Want::Char | Want::Identifier)
    }
}
