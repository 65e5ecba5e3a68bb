//! Map keys that are not strings.

use serde::Serialize;

use super::state::{Encoder, Map};
use crate::error::Result;
use crate::limits::Nesting;
use crate::structom::text;
use crate::structom::wire::{self, id};

impl Encoder {
    /// Makes a key of `map` out of `key`, which has been written from `start` as a value.
    pub(in crate::structom) fn end_key<K: Serialize + ?Sized>(
        &mut self,
        map: &mut Map,
        start: usize,
        key: &K,
        nesting: Nesting,
    ) -> Result<()> {
        self.mark_if_compound(start, key, nesting)?;
        self.share_key_id(map, start)
    }

    /// Replaces a key that the structom crate would refuse with its notation, as a marked string.
    pub(in crate::structom) fn mark_if_compound<K: Serialize + ?Sized>(
        &mut self,
        start: usize,
        key: &K,
        nesting: Nesting,
    ) -> Result<()> {
        if matches!(self.out[start], id::F32 | id::F64 | id::ARR | id::MAP) {
            self.out.truncate(start);
            self.forget_name();
            self.out.extend_from_slice(&[id::ANY, id::STR]);
            // A key around this one is about to be replaced as a whole.
            let text =
                if self.open_keys > 0 { String::new() } else { text::key::write(key, nesting)? };
            wire::write_counted(&mut self.out, text.as_bytes());
        }
        Ok(())
    }

    fn share_key_id(&mut self, map: &mut Map, start: usize) -> Result<()> {
        let id = self.out[start];
        if id != map.key && map.key != id::ANY {
            let key = self.out.split_off(start);
            let needs_id = self.key_needs_id(map, id)?;
            self.out.extend_from_slice(&key[usize::from(!needs_id)..]);
        } else if map.key != id::ANY {
            self.out.remove(start);
        }
        Ok(())
    }
}
