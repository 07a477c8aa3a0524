//! A stretch of one document.

use crate::text::Hit;
use crate::{Symbol, Symbols};

/// A stretch of one document.
///
/// [`minimal_unique_substrings`](super::minimal_unique_substrings) has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span<'a, S: Symbol> {
    /// Where it starts.
    pub start: Hit,
    /// What it holds.
    pub symbols: Symbols<'a, S>,
}
