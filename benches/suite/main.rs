//! Sufflet beside its peers.

fn main() {}
