//! Finished answers from an index: repeats, common and unique substrings, matches, and more.
//!
//! Everything here reads an index through its public methods only, so each file also shows how to
//! write an analysis of one's own. Results are lazy iterators, and none crosses the end of a
//! document. A damaged index gives wrong answers, but never a panic or a hang.

mod blocks;
mod matches;
mod matching_statistics;

pub use blocks::{
    Block, block_counts, largest_repeated_block, largest_shared_block, maximal_blocks,
    repeated_blocks,
};
pub use matches::{Match, MatchKind, Matcher, Matches, Strand};
pub use matching_statistics::{
    MatchingStatistic, MatchingStatistics, matching_lengths, matching_statistics,
};
