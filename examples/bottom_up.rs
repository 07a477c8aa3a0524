//! Two questions about a file that one pass over its suffix tree answers.
//!
//! ```sh
//! cargo run --example bottom_up -- README.md
//! ```

use std::error::Error;
use std::{env, fs};

use sufflet::TextIndex;

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args().nth(1).ok_or("usage: bottom_up FILE")?;
    let index = TextIndex::new(&fs::read(path)?)?;

    // The iterator gives each repeat that branches, with its length and its count.
    let repeats = index.bottom_up().filter(|node| node.depth() >= 8);
    if let Some(node) = repeats.max_by_key(|node| node.depth() * node.count()) {
        let (label, count) = (node.label().as_bytes().escape_ascii(), node.count());
        println!("of the repeats of 8 bytes or more, \"{label}\" covers most: {count} times");
    }

    // A fold hands each node its children's results, here the first and last offset below each.
    let mut longest = 0;
    index.root().fold(|node, children| {
        let leaf = node.hits().take(1).map(|hit| (hit.offset, hit.offset));
        let span = children
            .chain(leaf)
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (first, last) = span.unwrap_or_default();
        longest = longest.max(node.depth().min(last - first));
        (first, last)
    });
    println!("the longest string that occurs twice without overlap has {longest} bytes");
    Ok(())
}
