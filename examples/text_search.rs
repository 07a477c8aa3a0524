//! Prints the line and column of each occurrence of some patterns in a file.
//!
//! ```sh
//! cargo run --example text_search -- README.md suffix index
//! ```

use std::error::Error;
use std::{env, fs};

use sufflet::{Documents, TextIndex};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = env::args().skip(1);
    let path = arguments
        .next()
        .ok_or("usage: text_search FILE PATTERN...")?;
    let patterns: Vec<String> = arguments.collect();

    // With a document for each line, a hit is a line and a column.
    let mut lines = Documents::new();
    for line in fs::read(&path)?.split(|&byte| byte == b'\n') {
        lines.push("", line)?;
    }
    let index = TextIndex::from_documents(&lines)?;

    for (pattern, hits) in patterns.iter().zip(index.find_many(&patterns)) {
        let mut hits: Vec<_> = hits.collect();
        hits.sort_unstable();
        for hit in hits {
            println!("{path}:{}:{}: {pattern}", hit.document + 1, hit.offset + 1);
        }
    }
    Ok(())
}
