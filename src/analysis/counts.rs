//! Counts that one scan of the LCP array gives: distinct substrings, and k-mers.

use core::iter;

use super::Substring;
use super::positions::documents;
use crate::{Symbol, TextIndex};

/// The number of different strings that occur, the empty one not counted. Takes O(n) time.
///
/// ```
/// let index = sufflet::TextIndex::new(b"banana")?;
/// assert_eq!(sufflet::analysis::distinct_substrings(&index), 15);
/// # Ok::<(), sufflet::Error>(())
/// ```
pub fn distinct_substrings<S: Symbol, D: AsRef<[u8]>>(index: &TextIndex<S, D>) -> u128 {
    // Each suffix brings its prefixes, less those that it shares with the suffix before.
    let lens = documents(index).map(|(_, symbols)| symbols.len() as u128);
    let prefixes: u128 = lens.map(|len| len * (len + 1) / 2).sum();
    prefixes.saturating_sub(index.lcp_array().map(|shared| shared as u128).sum())
}

/// Each different string of `k` symbols, with its count, in lexicographic order. For a `k` of 0
/// that is the empty string, which occurs at every position.
///
/// The whole scan takes O(n) time for any `k`, and allocates nothing.
///
/// ```
/// let index = sufflet::TextIndex::new(b"banana")?;
/// let counts: Vec<_> = sufflet::analysis::kmers(&index, 2)
///     .map(|kmer| (kmer.symbols().as_bytes(), kmer.count()))
///     .collect();
/// assert_eq!(counts, [(&b"an"[..], 2), (b"ba", 1), (b"na", 2)]);
/// # Ok::<(), sufflet::Error>(())
/// ```
pub fn kmers<S: Symbol, D: AsRef<[u8]>>(
    index: &TextIndex<S, D>,
    k: usize,
) -> impl Iterator<Item = Substring<'_, S>> {
    let (mut shared_lens, mut end) = (index.lcp_array().skip(1), 0);
    let groups = iter::from_fn(move || {
        let start = end;
        let others = shared_lens.by_ref().take_while(|&shared| shared >= k);
        (start < index.len()).then(|| {
            end += 1 + others.count();
            start..end
        })
    });
    groups.filter_map(move |ranks| {
        let first = index.hits(ranks.clone()).min()?;
        Substring::new(index, first, k, ranks).filter(|kmer| kmer.symbols().len() == k)
    })
}
