//! Squares that repeat in matrices: the maximal ones, the largest, and the count of each.
//!
//! The cells at which one k x k square starts have consecutive ranks, because their Isuffixes share
//! their first 2k - 1 Icharacters. So a block is a range of ranks and a side.

mod counts;
mod cover;
mod largest;
mod maximal;
mod sieve;

use core::iter;
use core::ops::Range;

pub use self::counts::block_counts;
pub use self::largest::{largest_repeated_block, largest_shared_block};
use self::maximal::{Flat, Origins};
use self::sieve::Sieve;
use crate::matrix::Hit;
use crate::{Matrix, MatrixIndex, Result, Symbol};

/// A square of an index, and where it occurs. Every method takes O(1) time.
///
/// ```
/// # use sufflet::{Matrix, MatrixIndex};
/// let index = MatrixIndex::new(Matrix::new(5, 2, b"ab.abcd-cd")?)?;
/// let block = sufflet::analysis::largest_repeated_block(&index).unwrap();
/// assert_eq!(block.square(), Matrix::new(2, 2, b"abcd")?);
/// assert_eq!((block.side(), block.count(), block.first().x), (2, 2, 0));
/// let hits = block.ranks().filter_map(|rank| index.locate(rank));
/// assert_eq!(hits.map(|hit| hit.x).collect::<Vec<_>>(), [0, 3]);
/// # Ok::<(), sufflet::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block<'a, S: Symbol> {
    square: Matrix<'a, S>,
    first: Hit,
    ranks: Range<usize>,
}

impl<'a, S: Symbol> Block<'a, S> {
    /// `None` if no square of this side starts at `first`.
    fn new<D: AsRef<[u8]>>(
        index: &'a MatrixIndex<S, D>,
        first: Hit,
        side: usize,
        ranks: Range<usize>,
    ) -> Option<Self> {
        let matrix = index.document(first.document)?;
        let square = matrix.crop(first.x, first.y, side, side)?;
        Some(Self {
            square,
            first,
            ranks,
        })
    }

    /// The square itself.
    pub fn square(&self) -> Matrix<'a, S> {
        self.square
    }

    /// Its width and height.
    pub fn side(&self) -> usize {
        self.square.width()
    }

    /// How often it occurs, overlaps included.
    pub fn count(&self) -> usize {
        self.ranks.len()
    }

    /// Its earliest occurrence, by document, row and column.
    pub fn first(&self) -> Hit {
        self.first
    }

    /// The ranks of its occurrences, which [`MatrixIndex::hits`] turns into cells.
    pub fn ranks(&self) -> Range<usize> {
        self.ranks.clone()
    }
}

/// Every maximal repeated square of at least `min_side`: those that occur twice or more, and cannot
/// grow toward any corner without losing an occurrence.
///
/// The largest come first, and those of one side by their first occurrence. For n cells the call
/// takes O(n log n) time and at most eight words a cell, and each block then takes O(log documents).
/// A copied region that is not square gives a block at every offset; [`repeated_blocks`] leaves
/// most of those out.
///
/// ```
/// # use sufflet::{Matrix, MatrixIndex};
/// let index = MatrixIndex::new(Matrix::new(7, 2, b"abc.abcdef-def")?)?;
/// let blocks = sufflet::analysis::maximal_blocks(&index, 2)?;
/// assert!(blocks.map(|block| (block.side(), block.first().x)).eq([(2, 0), (2, 1)]));
/// # Ok::<(), sufflet::Error>(())
/// ```
///
/// # Errors
/// [`Error::OutOfMemory`](crate::Error::OutOfMemory).
pub fn maximal_blocks<S: Symbol, D: AsRef<[u8]>>(
    index: &MatrixIndex<S, D>,
    min_side: usize,
) -> Result<impl Iterator<Item = Block<'_, S>>> {
    let origins = Origins::new(index)?;
    let squares = maximal::squares(index, &origins, min_side, Flat::Keep)?;
    Ok((squares.into_iter()).filter_map(move |square| square.block(index, &origins)))
}

/// The [`maximal_blocks`] that show something new, in the same order.
///
/// It leaves out squares of one colour, and those whose every occurrence lies more than half inside
/// the blocks given before. So a copied region is a few blocks, and no copy goes unshown.
///
/// Beside the cost of [`maximal_blocks`] it takes 2.3 bytes a cell. Each block measures only those
/// occurrences that could have become half exposed, which in a screenshot is one for each cell in
/// all; the bound is one for each occurrence of each maximal block.
///
/// ```
/// # use sufflet::{Matrix, MatrixIndex};
/// let index = MatrixIndex::new(Matrix::new(9, 3, b"abcd.abcdefgh-efghijkl+ijkl")?)?;
/// assert_eq!(sufflet::analysis::maximal_blocks(&index, 2)?.count(), 2);
/// assert_eq!(sufflet::analysis::repeated_blocks(&index, 2)?.count(), 1);
/// # Ok::<(), sufflet::Error>(())
/// ```
///
/// # Errors
/// [`Error::OutOfMemory`](crate::Error::OutOfMemory).
pub fn repeated_blocks<S: Symbol, D: AsRef<[u8]>>(
    index: &MatrixIndex<S, D>,
    min_side: usize,
) -> Result<impl Iterator<Item = Block<'_, S>>> {
    let origins = Origins::new(index)?;
    let squares = maximal::squares(index, &origins, min_side, Flat::Drop)?;
    let (mut squares, mut sieve) = (squares.into_iter(), Sieve::new(index)?);
    Ok(iter::from_fn(move || {
        loop {
            let square = squares.next()?;
            if let Some(later) = squares.as_slice().get(4) {
                sieve.prefetch(&later.ranks);
            }
            if sieve.passes(square.ranks.clone(), square.side) {
                return square.block(index, &origins);
            }
        }
    }))
}
