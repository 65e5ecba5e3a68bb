//! Working memory that a thread keeps between calls, so that small messages skip its allocation.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};
use std::thread::LocalKey;

/// More than this is freed, so that one large document does not pin its memory to the thread.
const KEPT_BYTES: usize = 256 * 1024;

/// A set of buffers that can serve one document after another.
pub(crate) trait Reusable: Default + 'static {
    /// Empties the buffers and keeps their capacity.
    fn clear(&mut self);

    /// Roughly the heap memory held.
    fn capacity_bytes(&self) -> usize;

    /// This type's own `thread_local!`.
    fn spare() -> &'static LocalKey<Cell<Option<Self>>>;
}

/// Empty buffers, which go back to the thread when dropped.
pub(crate) struct Scratch<T: Reusable>(T);

impl<T: Reusable> Default for Scratch<T> {
    fn default() -> Self {
        Scratch(T::spare().try_with(Cell::take).ok().flatten().unwrap_or_default())
    }
}

impl<T: Reusable> Drop for Scratch<T> {
    fn drop(&mut self) {
        if self.0.capacity_bytes() <= KEPT_BYTES {
            self.0.clear();
            // This fails only while the thread is ending.
            let _ = T::spare().try_with(|spare| spare.set(Some(std::mem::take(&mut self.0))));
        }
    }
}

impl<T: Reusable> Deref for Scratch<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: Reusable> DerefMut for Scratch<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
