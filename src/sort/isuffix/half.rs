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
}

impl<W: Word> Half<W> {
    #[inline]
    pub fn new(list: W, ranks: Range<usize>, side: Side) -> Self {
        Self {
            list,
            start: W::new(ranks.start),
            len_and_side: W::new(2 * ranks.len() + usize::from(side == Side::Back)),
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
}

/// The splits in the order in which they were made, and so by depth.
pub(super) struct Halves<W> {
    halves: Vec<Half<W>>,
    /// Each depth that is still needed, and the number of its first half.
    depths: Vec<(usize, usize)>,
}

impl<W: Word> Halves<W> {
    /// The depths that are needed lie within three Icharacters.
    fn most_depths(cells: u64) -> u64 {
        3 * (cells.isqrt() + 2)
    }

    /// The most memory for so many cells, which split fewer times than that.
    pub fn bytes(cells: u64) -> u64 {
        cells * size_of::<Half<W>>() as u64
            + Self::most_depths(cells) * size_of::<[usize; 2]>() as u64
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.halves.len()
    }

    #[inline]
    pub fn push(&mut self, half: Half<W>, depth: usize) {
        if self.depths.last().is_none_or(|last| last.0 != depth) {
            self.depths.push((depth, self.len()));
        }
        self.halves.push(half);
    }

    /// Makes room for `more` splits among so many cells.
    pub fn reserve(&mut self, more: usize, cells: usize) -> Result<()> {
        let len = self.len() + more;
        memory::grow_to(&mut self.halves, len, cells)
    }

    /// The number of the first half that is at least so deep.
    pub fn first_at(&self, depth: usize) -> usize {
        let later = self.depths.partition_point(|run| run.0 < depth);
        self.depths.get(later).map_or(self.len(), |run| run.1)
    }

    /// The halves with these numbers, each with its depth.
    #[inline]
    pub fn get(&self, numbers: Range<usize>) -> impl Iterator<Item = (&Half<W>, usize)> {
        let mut next = self.depths.partition_point(|run| run.1 <= numbers.start);
        numbers.map(move |number| {
            next += usize::from(self.depths.get(next).is_some_and(|run| run.1 == number));
            (&self.halves[number], self.depths[next - 1].0)
        })
    }

    /// Forgets the halves above `depth`. They go once they are so many that it pays to move the rest.
    pub fn retire(&mut self, depth: usize) {
        let count = self.first_at(depth);
        self.depths.retain(|run| run.0 >= depth);
        if count > self.len() / 2 {
            self.halves.drain(..count);
            self.depths.iter_mut().for_each(|run| run.1 -= count);
        }
    }

    /// Finds the halves' cells at their ranks from now on, where a rewrite of the lists has put them.
    pub fn follow_rewrite(&mut self) {
        for half in self.halves.iter_mut().filter(|half| half.len() > 1) {
            half.list = half.start;
        }
    }

    pub fn free(&mut self) {
        (self.halves, self.depths) = (Vec::new(), Vec::new());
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
) -> Result<Halves<W>> {
    let splits = lcp.iter().filter(|depth| depths.contains(&depth.get()));
    let mut halves = Halves {
        halves: memory::with_capacity(splits.count().max(capacity))?,
        depths: memory::with_capacity(Halves::<W>::most_depths(order.len() as u64) as usize)?,
    };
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
                halves.push(Half::new(list, ranks, side), depth);
            }
        }
    }
    Ok(halves)
}
