//! Finds maximal palindromes by longest common extension between a text and its reverse.
//!
//! Reading leftward from a centre is reading the reversed text rightward. So with both texts in one
//! index, a single O(1) query gives a palindrome's radius, and n queries give them all.
//! `sufflet::analysis::palindromes` gives the same answers without indexing the reverse.
//!
//! ```sh
//! cargo run --example palindromes_by_extension -- axbccbbbaa
//! ```

use std::env;
use std::ops::Range;

use sufflet::text::Hit;
use sufflet::{Documents, TextIndex};

fn main() -> sufflet::Result<()> {
    let text = env::args().nth(1).unwrap_or_else(|| "axbccbbbaa".into());
    for range in maximal_palindromes(text.as_bytes())? {
        let start = range.start;
        println!("{start}\t{}", text.as_bytes()[range].escape_ascii());
    }
    Ok(())
}

/// The maximal palindromes of two symbols or more, by centre.
fn maximal_palindromes(text: &[u8]) -> sufflet::Result<Vec<Range<usize>>> {
    let mut documents = Documents::new();
    documents.push("forward", text)?;
    documents.push("reversed", &Vec::from_iter(text.iter().rev().copied()))?;
    let index = TextIndex::from_documents(&documents)?;
    let navigator = index.navigator()?;

    // The middle of an even palindrome is empty, and that of an odd one is one symbol.
    let middles = (0..text.len()).flat_map(|offset| [offset..offset, offset..offset + 1]);
    let palindromes = middles.filter_map(|Range { start, end }| {
        let radius = navigator.common_extension(Hit::new(0, end), Hit::new(1, text.len() - start));
        (radius > 0).then(|| start - radius..end + radius)
    });
    Ok(palindromes.collect())
}

#[test]
fn axbccbbbaa_has_even_and_odd_palindromes() -> sufflet::Result<()> {
    let text = "axbccbbbaa";
    let found = maximal_palindromes(text.as_bytes())?
        .into_iter()
        .map(|range| &text[range]);
    // `bb` stands twice, once at each end of `bbb`.
    assert_eq!(Vec::from_iter(found), ["bccb", "bb", "bbb", "bb", "aa"]);
    Ok(())
}

#[test]
fn the_library_finds_the_same_palindromes() -> sufflet::Result<()> {
    let mut random = fastrand::Rng::with_seed(22);
    for len in 0..300 {
        let letters = random.u8(1..=4);
        let text = Vec::from_iter((0..len).map(|_| random.u8(..letters)));
        let index = TextIndex::new(&text)?;
        let found = sufflet::analysis::palindromes(&index, 2)?;
        let ranges = found.map(|span| span.start.offset..span.start.offset + span.symbols.len());
        assert_eq!(Vec::from_iter(ranges), maximal_palindromes(&text)?);
    }
    Ok(())
}
