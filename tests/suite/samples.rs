//! Texts to test on: random lists of documents, and the strings that are hard for an index.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use sufflet::text::{Algorithm, Builder, Layout};
use sufflet::{Documents, Symbol, TextIndex};

pub const LAYOUTS: [Layout; 2] = [Layout::Fast, Layout::Compact];

/// So many cases, the same on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::with_cases(cases)
    }
}

pub fn documents<S: Symbol>(list: &[impl AsRef<[S]>]) -> Documents<'static, S> {
    let mut documents = Documents::new();
    for document in list {
        documents.push("", document.as_ref()).unwrap();
    }
    documents
}

/// Either layout, by the default algorithm. To choose one would compile all of them for `S`.
pub fn layouts<S: Symbol>() -> impl Strategy<Value = Builder<S>> {
    prop::sample::select(&LAYOUTS).prop_map(|layout| TextIndex::builder().layout(layout))
}

/// Any way to build an index of bytes by sorting.
pub fn builders() -> impl Strategy<Value = Builder<u8>> {
    let algorithms = prop::sample::select(&[Algorithm::Sais, Algorithm::PortableSais]);
    (algorithms, prop::sample::select(&LAYOUTS))
        .prop_map(|(algorithm, layout)| TextIndex::builder().algorithm(algorithm).layout(layout))
}

/// Up to five documents, empty ones among them, made of pieces that recur. Their alphabet has
/// from 1 to 40 letters, first of all the least and the greatest symbol.
pub fn texts<S: Symbol>(longest_piece: usize) -> impl Strategy<Value = Vec<Vec<S>>> {
    let letter = |number: u64| {
        let greatest = u64::MAX >> (64 - 8 * size_of::<S>());
        let value = [number / 2, greatest - number / 2][number as usize % 2];
        S::try_from(value).unwrap_or_default()
    };
    let pieces = prop_oneof![1..5u64, 1..40u64].prop_flat_map(move |letters| {
        let piece = prop::collection::vec((0..letters).prop_map(letter), 0..=longest_piece);
        prop::collection::vec(piece, 3)
    });
    let plans = prop::collection::vec(prop::collection::vec(0..3usize, 0..4), 0..=5);
    (pieces, plans).prop_map(|(pieces, plans)| {
        let join = |plan: &Vec<usize>| plan.iter().flat_map(|&at| pieces[at].clone()).collect();
        plans.iter().map(join).collect()
    })
}

pub fn random(len: usize, letters: u8) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(len as u64);
    (0..len)
        .map(|_| rng.u8(..=letters.wrapping_sub(1)))
        .collect()
}

pub fn fibonacci(len: usize) -> Vec<u8> {
    let (mut text, mut shorter) = (b"ab".to_vec(), 1);
    while text.len() < len {
        let longer = text.len();
        text.extend_from_within(..shorter);
        shorter = longer;
    }
    text.truncate(len);
    text
}

/// Lists of documents with about `len` symbols, each of which strains another part of an index.
pub fn hard_texts(len: usize) -> Vec<(&'static str, Vec<Vec<u8>>)> {
    let periodic = |period| random(period, 4).into_iter().cycle().take(len).collect();
    let mut mutated = random(len / 2, 4);
    (mutated.iter_mut().step_by(311)).for_each(|symbol| *symbol ^= 1);
    let pieces = |text: Vec<u8>, piece| text.chunks(piece).map(<[u8]>::to_vec).collect();
    let growing_runs = (0..).flat_map(|run| std::iter::repeat_n(0, run).chain([1]));
    vec![
        ("equal", vec![vec![b'a'; len]]),
        (
            "equal, then greater",
            vec![[vec![0; len], vec![1]].concat()],
        ),
        ("period 3", vec![periodic(3)]),
        ("long period", vec![periodic(len / 130 + 1)]),
        ("fibonacci", vec![fibonacci(len)]),
        ("growing runs", vec![growing_runs.take(len).collect()]),
        ("binary", vec![random(len, 2)]),
        ("all byte values", pieces(random(len, 0), len / 3 + 1)),
        ("two near copies", vec![random(len / 2, 4), mutated]),
        ("equal documents", vec![b"abc".to_vec(); len / 3]),
        ("short documents", pieces(random(len, 4), 7)),
    ]
}
