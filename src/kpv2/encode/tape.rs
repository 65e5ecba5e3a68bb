//! A value as serde gave it, kept flat until its pattern is known.

use std::ops::Range;

/// A value. A container's content lies in one run of [`Tape::items`].
#[derive(Clone, Copy)]
pub(super) enum Item {
    Unit,
    Bool(bool),
    Integer {
        negative: bool,
        magnitude: u64,
    },
    /// The magnitude is a blob, lowest byte first.
    BigInteger {
        negative: bool,
        blob: u32,
    },
    Float(u64),
    /// By its name's number.
    Text(u32),
    Bytes {
        blob: u32,
    },
    /// A tag on `{}`, by the position under it.
    BareTag(u32),
    Tag {
        position: u32,
        payload: u32,
    },
    List {
        start: u32,
        len: u32,
    },
    Product {
        start: u32,
        layout: u32,
    },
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
}

impl Tape {
    /// Moves the open values from `first` on into a run, and returns where that starts.
    #[inline]
    pub(super) fn close(&mut self, first: usize) -> u32 {
        let start = self.items.len() as u32;
        self.items.extend_from_slice(&self.open[first..]);
        self.open.truncate(first);
        start
    }

    pub(super) fn add_blob(&mut self, bytes: &[u8]) -> u32 {
        let start = self.blob_bytes.len();
        self.blob_bytes.extend_from_slice(bytes);
        self.blobs.push(start..self.blob_bytes.len());
        self.blobs.len() as u32 - 1
    }

    pub(super) fn blob(&self, blob: u32) -> &[u8] {
        &self.blob_bytes[self.blobs[blob as usize].clone()]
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
    }

    pub(super) fn capacity_bytes(&self) -> usize {
        size_of::<Item>()
            * (self.items.capacity() + self.open.capacity() + self.open_pairs.capacity())
            + self.blob_bytes.capacity()
    }
}
