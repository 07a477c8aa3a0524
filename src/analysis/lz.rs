//! The LZ77 factorization, in linear time and one word a symbol (Kärkkäinen, Kempa and Puglisi).
//!
//! Of all earlier suffixes, the longest match for a position is with one of its two neighbours
//! among them in sorted order. One scan of the suffix array finds each position's lesser neighbour.
//! Inserting the positions from left to right into a sorted linked list then gives the greater one,
//! and the list's links take the place of the neighbours already used.

use core::iter;

use super::positions::Numbers;
use super::substring::suffix;
use crate::text::Hit;
use crate::{Result, Symbol, TextIndex};

/// One factor of the LZ77 factorization: a copy of earlier text, or a new symbol.
///
/// [`lz77`] has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Factor {
    /// Where the factor starts.
    pub start: Hit,
    /// The number of symbols copied. It is 0 for a new symbol, though that covers one position.
    pub len: usize,
    /// An earlier start of the same string, or `None` for a new symbol. The two may overlap.
    pub source: Option<Hit>,
}

/// Cuts the documents into factors, each the longest string that also starts earlier, in its own
/// document or a previous one. Which such start is its source is not promised.
///
/// Factors come by document and offset. The call takes O(n) time and four bytes a symbol (eight
/// from 2^32 symbols). The whole iteration takes O(n) time more.
///
/// # Errors
/// [`Error::OutOfMemory`](crate::Error::OutOfMemory).
///
/// ```
/// let index = sufflet::TextIndex::new(b"banana")?;
/// let factors: Vec<_> = sufflet::analysis::lz77(&index)?
///     .map(|factor| (factor.len, factor.source.map(|source| source.offset)))
///     .collect();
/// assert_eq!(factors, [(0, None), (0, None), (0, None), (3, Some(1))]);
/// # Ok::<(), sufflet::Error>(())
/// ```
pub fn lz77<S: Symbol, D: AsRef<[u8]>>(
    index: &TextIndex<S, D>,
) -> Result<impl Iterator<Item = Factor>> {
    // Position p has the slot p + 1. Slot 0 is the list's head, and as a link it means none.
    let mut links = Numbers::new(index.len() + 1, index.len())?;
    // The lesser neighbours double as the scan's stack.
    let mut top = 0;
    for position in index
        .suffix_array()
        .filter(|&position| position < index.len())
    {
        while top > position {
            top = links.get(top);
        }
        links.set(position + 1, top);
        top = position + 1;
    }

    let mut position = 0;
    Ok(iter::from_fn(move || {
        let start = index.resolve(position)?;
        let rest = suffix(index, start)?;
        let matches = insert(&mut links, position + 1)
            .into_iter()
            .filter_map(|slot| {
                let source = index.resolve(slot.checked_sub(1)?)?;
                Some((rest.common_prefix_with(suffix(index, source)?), source))
            });
        let longest = matches
            .max_by_key(|&(len, _)| len)
            .filter(|&(len, _)| len > 0);
        let (len, source) = (longest.map_or(0, |(len, _)| len), longest.unzip().1);
        let end = (position + len.max(1)).min(index.len());
        for covered in position + 1..end {
            insert(&mut links, covered + 1);
        }
        position = end;
        Some(Factor { start, len, source })
    }))
}

/// Links a slot into the sorted list of those before it, and returns its two neighbours there.
#[inline]
fn insert(links: &mut Numbers, slot: usize) -> [usize; 2] {
    let lesser = links.get(slot);
    let greater = links.get(lesser);
    links.set(slot, greater);
    links.set(lesser, slot);
    [lesser, greater]
}
