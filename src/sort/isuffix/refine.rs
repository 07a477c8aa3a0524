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
//! most log2 N times, and about twice in a screenshot, however deep the splits lie.

use alloc::vec::Vec;
use core::ops::Range;

use super::atlas::{Atlas, Sheet};
use super::half::Side;
use super::partition::Partition;
use super::shell;
use crate::Result;
use crate::sort::Arrays;
use crate::store::Word;
use crate::store::memory;

/// Splits are repeated in batches of about this many cells, so that their loads overlap.
const BATCH: usize = 2048;

/// Completes `arrays`, which are sorted by their first `icharacters` Icharacters.
pub(super) fn refine<W: Word>(
    arrays: Arrays<W>,
    icharacters: usize,
    atlas: &Atlas,
) -> Result<Arrays<W>> {
    let len = atlas.len();
    let last_two = [icharacters.saturating_sub(2), icharacters].map(shell::icharacters_len);
    let partition = Partition::new(arrays, last_two[0]..last_two[1])?;
    if partition.is_settled() {
        return Ok(partition.into_arrays());
    }
    let mut refiner = Refiner {
        partition,
        targets: memory::with_capacity(len / 2 + BATCH)?,
        nowhere: len - 1,
    };
    let mut sheets = memory::with_capacity(atlas.sheets().len())?;
    sheets.extend_from_slice(atlas.sheets());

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
            refiner.advance(icharacter, |position| atlas.above(position))?;
        } else {
            refiner.split_off_ended(
                icharacter,
                sheets.iter().flat_map(|sheet| out_of_columns(sheet, shell)),
            );
            // Before a row's first cell lies the last of another row, which is settled by now.
            refiner.advance(icharacter, |position| position.checked_sub(1))?;
        }
    }
    Ok(refiner.partition.into_arrays())
}

/// The memory that [`refine`] needs beside the arrays and the atlas.
pub(super) fn scratch_bytes<W: Word>(len: u64) -> u64 {
    let targets = (len / 2 + BATCH as u64) * size_of::<W>() as u64;
    Partition::<W>::bytes(len) + targets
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
    /// The neighbours of the cells in one batch of halves.
    targets: Vec<W>,
    /// Stands in for a missing neighbour: the last cell of all, which is the first to be settled.
    nowhere: usize,
}

impl<W: Word> Refiner<W> {
    /// Settles the Isuffixes that end where `icharacter` would begin. These splits are not kept:
    /// the neighbours that they would lead to end too.
    fn split_off_ended(&mut self, icharacter: usize, mut positions: impl Iterator<Item = usize>) {
        let depth = shell::icharacters_len(icharacter);
        loop {
            self.targets.clear();
            self.targets
                .extend(positions.by_ref().take(BATCH).map(W::new));
            for (index, &position) in self.targets.iter().enumerate() {
                self.partition.look_ahead(&self.targets[index..]);
                self.partition.settle(position, Side::Front, depth);
            }
            if self.targets.len() < BATCH {
                return;
            }
        }
    }

    /// Makes every split within `icharacter`. Its last cell is linked to the last cell of the
    /// Icharacter before it, and its other cells to the whole Icharacter before that.
    fn advance(
        &mut self,
        icharacter: usize,
        neighbour: impl Fn(usize) -> Option<usize> + Copy,
    ) -> Result<()> {
        let start_of = |back| shell::icharacters_len((icharacter + 1).saturating_sub(back));
        let [end, start, previous, parallel] = [0, 1, 2, 3].map(start_of);
        self.partition.retire_halves(self.first_half_at(parallel));
        let body = self.first_half_at(parallel)..self.first_half_at(previous);
        let last = self.first_half_at(start - 1)..self.partition.halves().len();
        self.repeat(body, start - parallel, neighbour)?;
        self.repeat(last, end - start, neighbour)
    }

    fn first_half_at(&self, depth: usize) -> usize {
        self.partition
            .halves()
            .partition_point(|half| half.depth() < depth)
    }

    /// Repeats the splits numbered `halves` among their cells' neighbours, `deeper` cells deeper.
    fn repeat(
        &mut self,
        mut halves: Range<usize>,
        deeper: usize,
        neighbour: impl Fn(usize) -> Option<usize>,
    ) -> Result<()> {
        let Self {
            partition,
            targets,
            nowhere,
        } = self;
        while !halves.is_empty() {
            let first = halves.start;
            targets.clear();
            while targets.len() < BATCH
                && let Some(number) = halves.next()
            {
                let target = |position: &W| W::new(neighbour(position.get()).unwrap_or(*nowhere));
                targets.extend(partition.positions(number).iter().map(target));
            }
            partition.reserve(targets.len())?;
            let mut rest = &targets[..];
            for number in first..halves.start {
                let half = partition.halves()[number];
                partition.split_off(rest, half.len(), half.side(), half.depth() + deeper);
                rest = &rest[half.len()..];
            }
        }
        Ok(())
    }
}
