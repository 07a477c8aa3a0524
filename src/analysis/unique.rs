//! Minimal unique substrings.
//!
//! The longest repeat that starts at a position is as long as the larger LCP value beside its rank,
//! and one more symbol makes it unique. That string is minimal if it repeats without its first
//! symbol too: if the longest repeat at the next position ends later. Those ends never fall, so all
//! of them fit in 2n bits: position i, whose repeat ends at e, sets bit i + e.

use super::Span;
use super::positions::documents;
use crate::store::Bits;
use crate::text::Hit;
use crate::{Result, Symbol, TextIndex};

/// The strings that occur exactly once in the index, while every shorter part of them repeats.
///
/// They come by document and offset; none lies within another. The call takes O(n) time and two
/// bits a symbol, and the whole iteration O(n) time more.
///
/// # Errors
/// [`Error::OutOfMemory`](crate::Error::OutOfMemory).
///
/// ```
/// let index = sufflet::TextIndex::new(b"banana")?;
/// let found: Vec<_> = sufflet::analysis::minimal_unique_substrings(&index)?
///     .map(|unique| (unique.start.offset, unique.symbols.as_bytes()))
///     .collect();
/// assert_eq!(found, [(0, &b"b"[..]), (2, b"nan")]);
/// # Ok::<(), sufflet::Error>(())
/// ```
pub fn minimal_unique_substrings<S: Symbol, D: AsRef<[u8]>>(
    index: &TextIndex<S, D>,
) -> Result<impl Iterator<Item = Span<'_, S>>> {
    let mut repeat_lens = longest_repeats(index)?.peekable();
    let positions = documents(index).flat_map(|(document, symbols)| {
        (0..symbols.len()).map(move |offset| (Hit::new(document, offset), symbols.slice(offset..)))
    });
    Ok(positions.filter_map(move |(start, suffix)| {
        let len = repeat_lens.next()?;
        let is_minimal = len <= repeat_lens.peek().copied().unwrap_or_default();
        let symbols = suffix.slice(..=len);
        (len < suffix.len() && is_minimal).then_some(Span { start, symbols })
    }))
}

/// For each position in turn, the length of the longest string that starts there and elsewhere.
fn longest_repeats<S: Symbol, D: AsRef<[u8]>>(
    index: &TextIndex<S, D>,
) -> Result<impl Iterator<Item = usize>> {
    let last = index.len().saturating_mul(2);
    let mut bits = Bits::new(last.saturating_add(1))?;
    let mut before = 0;
    for (position, after) in index
        .suffix_array()
        .zip(index.lcp_array().skip(1).chain([0]))
    {
        let bit = position.saturating_mul(2).saturating_add(after.max(before));
        bits.set(bit.min(last));
        before = after;
    }
    Ok(bits
        .into_ones()
        .enumerate()
        .map(|(position, bit)| bit.saturating_sub(2 * position)))
}
