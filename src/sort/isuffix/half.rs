//! The record of a split, which is all that repeating it one cell away needs.

use alloc::vec::Vec;
use core::ops::Range;
use core::slice;

use crate::Result;
use crate::sort::Arrays;
use crate::store::{Word, memory};

/// One end of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Front,
    Back,
}

/// The smaller half of a class that split in two.
#[derive(Clone, Copy)]
pub(super) struct Half<W> {
    /// Where its list begins. For a single cell it is the position, which spares a cache miss.
    list: W,
    /// The first rank.
    start: W,
    /// Twice the number of cells, and one more at the back of the class.
    len_and_side: W,
    depth: W,
}

impl<W: Word> Half<W> {
    #[inline]
    pub fn new(list: W, ranks: Range<usize>, side: Side, depth: usize) -> Self {
        Self {
            list,
            start: W::new(ranks.start),
            len_and_side: W::new(2 * ranks.len() + usize::from(side == Side::Back)),
            depth: W::new(depth),
        }
    }

    /// Its cells, from the partition's `lists`.
    #[inline]
    pub fn positions<'a>(&'a self, lists: &'a [W]) -> &'a [W] {
        match self.len() {
            1 => slice::from_ref(&self.list),
            len => &lists[self.list.get()..][..len],
        }
    }

    /// Finds its cells at their ranks from now on, where a rewrite of the lists has put them.
    #[inline]
    pub fn follow_rewrite(&mut self) {
        if self.len() > 1 {
            self.list = self.start;
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len_and_side.get() / 2
    }

    #[inline]
    pub fn side(&self) -> Side {
        match self.len_and_side.get() % 2 {
            0 => Side::Front,
            _ => Side::Back,
        }
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.depth.get()
    }
}

/// Cuts `len` ranks off one side. Returns them, the other ranks, and the boundary between.
#[inline]
pub(super) fn cut(
    ranks: Range<usize>,
    side: Side,
    len: usize,
) -> (Range<usize>, Range<usize>, usize) {
    let Range { start, end } = ranks;
    match side {
        Side::Front => (start..start + len, start + len..end, start + len),
        Side::Back => (end - len..end, start..end - len, end - len),
    }
}

/// Reads the splits at each of `depths` off arrays that are sorted that far. The halves' cells lie
/// at their ranks, and the result has at least this `capacity`.
pub(super) fn recall<W: Word>(
    Arrays { order, lcp }: &Arrays<W>,
    depths: Range<usize>,
    capacity: usize,
) -> Result<Vec<Half<W>>> {
    let splits = lcp.iter().filter(|depth| depths.contains(&depth.get()));
    let mut halves = memory::with_capacity(splits.count().max(capacity))?;
    for depth in depths {
        let mut start = 0;
        for class in lcp.chunk_by(|_, next| next.get() >= depth) {
            let mut rest = start..start + class.len();
            start = rest.end;
            // Peeling off the smaller of the two outermost children never takes the largest.
            let mut children = class.chunk_by(|_, next| next.get() > depth).map(<[W]>::len);
            let (mut front, mut back) = (children.next(), children.next_back());
            while let (Some(first), Some(last)) = (front, back) {
                let side = if first <= last {
                    front = children.next();
                    Side::Front
                } else {
                    back = children.next_back();
                    Side::Back
                };
                let ranks;
                (ranks, rest, _) = cut(rest, side, first.min(last));
                let list = match ranks.len() {
                    1 => order[ranks.start],
                    _ => W::new(ranks.start),
                };
                halves.push(Half::new(list, ranks, side, depth));
            }
        }
    }
    Ok(halves)
}
