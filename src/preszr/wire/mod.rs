//! The preszr grammar, free of serde.
//!
//! A document is a bare scalar or a *message*, `[header, cell 1, cell 2, ...]`. A *cell* is one
//! string or object. What an object holds are *slots*: scalars, and references to cells by number.

mod header;
mod index;
mod key;
mod kind;
mod message;
mod number;
mod payload;
mod pretty;
mod slot;
mod write;

use header::Header;
pub use key::ClassKey;
pub(super) use key::{Key, KeyIdentity};
pub(super) use kind::Kind;
pub use kind::{ErrorKind, UnsupportedKind, ViewKind};
pub(super) use message::{CellNumber, Message, Visit};
pub(super) use number::{
    append_block, has_room, parse_index, write_big_int, write_f32, write_f64, write_i64, write_u64,
};
pub use payload::Date;
pub(super) use payload::{Payload, are_regexp_flags};
pub(super) use pretty::{compact, indent};
pub(super) use slot::{
    Slot, each_pair, each_property, each_slot, pair_mark, peek_reference, to_f64,
};
pub(super) use write::{
    Reference, close, write_base64, write_cell_key, write_header, write_reference, write_regexp,
    write_view,
};

use crate::error::Error;

/// The largest integer that a JavaScript number tells from its neighbours.
pub(super) const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

/// How far from 1970 a JavaScript Date can be, in milliseconds.
pub(super) const MAX_DATE_MILLIS: u64 = 8_640_000_000_000_000;

/// The reference library keeps this key only in an object that has no prototype.
pub(super) const PROTO_KEY: &str = "__proto__";

/// How a message of plain data begins, up to its header's end. It is a good part of a small one.
pub(super) const PLAIN_START: &str = r#"[["2",[],{},{},1]"#;

/// Offsets are kept in 32 bits, which halves the index.
pub(super) const MAX_LEN: usize = u32::MAX as usize;

#[cold]
pub(super) fn too_large() -> Error {
    Error::data("a preszr message cannot be larger than 4 GiB")
}
