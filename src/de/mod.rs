//! The one `serde::Deserializer`, which pulls from any format's [`Decoder`].
//!
//! Depth, error paths, enums, map keys and the plain forms of rich values are dealt with here, once.

mod access;
mod coerce;
mod containers;
mod decoder;
mod document;
mod failures;
mod forward;
mod json_private;
mod keys;
mod lend;
mod names;
mod parts;
mod place;
mod plain;
mod reader;
mod readings;
mod union;
mod value;
mod variant;
mod want;

pub(crate) use decoder::{Claim, Decoder, Kind, Piece, Scalar, Token, UnionMember};
pub(crate) use document::{
    DocumentReader, Task, check_end, check_rest, from_reader, from_slice, from_slice_seed,
    from_slice_with, from_str, read_limited,
};
pub(crate) use forward::forward_to_reader;
pub(crate) use keys::{EmbeddedKey, describe_key};
pub(crate) use lend::{Borrowed, Copied, Lend, Lender};
pub(crate) use reader::Reader;
pub(crate) use readings::{read_root, read_root_with};
pub(crate) use variant::Variant;
pub(crate) use want::Want;
