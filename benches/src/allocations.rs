//! The system allocator, with counters that are off unless a measurement is running.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicUsize};

/// What a piece of code did to the heap, in calls and in bytes above where it started.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    pub allocations: usize,
    pub peak: usize,
    /// Still held at the end, which is the result's own memory.
    pub kept: usize,
}

/// Runs `work` with the counters on.
pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Usage) {
    CALLS.store(0, Relaxed);
    LIVE.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    COUNTING.store(true, Relaxed);
    let result = work();
    COUNTING.store(false, Relaxed);
    let bytes = |counter: &AtomicIsize| counter.load(Relaxed).max(0).unsigned_abs();
    (result, Usage { allocations: CALLS.load(Relaxed), peak: bytes(&PEAK), kept: bytes(&LIVE) })
}

static COUNTING: AtomicBool = AtomicBool::new(false);
static CALLS: AtomicUsize = AtomicUsize::new(0);
static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

#[global_allocator]
static ALLOCATOR: Counting = Counting;

struct Counting;

#[inline]
fn note(freed: usize, allocated: usize) {
    if COUNTING.load(Relaxed) {
        let change = allocated.cast_signed() - freed.cast_signed();
        CALLS.fetch_add(usize::from(allocated > 0), Relaxed);
        PEAK.fetch_max(LIVE.fetch_add(change, Relaxed) + change, Relaxed);
    }
}

// SAFETY: every call goes to `System` with its arguments unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        note(0, layout.size());
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        note(layout.size(), new_size);
        unsafe { System.realloc(pointer, layout, new_size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        note(layout.size(), 0);
        unsafe { System.dealloc(pointer, layout) }
    }
}
