//! Text indexes of the real corpora, which `scripts/fetch-corpora.sh` makes.

use std::path::Path;

use sufflet::text::Layout;
use sufflet::{Documents, TextIndex};

/// A file in the folder that `SUFFLET_CORPORA` names. Each record of a FASTA file is a document.
pub fn load(name: &str) -> Documents<'static, u8> {
    let folder = std::env::var_os("SUFFLET_CORPORA").expect("SUFFLET_CORPORA is not set");
    let bytes = std::fs::read(Path::new(&folder).join(name)).unwrap();
    if !name.ends_with(".fa") {
        return bytes.into();
    }
    let mut documents = Documents::new();
    for line in bytes.split(|&byte| byte == b'\n') {
        match line.strip_prefix(b">") {
            Some(_) => documents.push("", &[]).unwrap(),
            None => documents.extend_last(line).unwrap(),
        }
    }
    documents
}

#[test]
#[ignore = "needs SUFFLET_CORPORA"]
fn real_texts_are_sorted_searched_and_within_their_estimates() {
    for name in ["english.txt", "genomes.fa", "proteins.fa"] {
        let documents = load(name);
        let (text, builder) = (documents.symbols(), TextIndex::builder());
        let compact = crate::budget::check_estimate(builder.layout(Layout::Compact), &documents);
        let fast = crate::budget::check_estimate(builder, &documents);
        assert!(
            compact <= text.len() * 7 && fast <= text.len() * 17 / 2,
            "{name}"
        );

        let index = builder.build(&documents).unwrap();
        let suffix = |rank| {
            let hit = index.locate(rank).unwrap();
            (
                &documents.get(hit.document).unwrap()[hit.offset..],
                hit.document,
            )
        };
        for rank in (1..index.len()).step_by(97) {
            let (before, this) = (suffix(rank - 1), suffix(rank));
            let shared = before.0.iter().zip(this.0).take_while(|(a, b)| a == b);
            assert!(before < this && index.lcp(rank) == Some(shared.count()));
        }
        for pattern in &crate::text::patterns(text, 30)[3..] {
            let scan = |document| {
                let windows = documents.get(document).unwrap().windows(pattern.len());
                windows
                    .filter(|window| window[0] == pattern[0] && window == pattern)
                    .count()
            };
            assert_eq!(index.count(pattern), (0..documents.len()).map(scan).sum());
        }
    }
}
