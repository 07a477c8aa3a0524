//! Sorted order and LCP, without a tree: of a text's suffixes, and of a matrix's Isuffixes.

pub(crate) mod isuffix;

use alloc::vec::Vec;

/// A sorted list of strings, and the common prefix length of each pair of neighbours.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Arrays<W> {
    /// The position of the string at each rank.
    pub order: Vec<W>,
    /// What the string at each rank shares with the one before it; 0 at rank 0.
    pub lcp: Vec<W>,
}
