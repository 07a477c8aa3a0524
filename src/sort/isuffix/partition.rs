//! A partition of the cells into classes, each a range of ranks, that is refined step by step.
//!
//! A class holds the cells that nothing has told apart yet, in no particular order. Splitting cells
//! off a class takes time linear in their number, however large the class is. Cells move only
//! within their class, so a range that once was a class holds the same cells ever after.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use crate::Result;
use crate::sort::Arrays;
use crate::store::Word;
use crate::store::memory::{self, prefetch};

/// One end of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Front,
    Back,
}

#[derive(Clone, Copy)]
struct Class<W> {
    /// The first rank. In an unused record, the next unused one.
    start: W,
    end: W,
    /// How many members a split under way has moved to one end.
    moved: W,
}

/// The class number of every cell that is alone, and whose rank is therefore final.
const SETTLED: usize = 0;

pub(super) struct Partition<W> {
    arrays: Arrays<W>,
    /// The class number and the rank of each position.
    places: Vec<[W; 2]>,
    classes: Vec<Class<W>>,
    /// The head of the list of unused records, which `SETTLED` ends.
    unused: usize,
    /// The number of classes of two or more cells.
    open: usize,
}

impl<W: Word> Partition<W> {
    /// The classes of the Isuffixes that agree to `depth`, where `arrays` cuts them off.
    pub fn new(arrays: Arrays<W>, depth: usize) -> Result<Self> {
        let len = arrays.order.len();
        let mut partition = Self {
            arrays,
            places: memory::zeroed(len)?,
            classes: memory::with_capacity(len / 2 + 1)?,
            unused: SETTLED,
            open: 0,
        };
        partition.classes.push(Class {
            start: W::ZERO,
            end: W::ZERO,
            moved: W::ZERO,
        });
        let mut start = 0;
        for end in 1..=len {
            if end < len && partition.arrays.lcp[end].get() == depth {
                continue;
            }
            if end - start > 1 {
                let number = partition.open_class(start..end);
                let order = &partition.arrays.order;
                for rank in start..end {
                    partition.places[order[rank].get()] = [number, W::new(rank)];
                }
            }
            start = end;
        }
        Ok(partition)
    }

    /// The memory of a partition of `len` cells, beside its arrays.
    pub fn bytes(len: u64) -> u64 {
        len * size_of::<[W; 2]>() as u64 + (len / 2 + 1) * size_of::<Class<W>>() as u64
    }

    /// Whether every cell has its final rank.
    pub fn is_settled(&self) -> bool {
        self.open == 0
    }

    /// The order so far. The LCP is final at the first rank of each class.
    #[inline]
    pub fn arrays(&self) -> &Arrays<W> {
        &self.arrays
    }

    pub fn into_arrays(self) -> Arrays<W> {
        self.arrays
    }

    /// Splits one cell off its class at `depth`. Returns false if it was alone already.
    #[inline]
    pub fn settle(&mut self, position: usize, side: Side, depth: usize) -> bool {
        let number = self.places[position][0].get();
        if number == SETTLED {
            return false;
        }
        let Class { start, end, .. } = self.classes[number];
        let (start, end) = (start.get(), end.get());
        let (rank, boundary, rest) = match side {
            Side::Front => (start, start + 1, start + 1..end),
            Side::Back => (end - 1, end - 1, start..end - 1),
        };
        self.swap_into(position, rank);
        self.places[position][0] = W::new(SETTLED);
        self.arrays.lcp[boundary] = W::new(depth);
        self.shrink_class(number, rest);
        true
    }

    /// Moves a cell to `side` of its class, next to those moved before. For the first such cell of
    /// a class it returns the class number, which must go to [`split`](Self::split).
    #[inline]
    pub fn mark(&mut self, position: usize, side: Side) -> Option<W> {
        let number = self.places[position][0];
        if number.get() == SETTLED {
            return None;
        }
        let class = &mut self.classes[number.get()];
        let moved = class.moved.get();
        class.moved = W::new(moved + 1);
        let rank = match side {
            Side::Front => class.start.get() + moved,
            Side::Back => class.end.get() - 1 - moved,
        };
        self.swap_into(position, rank);
        (moved == 0).then_some(number)
    }

    /// Splits the marked cells, at `side` of a class, from the others at `depth`. Returns the
    /// smaller half, or nothing if all were marked. Only that half gets a new class number.
    #[inline]
    pub fn split(&mut self, number: W, side: Side, depth: usize) -> Option<(Range<usize>, Side)> {
        let class = &mut self.classes[number.get()];
        let (start, end) = (class.start.get(), class.end.get());
        let moved = mem::replace(&mut class.moved, W::ZERO).get();
        if moved == end - start {
            return None;
        }
        let middle = match side {
            Side::Front => start + moved,
            Side::Back => end - moved,
        };
        self.arrays.lcp[middle] = W::new(depth);
        let (smaller, larger, side) = if middle - start <= end - middle {
            (start..middle, middle..end, Side::Front)
        } else {
            (middle..end, start..middle, Side::Back)
        };
        self.shrink_class(number.get(), larger);
        let number = match smaller.len() {
            1 => W::new(SETTLED),
            _ => self.open_class(smaller.clone()),
        };
        for position in &self.arrays.order[smaller.clone()] {
            self.places[position.get()][0] = number;
        }
        Some((smaller, side))
    }

    /// Starts to load what moving the cells at `upcoming`, in turn, will read. Each read depends
    /// on the one before, so each is started a few cells later.
    #[inline]
    pub fn look_ahead(&self, upcoming: &[W]) {
        let Some(upcoming) = upcoming.first_chunk::<24>() else {
            return;
        };
        prefetch(&self.places, upcoming[23].get());
        let [number, rank] = self.places[upcoming[11].get()];
        prefetch(&self.classes, number.get());
        prefetch(&self.arrays.order, rank.get());
    }

    #[inline]
    fn swap_into(&mut self, position: usize, rank: usize) {
        let vacated = self.places[position][1];
        let other = self.arrays.order[rank];
        self.arrays.order[vacated.get()] = other;
        self.arrays.order[rank] = W::new(position);
        self.places[other.get()][1] = vacated;
        self.places[position][1] = W::new(rank);
    }

    #[inline]
    fn open_class(&mut self, ranks: Range<usize>) -> W {
        let class = Class {
            start: W::new(ranks.start),
            end: W::new(ranks.end),
            moved: W::ZERO,
        };
        self.open += 1;
        let number = self.unused;
        if number == SETTLED {
            self.classes.push(class);
            return W::new(self.classes.len() - 1);
        }
        self.unused = mem::replace(&mut self.classes[number], class).start.get();
        W::new(number)
    }

    #[inline]
    fn shrink_class(&mut self, number: usize, ranks: Range<usize>) {
        let class = &mut self.classes[number];
        if ranks.len() > 1 {
            (class.start, class.end) = (W::new(ranks.start), W::new(ranks.end));
        } else {
            class.start = W::new(mem::replace(&mut self.unused, number));
            self.places[self.arrays.order[ranks.start].get()][0] = W::new(SETTLED);
            self.open -= 1;
        }
    }
}
