//! Matrices: every search and traversal against brute force.

mod oracle;
mod scan;
