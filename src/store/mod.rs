//! Bytes: symbols and packed integers, the file's header and sections, and the memory they live in.
//!
//! Every read of stored data is total: past the end it gives zero or nothing. The layers above can
//! therefore follow a damaged index without checking each value that they read.

pub(crate) mod memory;
mod symbol;
mod word;

pub(crate) use symbol::common_prefix;
pub use symbol::{Symbol, Symbols};
pub(crate) use word::Word;
