//! The LCP array in rank order, from a sample of the permuted LCP (Kärkkäinen, Manzini and Puglisi).
//!
//! In text order the LCP falls by at most one from each position to the next. Its value at every
//! 16th position therefore takes linear time to find, and gives the others a lower bound from which
//! to compare. All of them together take O(n) time and a word for every 16 symbols.
//!
//! Most neighbours differ within a few symbols, and those never read the sample. Each pass over a
//! block of ranks prefetches what the next one reads, so the cache misses overlap.

use alloc::vec::Vec;

use crate::catalog::Boundaries;
use crate::store::{Word, memory};
use crate::{Result, Symbol, Symbols, parallel};

/// The distance between sampled positions.
const STEP: usize = 16;
/// The most ranks that [`SampledLcp::fill`] takes at once.
pub(crate) const BLOCK: usize = 256;
/// The bytes that are compared before the sample is consulted.
const HEAD: usize = 32;
const LOOKAHEAD: usize = 24;

/// For each sampled position, that of the suffix one rank before.
#[derive(Debug)]
pub(crate) struct Predecessors<W>(Vec<W>);

impl<W: Word> Predecessors<W> {
    pub fn peak_bytes(len: usize) -> u64 {
        len.div_ceil(STEP) as u64 * size_of::<W>() as u64
    }

    pub fn new(len: usize) -> Result<Self> {
        memory::zeroed(len.div_ceil(STEP)).map(Self)
    }

    /// Takes two neighbours in the order. Before the first suffix comes the text's length.
    #[inline]
    pub fn note(&mut self, before: usize, position: usize) {
        if position.is_multiple_of(STEP) {
            self.0[position / STEP] = W::new(before);
        }
    }

    /// Replaces each predecessor by what it shares with its position.
    pub fn compare<'a, S: Symbol>(
        self,
        symbols: Symbols<'a, S>,
        boundaries: Boundaries<'a>,
    ) -> SampledLcp<'a, S, W> {
        let text = Suffixes {
            symbols,
            boundaries,
        };
        let mut samples = self.0;
        // Each chunk starts without a bound, which may cost a pass over the text, so there are few.
        let chunk_len = (samples.len() / 16).max(4096);
        parallel::for_each_chunk(&mut samples, chunk_len, |first, chunk| {
            let mut known = 0;
            for index in 0..chunk.len() {
                if let Some(ahead) = chunk.get(index + LOOKAHEAD) {
                    symbols.prefetch(ahead.get());
                }
                let shared = text.shared(chunk[index].get(), (first + index) * STEP, known);
                chunk[index] = W::new(shared);
                known = shared.saturating_sub(STEP);
            }
        });
        SampledLcp { text, samples }
    }
}

#[derive(Clone, Copy, Debug)]
struct Suffixes<'a, S: Symbol> {
    symbols: Symbols<'a, S>,
    boundaries: Boundaries<'a>,
}

impl<S: Symbol> Suffixes<'_, S> {
    /// What two suffixes share, given that it is at least `known`. Only the lesser's end limits
    /// it: had the greater ended sooner, it would be a prefix of the other, and so the lesser.
    #[inline]
    fn shared(self, lesser: usize, greater: usize, known: usize) -> usize {
        let end = lesser + self.boundaries.remaining(lesser);
        let rest = self.symbols.slice(lesser + known..end);
        known + rest.common_prefix_with(self.symbols.slice(greater + known..))
    }

    /// The bytes, up to [`HEAD`], that the text has in common at two positions, without a branch
    /// on them. Near the text's end the answer is always [`HEAD`].
    #[inline]
    fn shared_head(self, first: usize, second: usize) -> usize {
        let head = |position| {
            let bytes = self.symbols.as_bytes().get(position * S::WIDTH..)?;
            let halves: [[u8; 16]; 2] = bytemuck::cast(*bytes.first_chunk::<HEAD>()?);
            Some(halves.map(u128::from_le_bytes))
        };
        let (Some(first), Some(second)) = (head(first), head(second)) else {
            return HEAD;
        };
        let [low, high] = [0, 1].map(|half| (first[half] ^ second[half]).trailing_zeros());
        (low + high * (low / u128::BITS)) as usize / 8
    }
}

/// The LCP at each sampled position, from which that of any rank follows.
#[derive(Debug)]
pub(crate) struct SampledLcp<'a, S: Symbol, W> {
    text: Suffixes<'a, S>,
    samples: Vec<W>,
}

impl<S: Symbol, W: Word> SampledLcp<'_, S, W> {
    /// Sets `shared[i]` to what the neighbours `positions[i]` and `positions[i + 1]` share, for at
    /// most [`BLOCK`] pairs. A value may run past the end of the first one's document: the caller,
    /// which needs that end anyway, cuts it there.
    pub fn fill(&self, positions: &[usize], shared: &mut [usize]) {
        let symbols = self.text.symbols;
        let prefetch_head = |&position: &usize| {
            symbols.prefetch(position);
            symbols.prefetch(position + HEAD / S::WIDTH - 1);
        };
        positions.iter().take(LOOKAHEAD).for_each(prefetch_head);
        let (mut long, mut long_count) = ([0; BLOCK], 0);
        for (index, (pair, shared)) in positions.windows(2).zip(&mut *shared).enumerate() {
            positions
                .get(index + LOOKAHEAD)
                .inspect(|p| prefetch_head(p));
            let head = self.text.shared_head(pair[0], pair[1]);
            *shared = head / S::WIDTH;
            long[long_count] = index;
            long_count += head / HEAD;
            memory::prefetch(&self.samples, head / HEAD * (pair[1] / STEP));
        }
        for &index in &long[..long_count] {
            let (before, position) = (positions[index], positions[index + 1]);
            let known = (self.samples[position / STEP].get()).saturating_sub(position % STEP);
            symbols.prefetch(before + known);
            symbols.prefetch(position + known);
            shared[index] = known;
        }
        for &index in &long[..long_count] {
            shared[index] =
                (self.text).shared(positions[index], positions[index + 1], shared[index]);
        }
    }
}
