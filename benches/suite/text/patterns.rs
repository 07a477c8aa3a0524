//! Patterns to count: so many that none is still in the cache when its turn comes again.

use sufflet::TextIndex;

/// The patterns of one timed call.
const BATCH: usize = 2048;

/// Patterns of one length, end to end.
pub struct Patterns {
    bytes: Vec<u8>,
    len: usize,
    /// The occurrences of the first batch, on which every method must agree.
    expected: usize,
}

impl Patterns {
    /// Substrings from uniformly random places. To make one absent, a random symbol of it is
    /// replaced by another from the text, until it is.
    pub fn new(index: &TextIndex<u8>, len: usize, present: bool, only_acgt: bool) -> Self {
        let symbols = index.symbols().as_bytes();
        let mut rng = fastrand::Rng::with_seed(len as u64);
        let total = BATCH * len * (32_000 / len).min(128);
        let mut bytes = Vec::with_capacity(total);
        while bytes.len() < total {
            let start = rng.usize(..symbols.len() - len);
            let document = |position| index.resolve(position).map(|hit| hit.document);
            let mut pattern = symbols[start..start + len].to_vec();
            if !present {
                pattern[rng.usize(..len)] = symbols[rng.usize(..symbols.len())];
            }
            if document(start) == document(start + len - 1)
                && (!only_acgt || pattern.iter().all(|letter| b"ACGT".contains(letter)))
                && (present || !index.contains(&pattern))
            {
                bytes.extend(pattern);
            }
        }
        let first_batch = bytes.chunks(len).take(BATCH);
        Self {
            expected: first_batch.map(|pattern| index.count(pattern)).sum(),
            bytes,
            len,
        }
    }

    /// Checks `count`, which sums the occurrences of a batch, and makes a job that gives it the
    /// next batch at each call.
    pub fn job<'a, I>(
        &'a self,
        index: &'a I,
        count: impl Fn(&I, &[&[u8]]) -> usize + 'a,
    ) -> Box<dyn FnMut() -> usize + 'a> {
        let patterns: Vec<&[u8]> = self.bytes.chunks(self.len).collect();
        assert_eq!(count(index, &patterns[..BATCH]), self.expected);
        let mut start = 0;
        Box::new(move || {
            start = (start + BATCH) % patterns.len();
            std::hint::black_box(count(index, &patterns[start..][..BATCH]));
            BATCH
        })
    }
}
