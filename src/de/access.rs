//! Sequences and maps while a visitor reads them.

use std::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use super::value::{InKey, Value};
use super::{Decoder, Lend, Reader};
use crate::error::{Error, Result, Segment};

impl<'a, D: Decoder<'a>, L> Reader<'a, D, L> {
    #[inline]
    pub(super) fn visit_seq<'de, V: Visitor<'de>>(
        &mut self,
        seq: D::Seq,
        visitor: V,
    ) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        Elements::visit(self, seq, |elements| visitor.visit_seq(elements))
    }

    #[inline]
    pub(super) fn visit_map<'de, V: Visitor<'de>>(
        &mut self,
        map: D::Map,
        fields: Option<&'static [&'static str]>,
        visitor: V,
    ) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        Entries::visit(self, map, fields, |entries| visitor.visit_map(entries))
    }
}

pub(super) struct Elements<'r, 'a, D: Decoder<'a>, L> {
    reader: &'r mut Reader<'a, D, L>,
    seq: D::Seq,
    count: usize,
    closed: bool,
}

impl<'r, 'a, D: Decoder<'a>, L> Elements<'r, 'a, D, L> {
    /// Lets `read` take the elements, and makes sure that it took them all.
    #[inline(always)]
    pub(super) fn visit<T>(
        reader: &'r mut Reader<'a, D, L>,
        seq: D::Seq,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        reader.enter()?;
        let mut elements = Elements { reader, seq, count: 0, closed: false };
        let result = read(&mut elements);
        // The state stays where it is: copying what was just written in pieces stalls the processor.
        let Elements { reader, seq, count, closed } = &mut elements;
        reader.nesting.leave();
        if !*closed {
            if result.is_err() {
                Self::abandon(reader, seq, false);
            } else if reader.step(|decoder| decoder.next_element(seq))? {
                Self::abandon(reader, seq, true);
                return Err(too_long("elements", *count));
            }
        }
        result
    }

    /// Moves past the rest, since a `Deserialize` implementation may go on after the error.
    #[cold]
    #[inline(never)]
    fn abandon(reader: &mut Reader<'a, D, L>, seq: &mut D::Seq, at_element: bool) {
        if !reader.has_failed() {
            // A fault is kept as fatal, and comes out at the root.
            let _ = reader.step(|decoder| {
                if at_element {
                    decoder.skip()?;
                }
                decoder.abandon_seq(seq)
            });
        }
    }
}

#[cold]
fn too_long(items: &str, expected: usize) -> Error {
    Error::data(format_args!("invalid length: found more than the {expected} {items} expected"))
}

// On the reference, here and for maps, since serde's forwarding to it is not always inlined.
impl<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>> SeqAccess<'de> for &mut Elements<'_, 'a, D, L> {
    type Error = Error;

    #[inline(always)]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        if self.closed || !self.reader.step(|decoder| decoder.next_element(&mut self.seq))? {
            self.closed = true;
            return Ok(None);
        }
        let (offset, index) = (self.reader.decoder.offset(), self.count);
        self.count += 1;
        match seed.deserialize(self.reader.value()) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(self.reader.blame(error, offset, Some(Segment::Index(index)))),
        }
    }

    // A tuple calls this once for each element, which the optimiser takes as a reason not to inline.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>> {
        self.next_element_seed(PhantomData)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.reader.decoder.seq_len(&self.seq)
    }
}

/// How far a map has been read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    BeforeKey,
    AtKey,
    BeforeValue,
    Closed,
}

pub(super) struct Entries<'r, 'a, D: Decoder<'a>, L> {
    pub(super) reader: &'r mut Reader<'a, D, L>,
    map: D::Map,
    fields: Option<&'static [&'static str]>,
    stage: Stage,
}

impl<'r, 'a, D: Decoder<'a>, L> Entries<'r, 'a, D, L> {
    /// Lets `read` take the entries, and makes sure that it took them all.
    #[inline(always)]
    pub(super) fn visit<T>(
        reader: &'r mut Reader<'a, D, L>,
        map: D::Map,
        fields: Option<&'static [&'static str]>,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        reader.enter()?;
        let mut entries = Entries { reader, map, fields, stage: Stage::BeforeKey };
        let result = read(&mut entries);
        entries.reader.nesting.leave();
        if entries.stage != Stage::Closed {
            entries.close(result.is_ok())?;
        }
        result
    }

    /// Ends a map that the visitor left open. With `must_be_empty`, anything left is an error.
    #[inline(never)]
    fn close(&mut self, must_be_empty: bool) -> Result<()> {
        if must_be_empty && self.stage == Stage::BeforeKey && !self.move_to_key()? {
            return Ok(());
        }
        let (reader, map, stage) = (&mut *self.reader, &mut self.map, self.stage);
        let surplus = must_be_empty.then(|| {
            Error::data("invalid length: the map has more entries than expected")
                .inside(reader.decoder.key_segment(map))
        });
        if !reader.has_failed() {
            // A fault is kept as fatal, and comes out at the root.
            let _ = reader.step(|decoder| {
                if stage == Stage::AtKey {
                    decoder.skip()?;
                }
                if stage != Stage::BeforeKey {
                    decoder.next_value(map)?;
                    decoder.skip()?;
                }
                decoder.abandon_map(map)
            });
        }
        surplus.map_or(Ok(()), Err)
    }

    #[inline(always)]
    fn move_to_key(&mut self) -> Result<bool> {
        let found = self.reader.step(|decoder| decoder.next_key(&mut self.map))?;
        self.stage = if found { Stage::AtKey } else { Stage::Closed };
        Ok(found)
    }

    /// Lets `read` take the value of the key just read.
    #[inline(always)]
    pub(super) fn with_value<T>(
        &mut self,
        read: impl FnOnce(&mut Reader<'a, D, L>) -> Result<T>,
    ) -> Result<T> {
        if self.stage != Stage::BeforeValue {
            return Err(self.reader.fatal(out_of_turn()));
        }
        self.stage = Stage::BeforeKey;
        if let Err(error) = self.reader.step(|decoder| decoder.next_value(&mut self.map)) {
            return Err(self.blame(error, self.reader.decoder.offset()));
        }
        let offset = self.reader.decoder.offset();
        read(self.reader).map_err(|error| self.blame(error, offset))
    }

    #[cold]
    #[inline(never)]
    fn blame(&mut self, error: Error, offset: usize) -> Error {
        let step = self.reader.decoder.key_segment(&self.map);
        self.reader.blame(error, offset, Some(step))
    }
}

#[cold]
fn out_of_turn() -> Error {
    Error::data("a `Deserialize` implementation did not ask for a map's keys and values in turn")
}

impl<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>> MapAccess<'de> for &mut Entries<'_, 'a, D, L> {
    type Error = Error;

    #[inline(always)]
    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        if self.stage != Stage::BeforeKey {
            return if self.stage == Stage::Closed {
                Ok(None)
            } else {
                Err(self.reader.fatal(out_of_turn()))
            };
        }
        if !self.move_to_key()? {
            return Ok(None);
        }
        self.stage = Stage::BeforeValue;
        let offset = self.reader.decoder.offset();
        match seed.deserialize(Value { reader: &mut *self.reader, place: InKey(&mut self.fields) })
        {
            Ok(key) => Ok(Some(key)),
            Err(error) if self.reader.has_failed() => Err(self.reader.blame(error, offset, None)),
            Err(error) => Err(self.blame(error, offset)),
        }
    }

    #[inline(always)]
    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        self.with_value(|reader| seed.deserialize(reader.value()))
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.reader.decoder.map_len(&self.map)
    }
}
