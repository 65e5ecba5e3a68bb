//! The one `serde::Deserializer`, which pulls from any format's [`Decoder`].
//!
//! Depth, error paths, enums, map keys and the plain forms of rich values are dealt with here, once.

mod access;
mod coerce;
mod decoder;
mod document;
mod lend;
mod plain;
mod reader;
mod union;
mod value;
mod variant;
mod want;

pub(crate) use decoder::{Decoder, Kind, Piece, Scalar, Token, UnionMember};
pub(crate) use document::{
    Action, Input, Seeded, Typed, Visit, check_end, from_reader, from_slice, from_str, read_limited,
};
pub(crate) use lend::{Borrowed, Copied, Lend};
pub(crate) use reader::{EmbeddedKey, Reader, describe_key, read_root};
pub(crate) use variant::Variant;
pub(crate) use want::{Want, deserialize_by_want};
