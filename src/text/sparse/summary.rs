//! What a sparse index keeps of the symbols around a sample, so that a search seldom reads them.
//!
//! Read backwards, the eight bytes before a sample are a number. The *pivots* are a sorted
//! selection of those numbers, and a sample's *context* is its number's place among them: 2i + 1 if
//! it is pivot i, and 2i if it lies just below. So the samples that follow a given string have a
//! range of contexts, and only those at the range's two ends may follow something else. Whatever
//! the alphabet, frequent strings are pivots, and about equally few samples lie between two.

use crate::{Symbol, Symbols};

/// The ranks from one key, the leading bytes of a suffix, to the next.
pub(super) const KEY_GAP: usize = 16;

/// The number of pivots for so many samples. Every context is less than `u16::MAX`.
pub(super) fn pivot_count(samples: usize) -> usize {
    (samples / 32).min(usize::from(u16::MAX / 2))
}

/// The first eight bytes of a string as a number that sorts as the string does. A shorter string
/// is filled up with the least symbol, or with the greatest.
#[inline]
pub(super) fn leading_bytes<S: Symbol>(
    mut symbols: impl Iterator<Item = S>,
    greatest: bool,
) -> u64 {
    let padding = S::truncate(if greatest { u64::MAX } else { 0 });
    (0..8 / S::WIDTH).fold(0, |key, _| {
        key.unbounded_shl(8 * S::WIDTH as u32) | symbols.next().unwrap_or(padding).into()
    })
}

/// The context of a sample that has the number `before`.
#[inline]
pub(super) fn context(pivots: Symbols<'_, u64>, before: u64) -> u16 {
    // The standard library's search has no branch to mispredict.
    let (numbers, _) = pivots.as_bytes().as_chunks();
    let below = numbers.partition_point(|&pivot| u64::from_le_bytes(pivot) < before);
    (2 * below + usize::from(pivots.get(below) == Some(before))) as u16
}

/// A range of contexts.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span {
    start: u16,
    len: u16,
}

impl Span {
    fn new(start: u16, end: u16) -> Self {
        let len = end.saturating_sub(start);
        Self { start, len }
    }

    #[inline]
    fn contains(self, context: u16) -> bool {
        context.wrapping_sub(self.start) < self.len
    }
}

/// What contexts say about the samples that follow one string.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Filter {
    /// No other sample follows it.
    pub possible: Span,
    /// All of these do.
    pub certain: Span,
}

impl Filter {
    /// The filter that decides nothing.
    pub fn open() -> Self {
        Self {
            possible: Span::new(0, u16::MAX),
            certain: Span::default(),
        }
    }

    /// The filter for a string, which is given from its last symbol to its first.
    pub fn new<S: Symbol>(
        pivots: Symbols<'_, u64>,
        backwards: impl ExactSizeIterator<Item = S> + Clone,
    ) -> Self {
        let [low, high] = [false, true]
            .map(|greatest| context(pivots, leading_bytes(backwards.clone(), greatest)));
        // A context knows eight bytes, and takes the start of a document for zeros.
        let is_known = backwards.len() <= 8 / S::WIDTH && backwards.last() != Some(S::default());
        Self {
            possible: Span::new(low, high + 1),
            certain: Span::new(low | 1, if is_known { high + high % 2 } else { 0 }),
        }
    }

    /// Of up to 64 contexts: how many are certain, and a bit for each that is only possible.
    ///
    /// Each loop is plain enough, and kept apart from its caller, for the compiler to vectorize.
    #[inline(never)]
    pub fn sift(&self, contexts: Symbols<'_, u16>) -> (usize, u64) {
        let count = |span: Span| {
            let inside = contexts
                .iter()
                .map(|context| u16::from(span.contains(context)));
            inside.sum::<u16>()
        };
        let certain = count(self.certain);
        if count(self.possible) == certain {
            return (certain.into(), 0);
        }
        let mut flags = [0; 64];
        for (flag, context) in flags.iter_mut().zip(contexts.iter()) {
            *flag = u8::from(self.possible.contains(context) & !self.certain.contains(context));
        }
        // The product gathers the low bit of each byte in its top byte.
        let gather = |bytes| u64::from_le_bytes(bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        let words = flags.as_chunks().0.iter();
        (
            certain.into(),
            words.rfold(0, |bits, &bytes| bits << 8 | gather(bytes)),
        )
    }
}
