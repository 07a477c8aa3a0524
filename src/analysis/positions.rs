//! Tables with an entry for each position, for the analyses that go through a text in its order.

use alloc::vec::Vec;

use crate::store::memory;
use crate::{Result, Symbol, Symbols, TextIndex};

/// Each document with its number. Those of a damaged index can overlap, so they are cut to hold no
/// more symbols than the index.
pub(super) fn documents<S: Symbol, D: AsRef<[u8]>>(
    index: &TextIndex<S, D>,
) -> impl Iterator<Item = (usize, Symbols<'_, S>)> {
    (0..index.document_count()).scan(index.len(), |left, document| {
        let symbols = index.document(document)?.slice(..*left);
        *left -= symbols.len();
        Some((document, symbols))
    })
}

/// An array of numbers, in 32 bits each if they fit.
pub(super) enum Numbers {
    Narrow(Vec<u32>),
    Wide(Vec<usize>),
}

impl Numbers {
    /// `len` zeros, each with room for values up to `largest`.
    pub fn new(len: usize, largest: usize) -> Result<Self> {
        Ok(match u32::try_from(largest) {
            Ok(_) => Self::Narrow(memory::zeroed(len)?),
            Err(_) => Self::Wide(memory::zeroed(len)?),
        })
    }

    #[inline]
    pub fn get(&self, index: usize) -> usize {
        match self {
            Self::Narrow(values) => values[index] as usize,
            Self::Wide(values) => values[index],
        }
    }

    #[inline]
    pub fn set(&mut self, index: usize, value: usize) {
        match self {
            Self::Narrow(values) => values[index] = value as u32,
            Self::Wide(values) => values[index] = value,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_hold_their_largest_value() {
        let narrow = u32::MAX as usize;
        for largest in [1, narrow, narrow.saturating_add(1), usize::MAX] {
            let mut numbers = Numbers::new(2, largest).unwrap();
            numbers.set(1, largest);
            assert_eq!((numbers.get(0), numbers.get(1)), (0, largest));
        }
    }
}
