//! Finding the end of a document, which is one MessagePack item.

use super::wire::Extent;
use crate::codec::{Frame, Framer};

pub struct WireFramer {
    /// Where the next item starts.
    position: usize,
    /// The items still to come, each of a byte or more.
    awaited: u64,
}

impl WireFramer {
    pub(super) fn new() -> Self {
        WireFramer { position: 0, awaited: 1 }
    }
}

impl Framer for WireFramer {
    fn advance(&mut self, received: &[u8]) -> Frame {
        while self.awaited > 0 {
            let rest = &received[self.position..];
            let extent = Extent::of(rest);
            if !extent.is_valid {
                return Frame::Whole(self.position + 1);
            }
            if extent.bytes > rest.len() as u64 {
                let missing = (extent.bytes - rest.len() as u64).saturating_add(self.awaited - 1);
                return Frame::Need(usize::try_from(missing).unwrap_or(usize::MAX));
            }
            self.position += extent.bytes as usize;
            self.awaited = (self.awaited - 1).saturating_add(extent.items);
        }
        Frame::Whole(self.position)
    }
}
