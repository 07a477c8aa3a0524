//! The search for many patterns: each stage for a whole group, so that their cache misses overlap.

use alloc::vec::Vec;
use core::ops::Range;

use super::accelerator::Place;
use super::{Layout, View};
use crate::lst::Half;
use crate::store::memory;
use crate::{Symbol, parallel};

/// The patterns that go through the stages together.
const GROUP: usize = 32;
/// The patterns that a thread takes at once.
const SHARE: usize = 32 * GROUP;

impl<S: Symbol> View<'_, S> {
    /// What `answer` makes of each pattern's ranks, in the order of the patterns.
    pub(super) fn search_many<P: AsRef<[S]> + Sync, T: Clone + Default + Send>(
        self,
        patterns: &[P],
        answer: impl Fn(Range<usize>) -> T + Sync,
    ) -> Vec<T> {
        let mut answers = alloc::vec![T::default(); patterns.len()];
        parallel::for_each_chunk(&mut answers, SHARE, |first, answers| {
            let groups = patterns[first..].chunks(GROUP);
            for (answers, patterns) in answers.chunks_mut(GROUP).zip(groups) {
                let mut group: [&[S]; GROUP] = [&[]; GROUP];
                for (slice, pattern) in group.iter_mut().zip(patterns) {
                    *slice = pattern.as_ref();
                    memory::prefetch(slice, 0);
                }
                let found = self.search_group(&group[..patterns.len()]);
                for (slot, ranks) in answers.iter_mut().zip(found) {
                    *slot = answer(ranks);
                }
            }
        });
        answers
    }

    fn search_group(self, patterns: &[&[S]]) -> [Range<usize>; GROUP] {
        let mut found = [const { 0..0 }; GROUP];
        if self.layout() == Layout::Compact {
            for (ranks, pattern) in found.iter_mut().zip(patterns) {
                *ranks = self.bisect(pattern);
            }
            return found;
        }
        let mut halves = [Half::default(); GROUP];
        for ((half, place), pattern) in halves.iter_mut().zip(self.pass_top(patterns)).zip(patterns)
        {
            *half = self.last_half(place, pattern);
            self.order().prefetch(half.start);
        }
        let mut positions = [0; GROUP];
        for ((position, half), pattern) in positions.iter_mut().zip(&halves).zip(patterns) {
            *position = self.position(half.start);
            self.symbols().prefetch(*position);
            self.symbols()
                .prefetch(*position + pattern.len().saturating_sub(1));
        }
        for (index, pattern) in patterns.iter().enumerate() {
            found[index] = self.check(halves[index], positions[index], pattern);
        }
        found
    }

    /// Takes each pattern through the prefix table and the top nodes.
    fn pass_top(self, patterns: &[&[S]]) -> [Place; GROUP] {
        let mut entries = [None; GROUP];
        for (entry, pattern) in entries.iter_mut().zip(patterns) {
            *entry = self.prefix_entry(pattern);
            entry.inspect(|&entry| self.prefetch_entry(entry));
        }
        let mut places = [Place::ABSENT; GROUP];
        // The patterns that are at a top node, each with that node.
        let (mut waiting, mut count) = ([(0, 0); GROUP], 0);
        let mut arrive = |waiting: &mut [_; GROUP], count: &mut usize, index: usize, place| {
            places[index] = place;
            match place {
                Place::Top(node) => {
                    self.prefetch_top(node, 2);
                    waiting[*count] = (index, node);
                    *count += 1;
                }
                Place::Small(half) => self.prefetch_records(half),
                Place::Reached(_) => {}
            }
        };
        for (index, &entry) in entries[..patterns.len()].iter().enumerate() {
            arrive(&mut waiting, &mut count, index, self.first_place(entry));
        }
        while count > 0 {
            for turn in 0..core::mem::take(&mut count) {
                let (index, node) = waiting[turn];
                let place = self.leave_top(node, patterns[index]);
                arrive(&mut waiting, &mut count, index, place);
            }
        }
        places
    }
}
