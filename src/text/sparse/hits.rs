//! The lazy list of the places where a pattern occurs in a sparse index.

use core::fmt;
use core::iter::FusedIterator;

use super::search::{Search, View};
use crate::Symbol;
use crate::text::Hit;

/// The places where a pattern occurs in a [`SparseIndex`](super::SparseIndex), each once.
///
/// Their order is the same on every run, but otherwise not promised. The search goes only as far
/// as the iterator does.
///
/// ```
/// let index = sufflet::SparseIndex::new(b"mississippi", 2)?;
/// assert_eq!(index.find(b"ssi").map(|hit| hit.offset).max(), Some(5));
/// # Ok::<(), sufflet::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct SparseHits<'a, S: Symbol> {
    view: View<'a, S>,
    pattern: &'a [S],
    search: Search,
}

impl<'a, S: Symbol> SparseHits<'a, S> {
    pub(super) fn new(view: View<'a, S>, pattern: &'a [S]) -> Self {
        Self {
            view,
            pattern,
            search: Search::default(),
        }
    }
}

impl<S: Symbol> Iterator for SparseHits<'_, S> {
    type Item = Hit;

    fn next(&mut self) -> Option<Hit> {
        let position = self.search.next(&self.view, self.pattern)?;
        Some(Hit::at(self.view.boundaries, position))
    }
}

impl<S: Symbol> FusedIterator for SparseHits<'_, S> {}

impl<S: Symbol> fmt::Debug for SparseHits<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SparseHits").finish_non_exhaustive()
    }
}
