//! Compaction in one pass.
//!
//! The first item of an array, if it is a scalar, gives the array its type, and the items go without
//! ids for as long as they match. At the first that does not, the type becomes `any` and the
//! earlier ones are written again with their ids. The keys of a map work alike.

use super::state::{Encoder, Map};
use crate::error::Result;
use crate::structom::wire::{Cursor, Part, Typeid, id};

/// In place of a shared type, before the first item or key. The output says `any` meanwhile.
pub(super) const UNDECIDED: u8 = 0;

impl Encoder {
    /// Makes way for a scalar, and returns whether it must be written with its `id`.
    #[inline(always)]
    pub(super) fn needs_id(&mut self, id: u8) -> bool {
        if self.shared == id {
            return false;
        }
        if self.shared == UNDECIDED {
            (self.out[self.shared_at], self.shared) = (id, id);
            return false;
        }
        if self.shared != id::ANY {
            self.spell_out_items();
        }
        true
    }

    /// Makes way for a value that shares no type: a container or a null.
    #[inline(always)]
    pub(super) fn end_run(&mut self) {
        if self.shared > id::ANY {
            self.spell_out_items();
        }
        self.shared = id::ANY;
    }

    #[inline(never)]
    fn spell_out_items(&mut self) {
        let id = std::mem::replace(&mut self.shared, id::ANY);
        let done = self.spell_out(self.shared_at, 1, |cursor| cursor.skip_scalar(id));
        debug_assert!(done.is_ok(), "a run holds only whole scalars of one type");
    }

    /// [`needs_id`](Self::needs_id) for a key. `any` stands for one that shares no type.
    #[inline]
    pub(super) fn key_needs_id(&mut self, map: &mut Map, id: u8) -> Result<bool> {
        if map.key == UNDECIDED {
            (self.out[map.key_at], map.key) = (id, id);
        } else if map.key != id && map.key != id::ANY {
            self.spell_out_keys(map)?;
        }
        Ok(map.key == id::ANY)
    }

    #[cold]
    fn spell_out_keys(&mut self, map: &mut Map) -> Result<()> {
        let id = std::mem::replace(&mut map.key, id::ANY);
        self.spell_out(map.key_at, 2, |cursor| {
            cursor.skip_scalar(id)?;
            cursor.skip(Typeid::ANY)
        })
    }

    /// Moves the id at `shared_at` to the front of each item, and leaves `any` in its place.
    /// The count stands `to_count` bytes on.
    fn spell_out(
        &mut self,
        shared_at: usize,
        to_count: usize,
        skip_item: impl Fn(&mut Cursor<'_>) -> Result<()>,
    ) -> Result<()> {
        let id = std::mem::replace(&mut self.out[shared_at], id::ANY);
        let mut header = Cursor::new(&self.out, usize::MAX).advanced(shared_at + to_count);
        header.vuint(Part::Count)?;
        // The items move out of the way within the buffer, since every mixed tuple comes here.
        let (start, end) = (header.offset(), self.out.len());
        let mut next = start;
        while next < end {
            let mut item = Cursor::new(&self.out[..end], usize::MAX).advanced(next);
            skip_item(&mut item)?;
            let item_end = item.offset();
            self.out.push(id);
            self.out.extend_from_within(next..item_end);
            next = item_end;
        }
        self.out.drain(start..end);
        self.forget_name();
        Ok(())
    }
}
