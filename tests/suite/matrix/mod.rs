//! Matrices: every search and traversal against brute force.

mod index;
mod oracle;
mod scan;
mod search;
