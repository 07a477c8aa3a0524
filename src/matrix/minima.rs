//! What two ranks share, for every pair that a binary search can hold (Manber and Myers).
//!
//! Level `j` cuts the LCP array into blocks of 2^j values and keeps the least of each whole block.
//! The levels lie from the top down, so the first steps of all searches read the same few lines.
//! Short blocks are not stored but read from the LCP array, which leaves n / 8 values in all.

use alloc::vec::Vec;

use crate::Result;
use crate::store::{Packed, Word, memory};

/// The lowest level that is stored.
const BASE: u32 = 4;

/// The number of values stored for so many ranks.
pub(super) fn count(ranks: u64) -> u64 {
    let blocks = ranks >> BASE;
    2 * blocks - u64::from(blocks.count_ones())
}

/// The values to store for an LCP array.
pub(super) fn build<W: Word>(lcp: &[W]) -> Result<Vec<W>> {
    let mut values = memory::zeroed(count(lcp.len() as u64) as usize)?;
    let (mut above, mut below, mut group) = (&mut values[..], lcp, 1 << BASE);
    while below.len() >= group {
        let level;
        (above, level) = above.split_at_mut(above.len() - below.len() / group);
        for (least, block) in level.iter_mut().zip(below.chunks_exact(group)) {
            *least = block.iter().copied().fold(W::NONE, W::min);
        }
        (below, group) = (level, 2);
    }
    Ok(values)
}

/// One level of the minima.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level<'a> {
    lcp: Packed<'a>,
    minima: Packed<'a>,
    ranks: usize,
    level: u32,
    /// The number of values in the levels above.
    offset: usize,
}

impl<'a> Level<'a> {
    /// The level whose first block is longer than the LCP array.
    #[inline]
    pub fn top(lcp: Packed<'a>, minima: Packed<'a>, ranks: usize) -> Self {
        Self {
            lcp,
            minima,
            ranks,
            level: (usize::BITS - ranks.leading_zeros()).min(usize::BITS - 1),
            offset: 0,
        }
    }

    /// The level of blocks half as long, if there is one.
    #[inline]
    pub fn below(self) -> Option<Self> {
        Some(Self {
            level: self.level.checked_sub(1)?,
            offset: self.offset + (self.ranks >> self.level),
            ..self
        })
    }

    #[inline]
    pub fn block_len(self) -> usize {
        1 << self.level
    }

    /// What the rank before the block at `start` shares with the block's last rank. That is 0 if
    /// either does not exist.
    #[inline]
    pub fn least(self, start: usize) -> usize {
        let end = start + self.block_len();
        if end > self.ranks {
            0
        } else if self.level >= BASE {
            self.minima.get(self.offset + (start >> self.level))
        } else {
            (start..end).fold(usize::MAX, |least, rank| least.min(self.lcp.get(rank)))
        }
    }

    /// Starts to load what the search will read within the block at `start`, two levels down.
    #[inline]
    pub fn prefetch(self, start: usize) {
        if self.level >= BASE + 2 {
            let offset =
                self.offset + (self.ranks >> self.level) + (self.ranks >> (self.level - 1));
            self.minima.prefetch(offset + (start >> (self.level - 2)));
        } else {
            self.lcp.prefetch(start + self.block_len() / 2);
        }
    }
}
