//! A heap of fixed size that hands out its bytes in order, and never takes them back.

use core::alloc::{GlobalAlloc, Layout};
use core::cell::UnsafeCell;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const SIZE: usize = 128 << 10;

struct Arena {
    bytes: UnsafeCell<[u8; SIZE]>,
    used: AtomicUsize,
}

// SAFETY: `used` moves atomically, so no two threads get the same bytes.
unsafe impl Sync for Arena {}

#[global_allocator]
static ARENA: Arena = Arena {
    bytes: UnsafeCell::new([0; SIZE]),
    used: AtomicUsize::new(0),
};

// SAFETY: each block is aligned, lies within `bytes`, and overlaps no other.
unsafe impl GlobalAlloc for Arena {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let base = self.bytes.get().cast::<u8>();
        let start =
            |used: usize| (base.addr() + used).next_multiple_of(layout.align()) - base.addr();
        let end = |used: usize| {
            start(used)
                .checked_add(layout.size())
                .filter(|&end| end <= SIZE)
        };
        let used = self.used.fetch_update(Relaxed, Relaxed, end);
        used.map_or(core::ptr::null_mut(), |used| base.wrapping_add(start(used)))
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}

    /// A build ends by shrinking its buffer, which must not take a second one.
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if size <= layout.size() {
            return block;
        }
        // SAFETY: the caller promises that `size` makes a valid layout, and that `block` is as
        // large as `layout`, which is smaller than the new block.
        unsafe {
            let larger = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !larger.is_null() {
                larger.copy_from_nonoverlapping(block, layout.size());
            }
            larger
        }
    }
}

/// The bytes that have been handed out.
#[unsafe(no_mangle)]
pub extern "C" fn arena_used() -> usize {
    ARENA.used.load(Relaxed)
}
