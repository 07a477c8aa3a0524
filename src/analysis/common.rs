//! Substrings common to several documents.
//!
//! A node's documents number its leaves, less those leaves that have an earlier leaf of the same
//! document below the node (Hui's method). Each leaf therefore leaves a mark on the rank of that
//! earlier leaf. The first node to end that covers a mark is the lowest that holds both leaves, and
//! takes the mark off a heap. The cost does not grow with the number of documents.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::iter;

use super::Substring;
use super::repeats::{Occurrences, longest_first};
use super::walk::{Child, Walk};
use crate::store::memory;
use crate::{Result, Symbol, TextIndex};

/// A maximal repeat, and the number of documents that hold it.
///
/// [`common_substrings`] has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Common<'a, S: Symbol> {
    /// The repeat and its occurrences.
    pub substring: Substring<'a, S>,
    /// The number of documents that it occurs in.
    pub document_count: usize,
}

/// The [maximal repeats](super::maximal_repeats) of at least `min_len` symbols that occur in at
/// least `min_documents` documents.
///
/// They come in the order of [`TextIndex::bottom_up`]. The whole walk takes O(n log n) time at
/// worst, whatever the number of documents.
///
/// # Errors
/// [`Error::OutOfMemory`](crate::Error::OutOfMemory), if there is no room for a word a document.
///
/// ```
/// let mut documents = sufflet::Documents::new();
/// for text in ["sandal", "panda", "handy"] {
///     documents.push("", text.as_bytes())?;
/// }
/// let index = sufflet::TextIndex::from_documents(&documents)?;
/// let found: Vec<_> = sufflet::analysis::common_substrings(&index, 2, 3)?
///     .map(|common| (common.substring.symbols().as_bytes(), common.document_count))
///     .collect();
/// assert_eq!(found, [(&b"anda"[..], 2), (b"and", 3)]);
/// # Ok::<(), sufflet::Error>(())
/// ```
pub fn common_substrings<S: Symbol, D: AsRef<[u8]>>(
    index: &TextIndex<S, D>,
    min_documents: usize,
    min_len: usize,
) -> Result<impl Iterator<Item = Common<'_, S>>> {
    let mut search = Search::new(index, min_documents, min_len)?;
    Ok(iter::from_fn(move || search.next()))
}

/// The longest repeat that occurs in at least `min_documents` documents, or `None` if they share no
/// symbol. Of several, it is the one that occurs first. The cost is that of [`common_substrings`].
///
/// # Errors
/// As for [`common_substrings`].
///
/// ```
/// let mut documents = sufflet::Documents::new();
/// documents.push("", b"hello1")?;
/// documents.push("", b"hello2")?;
/// let index = sufflet::TextIndex::from_documents(&documents)?;
/// let longest = sufflet::analysis::longest_common_substring(&index, 2)?.unwrap();
/// assert_eq!(longest.substring.symbols(), b"hello");
/// # Ok::<(), sufflet::Error>(())
/// ```
pub fn longest_common_substring<S: Symbol, D: AsRef<[u8]>>(
    index: &TextIndex<S, D>,
    min_documents: usize,
) -> Result<Option<Common<'_, S>>> {
    let mut search = Search::new(index, min_documents, 1)?;
    let contenders = iter::from_fn(|| {
        let common = search.next()?;
        search.walk.deepen(common.substring.symbols().len());
        Some(common)
    });
    Ok(contenders.min_by_key(|common| longest_first(&common.substring)))
}

/// A subtree's occurrences, and how many of them are not the first of their document in it.
type Subtree<S> = (Option<Occurrences<S>>, usize);

struct Search<'a, S: Symbol, D> {
    index: &'a TextIndex<S, D>,
    min_documents: usize,
    walk: Walk<'a, TextIndex<S, D>, Subtree<S>>,
    /// The ranks below this have left their marks, or lie in no node to come.
    marked: usize,
    /// For each document, one more than its last marked rank, or 0.
    last_ranks: Vec<usize>,
    marks: BinaryHeap<usize>,
}

impl<'a, S: Symbol, D: AsRef<[u8]>> Search<'a, S, D> {
    fn new(index: &'a TextIndex<S, D>, min_documents: usize, min_len: usize) -> Result<Self> {
        Ok(Self {
            index,
            min_documents,
            walk: Walk::new(index.root(), min_len),
            marked: 0,
            last_ranks: memory::zeroed(index.document_count())?,
            marks: BinaryHeap::new(),
        })
    }

    fn next(&mut self) -> Option<Common<'a, S>> {
        loop {
            let node = self.walk.next_node()?;
            self.mark_up_to(node.ranks().end);
            let (mut all, mut surplus) = (None, 0);
            while self
                .marks
                .peek()
                .is_some_and(|&mark| mark >= node.ranks().start)
            {
                self.marks.pop();
                surplus += 1;
            }
            while let Some(child) = self.walk.next_child() {
                let child = match child {
                    Child::Leaf(rank) => Child::Leaf(rank),
                    Child::Inner((below, surplus_below)) => {
                        surplus += surplus_below;
                        Child::Inner(below)
                    }
                };
                all = Occurrences::add(all, self.index, child);
            }
            self.walk.finish((all, surplus));
            let documents = node.count() - surplus;
            if documents >= self.min_documents
                && let Some(substring) = all.and_then(|all| all.maximal(node))
            {
                return Some(Common {
                    substring,
                    document_count: documents,
                });
            }
        }
    }

    fn mark_up_to(&mut self, end: usize) {
        let floor = self.walk.floor();
        if self.marked <= floor {
            self.marks.clear();
        }
        let ranks = self.marked.max(floor)..end;
        for (rank, hit) in ranks.clone().zip(self.index.hits(ranks)) {
            if let Some(last) = self.last_ranks.get_mut(hit.document) {
                if *last > floor {
                    self.marks.push(*last - 1);
                }
                *last = rank + 1;
            }
        }
        self.marked = end;
    }
}
