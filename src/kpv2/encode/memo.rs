//! A table that remembers recent results, one to a slot.
//!
//! A clash only costs the work that a hit would have saved, so it needs no random seed.

use crate::kpv2::wire::write::NONE;

const MAX_SLOT_BITS: u32 = 13;

#[derive(Clone, Copy)]
struct Slot {
    key: u64,
    class: u32,
    node: u32,
}

#[derive(Default)]
pub(super) struct Memo {
    slots: Vec<Slot>,
    shift: u32,
}

impl Memo {
    /// Forgets everything, and makes room for about `keys` results.
    pub(super) fn reset(&mut self, keys: usize) {
        let bits = (keys | 2).ilog2().min(MAX_SLOT_BITS);
        self.slots.clear();
        self.slots.resize(1 << bits, Slot { key: 0, class: NONE, node: NONE });
        self.shift = u64::BITS - bits;
    }

    #[inline(always)]
    fn index(&self, class: u32, key: u64) -> usize {
        ((key ^ u64::from(class) << 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> self.shift) as usize
    }

    #[inline(always)]
    pub(super) fn get(&self, class: u32, key: u64) -> Option<u32> {
        let slot = self.slots.get(self.index(class, key))?;
        (slot.key == key && slot.class == class).then_some(slot.node)
    }

    #[inline(always)]
    pub(super) fn set(&mut self, class: u32, key: u64, node: u32) -> u32 {
        let index = self.index(class, key);
        self.slots[index] = Slot { key, class, node };
        node
    }
}
