//! A string that an analysis found, with all the places where it occurs.

use core::ops::Range;

use crate::text::Hit;
use crate::{Symbol, Symbols, TextIndex};

/// A string of an index, and where it occurs. Every method takes O(1) time.
///
/// ```
/// let index = sufflet::TextIndex::new(b"banana")?;
/// let repeat = sufflet::analysis::longest_repeat(&index).unwrap();
/// assert_eq!(repeat.symbols(), b"ana");
/// assert_eq!((repeat.count(), repeat.first().offset), (2, 1));
/// let hits = index.hits(repeat.ranks());
/// assert_eq!(hits.map(|hit| hit.offset).collect::<Vec<_>>(), [3, 1]);
/// # Ok::<(), sufflet::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Substring<'a, S: Symbol> {
    symbols: Symbols<'a, S>,
    first: Hit,
    ranks: Range<usize>,
}

impl<'a, S: Symbol> Substring<'a, S> {
    pub(super) fn new<D: AsRef<[u8]>>(
        index: &'a TextIndex<S, D>,
        first: Hit,
        len: usize,
        ranks: Range<usize>,
    ) -> Option<Self> {
        let symbols = suffix(index, first)?.slice(..len);
        Some(Self {
            symbols,
            first,
            ranks,
        })
    }

    /// The string itself.
    pub fn symbols(&self) -> Symbols<'a, S> {
        self.symbols
    }

    /// How often it occurs, overlaps included.
    pub fn count(&self) -> usize {
        self.ranks.len()
    }

    /// Its earliest occurrence, by document and then by offset.
    pub fn first(&self) -> Hit {
        self.first
    }

    /// The ranks of its occurrences, which [`TextIndex::hits`] turns into positions.
    pub fn ranks(&self) -> Range<usize> {
        self.ranks.clone()
    }
}

/// The symbols from `hit` to the end of its document.
#[inline]
pub(super) fn suffix<S: Symbol, D: AsRef<[u8]>>(
    index: &TextIndex<S, D>,
    hit: Hit,
) -> Option<Symbols<'_, S>> {
    Some(index.document(hit.document)?.slice(hit.offset..))
}

/// The symbol before `hit`. At the start of a document there is none, and such a start counts as
/// different from everything, other starts included.
#[inline]
pub(super) fn preceding<S: Symbol, D: AsRef<[u8]>>(index: &TextIndex<S, D>, hit: Hit) -> Option<S> {
    index
        .document(hit.document)?
        .get(hit.offset.checked_sub(1)?)
}
