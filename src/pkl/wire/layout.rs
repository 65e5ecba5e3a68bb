//! The fixed bytes and names of pkl-binary.

/// MessagePack's first bytes.
pub mod tag {
    pub const FIX_MAP: u8 = 0x80;
    pub const FIX_ARRAY: u8 = 0x90;
    pub const FIX_STR: u8 = 0xa0;
    pub const NIL: u8 = 0xc0;
    pub const FALSE: u8 = 0xc2;
    pub const TRUE: u8 = 0xc3;
    pub const BIN8: u8 = 0xc4;
    pub const BIN16: u8 = 0xc5;
    pub const BIN32: u8 = 0xc6;
    pub const EXT8: u8 = 0xc7;
    pub const EXT16: u8 = 0xc8;
    pub const EXT32: u8 = 0xc9;
    pub const FLOAT32: u8 = 0xca;
    pub const FLOAT64: u8 = 0xcb;
    pub const UINT8: u8 = 0xcc;
    pub const UINT16: u8 = 0xcd;
    pub const UINT32: u8 = 0xce;
    pub const UINT64: u8 = 0xcf;
    pub const INT8: u8 = 0xd0;
    pub const INT16: u8 = 0xd1;
    pub const INT32: u8 = 0xd2;
    pub const INT64: u8 = 0xd3;
    pub const FIX_EXT1: u8 = 0xd4;
    pub const FIX_EXT16: u8 = 0xd8;
    pub const STR8: u8 = 0xd9;
    pub const STR16: u8 = 0xda;
    pub const STR32: u8 = 0xdb;
    pub const ARRAY16: u8 = 0xdc;
    pub const ARRAY32: u8 = 0xdd;
    pub const MAP16: u8 = 0xde;
    pub const MAP32: u8 = 0xdf;

    // Arrays of so many slots, the code included.
    pub const SLOTS1: u8 = FIX_ARRAY | 1;
    pub const SLOTS2: u8 = FIX_ARRAY | 2;
    pub const SLOTS3: u8 = FIX_ARRAY | 3;
    pub const SLOTS4: u8 = FIX_ARRAY | 4;
}

/// The first slot of a value or a member.
pub mod code {
    pub const OBJECT: u8 = 0x01;
    pub const MAP: u8 = 0x02;
    pub const MAPPING: u8 = 0x03;
    pub const LIST: u8 = 0x04;
    pub const LISTING: u8 = 0x05;
    pub const SET: u8 = 0x06;
    pub const DURATION: u8 = 0x07;
    pub const DATA_SIZE: u8 = 0x08;
    pub const PAIR: u8 = 0x09;
    pub const INT_SEQ: u8 = 0x0a;
    pub const REGEX: u8 = 0x0b;
    pub const CLASS: u8 = 0x0c;
    pub const TYPE_ALIAS: u8 = 0x0d;
    pub const FUNCTION: u8 = 0x0e;
    pub const BYTES: u8 = 0x0f;
    pub const PROPERTY: u8 = 0x10;
    pub const ENTRY: u8 = 0x11;
    pub const ELEMENT: u8 = 0x12;
    pub const REFERENCE: u8 = 0x20;
}

pub const BASE_URI: &str = "pkl:base";
pub const DYNAMIC_CLASS: &str = "Dynamic";

/// The slots of a Reference, as they are shown.
pub const REFERENCE_PARTS: [&str; 3] = ["domain", "data", "path"];

/// No struct is written with a URI of this scheme, so none can be taken for a big integer.
pub const RESERVED_SCHEME: &str = "polywire:";
/// An integer outside `i64` is an object of this class, with one property of decimal digits.
pub const BIG_INTEGER_CLASS: &str = "polywire#Integer";
pub const BIG_INTEGER_URI: &str = "polywire:integer";
pub const BIG_INTEGER_PROPERTY: &str = "digits";

/// Whether `text` can be a big integer's digits. If not, the object is an ordinary one.
pub fn is_decimal(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}
