//! The one `serde::Serializer`, which drives any format's [`Encoder`].
//!
//! Depth, error paths, keys and rich values are dealt with here, once.

mod compound;
mod encoder;
mod json_private;
mod key;
mod recorded;
mod reserved;
mod writer;

use serde::Serialize;

pub(crate) use compound::{Elements, Entries, Fields, Host, InVariant};
pub(crate) use encoder::{Encoder, Null, SeqKind, Shape};
pub(crate) use json_private::JsonPrivate;
pub(crate) use key::with_str;
pub(crate) use writer::{Writer, displayed, serialize_containers};

use crate::codec::Codec;
use crate::error::{Error, Result};

#[inline]
pub(crate) fn to_vec<C: Codec, T: Serialize + ?Sized>(options: &C, value: &T) -> Result<Vec<u8>> {
    let mut writer = Writer::new(options.encoder(), *options.current_limits());
    writer.document(value).map(std::mem::take)
}

pub(crate) fn to_writer<C: Codec, T: Serialize + ?Sized>(
    options: &C,
    mut output: impl std::io::Write,
    value: &T,
) -> Result<()> {
    let mut writer = Writer::new(options.encoder(), *options.current_limits());
    output.write_all(writer.document(value)?).map_err(Error::io)
}

pub(crate) fn to_string<C: Codec<Input = str>, T: Serialize + ?Sized>(
    options: &C,
    value: &T,
) -> Result<String> {
    String::from_utf8(to_vec(options, value)?).map_err(Error::data)
}
