//! A value as serde gave it, kept flat until its pattern is known.

use std::ops::Range;

/// What an item is, and so what its payload holds. Those before `Float` are worth remembering.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ItemKind {
    Unit,
    Bool,
    /// A magnitude.
    Unsigned,
    Negative,
    /// A blob that holds a magnitude, lowest byte first.
    BigUnsigned,
    BigNegative,
    /// A name.
    Text,
    /// A blob.
    Bytes,
    /// A tag on `{}`: the position under it.
    BareTag,
    EmptyList,
    Float,
    /// The payload's item, and the position under the tag.
    Tag,
    /// The first element's item, and the length.
    List,
    /// The first field's item, and the layout.
    Product,
}

impl ItemKind {
    pub(super) const BITS: u32 = 4;
}

/// A value. A container's content lies in one run of [`Tape::items`].
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) kind: ItemKind,
    pub(super) payload: u64,
}

impl Item {
    #[inline(always)]
    pub(super) fn pair(kind: ItemKind, first: u32, second: u32) -> Self {
        Item { kind, payload: u64::from(first) | u64::from(second) << 32 }
    }

    #[inline(always)]
    pub(super) fn list(start: u32, len: usize) -> Self {
        match len {
            0 => Item { kind: ItemKind::EmptyList, payload: 0 },
            _ => Item::pair(ItemKind::List, start, len as u32),
        }
    }

    #[inline(always)]
    pub(super) fn first(self) -> u32 {
        self.payload as u32
    }

    #[inline(always)]
    pub(super) fn second(self) -> u32 {
        (self.payload >> 32) as u32
    }

    #[inline]
    pub(super) fn is_negative(self) -> bool {
        matches!(self.kind, ItemKind::Negative | ItemKind::BigNegative)
    }
}

#[derive(Default)]
pub(super) struct Tape {
    pub(super) items: Vec<Item>,
    /// The values whose container is still open.
    pub(super) open: Vec<Item>,
    /// The positions of those that are fields.
    pub(super) open_fields: Vec<u32>,
    /// The finished pairs of each open `#entries`.
    pub(super) open_pairs: Vec<Item>,
    pub(super) blob_bytes: Vec<u8>,
    blobs: Vec<Range<usize>>,
    /// The distinct strings, by name.
    pub(super) texts: Vec<u32>,
    is_text: Vec<bool>,
    pub(super) floats: usize,
}

impl Tape {
    /// Moves the open values from `first` on into a run, and leaves the container that is made from
    /// its start in their place.
    #[inline(always)]
    pub(super) fn close(&mut self, first: usize, container: impl FnOnce(u32) -> Item) {
        let container = container(self.items.len() as u32);
        // Part by part: a wider load would have to wait for the stores just made.
        self.items.extend(
            self.open[first..].iter().map(|&Item { kind, payload }| Item { kind, payload }),
        );
        self.open.truncate(first);
        self.open.push(container);
    }

    pub(super) fn add_blob(&mut self, bytes: &[u8]) -> u64 {
        let start = self.blob_bytes.len();
        self.blob_bytes.extend_from_slice(bytes);
        self.blobs.push(start..self.blob_bytes.len());
        self.blobs.len() as u64 - 1
    }

    pub(super) fn blob(&self, item: Item) -> &[u8] {
        &self.blob_bytes[self.blobs[item.payload as usize].clone()]
    }

    #[inline]
    pub(super) fn add_text(&mut self, name: u32) {
        if self.is_text.len() <= name as usize {
            self.is_text.resize(2 * name as usize + 1, false);
        }
        if !std::mem::replace(&mut self.is_text[name as usize], true) {
            self.texts.push(name);
        }
    }

    pub(super) fn clear(&mut self) {
        self.items.clear();
        self.open.clear();
        self.open_fields.clear();
        self.open_pairs.clear();
        self.blob_bytes.clear();
        self.blobs.clear();
        self.texts.clear();
        self.is_text.clear();
        self.floats = 0;
    }

    pub(super) fn capacity_bytes(&self) -> usize {
        size_of::<Item>()
            * (self.items.capacity() + self.open.capacity() + self.open_pairs.capacity())
            + self.blob_bytes.capacity()
    }
}
