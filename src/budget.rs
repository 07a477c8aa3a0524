//! What a build will cost, known before it starts.

use crate::{Error, Result};

/// Upper bounds on the cost of a build, which hold whatever the symbols are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Estimate {
    /// The most heap memory in use at once, the input and the finished index included.
    pub peak_bytes: u64,
    /// The most bytes of the index.
    pub file_bytes: u64,
}

impl Estimate {
    /// Refuses a build that might pass `limit`. If it does, `sparse` is asked for the smallest
    /// step of a sparse index that would fit in that limit.
    pub(crate) fn check(
        self,
        limit: Option<u64>,
        sparse: impl FnOnce(u64) -> Option<usize>,
    ) -> Result<()> {
        match limit {
            Some(limit) if self.peak_bytes > limit => Err(Error::MemoryLimit {
                needed: self.peak_bytes,
                limit,
                sparse: sparse(limit),
            }),
            _ => Ok(()),
        }
    }
}
