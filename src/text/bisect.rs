//! The search of the compact layout: bisection of the suffix array, in O(m log n) time.
//!
//! Each round prefetches the suffixes at seven ranks and then compares three of them, so it waits
//! for memory once for three halvings. The end of a short interval is read off the LCP bytes.

use core::ops::Range;

use super::View;
use super::records::LARGE;
use super::search::matched_len;
use crate::Symbol;

/// The parts into which one round cuts the ranks.
const PARTS: usize = 8;
/// The most LCP bytes that are read to find an interval's end.
const SCAN: usize = 96;

impl<S: Symbol> View<'_, S> {
    pub(super) fn bisect(self, pattern: &[S]) -> Range<usize> {
        let (start, matched) = self.partition(pattern, false);
        if matched < pattern.len() {
            return 0..0;
        }
        let is_outside = |&rank: &usize| match self.small_lcp(rank) {
            LARGE if pattern.len() > LARGE => self.large_lcp(rank) < pattern.len(),
            lcp => lcp < pattern.len(),
        };
        let near_end = (start + 1..=self.len()).take(SCAN).find(is_outside);
        start..near_end.unwrap_or_else(|| self.partition(pattern, true).0.max(start))
    }

    /// The first rank whose suffix is not before `pattern`, and how much of the pattern it has.
    /// A suffix that begins with the whole pattern is before it if `matches_are_before`.
    fn partition(self, pattern: &[S], matches_are_before: bool) -> (usize, usize) {
        let (symbols, alphabet) = (self.symbols(), self.alphabet());
        let mut ranks = 0..self.len();
        // What the pattern shares with the suffixes on either side, and so with all between them.
        let (mut below, mut above) = (0, 0);
        while !ranks.is_empty() {
            let (first, len, known) = (ranks.start, ranks.len() as u64, below.min(above));
            let rank = |probe: usize| first + (len * (probe as u64 + 1) / PARTS as u64) as usize;
            let positions: [usize; PARTS - 1] = core::array::from_fn(|probe| {
                let position = self.position(rank(probe));
                symbols.prefetch(position + known);
                position
            });
            let mut probes = 0..PARTS - 1;
            while !probes.is_empty() && !ranks.is_empty() {
                let probe = probes.start.midpoint(probes.end);
                let suffix = self.suffix(positions[probe]);
                let matched =
                    known + matched_len(suffix.slice(known..), &pattern[known..], alphabet);
                let is_before = pattern.get(matched).map_or(matches_are_before, |&symbol| {
                    suffix.get(matched) < Some(alphabet.fold(symbol))
                });
                if is_before {
                    (probes.start, ranks.start, below) = (probe + 1, rank(probe) + 1, matched);
                } else {
                    (probes.end, ranks.end, above) = (probe, rank(probe), matched);
                }
            }
        }
        (ranks.start, above)
    }
}
