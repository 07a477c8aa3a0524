//! Explicit suffix trees: the builders, the arena that they share, and the arrays of a tree.
//!
//! Each builder has a `build`, from a text to its [`SuffixTree`], and a `peak_bytes`, which bounds
//! the memory that `build` and [`SuffixTree::to_arrays`] hold at once. All need a word `W` for which
//! `W::holds(4 * (symbols + documents))`.

mod growing;
pub(crate) mod naive;
pub(crate) mod odd_even;
mod radix;
mod steps;
pub(crate) mod symmetry;
#[cfg(test)]
pub(crate) mod testing;
mod tree;
pub(crate) mod ukkonen;

pub(crate) use tree::{NodeId, SuffixTree};

/// How many items ahead a loop over scattered memory prefetches.
const LOOKAHEAD: usize = 32;
