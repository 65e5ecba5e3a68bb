//! The names of struct fields as they are written, each checked and quoted once.

use crate::preszr::wire::{append_block, has_room};

const SLOTS: usize = 256;

/// The most bytes that a name may take with its quotes and its colon.
const BLOCK: usize = 40;

#[derive(Clone, Copy)]
struct Written {
    name: &'static str,
    block: [u8; BLOCK],
    len: usize,
}

/// Names by their address, one to a slot. A clash only costs the work that a hit would have saved.
#[derive(Default)]
pub(super) struct FieldNames(Option<Box<[Written; SLOTS]>>);

#[inline]
fn slot(name: &'static str) -> usize {
    ((name.as_ptr().addr() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize % SLOTS
}

impl FieldNames {
    /// Appends `name` and its colon, if it is known and there is room.
    #[inline]
    pub(super) fn write(&self, name: &'static str, out: &mut Vec<u8>) -> bool {
        let Some(slots) = &self.0 else { return false };
        let known = &slots[slot(name)];
        let is_known = std::ptr::eq(known.name, name) && known.len > 0 && has_room(out, BLOCK);
        if is_known {
            append_block(out, known.block, known.len);
        }
        is_known
    }

    pub(super) fn remember(&mut self, name: &'static str, written: &[u8]) {
        if written.len() <= BLOCK {
            let slots = self.0.get_or_insert_with(|| {
                Box::new([Written { name: "", block: [0; BLOCK], len: 0 }; SLOTS])
            });
            let known = &mut slots[slot(name)];
            known.block[..written.len()].copy_from_slice(written);
            (known.name, known.len) = (name, written.len());
        }
    }
}
