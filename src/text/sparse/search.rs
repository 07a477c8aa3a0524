//! Finding a pattern through every K-th suffix.
//!
//! An occurrence of at least K symbols covers a sample, and the first such sample cuts it into a
//! *head* of less than K symbols and a *tail*. For each length of the head, binary search gives the
//! ranks that start with the tail. Those whose stored context fits the head are then checked
//! against the text. Eight searches step together, so that their cache misses overlap.
//!
//! A shorter pattern may lie between two samples, so it is found by a scan of the text.

use core::cmp::Ordering;
use core::hint::select_unpredictable;
use core::ops::{ControlFlow, Range};

use memchr::memmem::Finder;

use super::summary::{context, leading_bytes};
use crate::catalog::Boundaries;
use crate::store::Packed;
use crate::{Alphabet, Symbol, Symbols};

/// The ranks from one key to the next.
pub(super) const KEY_GAP: usize = 16;
/// The searches that step together.
const LANES: usize = 8;
/// The most bytes of a pattern that a scan looks for before it checks the rest.
const NEEDLE_LEN: usize = 32;

/// The sections of a sparse index.
#[derive(Clone, Copy, Debug)]
pub(super) struct View<'a, S: Symbol> {
    pub symbols: Symbols<'a, S>,
    pub boundaries: Boundaries<'a>,
    pub alphabet: Alphabet,
    pub step: usize,
    /// The number of the sample at each rank.
    pub order: Packed<'a>,
    /// The context of the sample at each rank.
    pub contexts: Symbols<'a, u16>,
    /// The leading bytes of the suffix at every [`KEY_GAP`]-th rank.
    pub keys: Symbols<'a, u64>,
}

impl<S: Symbol> View<'_, S> {
    pub fn count(&self, pattern: &[S]) -> usize {
        let mut count = 0;
        if pattern.is_empty() {
            count = self.symbols.len();
        } else if pattern.len() < self.step {
            self.scan(pattern, 0, |_| {
                count += 1;
                ControlFlow::Continue(())
            });
        } else {
            let mut search = Search::default();
            // Without a head there is nothing to check.
            search.next_head(self, pattern);
            count = core::mem::take(&mut search.lanes[0]).len();
            while search.next_sampled(self, pattern).is_some() {
                count += 1;
            }
        }
        count
    }

    #[inline]
    fn position(&self, rank: usize) -> usize {
        self.order.get(rank).wrapping_mul(self.step)
    }

    fn folded(&self, pattern: &[S]) -> impl DoubleEndedIterator<Item = S> {
        pattern.iter().map(|&symbol| self.alphabet.fold(symbol))
    }

    /// How the suffix at `position` compares with `pattern`; equal if it starts with it.
    #[inline]
    fn compare(&self, position: usize, pattern: &[S]) -> Ordering {
        let len = self.boundaries.remaining(position).min(pattern.len());
        let suffix = self.symbols.slice(position..position.saturating_add(len));
        // Only a letter in the other case takes the loop beyond its first symbol.
        let shared = suffix.common_prefix(pattern);
        (suffix.slice(shared..).iter()).cmp(self.folded(&pattern[shared..]))
    }

    /// For each tail, the ranks whose suffixes start with it.
    fn ranks(&self, tails: &[&[S]]) -> [Range<usize>; LANES] {
        let lanes = |range: &dyn Fn(usize) -> Range<usize>| {
            core::array::from_fn(|lane| {
                if lane < tails.len() {
                    range(lane)
                } else {
                    0..0
                }
            })
        };
        let [keys_below, keys_up_to] = [false, true].map(|is_end| {
            let padding = S::truncate(if is_end { u64::MAX } else { 0 });
            let bounds: [u64; LANES] = core::array::from_fn(|lane| {
                leading_bytes(self.folded(tails.get(lane).unwrap_or(&&[][..])), padding)
            });
            let key = |index| self.keys.get(index).unwrap_or_default();
            bisect(lanes(&|_| 0..self.keys.len()), key, |lane, _, key| {
                (key < bounds[lane]) | (is_end & (key == bounds[lane]))
            })
        });
        let candidates = lanes(&|lane| {
            let start = (keys_below[lane] * KEY_GAP).saturating_sub(KEY_GAP - 1);
            start..(keys_up_to[lane] * KEY_GAP).min(self.contexts.len())
        });

        let fetch = |rank| {
            let position = self.position(rank);
            self.symbols.prefetch(position);
            position
        };
        // The search for the start passes on what it learns about the end: often, all of it.
        let mut rest = candidates.clone();
        let starts = bisect(candidates, fetch, |lane, rank, position| {
            let ordering = self.compare(position, tails[lane]);
            match ordering {
                Ordering::Greater => rest[lane].end = rank,
                _ => rest[lane].start = rest[lane].start.max(rank + 1),
            }
            ordering.is_lt()
        });
        let ends = bisect(rest, fetch, |lane, _, position| {
            self.compare(position, tails[lane]).is_le()
        });
        lanes(&|lane| starts[lane]..ends[lane])
    }

    /// Visits the occurrences from position `from` on, and returns the one at which `visit` breaks.
    fn scan(
        &self,
        pattern: &[S],
        mut from: usize,
        mut visit: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Option<usize> {
        let mut needle = [0; NEEDLE_LEN];
        let stored: &mut [S::Bytes] = bytemuck::cast_slice_mut(&mut needle);
        for (stored, symbol) in stored.iter_mut().zip(self.folded(pattern)) {
            *stored = symbol.store();
        }
        let finder = Finder::new(&needle[..size_of_val(pattern).min(NEEDLE_LEN)]);
        while from < self.symbols.len() {
            // A match that starts within a symbol fails the check, unless there is a true one too.
            from += finder.find(self.symbols.slice(from..).as_bytes())? / S::WIDTH;
            if self.compare(from, pattern).is_eq() && visit(from).is_break() {
                return Some(from);
            }
            from += 1;
        }
        None
    }
}

/// Binary search in each lane for the first index that is not `before`. A round calls `fetch` for
/// every lane before it uses any result.
#[inline]
fn bisect<T: Copy + Default>(
    mut lanes: [Range<usize>; LANES],
    fetch: impl Fn(usize) -> T,
    mut before: impl FnMut(usize, usize, T) -> bool,
) -> [usize; LANES] {
    let middle = |range: &Range<usize>| range.start.midpoint(range.end);
    while lanes.iter().any(|range| !range.is_empty()) {
        let mut fetched = [T::default(); LANES];
        for (range, fetched) in lanes.iter().zip(&mut fetched) {
            if !range.is_empty() {
                *fetched = fetch(middle(range));
            }
        }
        for (lane, range) in lanes.iter_mut().enumerate() {
            if range.start < range.end {
                let index = middle(range);
                let is_before = before(lane, index, fetched[lane]);
                range.start = select_unpredictable(is_before, index + 1, range.start);
                range.end = select_unpredictable(is_before, range.end, index);
            }
        }
    }
    lanes.map(|range| range.start)
}

/// How far the search for one pattern has come.
#[derive(Clone, Debug, Default)]
pub(super) struct Search {
    /// Where a scan goes on.
    from: usize,
    /// The lengths of head that have been started. The current one is the last of them.
    heads: usize,
    /// The context of the current head, and its mask.
    context: (u16, u16),
    /// The ranks that are left for the current head, and for those searched together with it.
    lanes: [Range<usize>; LANES],
    /// A bit for each rank from `base` on whose context fits, and which is still to be checked.
    pending: u64,
    base: usize,
}

impl Search {
    /// The position of the next occurrence.
    pub fn next<S: Symbol>(&mut self, view: &View<'_, S>, pattern: &[S]) -> Option<usize> {
        if pattern.len() >= view.step {
            return self.next_sampled(view, pattern);
        }
        let found = view.scan(pattern, self.from, |_| ControlFlow::Break(()));
        self.from = found.map_or(usize::MAX, |position| position + 1);
        found
    }

    fn next_sampled<S: Symbol>(&mut self, view: &View<'_, S>, pattern: &[S]) -> Option<usize> {
        loop {
            let head = self.heads.saturating_sub(1);
            while self.pending != 0 {
                let rank = self.base + self.pending.trailing_zeros() as usize;
                self.pending &= self.pending - 1;
                // With the sample's own symbol, this also checks that both are in one document.
                let start = view.position(rank).checked_sub(head);
                let start = start.filter(|&start| view.compare(start, &pattern[..=head]).is_eq());
                if start.is_some() {
                    return start;
                }
            }
            if !self.lanes[head % LANES].is_empty() {
                self.filter(view, head);
            } else if self.heads < view.step {
                self.next_head(view, pattern);
            } else {
                return None;
            }
        }
    }

    fn next_head<S: Symbol>(&mut self, view: &View<'_, S>, pattern: &[S]) {
        let head = self.heads;
        if head.is_multiple_of(LANES) {
            let tails: [&[S]; LANES] =
                core::array::from_fn(|lane| pattern.get(head + lane..).unwrap_or_default());
            self.lanes = view.ranks(&tails[..LANES.min(view.step - head)]);
        }
        self.context = context(view.folded(&pattern[..head]));
        self.heads += 1;
    }

    /// Takes up to 64 ranks of the current head, and marks those whose context fits.
    fn filter<S: Symbol>(&mut self, view: &View<'_, S>, head: usize) {
        let ranks = &mut self.lanes[head % LANES];
        self.base = ranks.start;
        ranks.start = ranks.end.min(ranks.start + 64);
        // A byte for each rank lets the compiler compare many at once.
        let (mut fits, (bits, mask)) = ([0; 64], self.context);
        let contexts = view.contexts.slice(self.base..ranks.start);
        for (fits, context) in fits.iter_mut().zip(contexts.iter()) {
            *fits = u8::from(context & mask == bits);
        }
        for bytes in fits.as_chunks().0.iter().rev() {
            // The product gathers the low bit of each byte in its top byte.
            let gathered = u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
            self.pending = self.pending << 8 | gathered;
        }
        let mut left = self.pending;
        while left != 0 {
            let position = view.position(self.base + left.trailing_zeros() as usize);
            view.symbols.prefetch(position.wrapping_sub(head));
            left &= left - 1;
        }
    }
}
