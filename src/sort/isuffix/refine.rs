//! The second stage of the sort: splits classes of equal prefixes in order of depth, without
//! reading a cell.
//!
//! Cell (x, y) of an Isuffix is cell (x, y - 1) of the Isuffix one row down. If it is in a row
//! Icharacter (x < y), two Isuffixes that agree up to it also agree, one row down, up to that
//! cell. So they split at (x, y) exactly if those below them split at (x, y - 1), and in the same
//! order. A cell in a column Icharacter is linked likewise to the Isuffixes one column right.
//!
//! To repeat a split one cell up or left, it is enough to visit one of its halves, and as in
//! Hopcroft's and Crochemore's partitioning that is the smaller. A cell is in the smaller half at
//! most log2 N times, and three or four times in a screenshot, however deep the splits lie.

use alloc::vec::Vec;
use core::ops::Range;

use super::atlas::{Atlas, Sheet};
use super::partition::{Partition, Side};
use super::shell;
use crate::Result;
use crate::sort::Arrays;
use crate::store::Word;
use crate::store::memory::{self, prefetch};

/// Splits are repeated in batches of about this many cells, so that their loads overlap.
const BATCH: usize = 2048;

/// The smaller half of a class that split in two.
#[derive(Clone, Copy)]
struct Half<W> {
    /// The first rank. For a single cell it is the position, which spares a cache miss.
    first: W,
    /// Twice the number of cells, and one more at the back of the class.
    len_and_side: W,
    depth: W,
}

impl<W: Word> Half<W> {
    #[inline]
    fn new(first: usize, len: usize, side: Side, depth: usize) -> Self {
        Self {
            first: W::new(first),
            len_and_side: W::new(2 * len + usize::from(side == Side::Back)),
            depth: W::new(depth),
        }
    }

    #[inline]
    fn of_ranks(order: &[W], ranks: Range<usize>, side: Side, depth: usize) -> Self {
        let first = if ranks.len() == 1 {
            order[ranks.start].get()
        } else {
            ranks.start
        };
        Self::new(first, ranks.len(), side, depth)
    }

    #[inline]
    fn side(&self) -> Side {
        if self.len_and_side.get() % 2 == 0 {
            Side::Front
        } else {
            Side::Back
        }
    }

    #[inline]
    fn positions<'a>(&'a self, order: &'a [W]) -> &'a [W] {
        match self.len_and_side.get() / 2 {
            1 => core::slice::from_ref(&self.first),
            len => &order[self.first.get()..][..len],
        }
    }
}

/// Completes `arrays`, which are sorted by their first `icharacters` Icharacters.
pub(super) fn refine<W: Word>(
    arrays: Arrays<W>,
    icharacters: usize,
    atlas: &Atlas,
) -> Result<Arrays<W>> {
    let len = atlas.len();
    let partition = Partition::new(arrays, shell::icharacters_len(icharacters))?;
    if partition.is_settled() {
        return Ok(partition.into_arrays());
    }
    let mut refiner = Refiner {
        partition,
        halves: memory::with_capacity(len)?,
        targets: memory::with_capacity(len / 2 + BATCH)?,
    };
    let mut sheets = memory::with_capacity(atlas.sheets().len())?;
    sheets.extend_from_slice(atlas.sheets());

    for depth in
        shell::icharacters_len(icharacters.saturating_sub(2))..shell::icharacters_len(icharacters)
    {
        refiner.recall_splits(depth);
    }
    for icharacter in icharacters.. {
        let shell = icharacter.div_ceil(2);
        sheets.retain(|sheet| sheet.width.min(sheet.height) >= shell);
        if refiner.partition.is_settled() {
            break;
        }
        if icharacter % 2 == 1 {
            refiner.split_off_ended(
                icharacter,
                sheets.iter().flat_map(|sheet| out_of_rows(sheet, shell)),
            );
            refiner.advance(icharacter, |position| atlas.above(position));
        } else {
            refiner.split_off_ended(
                icharacter,
                sheets.iter().flat_map(|sheet| out_of_columns(sheet, shell)),
            );
            // Before a row's first cell lies the last of another row, which is settled by now.
            refiner.advance(icharacter, |position| position.checked_sub(1));
        }
    }
    Ok(refiner.partition.into_arrays())
}

/// The memory that [`refine`] needs beside the arrays and the atlas.
pub(super) fn scratch_bytes<W: Word>(len: u64) -> u64 {
    let targets = (len / 2 + BATCH as u64) * size_of::<W>() as u64;
    Partition::<W>::bytes(len) + len * size_of::<Half<W>>() as u64 + targets
}

/// The positions, ascending, whose Isuffixes end for want of row `shell`.
fn out_of_rows(sheet: &Sheet, shell: usize) -> impl Iterator<Item = usize> {
    (0..sheet.width + 1 - shell).map(move |x| sheet.position(x, sheet.height - shell))
}

/// The positions, ascending, whose Isuffixes end for want of column `shell`.
fn out_of_columns(sheet: &Sheet, shell: usize) -> impl Iterator<Item = usize> {
    (0..sheet.height - shell).map(move |y| sheet.position(sheet.width - shell, y))
}

struct Refiner<W> {
    partition: Partition<W>,
    /// The splits of at least the last two Icharacters, in the order in which they were made, and
    /// so by depth. N cells split fewer than N times, so this never outgrows its capacity.
    halves: Vec<Half<W>>,
    /// The neighbours of the cells in one batch of halves.
    targets: Vec<W>,
}

impl<W: Word> Refiner<W> {
    /// Reads the first stage's splits at `depth` off its LCP array.
    fn recall_splits(&mut self, depth: usize) {
        let Arrays { order, lcp } = self.partition.arrays();
        let mut start = 0;
        for class in lcp.chunk_by(|_, next| next.get() >= depth) {
            let mut rest = start..start + class.len();
            start = rest.end;
            // Peeling off the smaller of the two outermost children never takes the largest.
            let mut children = class.chunk_by(|_, next| next.get() > depth).map(<[W]>::len);
            let (mut front, mut back) = (children.next(), children.next_back());
            while let (Some(first), Some(last)) = (front, back) {
                let (ranks, side) = if first <= last {
                    front = children.next();
                    rest.start += first;
                    (rest.start - first..rest.start, Side::Front)
                } else {
                    back = children.next_back();
                    rest.end -= last;
                    (rest.end..rest.end + last, Side::Back)
                };
                self.halves.push(Half::of_ranks(order, ranks, side, depth));
            }
        }
    }

    /// Settles the Isuffixes that end where `icharacter` would begin. These splits are not kept:
    /// the neighbours that they would lead to end too.
    fn split_off_ended(&mut self, icharacter: usize, positions: impl Iterator<Item = usize>) {
        let depth = shell::icharacters_len(icharacter);
        positions.for_each(|position| _ = self.partition.settle(position, Side::Front, depth));
    }

    /// Makes every split within `icharacter`. Its last cell is linked to the last cell of the
    /// Icharacter before it, and its other cells to the whole Icharacter before that.
    fn advance(&mut self, icharacter: usize, neighbour: impl Fn(usize) -> Option<usize> + Copy) {
        let start_of = |back| shell::icharacters_len((icharacter + 1).saturating_sub(back));
        let [end, start, previous, parallel] = [0, 1, 2, 3].map(start_of);
        let spent = self.first_half_at(parallel);
        if spent > self.halves.len() / 2 {
            self.halves.drain(..spent);
        }
        let body = self.first_half_at(parallel)..self.first_half_at(previous);
        let last = self.first_half_at(start - 1)..self.halves.len();
        self.repeat(body, start - parallel, neighbour);
        self.repeat(last, end - start, neighbour);
    }

    fn first_half_at(&self, depth: usize) -> usize {
        self.halves.partition_point(|half| half.depth.get() < depth)
    }

    /// Repeats the splits numbered `halves` among their cells' neighbours, `deeper` cells deeper.
    fn repeat(
        &mut self,
        mut halves: Range<usize>,
        deeper: usize,
        neighbour: impl Fn(usize) -> Option<usize>,
    ) {
        while !halves.is_empty() {
            let first = halves.start;
            let order = &self.partition.arrays().order;
            self.targets.clear();
            while self.targets.len() < BATCH
                && let Some(number) = halves.next()
            {
                if let Some(later) = self.halves.get(number + 8)
                    && later.len_and_side.get() > 3
                {
                    prefetch(order, later.first.get());
                }
                // The last cell of all has an Isuffix of one cell, so it is the first to be settled.
                let nowhere = order.len() - 1;
                let target = |position: &W| W::new(neighbour(position.get()).unwrap_or(nowhere));
                self.targets
                    .extend(self.halves[number].positions(order).iter().map(target));
            }
            let mut start = 0;
            for number in first..halves.start {
                let half = self.halves[number];
                let end = start + half.len_and_side.get() / 2;
                self.split_off(start..end, half.side(), half.depth.get() + deeper);
                start = end;
            }
        }
    }

    /// Splits a stretch of `self.targets` off their classes, toward `side`.
    #[inline]
    fn split_off(&mut self, stretch: Range<usize>, side: Side, depth: usize) {
        let Self {
            partition,
            halves,
            targets,
        } = self;
        if stretch.len() == 1 {
            partition.look_ahead(&targets[stretch.start..]);
            let position = targets[stretch.start].get();
            if partition.settle(position, side, depth) {
                halves.push(Half::new(position, 1, side, depth));
            }
            return;
        }
        // The numbers of the classes to split overwrite the targets that are done with.
        let mut classes = stretch.start..stretch.start;
        for index in stretch {
            partition.look_ahead(&targets[index..]);
            if let Some(class) = partition.mark(targets[index].get(), side) {
                targets[classes.end] = class;
                classes.end += 1;
            }
        }
        for &class in &targets[classes] {
            if let Some((ranks, side)) = partition.split(class, side, depth) {
                halves.push(Half::of_ranks(
                    &partition.arrays().order,
                    ranks,
                    side,
                    depth,
                ));
            }
        }
    }
}
