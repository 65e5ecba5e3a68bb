//! What JSON text does not show of the values that it was made from.

/// What serde gave for a value, where the text alone would suggest something else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    U8,
    U16,
    U32,
    U128,
    I8,
    I16,
    I32,
    I64,
    I128,
    F32,
    Bytes,
    /// A `Number` of any precision.
    Digits,
    RawValue,
    /// A key that is no string, and is what it looks like inside its quotes.
    Unquoted,
}

/// Origins in the order of the text, each with the offset of its value. The first at an offset counts.
pub type Origins = Vec<(usize, Origin)>;
