//! The `sufflet` command line.

fn main() {}
