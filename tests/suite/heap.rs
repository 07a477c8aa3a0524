//! An allocator that counts, for the threads of one test at a time.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering::Relaxed};

/// What a piece of work did to the heap.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    pub allocations: usize,
    pub peak_bytes: u64,
}

#[derive(Default)]
struct Account {
    allocations: AtomicUsize,
    held: AtomicIsize,
    peak: AtomicIsize,
    /// Allocations of more bytes than this fail.
    largest: Option<usize>,
}

thread_local! {
    static ACCOUNT: Cell<Option<&'static Account>> = const { Cell::new(None) };
}

/// Runs `work` on this thread, and counts what it allocates here.
pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Usage) {
    let account = Box::leak(Box::default());
    ACCOUNT.set(Some(account));
    let result = work();
    ACCOUNT.set(None);
    (result, usage(account))
}

/// Runs `work` on a new pool, and counts what all its threads allocate.
pub fn measure_on<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> (T, Usage) {
    let account = Box::leak(Box::default());
    (on_pool(account, threads, work), usage(account))
}

/// Runs `work` where every allocation of more than `largest` bytes fails.
pub fn refusing_over<T: Send>(largest: usize, work: impl FnOnce() -> T + Send) -> T {
    let account = Account {
        largest: Some(largest),
        ..Account::default()
    };
    on_pool(Box::leak(Box::new(account)), 1, work)
}

fn on_pool<T: Send>(
    account: &'static Account,
    threads: usize,
    work: impl FnOnce() -> T + Send,
) -> T {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads);
    let pool = builder.build().unwrap();
    pool.broadcast(|_| ACCOUNT.set(Some(account)));
    let result = pool.install(work);
    pool.broadcast(|_| ACCOUNT.set(None));
    result
}

fn usage(account: &Account) -> Usage {
    Usage {
        allocations: account.allocations.load(Relaxed),
        peak_bytes: account.peak.load(Relaxed) as u64,
    }
}

/// Records that a block goes from `old` bytes to `new`, and says whether it may.
fn allow(old: usize, new: usize) -> bool {
    let Some(account) = ACCOUNT.get() else {
        return true;
    };
    if new > old && account.largest.is_some_and(|largest| new > largest) {
        return false;
    }
    let change = new as isize - old as isize;
    account.allocations.fetch_add(usize::from(new > 0), Relaxed);
    let held = account.held.fetch_add(change, Relaxed) + change;
    account.peak.fetch_max(held, Relaxed);
    true
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[allow(unsafe_code)]
// SAFETY: each call goes to the system's allocator unchanged, or fails as an allocation may.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !allow(0, layout.size()) {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    // The default would write the zeros, and so fault in pages before they can be made huge ones.
    // That would slow the benchmarks, which share this allocator.
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if !allow(0, layout.size()) {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        if !allow(layout.size(), new_size) {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promises are passed on.
        unsafe { System.realloc(block, layout, new_size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        allow(layout.size(), 0);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }
}

#[test]
fn the_count_sees_each_thread() {
    let block = || drop(std::hint::black_box(vec![1u8; 1 << 20]));
    assert_eq!(measure(block).1.allocations, 1);
    assert!(measure_on(2, || rayon::join(block, block)).1.peak_bytes >= 1 << 20);
}
