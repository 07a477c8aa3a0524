//! Matrices: every search and traversal against brute force.

mod blocks;
mod budget;
mod index;
mod oracle;
mod scan;
mod search;
