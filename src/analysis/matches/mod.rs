//! Maximal exact matches between queries and an index, and the unique ones among them.
//!
//! Two methods give the same matches. [`seeds`] looks up a sample of short strings and extends
//! their occurrences. It is the faster by far and needs only the index, but repeats can make it
//! quadratic, so it runs on a linear budget. When that is spent, [`links`] takes over, which builds
//! a navigator and costs what its output costs. [`stream`] hands both their work, in parallel.

mod batch;
mod links;
mod seeds;
mod stream;
mod unique;

pub use stream::Matches;

use crate::{Documents, Symbol, TextIndex};

/// Which maximal matches to report.
///
/// ```
/// use sufflet::analysis::{MatchKind, Matcher};
///
/// let index = sufflet::TextIndex::new(b"GATCCGAT")?;
/// let query = sufflet::Documents::from(&b"AGATA"[..]);
/// let count = |kind| Matcher::new(3).kind(kind).find(&index, &query).count();
/// assert_eq!((count(MatchKind::Maximal), count(MatchKind::Unique)), (2, 0));
/// # Ok::<(), sufflet::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MatchKind {
    /// Every match that can be extended neither to the left nor to the right (MEMs).
    #[default]
    Maximal,
    /// Those whose string occurs once in the index (MAMs).
    UniqueInTarget,
    /// Those whose string occurs once in the index and once in its strand of its query (MUMs).
    Unique,
}

/// The strand of a query on which a match lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strand {
    /// The query as given.
    Forward,
    /// Its reverse complement.
    Reverse,
}

/// A stretch of a query that equals a stretch of a document. Matches order by their fields.
///
/// [`Matcher`] has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Match {
    /// The number of the query.
    pub query: usize,
    /// Whether the stretch itself is in the document, or its reverse complement.
    pub strand: Strand,
    /// The stretch's leftmost symbol in the query as given, on either strand.
    pub query_offset: usize,
    /// The number of the document.
    pub document: usize,
    /// Where the match starts in the document.
    pub offset: usize,
    /// The number of symbols.
    pub len: usize,
}

/// A search for maximal matches between queries and an index.
///
/// ```
/// use sufflet::analysis::{Matcher, Strand};
/// use sufflet::{Documents, TextIndex};
///
/// let index = TextIndex::new(b"GATTACAGG")?;
/// let query = Documents::from(&b"TTACCTGTA"[..]);
/// let mut found = Vec::new();
/// for hit in Matcher::new(4).both_strands(true).find(&index, &query) {
///     let hit = hit?;
///     found.push((hit.strand, hit.query_offset, hit.offset, hit.len));
/// }
/// assert_eq!(found, [(Strand::Forward, 0, 2, 4), (Strand::Reverse, 3, 3, 6)]);
/// # Ok::<(), sufflet::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Matcher {
    min_len: usize,
    kind: MatchKind,
    both_strands: bool,
    acgt_only: bool,
}

impl Matcher {
    /// Looks for all maximal matches of at least `min_len` symbols, and at least one, on the
    /// forward strand.
    pub fn new(min_len: usize) -> Self {
        Self {
            min_len: min_len.max(1),
            kind: MatchKind::Maximal,
            both_strands: false,
            acgt_only: false,
        }
    }

    /// Sets which maximal matches are reported.
    pub fn kind(self, kind: MatchKind) -> Self {
        Self { kind, ..self }
    }

    /// Sets whether each query's reverse complement is searched as well. The partner of `A` is
    /// `T`, or `U` if the index holds `U` and no `T`.
    pub fn both_strands(self, both_strands: bool) -> Self {
        Self {
            both_strands,
            ..self
        }
    }

    /// Sets whether every symbol but `A`, `C`, `G` and `T`, in either case, matches nothing.
    ///
    /// ```
    /// let index = sufflet::TextIndex::new(b"ANNNA")?;
    /// let query = sufflet::Documents::from(&b"TNNNT"[..]);
    /// let matcher = sufflet::analysis::Matcher::new(3);
    /// assert_eq!(matcher.find(&index, &query).count(), 1);
    /// assert_eq!(matcher.acgt_only(true).find(&index, &query).count(), 0);
    /// # Ok::<(), sufflet::Error>(())
    /// ```
    pub fn acgt_only(self, acgt_only: bool) -> Self {
        Self { acgt_only, ..self }
    }

    /// The matches of each query, by query, strand, query offset, document and offset.
    ///
    /// The queries are case-folded as the index is. The work runs on all threads, a bounded stretch
    /// ahead of the iterator. For n symbols in the index, m in the queries and z matches it takes
    /// O(n + (m + z) log(n + m)) time at worst.
    ///
    /// The search holds a copy of one strand of the longest query, and all matches of one query
    /// offset. Highly repetitive input adds a [`Navigator`](crate::text::Navigator) and two
    /// integers for each symbol of that strand. The only error is
    /// [`Error::OutOfMemory`](crate::Error::OutOfMemory), which ends the iterator.
    pub fn find<'a, S: Symbol, D: AsRef<[u8]> + Sync>(
        self,
        index: &'a TextIndex<S, D>,
        queries: &'a Documents<'a, S>,
    ) -> Matches<'a, S, D> {
        Matches::new(self, index, queries, stream::Limits::DEFAULT)
    }
}

#[cfg(test)]
mod tests;
