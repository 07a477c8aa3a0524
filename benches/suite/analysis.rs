//! The bottom-up pass beside sdsl's, and what each text analysis costs on a built index.

use std::cell::LazyCell;
use std::env;
use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use sufflet::{Result, TextIndex, analysis};

use crate::support::{Suite, corpora};

/// Runs an analysis to its end, and gives a number that depends on all of it.
type Analysis = fn(&TextIndex<u8>) -> Result<usize>;

/// The command line's default.
const MIN_LEN: usize = 20;

const ANALYSES: [(&str, Analysis); 10] = [
    ("maximal", |index| {
        Ok(drain(analysis::maximal_repeats(index, MIN_LEN)))
    }),
    ("supermaximal", |index| {
        Ok(drain(analysis::supermaximal_repeats(index, MIN_LEN)))
    }),
    ("pairs", |index| {
        Ok(drain(analysis::maximal_pairs(index, 10 * MIN_LEN)))
    }),
    ("common", |index| {
        analysis::common_substrings(index, 2, MIN_LEN).map(drain)
    }),
    ("distinct", |index| {
        Ok(analysis::distinct_substrings(index) as usize)
    }),
    ("k-mers", |index| Ok(drain(analysis::kmers(index, MIN_LEN)))),
    ("tandem", |index| {
        Ok(drain(analysis::tandem_runs(&index.navigator()?, MIN_LEN)))
    }),
    ("unique", |index| {
        analysis::minimal_unique_substrings(index).map(drain)
    }),
    ("lz77", |index| analysis::lz77(index).map(drain)),
    ("palindromes", |index| {
        analysis::palindromes(index, MIN_LEN).map(drain)
    }),
];

pub fn run(suite: &mut Suite) {
    for name in ["english", "ecoli-k12", "two-copies", "one-symbol"] {
        let index = LazyCell::new(|| build(name));
        let mut group = suite.compare(format!("analysis/bottom-up/{name}"), "symbol");
        group.ours(
            "sufflet",
            || &*index,
            |index| {
                black_box(nodes_and_depths(index));
                index.len()
            },
        );
        // benches/peers/analyses.sh builds the peer and its tree in this folder.
        if let Some(folder) = env::var_os("SUFFLET_SDSL").filter(|_| name == "english") {
            group.self_timed_peer(
                "sdsl cst_sct3",
                || nodes_and_depths(&index),
                |ours| {
                    let (theirs, time) = sdsl_pass(folder.as_ref());
                    assert_eq!(*ours, theirs, "the trees differ");
                    (index.len(), time)
                },
            );
        }
        drop(group);

        let mut group = suite.compare(format!("analysis/each/{name}"), "symbol");
        for (method, analyse) in ANALYSES {
            group.ours(
                method,
                || &*index,
                |index| {
                    black_box(analyse(index).expect("memory for the analysis"));
                    index.len()
                },
            );
        }
    }
}

fn build(name: &str) -> TextIndex<u8> {
    let documents = match name {
        "one-symbol" => vec![b'N'; 1_000_000].into(),
        "two-copies" => {
            let mut documents = corpora::text("ecoli-k12");
            let copy = documents.symbols().to_vec();
            documents.push("copy", &copy).expect("memory for the copy");
            documents
        }
        _ => corpora::text(name),
    };
    TextIndex::from_documents(&documents).expect("memory for the index")
}

fn drain<T>(results: impl Iterator<Item = T>) -> usize {
    results.map(black_box).fold(0, |count, _| count + 1)
}

fn nodes_and_depths(index: &TextIndex<u8>) -> (u64, u64) {
    let depths = index.bottom_up().map(|node| node.depth() as u64);
    depths.fold((0, 0), |(nodes, sum), depth| (nodes + 1, sum + depth))
}

fn sdsl_pass(folder: &Path) -> ((u64, u64), Duration) {
    let mut command = Command::new(folder.join("sdsl_bottom_up"));
    let output = command
        .arg(folder.join("english.cst"))
        .output()
        .expect("the peer's program");
    let line = String::from_utf8_lossy(&output.stdout);
    let numbers: Vec<u64> = line.split_whitespace().flat_map(str::parse).collect();
    let [nodes, depths, nanoseconds] = numbers[..] else {
        panic!("the peer failed: {output:?}");
    };
    ((nodes, depths), Duration::from_nanos(nanoseconds))
}
