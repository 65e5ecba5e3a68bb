//! Printed text, of which only the length is kept once it has grown large.

pub(super) struct Output {
    /// What follows the text that was dropped.
    pub(super) tail: String,
    dropped: usize,
    kept_len: usize,
}

impl Output {
    pub(super) fn keeping(kept_len: usize) -> Self {
        Output { tail: String::new(), dropped: 0, kept_len }
    }

    pub(super) fn len(&self) -> usize {
        self.dropped.saturating_add(self.tail.len())
    }

    pub(super) fn is_whole(&self) -> bool {
        self.dropped == 0
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.dropped = self.dropped.min(len);
        self.tail.truncate(len - self.dropped);
    }

    /// Drops the text so far if there is more of it than is to be kept.
    pub(super) fn shed(&mut self) {
        if self.tail.len() > self.kept_len {
            self.dropped = self.len();
            self.tail.clear();
        }
    }
}
