//! The rank of each position: the inverse of a sorted order, in ⌈log₂ n⌉ bits each.

use sucds::Serializable;
use sucds::int_vectors::CompactVector;

use crate::Result;
use crate::store::{Packed, memory, width_for};

/// How many ranks ahead the word of a position is fetched.
const AHEAD: usize = 32;

#[derive(Debug)]
pub(crate) struct Inverse(CompactVector);

impl Inverse {
    /// Inverts an order of `len` positions, in O(n) time.
    pub fn new(order: Packed<'_>, len: usize) -> Result<Self> {
        let width = width_for(len as u64).max(1) as usize;
        memory::check_room(len as u64 * width as u64)?;
        // The width is always legal.
        let mut ranks = CompactVector::from_int(0, len, width).unwrap_or_default();
        for rank in 0..len {
            let word = order.get(rank + AHEAD).wrapping_mul(width) / 64;
            memory::prefetch(ranks.bit_vector().words(), word);
            // Only a damaged index has a position that is out of range, and it is left out.
            let _ = ranks.set_int(order.get(rank), rank as u64);
        }
        Ok(Self(ranks))
    }

    /// The rank of a position, or `None` past the last. Even in a damaged index that rank exists.
    #[inline]
    pub fn rank(&self, position: usize) -> Option<usize> {
        Some(self.0.get_int(position)? as usize)
    }

    pub fn memory_bytes(&self) -> usize {
        self.0.size_in_bytes()
    }
}
