//! Reserved names that carry rich values through serde's data model.
//!
//! On writing they name a newtype around the plain form, which is all that other serializers see.
//! On reading, a newtype named [`DATA`] asks for rich values, and gets each as an enum variant of
//! the same name around the same plain form.

/// What every reserved name begins with.
pub(crate) const PREFIX: &str = "$polywire::";

pub(crate) const DATA: &str = "$polywire::Data";

// Around a string.
pub(crate) const TIME: &str = "$polywire::Time";
pub(crate) const DURATION: &str = "$polywire::Duration";
pub(crate) const UUID: &str = "$polywire::Uuid";
pub(crate) const BIG_INTEGER: &str = "$polywire::BigInteger";
/// Stands for [`BIG_INTEGER`] on reading, since hexadecimal converts in linear time.
pub(crate) const HEX_INTEGER: &str = "$polywire::HexInteger";
pub(crate) const REGEX: &str = "$polywire::Regex";
/// Around `/source/flags`.
pub(crate) const REGEX_LITERAL: &str = "$polywire::RegexLiteral";

/// Around a sequence.
pub(crate) const SET: &str = "$polywire::Set";
/// Around a tuple of two.
pub(crate) const PAIR: &str = "$polywire::Pair";
/// Around a map that should not become an object with properties.
pub(crate) const MAP: &str = "$polywire::Map";

/// Around a `u64` count of bytes.
pub(crate) const DATA_SIZE: &str = "$polywire::DataSize";
/// Around any integer, which should be a big integer even when it is small.
pub(crate) const ALWAYS_BIG: &str = "$polywire::AlwaysBig";
/// Around a unit or a `None`.
pub(crate) const UNDEFINED: &str = "$polywire::Undefined";
/// Followed by the element type, such as `f32`; around a sequence of such numbers.
pub(crate) const TYPED_ARRAY: &str = typed_array!();

/// [`TYPED_ARRAY`] and an element type, as one constant.
macro_rules! typed_array {
    ($($element:ty)?) => {
        concat!("$polywire::TypedArray::", $(stringify!($element))?)
    };
}
pub(crate) use typed_array;

/// Around a value of Pkl's model. Its compact form, for serializers not meant for people, is its
/// pkl-binary. On reading, the decoder answers with a variant of this name around the same bytes.
pub(crate) const PKL_VALUE: &str = "$polywire::pkl::Value";
/// Around text such as `1.5min`.
pub(crate) const PKL_DURATION: &str = "$polywire::pkl::Duration";
/// Around text such as `256kib`.
pub(crate) const PKL_DATA_SIZE: &str = "$polywire::pkl::DataSize";
/// Around a struct of `start`, `end` and `step`.
pub(crate) const PKL_INT_SEQ: &str = "$polywire::pkl::IntSeq";

// Around what preszr's pointers refer to.
pub(crate) const SHARED: &str = "$polywire::preszr::Shared";
pub(crate) const WEAK: &str = "$polywire::preszr::Weak";

// serde_json's `Number` and `RawValue` use these under its `arbitrary_precision` and `raw_value`
// features, which any crate in a build can turn on.
pub(crate) const JSON_NUMBER: &str = "$serde_json::private::Number";
pub(crate) const JSON_RAW_VALUE: &str = "$serde_json::private::RawValue";

/// Whether `name` may be reserved. It folds to a constant for a derived type's name.
#[inline(always)]
pub(crate) fn may_be_reserved(name: &str) -> bool {
    name.as_bytes().first() == Some(&b'$')
}
