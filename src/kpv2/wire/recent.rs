//! The last few patterns that a thread has met.
//!
//! A small package is mostly pattern, and a program's messages have few different ones.

/// How many are kept. The oldest makes way.
const CAPACITY: usize = 16;

/// A package whose symbols and pattern take more bytes than this is not kept.
pub(crate) const MAX_KEPT_LEN: usize = 4096;

pub(crate) struct Recent<T> {
    entries: Vec<T>,
    next: usize,
}

impl<T> Recent<T> {
    pub(crate) const fn new() -> Self {
        Recent { entries: Vec::new(), next: 0 }
    }

    pub(crate) fn find(&self, matches: impl Fn(&T) -> bool) -> Option<&T> {
        self.entries.iter().find(|entry| matches(entry))
    }

    pub(crate) fn keep(&mut self, entry: T) {
        match self.entries.get_mut(self.next) {
            Some(oldest) => *oldest = entry,
            None => self.entries.push(entry),
        }
        self.next = (self.next + 1) % CAPACITY;
    }
}
