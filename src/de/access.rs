//! serde's views of an open sequence or map.
//!
//! `IN_STRUCT` tells a struct's visitor from the rest. It is compiled for every struct, and its
//! `visit_seq` seldom runs, so its steps are calls where a collection's are inlined.

use std::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use super::containers::{Elements, Entries, Next};
use super::place::{InField, InKey};
use super::value::Value;
use super::{Decoder, Lend, Reader};
use crate::error::{Error, Result};

impl<'a, D: Decoder<'a>, L> Reader<'a, D, L> {
    #[inline]
    pub(super) fn visit_seq<'de, const IN_STRUCT: bool, V: Visitor<'de>>(
        &mut self,
        seq: Option<D::Seq>,
        visitor: V,
    ) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        let mut elements = Elements::new(self, seq);
        elements.enter()?;
        let result = visitor.visit_seq(Items::<_, IN_STRUCT>(&mut elements));
        match if IN_STRUCT {
            elements.end_apart(result.is_ok())
        } else {
            elements.end(result.is_ok())
        } {
            Ok(()) => result,
            Err(error) => Err(error),
        }
    }

    #[inline]
    pub(super) fn visit_map<'de, const IN_STRUCT: bool, V: Visitor<'de>>(
        &mut self,
        map: Option<D::Map>,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        let mut entries = Entries::new(self, map, fields);
        entries.enter()?;
        entries.visit::<IN_STRUCT, V>(visitor)
    }
}

impl<'a, D: Decoder<'a>, L> Entries<'_, 'a, D, L> {
    /// Lets `visitor` read a map that has been entered.
    #[inline(never)]
    pub(super) fn visit<'de, const IN_STRUCT: bool, V: Visitor<'de>>(
        &mut self,
        visitor: V,
    ) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        let result = visitor.visit_map(Items::<_, IN_STRUCT>(self));
        match self.end(result.is_ok()) {
            Ok(()) => result,
            Err(error) => Err(error),
        }
    }
}

pub(super) struct Items<'c, C, const IN_STRUCT: bool>(pub(super) &'c mut C);

impl<'a, D: Decoder<'a>, L> Elements<'_, 'a, D, L> {
    #[inline(always)]
    fn read<'de, T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>>
    where
        L: Lend<'a, 'de>,
    {
        match self.advance() {
            Ok(true) => {}
            Ok(false) => return Ok(None),
            Err(error) => return Err(error),
        }
        let offset = self.reader.decoder.offset();
        match seed.deserialize(self.reader.value()) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(self.blame(error, offset)),
        }
    }

    #[inline(never)]
    fn read_apart<'de, T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>>
    where
        L: Lend<'a, 'de>,
    {
        self.read(seed)
    }
}

impl<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>, const IN_STRUCT: bool> SeqAccess<'de>
    for Items<'_, Elements<'_, 'a, D, L>, IN_STRUCT>
{
    type Error = Error;

    #[inline(always)]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        if IN_STRUCT { self.0.read_apart(seed) } else { self.0.read(seed) }
    }

    // A tuple calls this once for each element, which the optimiser takes as a reason not to inline.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>> {
        self.next_element_seed(PhantomData)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.0.len()
    }
}

impl<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>, const IN_STRUCT: bool> MapAccess<'de>
    for Items<'_, Entries<'_, 'a, D, L>, IN_STRUCT>
{
    type Error = Error;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        let entries = &mut *self.0;
        if IN_STRUCT {
            match entries.next_field() {
                Next::Key => {}
                Next::End => return Ok(None),
                Next::Failed(error) => return Err(error),
            }
        } else if !entries.next_key()? {
            return Ok(None);
        }
        let reader = &mut *entries.reader;
        let key = if IN_STRUCT {
            let key = seed.deserialize(Value { reader, place: InField(&mut entries.fields) });
            // A name that the seed did not ask for must not be taken for the value.
            entries.reader.parts.current = None;
            key
        } else {
            seed.deserialize(Value { reader, place: InKey })
        };
        match key {
            Ok(key) => Ok(Some(key)),
            Err(error) => Err(entries.blame_key(error)),
        }
    }

    #[inline]
    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        self.0.next_value()?;
        match seed.deserialize(self.0.reader.value()) {
            Ok(value) => Ok(value),
            Err(error) => Err(self.0.blame(error)),
        }
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.0.len()
    }
}
