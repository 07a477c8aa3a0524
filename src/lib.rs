//! Everything a suffix tree gives, in flat arrays, for texts and for matrices.

#![no_std]
#![allow(dead_code, unused_imports)]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod alphabet;
pub mod analysis;
mod builders;
mod documents;
mod error;
mod parallel;
mod sort;
mod store;

pub use alphabet::Alphabet;
pub use documents::Documents;
pub use error::{Error, Result};
pub use store::{Symbol, Symbols};
