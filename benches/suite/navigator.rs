//! The navigator: its build, its size, and its moves from random leaves.

use std::cell::LazyCell;
use std::hint::black_box;

use sufflet::TextIndex;
use sufflet::analysis::matching_statistics;
use sufflet::text::Hit;

use crate::support::{Suite, corpora};

const PLACES: usize = 100_000;

pub fn run(suite: &mut Suite) {
    for name in corpora::TEXTS {
        moves(suite, name);
    }
    let index = LazyCell::new(|| build("ecoli-k12"));
    suite.compare("navigator/ecoli", "position").ours(
        "matching statistics",
        || {
            (
                index.navigator().expect("memory for a navigator"),
                corpora::text("ecoli-536"),
            )
        },
        |(navigator, query)| {
            matching_statistics(navigator, &query.symbols()[..PLACES])
                .map(black_box)
                .count()
        },
    );
}

fn build(name: &str) -> TextIndex<u8> {
    TextIndex::from_documents(&corpora::text(name)).expect("memory for an index")
}

fn moves(suite: &mut Suite, name: &str) {
    let index = LazyCell::new(|| build(name));
    let navigate = || index.navigator().expect("memory for a navigator");
    let navigator = LazyCell::new(navigate);
    let mut size = None;
    let mut comparison = suite.compare(format!("navigator/{name}/build"), "symbol");
    comparison.ours(
        "sufflet",
        || index.len(),
        |&mut len| {
            size = Some(navigate().memory_bytes() as f64 / len as f64);
            len
        },
    );
    size.inspect(|size| comparison.note(format!("{size:.2} bytes a symbol")));
    drop(comparison);

    // Neighbours in the order share the most, so a short comparison of the text seldom answers.
    let pairs = || -> Vec<[Hit; 2]> {
        let (index, mut rng) = (navigator.index(), fastrand::Rng::with_seed(1));
        let pair = |rank| Some([index.locate(rank)?, index.locate(rank + 1)?]);
        (0..PLACES)
            .filter_map(|_| pair(rng.usize(..index.len())))
            .collect()
    };
    let leaf = |hit| navigator.leaf(hit).expect("a place in the index");
    let parents = || {
        pairs()
            .iter()
            .filter_map(|pair| navigator.parent(leaf(pair[0])))
            .collect::<Vec<_>>()
    };
    let mut comparison = suite.compare(format!("navigator/{name}/moves"), "move");
    comparison.ours("common extension", pairs, |pairs| {
        each(pairs, |[first, second]| {
            navigator.common_extension(first, second)
        })
    });
    comparison.ours("parent", parents, |nodes| {
        each(nodes, |node| navigator.parent(node))
    });
    comparison.ours("suffix link", parents, |nodes| {
        each(nodes, |node| navigator.suffix_link(node))
    });
    comparison.ours("Weiner link", parents, |nodes| {
        each(nodes, |node| navigator.weiner_link(node, node.symbol(0)?))
    });
}

fn each<T: Copy, R>(items: &[T], work: impl Fn(T) -> R) -> usize {
    for &item in items {
        black_box(work(item));
    }
    items.len()
}
