//! Map keys apart from their map: one that is a document of its own, and one in an error's path.

use serde::de::{Deserialize, Deserializer, Visitor};

use super::coerce::Role;
use super::place::InKey;
use super::value::Value;
use super::{Copied, Decoder, Reader, Want};
use crate::data::Data;
use crate::error::{Result, Segment};
use crate::limits::{Limits, Nesting};

impl<'a, D: Decoder<'a>, L> Reader<'a, D, L> {
    /// Reads the map key at the cursor, which may be a document of its own.
    #[cfg(feature = "config")]
    pub(crate) fn key<'de>(&mut self) -> Result<Data>
    where
        L: super::Lend<'a, 'de>,
    {
        Data::deserialize(Value { reader: self, place: InKey })
    }

    /// What to read the key at the cursor for, if it is a document of its own.
    #[inline]
    pub(super) fn embedded_want(&mut self, want: Want, role: Role) -> Option<Want> {
        let want = if role.keeps_key_type(want) { Want::Any } else { want };
        // JSON has only string keys, so its view of an embedded key is the text.
        let shown = if want == Want::Any && self.as_json { Want::Str } else { want };
        (self.parts.current.is_none() && self.decoder.at_embedded_key(shown)).then_some(want)
    }

    #[cold]
    pub(super) fn read_embedded_key<'de, V: Visitor<'de>>(
        &mut self,
        want: Want,
        visitor: V,
    ) -> Result<V::Value> {
        // A key may hold a key, each level taking a wrapper's share of the stack.
        self.wrapped(|reader| {
            reader.beyond_json |= want == Want::Any;
            let key = EmbeddedKey { want, visitor, nesting: reader.nesting };
            reader.step(|decoder| decoder.embedded_key(key))
        })
    }
}

/// The key at `decoder`'s cursor, as a step in an error's path.
#[cold]
pub(crate) fn describe_key<'a, D: Decoder<'a>>(decoder: D) -> Segment {
    let mut reader = Reader::new(decoder, Copied, Limits::new().max_depth(Data::SHOWN_KEY_DEPTH));
    Data::key_segment(Data::deserialize(reader.value()))
}

/// A request for a map key, to be served from a decoder other than the map's.
pub struct EmbeddedKey<V> {
    want: Want,
    visitor: V,
    nesting: Nesting,
}

impl<V> EmbeddedKey<V> {
    /// Reads the root of `decoder` as a key, and returns its length too.
    pub(crate) fn read<'a, 'de, D: Decoder<'a>>(self, decoder: D) -> Result<(V::Value, usize)>
    where
        V: Visitor<'de>,
    {
        let mut reader = Reader::new(decoder, Copied, Limits::new());
        reader.nesting = self.nesting;
        reader.root(|reader| {
            let key = Value { reader, place: InKey };
            match self.want {
                Want::Newtype(name) => key.deserialize_newtype_struct(name, self.visitor),
                Want::Enum(variants) => key.deserialize_enum("", variants, self.visitor),
                Want::Struct(..) => key.general::<true, V>(self.want, self.visitor),
                want => key.general::<false, V>(want, self.visitor),
            }
        })
    }
}
