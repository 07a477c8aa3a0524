//! For a text of bytes, a table from the first k symbols of a pattern to where its search goes on.
//!
//! Only the frequent symbols get a digit, so that a few `N`s in a genome do not shorten k. The
//! section holds the digit of each byte value, and then a link for each number of k digits. Its
//! parameter is k, plus 256 times the base. Other patterns start at the first top node.

use super::{Links, SMALL};
use crate::store::memory;
use crate::text::records::LCP_AT;
use crate::text::{Layout, View};
use crate::{Symbol, Symbols};

const BYTE_VALUES: usize = 256;
const NO_DIGIT: u8 = u8::MAX;
/// The zeros after the last link, so that it can be read as a word.
const PADDING: usize = 8;
/// With a base of 2 or more, no table is larger.
const MOST_DIGITS: usize = 64;
/// The ranks whose intervals have their symbols prefetched together.
const GROUP: usize = 512;

/// The most bytes of the section.
pub(super) fn capacity<S: Symbol>(ranks: usize) -> usize {
    match S::WIDTH {
        1 => BYTE_VALUES + ranks / 3 + PADDING,
        _ => 0,
    }
}

/// How the first symbols of a pattern make a number.
#[derive(Clone, Copy)]
struct Numbering<'a> {
    digits: &'a [u8; BYTE_VALUES],
    base: usize,
    len: usize,
}

impl Numbering<'_> {
    /// The offset of the link of these `len` symbols, if each has a digit.
    #[inline]
    fn entry<S: Symbol>(self, links: Links, prefix: impl Iterator<Item = S>) -> Option<usize> {
        let (mut number, mut largest) = (0usize, 0);
        for symbol in prefix {
            let digit = self.digits[usize::from(symbol.into() as u8)];
            number = number.wrapping_mul(self.base).wrapping_add(digit.into());
            largest = digit.max(largest);
        }
        let offset = number.wrapping_mul(links.link_bytes());
        (largest != NO_DIGIT).then_some(offset.wrapping_add(BYTE_VALUES))
    }
}

/// The digit of each byte value, the base, and the k with which the average pattern skips the most
/// symbols. A sample of the text says which values are frequent.
fn choose<S: Symbol>(view: View<'_, S>) -> Option<([u8; BYTE_VALUES], usize, usize)> {
    let mut counts = [0u32; BYTE_VALUES];
    // An odd step does not fall in with records whose size is a power of two.
    for &byte in view
        .symbols()
        .as_bytes()
        .iter()
        .step_by(view.len() >> 16 | 1)
    {
        counts[usize::from(byte)] += 1;
    }
    let mut values: [u8; BYTE_VALUES] = core::array::from_fn(|value| value as u8);
    values.sort_unstable_by_key(|&value| (u32::MAX - counts[usize::from(value)], value));
    let total: u64 = counts.iter().map(|&count| u64::from(count)).sum();
    let entries = view.len() / 3 / view.links().link_bytes();
    let (mut covered, mut best) = (0, (0, 0, 0));
    for (base, &value) in (1..BYTE_VALUES).zip(&values) {
        covered += u64::from(counts[usize::from(value)]);
        let len = entries.checked_ilog(base).unwrap_or(0) as usize;
        // In 64ths, so that a rare symbol does not enlarge the table for a gain too small to see.
        let skipped =
            (0..len).fold((len as u64) << 32, |skipped, _| skipped * covered / total) >> 26;
        if len > 1 && skipped > best.0 + 1 {
            best = (skipped, base, len);
        }
    }
    let (_, base, len) = best;
    let mut digits = [NO_DIGIT; BYTE_VALUES];
    values[..base].sort_unstable();
    for (digit, &value) in (0..NO_DIGIT).zip(&values[..base]) {
        digits[usize::from(value)] = digit;
    }
    let folded =
        core::array::from_fn(|value| digits[usize::from(view.alphabet().fold(value as u8))]);
    (len > 0).then_some((folded, base, len))
}

/// Writes the section at the start of `spare`, if it is of use. Returns its parameter and length.
pub(super) fn write<S: Symbol>(view: View<'_, S>, spare: &mut [u8]) -> Option<(u64, usize)> {
    let (digits, base, len) = (S::WIDTH == 1).then(|| choose(view))??;
    let numbering = Numbering {
        digits: &digits,
        base,
        len,
    };
    let bytes =
        &mut spare[..BYTE_VALUES + base.pow(len as u32) * view.links().link_bytes() + PADDING];
    bytes.fill(0);
    bytes[..BYTE_VALUES].copy_from_slice(&digits);
    // The suffixes that share their first k symbols lie between two LCP values below k.
    let records = view.records().chunks(GROUP * Layout::Fast.stride::<S>());
    let (mut ends, mut positions, mut start) = ([0; GROUP + 1], [0; GROUP + 1], 0);
    for (first, records) in (0..).step_by(GROUP).zip(records) {
        let mut count = 0;
        for (rank, record) in (first..).zip(records.chunks_exact(Layout::Fast.stride::<S>())) {
            ends[count] = rank;
            count += usize::from(usize::from(record[LCP_AT]) < len && rank > 0);
        }
        ends[count] = view.len();
        count += usize::from(first + GROUP >= view.len());
        for (position, &end) in positions.iter_mut().zip(&ends[..count]) {
            *position = view.position(end - 1);
            view.symbols().prefetch(*position);
        }
        for (&position, &end) in positions.iter().zip(&ends[..count]) {
            write_link(view, numbering, bytes, start..end, view.suffix(position));
            start = end;
        }
    }
    Some((len as u64 | (base as u64) << 8, bytes.len()))
}

/// Links the first k symbols of `suffix`, if it has so many, to the ranks that share them.
fn write_link<S: Symbol>(
    view: View<'_, S>,
    numbering: Numbering<'_>,
    bytes: &mut [u8],
    ranks: core::ops::Range<usize>,
    suffix: Symbols<'_, S>,
) {
    let (links, prefix) = (view.links(), suffix.slice(..numbering.len));
    let entry = numbering.entry(links, prefix.iter());
    let Some(entry) = entry.filter(|_| prefix.len() == numbering.len) else {
        return;
    };
    if ranks.len() > SMALL {
        let mut pattern = [S::default(); MOST_DIGITS];
        (pattern.iter_mut().zip(prefix.iter())).for_each(|(slot, symbol)| *slot = symbol);
        return links.write_top(bytes, entry, view.top_node_of(&pattern[..prefix.len()]));
    }
    let edge = |rank| (0 < rank && rank < view.len()).then(|| view.small_lcp(rank));
    let edges = [edge(ranks.start), edge(ranks.end)];
    let half = view.child_table().interval(ranks.start, ranks.end, edges);
    links.write_small(bytes, entry, half);
}

impl<'a, S: Symbol> View<'a, S> {
    #[inline]
    pub(super) fn prefix_table(self) -> &'a [u8] {
        self.sections.accelerator.prefixes.bytes(self.file)
    }

    /// The offset of a pattern's link in the table, if it has one.
    #[inline]
    pub(in crate::text) fn prefix_entry(self, pattern: &[S]) -> Option<usize> {
        let [len, base, ..] = self.sections.accelerator.prefixes.parameter.to_le_bytes();
        let numbering = Numbering {
            digits: self
                .prefix_table()
                .first_chunk()
                .filter(|_| S::WIDTH == 1)?,
            base: base.into(),
            len: len.into(),
        };
        numbering.entry(self.links(), pattern.get(..numbering.len)?.iter().copied())
    }

    #[inline]
    pub(in crate::text) fn prefetch_entry(self, entry: usize) {
        memory::prefetch(self.prefix_table(), entry);
    }
}
