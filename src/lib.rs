//! Everything a suffix tree gives, in flat arrays, for texts and for matrices.

#![no_std]
#![allow(dead_code, unused_imports)]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod alphabet;
pub mod analysis;
mod bisect;
mod budget;
mod builders;
mod catalog;
mod documents;
mod error;
mod info;
mod lst;
pub mod matrix;
mod parallel;
mod sort;
mod store;
pub mod text;

pub use alphabet::Alphabet;
pub use budget::Estimate;
pub use documents::Documents;
pub use error::{Error, Result};
pub use info::{Info, Kind, SectionInfo};
pub use matrix::{Matrices, Matrix, MatrixIndex};
#[cfg(feature = "mmap")]
pub use store::MappedFile;
pub use store::{Symbol, Symbols};
pub use text::{OnlineIndex, SparseIndex, TextIndex};

/// The suffix tree of a text or a matrix: its nodes, and the walks over them.
///
/// A *rank* is a place in the sorted list of suffixes, and a *depth* is a number of symbols from
/// the root. Nothing recurses.
///
/// ```
/// let index = sufflet::TextIndex::new(b"mississippi")?;
/// let node = index.root().child(b's').and_then(|node| node.child(b's')).unwrap();
/// assert_eq!(node.label(), b"ssi");
/// assert_eq!(node.ranks(), 9..11);
/// # Ok::<(), sufflet::Error>(())
/// ```
pub mod tree {
    pub use crate::lst::{BottomUp, Children, Cursor, Node, PreOrder, Tree};
}
